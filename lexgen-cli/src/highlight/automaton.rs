//! The DFA from which the patterns are derived. Each state knows all the rules that match in it, so that any of them
//! can be left out.

use std::collections::HashSet;

use automata_core::minimize::Classes;
use automata_core::regex::{Thompson, Unit};
use automata_core::{Dfa, Interner, State, Symbol, minimize};
use lexgen_compiler::bit_set::BitSet;
use lexgen_compiler::grammar::{Grammar, Rule};
use lexgen_compiler::machine::{Machine, Stages};
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange, Hir, Look};

use super::context::is_unconditional;

pub struct Automaton<'g> {
    pub grammar: &'g Grammar,
    /// A label of its DFA is an index in `matches`.
    pub machine: Machine,
    /// Lists of rules, the strongest first. That of a look-ahead or a closer is empty.
    matches: Vec<Vec<usize>>,
    predecessors: Vec<Vec<State>>,
    /// The states that differ only in rules that cannot win there.
    alike: Classes,
    /// The states in which each rule matches.
    pub states_of: Vec<Vec<State>>,
    /// The class of the line feed, which has no other member.
    pub line_feed: Symbol,
}

impl<'g> Automaton<'g> {
    /// Each rule competes after any token. `None` past `limit` states.
    pub fn new(grammar: &'g Grammar, limit: usize) -> Option<Self> {
        let mut plain = grammar.clone();
        plain.limits.dfa_states = limit.max(plain.limits.dfa_states);
        plain.limits.nfa_states = limit.max(plain.limits.nfa_states);
        for rule in &mut plain.rules {
            rule.contexts = BitSet::below(grammar.contexts.count);
        }
        // This rule is in no mode. Its anchor gives the line feed a class of its own.
        plain.rules.push(Rule {
            origin: usize::MAX,
            modes: BitSet::default(),
            ..Rule::plain("", "", Hir::look(Look::StartLF))
        });
        let stages = Stages::new(&plain, &[]).ok()?;

        let mut dfa = stages.dfa.clone();
        let mut lists = Interner::new();
        let mut matches = Vec::new();
        for state in stages.dfa.states() {
            let Some(winner) = stages.dfa.label(state) else {
                continue;
            };
            let mut rules = Vec::from_iter(stages.matches(state));
            // A rule for unfinished tokens has no pattern.
            if winner != Thompson::LOOK_AHEAD_LABEL && !rules.contains(&(winner as usize)) {
                rules = vec![winner as usize];
            }
            rules.sort_by_key(|&rule| (std::cmp::Reverse(grammar.rules[rule].strength()), rule));
            let (label, is_new) =
                lists.intern(&Vec::from_iter(rules.iter().map(|&rule| rule as u32)));
            matches.extend(is_new.then_some(rules));
            dfa.set_label(state, Some(label));
        }
        let dfa = minimize::minimal(&dfa);

        let mut predecessors = vec![Vec::new(); dfa.state_count()];
        let mut states_of = vec![Vec::new(); grammar.rules.len()];
        for state in dfa.states() {
            for to in HashSet::<State>::from_iter(dfa.edges(state).map(|edge| edge.1)) {
                predecessors[to as usize].push(state);
            }
            for &rule in dfa
                .label(state)
                .iter()
                .flat_map(|&label| &matches[label as usize])
            {
                states_of[rule].push(state);
            }
        }
        Some(Self {
            grammar,
            line_feed: stages.machine.alphabet.class_of('\n'.into()),
            alike: by_winners(grammar, &dfa, &matches),
            machine: Machine {
                dfa,
                ..stages.machine
            },
            matches,
            predecessors,
            states_of,
        })
    }

    pub fn start(&self, mode: usize) -> State {
        self.machine.starts()[mode]
    }

    pub fn accepts(&self, state: State) -> bool {
        self.machine.dfa.label(state).is_some()
    }

    /// The rules that match in `state`, the strongest first.
    pub fn rules_at(&self, state: State) -> &[usize] {
        self.machine
            .dfa
            .label(state)
            .map_or(&[], |label| &self.matches[label as usize])
    }

    /// Whether all that follows the two states is lexed alike.
    pub fn are_alike(&self, one: State, other: State) -> bool {
        self.alike.class_of(one) == self.alike.class_of(other)
    }

    pub fn class_count(&self) -> usize {
        self.machine.alphabet.class_count()
    }

    /// The states from which one of `goals` can be reached.
    pub fn leading_to(&self, goals: &[State]) -> HashSet<State> {
        let mut found = HashSet::new();
        let mut pending = goals.to_vec();
        while let Some(state) = pending.pop() {
            if found.insert(state) {
                pending.extend(&self.predecessors[state as usize]);
            }
        }
        found
    }

    /// The characters of some classes. In a grammar of bytes, all those outside ASCII go as the commonest first byte does.
    pub fn characters(&self, classes: &[Symbol]) -> ClassUnicode {
        let alphabet = &self.machine.alphabet;
        let mut ranges = alphabet.ranges(|class| classes.contains(&class));
        if alphabet.unit() == Unit::Byte {
            ranges.retain(|range| range.0 < 0x80);
            ranges
                .iter_mut()
                .for_each(|range| range.1 = range.1.min(0x7F));
            ranges.extend(
                classes
                    .contains(&alphabet.class_of(0xC3))
                    .then_some((0x80, char::MAX.into())),
            );
        }
        let range = |(low, high)| {
            Some(ClassUnicodeRange::new(
                char::from_u32(low)?,
                char::from_u32(high)?,
            ))
        };
        ClassUnicode::new(ranges.into_iter().filter_map(range))
    }
}

fn by_winners(grammar: &Grammar, dfa: &Dfa, matches: &[Vec<usize>]) -> Classes {
    let mut winners = dfa.clone();
    let mut lists = Interner::new();
    for state in dfa.states() {
        let Some(label) = dfa.label(state) else {
            continue;
        };
        let rules = &matches[label as usize];
        let mut parts = rules.split_inclusive(|&rule| is_unconditional(grammar, rule));
        let possible = parts
            .next()
            .unwrap_or_default()
            .iter()
            .map(|&rule| rule as u32);
        winners.set_label(state, Some(lists.intern(&Vec::from_iter(possible)).0));
    }
    minimize::hopcroft(&winners)
}
