//! The subset construction: its subsets, its test states, lazy patterns and its limits.

mod common;

use std::collections::BTreeSet;

use automata_core::regex::{Test, Thompson, Unit};
use automata_core::subset::{determinize, test_symbol};
use automata_core::{Nfa, TooLarge, nfa};
use common::{config, regex, words};
use proptest::prelude::*;
use regex_syntax::hir::Look;

type Edges = [(u32, Option<u32>, u32)];

fn build(states: u32, edges: &Edges) -> Nfa {
    let mut nfa = nfa::Builder::new();
    for _ in 0..states {
        nfa.add_state();
    }
    nfa.add_start(0);
    for (state, label) in [(states - 2, 1), (states - 1, 0)] {
        nfa.set_label(state, label);
    }
    for &(from, symbol, to) in edges.iter() {
        nfa.add_edge(from, symbol, to);
    }
    nfa.finish(2)
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn a_subset_is_all_that_its_word_reaches(
        edges in prop::collection::vec((0..6u32, prop::option::of(0..2u32), 0..6u32), 0..16),
    ) {
        let subsets = determinize(&build(6, &edges), 100).unwrap();
        let after = |set: &BTreeSet<u32>, symbol| {
            edges
                .iter()
                .filter(|e| set.contains(&e.0) && e.1 == symbol)
                .map(|e| e.2)
                .collect()
        };
        let close = |set: BTreeSet<u32>| (0..6).fold(set, |set, _| &set | &after(&set, None));
        for word in words(2, 5) {
            let reached = word.iter().fold(close([0].into()), |set, &symbol| {
                close(after(&set, Some(symbol)))
            });
            let state = subsets.dfa().run(word);
            prop_assert_eq!(
                state.map_or(&[][..], |state| subsets.members(state)),
                Vec::from_iter(reached.clone())
            );
            prop_assert_eq!(
                state.and_then(|state| subsets.dfa().label(state)),
                reached
                    .last()
                    .filter(|&&last| last > 3)
                    .map(|last| 5 - last)
            );
        }
    }
}

/// The lengths of the prefixes of `text` that match. The only assertions are `^` and `$`.
fn ends(pattern: &str, text: &str) -> Vec<usize> {
    let regex = regex(pattern);
    let dfa = determinize(&regex.nfa, 100).unwrap().into_dfa();
    let mut state = Some(dfa.starts()[0]);
    let mut ends = Vec::new();
    for pos in 0..=text.len() {
        for (number, test) in (0..).zip(&regex.tests) {
            let holds = if *test == Test::Look(Look::Start) {
                pos == 0
            } else {
                pos == text.len()
            };
            let outcome = test_symbol(regex.alphabet.class_count(), number, holds);
            state = state.map(|state| dfa.next(state, outcome).unwrap_or(state));
        }
        ends.extend(state.and_then(|state| dfa.label(state)).map(|_| pos));
        state = state
            .zip(text.as_bytes().get(pos))
            .and_then(|(state, &byte)| dfa.next(state, regex.alphabet.class_of(byte.into())));
    }
    ends
}

#[test]
fn a_test_state_asks_before_it_accepts_or_reads() {
    assert_eq!(
        [ends("a+$", "aa"), ends("a+$", "aab"), ends("a|a$|ab", "ab")],
        [vec![2], vec![], vec![1, 2]]
    );
    assert_eq!(
        [
            ends("(^a|b)+$", "ab"),
            ends("(^a|b)+$", "ba"),
            ends("^$", ""),
            ends("^$|^a", "a")
        ],
        [vec![2], vec![], vec![0], vec![1]]
    );
    assert_eq!(
        [(3, 0, false), (3, 0, true), (3, 2, true)]
            .map(|(symbols, test, holds)| test_symbol(symbols, test, holds)),
        [3, 4, 8]
    );
}

#[test]
fn a_lazy_pattern_drops_the_paths_that_it_likes_less() {
    assert_eq!(
        [
            ends("<.*?>", "<a>b>"),
            ends("<.*>", "<a>b>"),
            ends("(ab|a)c??", "abc")
        ],
        [vec![3], vec![3, 5], vec![1, 2]]
    );
}

fn limited(patterns: &[&str], limit: usize) -> Result<usize, TooLarge> {
    let patterns = Vec::from_iter(
        patterns
            .iter()
            .map(|pattern| regex_syntax::parse(pattern).unwrap()),
    );
    let mut thompson = Thompson::new(Unit::Char, 100_000);
    let entries = Vec::from_iter(
        (0..)
            .zip(&patterns)
            .map(|(label, pattern)| thompson.add_pattern(pattern, label).unwrap()),
    );
    thompson.add_start(&entries);
    determinize(&thompson.finish()?.nfa, limit).map(|subsets| subsets.dfa().state_count())
}

#[test]
fn the_limit_bounds_both_states_and_work() {
    assert_eq!(
        (limited(&["a{9}"], 10), limited(&["a{9}"], 9).is_err()),
        (Ok(10), true)
    );
    // Few states, but each is a large subset, or a long row.
    let wide = String::from_iter(('\u{100}'..'\u{500}').take(700));
    for pattern in ["(a?){700}", &wide] {
        assert_eq!(
            (
                limited(&[pattern], 1000).is_err(),
                limited(&[pattern], 20_000)
            ),
            (true, Ok(701))
        );
    }
    assert_eq!(limited(&["(a?){100}"], 101), Ok(101));
}

#[test]
fn work_is_refused_before_one_state_has_all_its_edges() {
    // The start state has 30,000 edges, each to a new row of as many cells: 3.6 GB.
    let pairs = Vec::from_iter(
        ('\u{20000}'..)
            .take(30_000)
            .map(|letter| format!("{letter}{letter}")),
    );
    assert_eq!(
        limited(&[&pairs.join("|")], 40_000).unwrap_err().limit,
        40_000
    );
    // Here there are two states, and the work is in listing where each symbol leads.
    let overlapping =
        |count| Vec::from_iter(('\u{100}'..).take(count).map(|c| format!("([^{c}])"))).join("|");
    assert_eq!(
        [200, 700].map(|count| limited(&[&overlapping(count)], 1000).is_ok()),
        [true, false]
    );
}

#[test]
fn an_alphabet_of_many_overlapping_sets_is_refused() {
    let all_but_one = |count| {
        String::from_iter(
            ('\u{100}'..)
                .take(count)
                .map(|letter| format!("[^{letter}]")),
        )
    };
    assert_eq!(limited(&[&all_but_one(1900)], 100_000), Ok(1901));
    assert_eq!(
        limited(&["a", &all_but_one(2100)], 100_000)
            .unwrap_err()
            .culprit,
        Some(1)
    );
}

#[test]
fn the_culprit_is_the_pattern_that_blows_up_and_not_the_largest() {
    let blows_up = "[ab]*a[ab]{12}";
    let bystander = "(([ab]*){9}){9}";
    assert_eq!(
        limited(&[blows_up, bystander], 3000).unwrap_err().culprit,
        Some(0)
    );
    assert_eq!(
        limited(&[bystander, blows_up, "c"], 3000)
            .unwrap_err()
            .culprit,
        Some(1)
    );
}
