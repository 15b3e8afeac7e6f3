#![allow(dead_code)] // Each test file uses some of these.

use automata_core::Dfa;
use automata_core::regex::{RegexNfa, Thompson, Unit};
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

/// Complete and partial automata, with unreachable and dead states among them.
pub fn any_dfa(max_states: u32, symbols: usize, labels: u32) -> impl Strategy<Value = Dfa> {
    (1..=max_states, prop_oneof![Just(0.999), Just(0.7)]).prop_flat_map(move |(states, density)| {
        let row = prop::collection::vec(prop::option::weighted(density, 0..states), symbols);
        prop::collection::vec(
            (prop::option::weighted(0.3, 0..labels), row),
            states as usize,
        )
        .prop_map(move |rows| {
            let mut dfa = Dfa::new(symbols);
            for (label, row) in rows {
                let from = dfa.add_state(label);
                for (symbol, to) in (0..).zip(row) {
                    if let Some(to) = to {
                        dfa.set_edge(from, symbol, to);
                    }
                }
            }
            dfa.add_start(0);
            dfa
        })
    })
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
