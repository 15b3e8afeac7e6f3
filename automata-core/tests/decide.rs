//! Each decision on words, and its witness, against enumeration.

mod common;

use automata_core::decide::{self, Few, Paths, Size, Word};
use automata_core::{Dfa, Nfa, nfa, subset};
use common::{any_dfa, config, label_after, words};
use proptest::prelude::*;

/// The shortest word that is `wanted`. No witness is too long for it: two automata with 4 states and a trap differ within 8 symbols.
fn first(wanted: impl Fn(&[u32]) -> bool) -> Option<Word> {
    words(2, 10).into_iter().find(|word| wanted(word))
}

fn accepts(dfa: &Dfa, word: &[u32]) -> bool {
    dfa.accepts(word.iter().copied())
}

/// Only forward edges, so that the language is finite.
fn acyclic(dfa: &Dfa) -> Dfa {
    let mut forward = Dfa::new(2);
    for from in dfa.states() {
        forward.add_state(dfa.label(from));
        for (symbol, to) in dfa.edges(from).filter(|&(_, to)| to > from) {
            forward.set_edge(from, symbol, to);
        }
    }
    forward.add_start(0);
    forward
}

/// Over two symbols, with ε-moves.
fn any_nfa() -> impl Strategy<Value = Nfa> {
    let edge = (0..5u32, prop::option::weighted(0.8, 0..2u32), 0..5u32);
    (any::<[bool; 5]>(), prop::collection::vec(edge, 0..18)).prop_map(|(finals, edges)| {
        let mut nfa = nfa::Builder::new();
        for accepts in finals {
            let state = nfa.add_state();
            if accepts {
                nfa.set_label(state, 0);
            }
        }
        nfa.add_start(0);
        for (from, symbol, to) in edges {
            nfa.add_edge(from, symbol, to);
        }
        nfa.finish(2)
    })
}

#[test]
fn antichains_compare_nfas_with_too_many_subsets() {
    let [same, later] = [30, 31].map(|count| common::regex(&format!("[ab]*a[ab]{{{count}}}")).nfa);
    assert!(subset::determinize(&same, 1000).is_err());
    assert_eq!(decide::nfa_difference_witness(&same, &same, 1000), Ok(None));
    assert!(decide::nfa_difference_witness(&same, &same, 10).is_err());
    let witness = decide::nfa_inclusion_witness(&same, &later, 1000).unwrap();
    assert_eq!(witness.unwrap().len(), 31);
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn antichains_agree_with_the_subset_construction(a in any_nfa(), b in any_nfa()) {
        let [left, right] = [&a, &b].map(|nfa| subset::determinize(nfa, 99).unwrap().into_dfa());
        let length = |witness: &Option<Word>| witness.as_ref().map(Vec::len);

        let witness = decide::nfa_inclusion_witness(&a, &b, 9999).unwrap();
        prop_assert_eq!(
            length(&witness),
            length(&decide::inclusion_witness(&left, &right, 9999).unwrap())
        );
        prop_assert!(witness.is_none_or(|word| accepts(&left, &word) && !accepts(&right, &word)));

        let witness = decide::nfa_difference_witness(&a, &b, 9999).unwrap();
        prop_assert_eq!(
            length(&witness),
            length(&decide::difference_witness(&left, &right, 9999).unwrap())
        );
        prop_assert!(witness.is_none_or(|word| accepts(&left, &word) != accepts(&right, &word)));
        prop_assert_eq!(
            decide::nfa_difference_witness(&a, &Nfa::from(&left), 9999),
            Ok(None)
        );
    }

    #[test]
    fn shortest_words_reach_and_distinguish_states(dfa in any_dfa(5, 2, 2)) {
        prop_assert_eq!(
            decide::shortest_word(&dfa),
            first(|word| accepts(&dfa, word))
        );
        for p in dfa.states() {
            prop_assert_eq!(
                Paths::new(&dfa).to(p),
                first(|word| dfa.run(word.iter().copied()) == Some(p))
            );
            prop_assert_eq!(
                decide::distinguishing_word(&dfa, 0, p),
                first(|word| label_after(&dfa, 0, word) != label_after(&dfa, p, word))
            );
        }
    }

    #[test]
    fn sizes_are_counted_or_pumped(dfa in any_dfa(5, 2, 1), finite: bool) {
        let dfa = if finite { acyclic(&dfa) } else { dfa };
        let members: Vec<Word> = words(2, 10)
            .into_iter()
            .filter(|word| accepts(&dfa, word))
            .collect();
        match decide::size(&dfa) {
            Size::Finite(count) => {
                prop_assert!(members.iter().all(|word| word.len() < 5));
                prop_assert_eq!(count.to_u64(), Some(members.len() as u64));
                let weighted = members
                    .iter()
                    .map(|word| 3u64.pow(word.iter().sum()))
                    .sum::<u64>();
                prop_assert_eq!(
                    decide::weighted_size(&dfa, |symbol| 3u64.pow(symbol)),
                    Size::Finite(weighted.into())
                );
            }
            Size::Infinite(pump) => {
                prop_assert!(!pump.repeated.is_empty());
                for times in 0..4 {
                    prop_assert!(accepts(
                        &dfa,
                        &[&pump.first[..], &pump.repeated.repeat(times), &pump.last].concat()
                    ));
                }
            }
        }
        prop_assert_eq!(
            decide::few_words(&dfa),
            match &members[..] {
                [] => Few::None,
                [only] => Few::One(only.clone()),
                [a, b, ..] => Few::Many(a.clone(), b.clone()),
            }
        );
    }

    #[test]
    fn products_follow_both_automata(a in any_dfa(3, 2, 2), b in any_dfa(3, 2, 2)) {
        let union = decide::union(&a, &b, 99).unwrap();
        let both = decide::intersection(&a, &b, 99).unwrap();
        let others = decide::complement(&a);
        for word in words(2, 6) {
            let in_a = accepts(&a, &word);
            let in_b = accepts(&b, &word);
            prop_assert_eq!(
                [&union, &both, &others].map(|dfa| accepts(dfa, &word)),
                [in_a || in_b, in_a && in_b, !in_a]
            );
        }
        prop_assert_eq!(
            decide::inclusion_witness(&a, &b, 99),
            Ok(first(|word| accepts(&a, word) && !accepts(&b, word)))
        );
        prop_assert_eq!(
            decide::difference_witness(&a, &b, 99),
            Ok(first(|word| label_after(&a, 0, word) != label_after(&b, 0, word)))
        );
        prop_assert!(decide::union(&a, &b, union.state_count()).is_ok());
        prop_assert!(decide::union(&a, &b, union.state_count() - 1).is_err());
    }
}

#[test]
fn a_count_is_exact_up_to_its_bound() {
    let count = |length: u32| {
        let mut dfa = Dfa::new(1);
        for state in 0..=length {
            dfa.add_state((state == length).then_some(0));
        }
        for state in 0..length {
            dfa.set_edge(state, 0, state + 1);
        }
        dfa.add_start(0);
        let Size::Finite(count) = decide::weighted_size(&dfa, |_| 2) else {
            panic!("a chain is finite")
        };
        count
    };
    assert_eq!(count(100).to_string(), (1u128 << 100).to_string());
    assert!(count(16_383).is_exact());
    assert_eq!(count(16_384).to_string(), "at least 2^16384");
}
