//! Alphabets, Thompson's construction and the limits.

mod common;

use automata_core::minimize::minimal;
use automata_core::regex::{Alphabet, Thompson, Unit};
use automata_core::subset::determinize;
use common::{config, regex, regex_over};
use proptest::prelude::*;

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn two_bytes_share_a_class_exactly_when_no_set_parts_them(
        ends in prop::collection::vec(prop::collection::btree_set(0u32..=255, 0..7), 0..5),
    ) {
        let pairs = |ends: &std::collections::BTreeSet<u32>| {
            Vec::from_iter(ends.iter().copied())
                .chunks(2)
                .map(|pair| (pair[0], pair[pair.len() - 1]))
                .collect()
        };
        let sets: Vec<Vec<(u32, u32)>> = ends.iter().map(pairs).collect();
        let alphabet = Alphabet::new(Unit::Byte, &sets);
        let inside = |byte| {
            sets.iter()
                .map(|set| set.iter().any(|r| (r.0..=r.1).contains(&byte)))
                .collect::<Vec<_>>()
        };
        let examples: Vec<_> = alphabet.examples().into_iter().map(inside).collect();
        for byte in 0..=255 {
            prop_assert_eq!(
                examples.iter().position(|e| *e == inside(byte)),
                Some(alphabet.class_of(byte) as usize)
            );
        }
        prop_assert_eq!(
            examples
                .iter()
                .collect::<std::collections::BTreeSet<_>>()
                .len(),
            alphabet.class_count()
        );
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
    let patterns =
        ["[a-z]+", "[ab]*a[ab]{12}", "x{40}"].map(|pattern| regex_syntax::parse(pattern).unwrap());
    let build = |limit| {
        let mut thompson = Thompson::new(Unit::Char, limit);
        let entries: Result<Vec<_>, _> = (0..)
            .zip(&patterns)
            .map(|(n, pattern)| thompson.add_pattern(pattern, n))
            .collect();
        thompson.add_start(&entries?);
        determinize(&thompson.finish()?.nfa, 1000).map(drop)
    };
    assert_eq!(build(50).unwrap_err().culprit, Some(2));
    assert_eq!(build(1000).unwrap_err().culprit, Some(1));
}
