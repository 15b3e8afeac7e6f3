//! The scanner has one arm for each state of the minimal DFA. The count here shares no code with lexgen: it
//! is the subset construction on regex-automata's NFAs, and then Moore's refinement.

use std::collections::{BTreeMap, BTreeSet};

use conformance::grammar;
use lexgen_compiler::{Flavor, compile};
use lexgen_oracle::nfa_of;
use lexgen_oracle::spec::Spec;
use regex_automata::nfa::thompson::{NFA, State};
use regex_automata::util::primitives::StateID;

/// The states that each rule's NFA is in.
type Subset = Vec<BTreeSet<StateID>>;

fn closure(nfa: &NFA, mut pending: Vec<StateID>) -> BTreeSet<StateID> {
    let mut states = BTreeSet::new();
    while let Some(state) = pending.pop() {
        if !states.insert(state) {
            continue;
        }
        match nfa.state(state) {
            State::Union { alternates } => pending.extend(alternates),
            State::BinaryUnion { alt1, alt2 } => pending.extend([alt1, alt2]),
            State::Capture { next, .. } => pending.push(*next),
            _ => {}
        }
    }
    states
}

fn after(nfa: &NFA, states: &BTreeSet<StateID>, symbol: &[u8]) -> BTreeSet<StateID> {
    let mut states = states.clone();
    for &byte in symbol {
        let targets = states.iter().filter_map(|&state| match nfa.state(state) {
            State::ByteRange { trans } => trans.matches_byte(byte).then_some(trans.next),
            State::Sparse(edges) => edges.matches_byte(byte),
            State::Dense(edges) => edges.matches_byte(byte),
            _ => None,
        });
        states = closure(nfa, targets.collect());
    }
    states
}

/// A member of every class that a random pattern can tell apart.
fn alphabet(spec: &Spec) -> Vec<Vec<u8>> {
    let ascii = "abkszABKSZ012_-* \n\r\t!".bytes();
    if spec.bytes {
        return ascii.chain(0x80..=0xFF).map(|byte| vec![byte]).collect();
    }
    ascii
        .map(char::from)
        .chain("éÉ\u{17F}\u{212A}🦀\u{A0}€".chars())
        .map(|symbol| symbol.to_string().into())
        .collect()
}

/// What the winner's match does: its variant, or nothing for a skip. Each closure is like no other.
fn effect(spec: &Spec, nfas: &[NFA], subset: &Subset) -> Option<String> {
    let matches = |&rule: &usize| {
        subset[rule]
            .iter()
            .any(|&state| matches!(nfas[rule].state(state), State::Match { .. }))
    };
    let winner = (0..nfas.len())
        .filter(matches)
        .max_by_key(|&rule| spec.rules[rule].priority)?;
    let callback = spec.rules[winner].callback.map(|_| winner);
    Some(if spec.rules[winner].skip {
        String::new()
    } else {
        format!("{} {callback:?}", spec.variant(winner))
    })
}

/// Gives equal items equal numbers.
fn number<T: Ord>(items: impl Iterator<Item = T>) -> Vec<usize> {
    let mut numbers = BTreeMap::new();
    let number = |item| {
        let next = numbers.len();
        *numbers.entry(item).or_insert(next)
    };
    items.map(number).collect()
}

fn live_states(spec: &Spec) -> usize {
    let nfas = Vec::from_iter(spec.rules.iter().map(nfa_of));
    let dead: Subset = vec![BTreeSet::new(); nfas.len()];
    let start: Subset = nfas
        .iter()
        .map(|nfa| closure(nfa, vec![nfa.start_anchored()]))
        .collect();
    let mut numbers = BTreeMap::from([(dead.clone(), 0), (start.clone(), 1)]);
    let mut subsets = vec![dead, start];
    let mut edges: Vec<Vec<usize>> = Vec::new();
    while let Some(subset) = subsets.get(edges.len()).cloned() {
        let mut row = Vec::new();
        for symbol in alphabet(spec) {
            let target: Subset = nfas
                .iter()
                .zip(&subset)
                .map(|(nfa, states)| after(nfa, states, &symbol))
                .collect();
            row.push(*numbers.entry(target.clone()).or_insert_with(|| {
                subsets.push(target);
                subsets.len() - 1
            }));
        }
        edges.push(row);
    }
    let mut blocks = number(subsets.iter().map(|subset| effect(spec, &nfas, subset)));
    loop {
        let signature = |state: usize| {
            (
                blocks[state],
                Vec::from_iter(edges[state].iter().map(|&to| blocks[to])),
            )
        };
        let finer = number((0..subsets.len()).map(signature));
        if finer == blocks {
            // The dead states are block 0, so the greatest number is the count of the others.
            return blocks.into_iter().max().unwrap();
        }
        blocks = finer;
    }
}

#[test]
fn the_arms_are_as_many_as_an_independent_count_finds() {
    let mut compared = 0;
    for seed in 0..200 {
        let mut spec = Spec::random_with_actions(seed, true);
        for (number, rule) in spec.rules.iter_mut().enumerate() {
            rule.priority = Some(number + 1);
        }
        for options in ["optimize = false, ", ""] {
            let source = spec.to_enum("lexer", &format!("{options}limits(dfa_states = 80), "));
            let compilation = compile(&syn::parse_str(&source).unwrap(), Flavor::Lexer);
            let Some(built) = &compilation.built else {
                continue;
            };
            // Lifted keywords have no states. Each rule is known by its priority.
            let mut unlifted = spec.clone();
            for keyword in &built.machine.lifted.keywords {
                let rule = &mut unlifted.rules[built.grammar.rules[keyword.rule].priority - 1];
                rule.kind = lexgen_oracle::spec::Kind::Regex;
                rule.text = "[a&&b]".to_owned();
            }
            let arms = compilation
                .to_rust()
                .to_string()
                .matches("# [doc = \" After ")
                .count();
            assert_eq!(arms, live_states(&unlifted), "{source}");
            compared += 1;
        }
    }
    assert!(compared > 150, "{compared}");
}

#[test]
fn rules_share_states_only_if_their_matches_do_the_same() {
    macro_rules! states {
        ($($grammar:tt)*) => {{
            grammar! { $($grammar)* }
            assert!(Token::lexer("").next().is_none());
            Token::STATE_COUNT
        }};
    }
    assert_eq!(states!([] #[token("a")] #[token("b")] X), 2);
    assert_eq!(
        states!([skip " ", skip "\t"] #[token("a")] X, #[token("b", lexgen::skip)] Y),
        3
    );
    assert_eq!(states!([] #[token("1")] #[token("2")] X(u8)), 2);
    fn one(_: &mut lexgen::Lexer<'_, impl for<'s> lexgen::Lex<'s>>) -> u8 {
        1
    }
    assert_eq!(
        states!([] #[token("a", one)] #[token("b", one)] #[token("c", |_| 1)] #[token("d", |_| 1)] X(u8)),
        4
    );
    assert_eq!(
        states!([] #[token("a", |_| column!())] #[token("b", |_| column!())] X(u32)),
        3
    );
    assert_eq!(
        states!([modes(A)] #[token("a", pop)] #[token("b", pop)] #[token("c", push = A)] X),
        3
    );
    assert_eq!(states!([] #[nested("(", ")")] #[nested("[", "]")] X), 3);
}
