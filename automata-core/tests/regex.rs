//! Alphabets, Thompson's construction and the limits.

mod common;

use std::collections::BTreeSet;

use automata_core::minimize::minimal;
use automata_core::regex::{Alphabet, Unit};
use automata_core::subset::determinize;
use common::{config, count_subsets, regex, regex_over};
use proptest::prelude::*;

/// Pairs the ends in order. One that is left over is a range by itself.
fn ranges_between(ends: &BTreeSet<u32>) -> Vec<(u32, u32)> {
    let ends = Vec::from_iter(ends.iter().copied());
    ends.chunks(2)
        .map(|pair| (pair[0], pair[pair.len() - 1]))
        .collect()
}

/// Whether each of `sets` has `byte`.
fn membership(sets: &[Vec<(u32, u32)>], byte: u32) -> Vec<bool> {
    let has_byte = |&(low, high): &(u32, u32)| (low..=high).contains(&byte);
    sets.iter().map(|set| set.iter().any(has_byte)).collect()
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn two_bytes_share_a_class_exactly_when_no_set_parts_them(
        ends in prop::collection::vec(prop::collection::btree_set(0u32..=255, 0..7), 0..5),
    ) {
        let sets = Vec::from_iter(ends.iter().map(ranges_between));
        let alphabet = Alphabet::new(Unit::Byte, &sets);
        let examples = alphabet.examples().into_iter();
        let by_class = Vec::from_iter(examples.map(|example| membership(&sets, example)));
        for byte in 0..=255 {
            let own = membership(&sets, byte);
            let class = by_class.iter().position(|other| *other == own);
            prop_assert_eq!(class, Some(alphabet.class_of(byte) as usize));
        }
        prop_assert_eq!(BTreeSet::from_iter(&by_class).len(), alphabet.class_count());
    }
}

#[test]
fn surrogates_make_no_class() {
    let alphabet = Alphabet::new(Unit::Char, &[vec![(0, 0xD7FF), (0xE000, 0x10FFFF)]]);
    assert_eq!(alphabet.class_count(), 1);
}

#[test]
fn unicode_classes_cost_one_state_a_character() {
    for (pattern, states) in [(r"\p{XID_Start}\p{XID_Continue}*", 2), (r"\pL{1,10}", 11)] {
        assert_eq!(
            minimal(determinize(&regex(pattern).nfa, 100).unwrap().dfa()).state_count(),
            states
        );
    }
}

#[test]
fn a_byte_automaton_takes_exactly_the_encodings_of_a_class() {
    let regex = regex_over(Unit::Byte, r"[\p{Greek}\p{Han}a]");
    let by_char = common::regex(r"[\p{Greek}\p{Han}a]").alphabet;
    let dfa = determinize(&regex.nfa, 1000).unwrap().into_dfa();
    for c in '\0'..='\u{32000}' {
        let bytes = c
            .to_string()
            .into_bytes()
            .into_iter()
            .map(|byte| regex.alphabet.class_of(byte.into()));
        assert_eq!(
            dfa.accepts(bytes),
            by_char.class_of(c.into()) == by_char.class_of('a'.into()),
            "{c:?}"
        );
    }
}

#[test]
fn a_limit_names_the_pattern_at_fault() {
    let patterns = ["[a-z]+", "[ab]*a[ab]{12}", "x{40}"];
    let culprit = |nfa_limit| {
        count_subsets(&patterns, nfa_limit, 1000)
            .unwrap_err()
            .culprit
    };
    assert_eq!(culprit(50), Some(2));
    assert_eq!(culprit(1000), Some(1));
}
