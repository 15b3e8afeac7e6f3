//! Each construction and decision on trees, and its witness, against enumeration.

mod common;

use std::collections::BTreeSet;
use std::sync::LazyLock;

use automata_core::decide::{Few, Size};
use automata_core::tree::{self, Congruence, Smallest, Term, TreeAutomaton};
use common::config;
use proptest::prelude::*;

const ARITIES: [usize; 4] = [0, 0, 1, 2];
const LIMIT: usize = 100_000;
const MOST_NODES: usize = 7;

/// All terms up to `MOST_NODES`, smallest first.
static TERMS: LazyLock<Vec<Term>> = LazyLock::new(|| {
    let mut by_size = vec![Vec::new(), vec![Term::new(0, []), Term::new(1, [])]];
    for size in 2..=MOST_NODES {
        let mut terms = Vec::new();
        for child in &by_size[size - 1] {
            terms.push(Term::new(2, [child.clone()]));
        }
        for left_size in 1..size - 1 {
            for left in &by_size[left_size] {
                for right in &by_size[size - 1 - left_size] {
                    terms.push(Term::new(3, [left.clone(), right.clone()]));
                }
            }
        }
        by_size.push(terms);
    }
    by_size.concat()
});

/// With `layered`, transitions lead only upward, so no accepted term has more than 7 nodes.
fn any_automaton(layered: bool) -> impl Strategy<Value = TreeAutomaton> {
    let transitions = prop::collection::vec((0..4u32, [0..3u32, 0..3u32], 0..3u32), 0..14);
    (any::<[bool; 3]>(), transitions).prop_map(move |(finals, transitions)| {
        let mut automaton = TreeAutomaton::new(ARITIES.to_vec());
        for accepting in finals {
            automaton.add_state(accepting);
        }
        for (symbol, children, to) in transitions {
            let children = &children[..ARITIES[symbol as usize]];
            if !layered || children.iter().all(|&child| child < to) {
                automaton.add_transition(symbol, children, to);
            }
        }
        automaton
    })
}

/// The run, straight from its definition.
fn states(automaton: &TreeAutomaton, term: &Term) -> BTreeSet<u32> {
    term.fold(|symbol, child_states: Vec<BTreeSet<u32>>| {
        let mut reached = BTreeSet::new();
        for transition in automaton.transitions() {
            let mut children = transition.children.iter().zip(&child_states);
            if transition.symbol == symbol && children.all(|(child, set)| set.contains(child)) {
                reached.insert(transition.to);
            }
        }
        reached
    })
}

/// A witness has the property, and no enumerated term with it is smaller.
fn check_smallest(witness: Option<Term>, wanted: impl Fn(&Term) -> bool) {
    assert!(witness.as_ref().is_none_or(&wanted));
    let size = witness
        .map(|term| term.size())
        .filter(|&size| size <= MOST_NODES);
    assert_eq!(size, TERMS.iter().find(|term| wanted(term)).map(Term::size));
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn subsets_completion_and_quotient_keep_the_language(automaton in any_automaton(false)) {
        let subsets = tree::determinize(&automaton, LIMIT).unwrap();
        let complete = subsets.automaton().complete(LIMIT).unwrap();
        let [partial, total] =
            [subsets.automaton(), &complete].map(|a| Congruence::new(a).unwrap().quotient().0);
        prop_assert!(complete.is_complete() && total.is_complete());
        prop_assert!(total.is_deterministic() && partial.is_deterministic());
        prop_assert!(partial.state_count() <= total.state_count());
        prop_assert!(total.state_count() <= partial.state_count() + 1);
        for term in TERMS.iter() {
            let expected = Vec::from_iter(states(&automaton, term));
            prop_assert_eq!(&automaton.run(term), &expected);
            prop_assert_eq!(
                subsets
                    .automaton()
                    .run(term)
                    .first()
                    .map_or(&[][..], |&q| subsets.members(q)),
                &expected
            );
            prop_assert_eq!(
                [&complete, &partial, &total].map(|a| a.accepts(term)),
                [automaton.accepts(term); 3]
            );
        }
    }

    #[test]
    fn a_context_tells_apart_exactly_the_states_of_different_classes(
        automaton in any_automaton(false),
    ) {
        let subsets = tree::determinize(&automaton, LIMIT).unwrap();
        let congruence = Congruence::new(subsets.automaton()).unwrap();
        let smallest = Smallest::new(subsets.automaton());
        let term = |state| smallest.term(state, LIMIT).unwrap().unwrap();
        for p in subsets.automaton().states() {
            check_smallest(Some(term(p)), |term| subsets.automaton().run(term) == [p]);
            for q in 0..p {
                let context = congruence.distinguishing_context(p, q, LIMIT).unwrap();
                prop_assert_eq!(
                    context.is_none(),
                    congruence
                        .members()
                        .iter()
                        .any(|class| class.contains(&p) && class.contains(&q))
                );
                if let Some(context) = context {
                    let accepts = |state| automaton.accepts(&context.plug(&term(state)));
                    prop_assert_ne!(accepts(p), accepts(q));
                }
            }
        }
    }

    #[test]
    fn sizes_are_counted_or_pumped(
        automaton in prop_oneof![any_automaton(true), any_automaton(false)],
    ) {
        check_smallest(tree::smallest_term(&automaton, LIMIT).unwrap(), |term| {
            automaton.accepts(term)
        });
        let members = TERMS.iter().filter(|term| automaton.accepts(term)).count();
        let members = match tree::size(&automaton, LIMIT).unwrap() {
            Size::Finite(count) => {
                prop_assert_eq!(count.to_u64(), Some(members as u64));
                members
            }
            Size::Infinite(pump) => {
                prop_assert!(pump.repeated.size() > 1);
                let mut pumped = pump.first;
                for _ in 0..4 {
                    prop_assert!(automaton.accepts(&pump.last.plug(&pumped)));
                    pumped = pump.repeated.plug(&pumped);
                }
                usize::MAX
            }
        };
        match tree::few_terms(&automaton, LIMIT).unwrap() {
            Few::None => prop_assert_eq!(members, 0),
            Few::One(term) => prop_assert!(members == 1 && automaton.accepts(&term)),
            Few::Many(a, b) => {
                prop_assert!(a != b && automaton.accepts(&a) && automaton.accepts(&b))
            }
        }
    }

    #[test]
    fn comparisons_give_smallest_witnesses(a in any_automaton(false), b in any_automaton(false)) {
        check_smallest(tree::inclusion_witness(&a, &b, LIMIT).unwrap(), |term| {
            a.accepts(term) && !b.accepts(term)
        });
        check_smallest(tree::difference_witness(&a, &b, LIMIT).unwrap(), |term| {
            a.accepts(term) != b.accepts(term)
        });
        let size = |witness: Result<Option<Term>, _>| witness.unwrap().map(|term| term.size());
        prop_assert_eq!(
            size(tree::inclusion_witness(&a, &b, LIMIT)),
            size(tree::inclusion_witness_by_subsets(&a, &b, LIMIT))
        );
        let subsets = tree::determinize(&a, LIMIT).unwrap();
        prop_assert_eq!(
            tree::difference_witness(&a, subsets.automaton(), LIMIT),
            Ok(None)
        );
    }
}

#[test]
fn exponential_results_are_refused_or_bounded() {
    let mut full = TreeAutomaton::new(ARITIES.to_vec());
    for height in 0..=80 {
        full.add_state(height == 80);
    }
    for leaf in 0..2 {
        full.add_transition(leaf, &[], 0);
    }
    for height in 0..80 {
        full.add_transition(3, &[height, height], height + 1);
    }
    assert!(tree::smallest_term(&full, LIMIT).is_err() && full.complete(1000).is_err());
    assert!(matches!(tree::size(&full, LIMIT), Ok(Size::Finite(count)) if !count.is_exact()));
    assert!(tree::determinize(&full, 82).is_ok() && tree::determinize(&full, 81).is_err());
}

#[test]
fn a_comparison_does_not_try_every_tuple_of_children() {
    // The terms f(x₁,…,x₄₀) over the leaves 0 and 1, with a 1 in one of the `places`.
    let with_a_one_in = |places: std::ops::Range<usize>| {
        let mut automaton = TreeAutomaton::new(vec![0, 0, 40]);
        let [any, one, root] = [false, false, true].map(|accepts| automaton.add_state(accepts));
        for (leaf, to) in [(0, any), (1, any), (1, one)] {
            automaton.add_transition(leaf, &[], to);
        }
        for place in places {
            let mut children = [any; 40];
            children[place] = one;
            automaton.add_transition(2, &children, root);
        }
        automaton
    };
    let [anywhere, not_last] = [0..40, 0..39].map(with_a_one_in);
    assert_eq!(
        tree::inclusion_witness(&not_last, &anywhere, LIMIT),
        Ok(None)
    );
    assert!(tree::inclusion_witness(&not_last, &anywhere, 10).is_err());
    let leaves = (0..40).map(|place| Term::new(u32::from(place == 39), []));
    let only_last = Term::new(2, leaves);
    assert_eq!(
        tree::difference_witness(&not_last, &anywhere, LIMIT),
        Ok(Some(only_last))
    );
}

#[test]
fn what_the_subset_construction_fits_is_never_refused() {
    // One subset, and a pair for each of its members.
    let mut wide = TreeAutomaton::new(vec![0]);
    for _ in 0..100 {
        let state = wide.add_state(true);
        wide.add_transition(0, &[], state);
    }
    assert_eq!(tree::inclusion_witness(&wide, &wide, 10), Ok(None));
    assert_eq!(tree::difference_witness(&wide, &wide, 10), Ok(None));
}
