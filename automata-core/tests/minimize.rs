//! The minimisers agree with each other, with brute force, and with the textbooks.

mod common;

use automata_core::minimize::{hopcroft, hopcroft_traced, mark_and_reduce, minimal, table_filling};
use automata_core::{Dfa, State, nfa, subset};
use common::{any_dfa, config, label_after, regex, words};
use proptest::prelude::*;

proptest! {
    #![proptest_config(config(1000))]

    #[test]
    fn the_three_algorithms_agree(dfa in any_dfa(24, 3, 3)) {
        prop_assert_eq!(hopcroft(&dfa), mark_and_reduce(&dfa));
        prop_assert_eq!(hopcroft(&dfa), table_filling(&dfa));
    }

    /// This is what bounds the time by n log n.
    #[test]
    fn a_split_moves_its_smaller_part(dfa in any_dfa(24, 3, 3)) {
        let mut sizes = Vec::new();
        hopcroft_traced(&dfa, |split| {
            sizes.push((split.smaller.len(), split.larger.len()))
        });
        prop_assert!(
            sizes
                .iter()
                .all(|&(smaller, larger)| 0 < smaller && smaller <= larger),
            "{sizes:?}"
        );
    }

    #[test]
    fn the_quotient_has_the_image_of_every_reachable_edge(dfa in any_dfa(8, 2, 1)) {
        let classes = hopcroft(&dfa);
        let reachable = dfa.reachable_from(&[0]);
        let quotient = classes.quotient(&dfa);
        prop_assert!(
            dfa.states()
                .all(|state| classes.class_of(state).is_some() == reachable.contains(&state))
        );
        for from in reachable {
            let class = classes.class_of(from).unwrap();
            for (symbol, to) in dfa.edges(from) {
                prop_assert_eq!(quotient.next(class, symbol), classes.class_of(to));
            }
        }
    }

    #[test]
    fn the_result_keeps_every_label_and_has_no_equivalent_states(dfa in any_dfa(7, 2, 2)) {
        let small = minimal(&dfa);
        let words = words(2, 7);
        let behaviour = |dfa: &Dfa, state| {
            words
                .iter()
                .map(|word| label_after(dfa, state, word))
                .collect::<Vec<_>>()
        };
        prop_assert_eq!(
            behaviour(&dfa, dfa.starts()[0]),
            behaviour(&small, small.starts()[0])
        );
        let distinct: std::collections::BTreeSet<_> = small
            .states()
            .map(|state| behaviour(&small, state))
            .collect();
        prop_assert_eq!(distinct.len(), small.state_count());
        prop_assert!(small.state_count() == 1 || small.live_states().iter().all(|&live| live));
    }
}

/// Rows of targets, with -1 for a missing edge. State 0 starts.
fn table<const K: usize>(rows: &[[i32; K]], accepting: &[State]) -> Dfa {
    let mut dfa = Dfa::new(K);
    for (from, row) in (0..).zip(rows) {
        dfa.add_state(accepting.contains(&from).then_some(0));
        for (symbol, &to) in (0..).zip(row).filter(|(_, to)| **to >= 0) {
            dfa.set_edge(from, symbol, to as State);
        }
    }
    dfa.add_start(0);
    dfa
}

#[test]
fn a_complete_dfa_keeps_its_trap() {
    let two_letters = table(
        &[
            [1, 4],
            [2, 3],
            [7, 8],
            [8, 7],
            [5, 6],
            [7, 8],
            [7, 8],
            [7, 7],
            [8, 8],
        ],
        &[2, 3, 5, 6],
    );
    let classes = hopcroft(&two_letters);
    assert_eq!(
        classes.members(),
        [vec![0], vec![1, 4], vec![2, 3, 5, 6], vec![7, 8]]
    );
    assert!(classes.quotient(&two_letters).is_complete());
}

#[test]
fn refinement_splits_off_d_and_then_b() {
    let ends_in_abb = table(&[[1, 2], [1, 3], [1, 2], [1, 4], [1, 2]], &[4]);
    let mut splits = Vec::new();
    let classes = hopcroft_traced(&ends_in_abb, |split| splits.push(split.smaller.to_vec()));
    assert_eq!(classes.members(), [vec![0, 2], vec![1], vec![3], vec![4]]);
    assert_eq!(splits, [[3], [1]]);
}

#[test]
fn missing_edges_stay_missing() {
    let none = [-1; 4];
    let b = |to| [-1, to, -1, -1];
    let c = |to| [-1, -1, to, -1];
    let abc_or_dbc = table(
        &[[1, -1, -1, 4], b(2), c(3), none, b(5), c(6), none],
        &[3, 6],
    );
    let classes = hopcroft(&abc_or_dbc);
    assert_eq!(
        classes.members(),
        [vec![0], vec![1, 4], vec![2, 5], vec![3, 6]]
    );
    assert_eq!(
        classes.quotient(&abc_or_dbc),
        table(&[[1, -1, -1, 1], b(2), c(3), none], &[3])
    );
}

fn subsets_of(edges: &[(State, u32, State)], accepting: State) -> (Vec<Vec<State>>, usize) {
    let mut nfa = nfa::Builder::new();
    for _ in 0..=accepting {
        nfa.add_state();
    }
    nfa.add_start(0);
    nfa.set_label(accepting, 0);
    for &(from, symbol, to) in edges {
        nfa.add_edge(from, Some(symbol), to);
    }
    let subsets = subset::determinize(&nfa.finish(2), 100).unwrap();
    let members = subsets
        .dfa()
        .states()
        .map(|state| subsets.members(state).to_vec())
        .collect();
    (members, minimal(subsets.dfa()).state_count())
}

#[test]
fn textbook_nfas_give_their_known_subsets() {
    let second_last_a = subsets_of(&[(0, 0, 0), (0, 0, 1), (0, 1, 0), (1, 0, 2), (1, 1, 2)], 2);
    assert_eq!(
        second_last_a,
        (vec![vec![0], vec![0, 1], vec![0, 1, 2], vec![0, 2]], 4)
    );
    let has_zero = subsets_of(&[(0, 0, 0), (0, 0, 1), (0, 1, 0), (1, 1, 0), (1, 1, 1)], 1);
    assert_eq!(has_zero.0, [vec![0], vec![0, 1]]);
}

#[test]
fn textbook_patterns_give_their_known_counts() {
    for (pattern, subsets, states) in [
        ("a*", 2, 1),
        ("ab|a", 3, 3),
        ("([a-z])(([a-z])|([0-9]))*", 4, 2),
    ] {
        let dfa = subset::determinize(&regex(pattern).nfa, 100)
            .unwrap()
            .into_dfa();
        assert_eq!(
            (dfa.state_count(), minimal(&dfa).state_count()),
            (subsets, states),
            "{pattern}"
        );
    }
}
