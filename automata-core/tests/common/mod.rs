#![allow(dead_code)] // Each test file uses some of these.

use automata_core::regex::{RegexNfa, Thompson, Unit};
use automata_core::{Dfa, Label, State, Symbol, TooLarge, subset};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// A state's label, and its target for each symbol.
type Row = (Option<Label>, Vec<Option<State>>);

/// Complete and partial automata, with unreachable and dead states among them.
pub fn any_dfa(max_states: u32, symbols: usize, labels: u32) -> impl Strategy<Value = Dfa> {
    let density = prop_oneof![Just(0.999), Just(0.7)];
    (1..=max_states, density).prop_flat_map(move |(states, density)| {
        let label = prop::option::weighted(0.3, 0..labels);
        let targets = prop::collection::vec(prop::option::weighted(density, 0..states), symbols);
        let rows = prop::collection::vec((label, targets), states as usize);
        rows.prop_map(move |rows| from_rows(symbols, rows))
    })
}

fn from_rows(symbols: usize, rows: Vec<Row>) -> Dfa {
    let mut dfa = Dfa::new(symbols);
    for (label, targets) in rows {
        let from = dfa.add_state(label);
        for (symbol, to) in (0..).zip(targets) {
            if let Some(to) = to {
                dfa.set_edge(from, symbol, to);
            }
        }
    }
    dfa.add_start(0);
    dfa
}

/// The label of the state that `word` leads to.
pub fn label_after(dfa: &Dfa, from: State, word: &[Symbol]) -> Option<Label> {
    let mut state = from;
    for &symbol in word {
        state = dfa.next(state, symbol)?;
    }
    dfa.label(state)
}

/// All words up to a length, shortest first.
pub fn words(symbols: u32, max_length: usize) -> Vec<Vec<u32>> {
    let mut words = vec![Vec::new()];
    let mut index = 0;
    while words[index].len() < max_length {
        let prefix = words[index].clone();
        words.extend((0..symbols).map(|symbol| [&prefix[..], &[symbol]].concat()));
        index += 1;
    }
    words
}

pub fn regex_over(unit: Unit, pattern: &str) -> RegexNfa {
    let pattern = regex_syntax::parse(pattern).unwrap();
    let mut thompson = Thompson::new(unit, 100_000);
    let entry = thompson.add_pattern(&pattern, 0).unwrap();
    thompson.add_start(&[entry]);
    thompson.finish().unwrap()
}

pub fn regex(pattern: &str) -> RegexNfa {
    regex_over(Unit::Char, pattern)
}

/// The number of subsets for `patterns`, each of which is labelled with its index.
pub fn count_subsets(
    patterns: &[&str],
    nfa_limit: usize,
    dfa_limit: usize,
) -> Result<usize, TooLarge> {
    let parse = |pattern: &&str| regex_syntax::parse(pattern).unwrap();
    let patterns = Vec::from_iter(patterns.iter().map(parse));
    let mut thompson = Thompson::new(Unit::Char, nfa_limit);
    let mut entries = Vec::new();
    for (label, pattern) in (0..).zip(&patterns) {
        entries.push(thompson.add_pattern(pattern, label)?);
    }
    thompson.add_start(&entries);
    let subsets = subset::determinize(&thompson.finish()?.nfa, dfa_limit)?;
    Ok(subsets.dfa().state_count())
}
