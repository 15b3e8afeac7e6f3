//! The subset construction: its subsets, its test states, lazy patterns and its limits.

mod common;

use std::collections::BTreeSet;

use automata_core::regex::Test;
use automata_core::subset::{determinize, test_symbol};
use automata_core::{Nfa, TooLarge, nfa};
use common::{config, count_subsets, regex, words};
use proptest::prelude::*;
use regex_syntax::hir::Look;

/// Each is a state, a symbol or `None` for an ε-move, and a target.
type Edges = [(u32, Option<u32>, u32)];

/// State 0 starts. The last state has label 0, and the one before it label 1.
fn build(states: u32, edges: &Edges) -> Nfa {
    let mut nfa = nfa::Builder::new();
    for _ in 0..states {
        nfa.add_state();
    }
    nfa.add_start(0);
    for (state, label) in [(states - 2, 1), (states - 1, 0)] {
        nfa.set_label(state, label);
    }
    for &(from, symbol, to) in edges {
        nfa.add_edge(from, symbol, to);
    }
    nfa.finish(2)
}

fn targets(edges: &Edges, set: &BTreeSet<u32>, wanted: Option<u32>) -> BTreeSet<u32> {
    let mut targets = BTreeSet::new();
    for &(from, symbol, to) in edges {
        if set.contains(&from) && symbol == wanted {
            targets.insert(to);
        }
    }
    targets
}

fn closure(edges: &Edges, mut set: BTreeSet<u32>) -> BTreeSet<u32> {
    // No shortest path has more edges than there are.
    for _ in edges {
        set.extend(targets(edges, &set, None));
    }
    set
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn a_subset_is_all_that_its_word_reaches(
        edges in prop::collection::vec((0..6u32, prop::option::of(0..2u32), 0..6u32), 0..16),
    ) {
        let subsets = determinize(&build(6, &edges), 100).unwrap();
        for word in words(2, 5) {
            let mut reached = closure(&edges, BTreeSet::from([0]));
            for &symbol in &word {
                reached = closure(&edges, targets(&edges, &reached, Some(symbol)));
            }
            let lowest_label = match reached.last() {
                Some(5) => Some(0),
                Some(4) => Some(1),
                _ => None,
            };
            let state = subsets.dfa().run(word);
            let members = state.map_or(&[][..], |state| subsets.members(state));
            prop_assert_eq!(members, Vec::from_iter(reached));
            prop_assert_eq!(state.and_then(|state| subsets.dfa().label(state)), lowest_label);
        }
    }
}

/// The lengths of the prefixes of `text` that match. The only assertions are `^` and `$`.
fn ends(pattern: &str, text: &str) -> Vec<usize> {
    let regex = regex(pattern);
    let dfa = determinize(&regex.nfa, 100).unwrap().into_dfa();
    let mut state = dfa.starts()[0];
    let mut ends = Vec::new();
    for pos in 0..=text.len() {
        for (number, test) in (0..).zip(&regex.tests) {
            let holds = match test {
                Test::Look(Look::Start) => pos == 0,
                _ => pos == text.len(),
            };
            let outcome = test_symbol(regex.alphabet.class_count(), number, holds);
            state = dfa.next(state, outcome).unwrap_or(state);
        }
        if dfa.label(state).is_some() {
            ends.push(pos);
        }
        let Some(&byte) = text.as_bytes().get(pos) else {
            break;
        };
        let Some(next) = dfa.next(state, regex.alphabet.class_of(byte.into())) else {
            break;
        };
        state = next;
    }
    ends
}

#[test]
fn a_test_state_asks_before_it_accepts_or_reads() {
    assert_eq!(ends("a+$", "aa"), [2]);
    assert_eq!(ends("a+$", "aab"), []);
    assert_eq!(ends("a|a$|ab", "ab"), [1, 2]);
    assert_eq!(ends("(^a|b)+$", "ab"), [2]);
    assert_eq!(ends("(^a|b)+$", "ba"), []);
    assert_eq!(ends("^$", ""), [0]);
    assert_eq!(ends("^$|^a", "a"), [1]);

    assert_eq!(test_symbol(3, 0, false), 3);
    assert_eq!(test_symbol(3, 0, true), 4);
    assert_eq!(test_symbol(3, 2, true), 8);
}

#[test]
fn a_lazy_pattern_drops_the_paths_that_it_likes_less() {
    assert_eq!(ends("<.*?>", "<a>b>"), [3]);
    assert_eq!(ends("<.*>", "<a>b>"), [3, 5]);
    assert_eq!(ends("(ab|a)c??", "abc"), [1, 2]);
}

fn limited(patterns: &[&str], limit: usize) -> Result<usize, TooLarge> {
    count_subsets(patterns, 100_000, limit)
}

#[test]
fn the_limit_bounds_both_states_and_work() {
    assert_eq!(limited(&["a{9}"], 10), Ok(10));
    assert!(limited(&["a{9}"], 9).is_err());
    // Few states, but each is a large subset, or a long row.
    let wide = String::from_iter(('\u{100}'..'\u{500}').take(700));
    for pattern in ["(a?){700}", &wide] {
        assert!(limited(&[pattern], 1000).is_err());
        assert_eq!(limited(&[pattern], 20_000), Ok(701));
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
    let culprit = |patterns: &[&str]| limited(patterns, 3000).unwrap_err().culprit;
    assert_eq!(culprit(&[blows_up, bystander]), Some(0));
    assert_eq!(culprit(&[bystander, blows_up, "c"]), Some(1));
}
