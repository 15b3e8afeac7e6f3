//! The plan's small tables: probes, the memo, the trie of classes and the actions.

use std::collections::BTreeSet;

use lexgen_compiler::Built;
use lexgen_compiler::plan::byte_set::{ByteSet, Probe};
use lexgen_compiler::plan::trie::Trie;
use lexgen_tables::action::SKIP;

use crate::{build, set};

#[test]
fn probes_hit_exactly_their_set_and_are_the_cheaper_kind() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let case_bit = if rng.bool() { 0x20 } else { 0 };
        let mut members = Vec::new();
        for _ in 0..rng.usize(..4) {
            let low = rng.u8(..);
            for byte in low..=low.saturating_add(rng.u8(..40)) {
                members.extend([byte, byte ^ case_bit]);
            }
        }
        let (probes, inverted) = ByteSet::from_iter(members.clone()).probes();
        let hits = |byte: u8| {
            probes
                .iter()
                .any(|&Probe { fold, low, high }| (low..=high).contains(&(byte | fold)))
        };
        assert!((0..=255).all(|byte| (hits(byte) != inverted) == members.contains(&byte)));
    }
    let probe = |fold, low, high| Probe { fold, low, high };
    assert_eq!(
        set("abcABC_").probes(),
        (vec![probe(0, b'_', b'_'), probe(0x20, b'a', b'c')], false)
    );
    assert_eq!(
        set("\"\\").complement().probes(),
        (vec![probe(0, b'"', b'"'), probe(0, b'\\', b'\\')], true)
    );
    let (_, inverted) = ByteSet::NON_ASCII.probes();
    assert!(!inverted);
    assert_eq!(set("ab").union(set("bé")).union(set("é")).count(), 4);
}

#[test]
fn a_memo_has_two_bits_for_each_state_of_a_machine_that_can_overrun() {
    for (pattern, words) in [
        ("a|a+b", 3),
        ("a|a+b|c{70}", 5),
        ("a+b", 0),
        ("a|abcd", 0),
        ("a(?=b*c)", 3),
        ("a(?=bc)", 0),
    ] {
        let built = build("", &format!("#[regex({pattern:?})] A"));
        assert_eq!(built.plan.memo_words, words, "{pattern}");
    }
}

/// The class of a character, as the runtime finds it.
pub fn class_in(trie: &Trie, code: usize) -> u32 {
    if let Some(&class) = trie.direct.get(code) {
        return class.into();
    }
    let Some(&node) = trie.top.get(code / 1024) else {
        return trie.rest.into();
    };
    let leaf = trie.middle[usize::from(node) * 64 + code / 16 % 64];
    trie.leaves[usize::from(leaf) * 16 + code % 16].into()
}

#[test]
fn a_trie_gives_each_character_its_class_and_shares_its_nodes() {
    for pattern in [
        r"\p{XID_Start}|\d+",
        "é|[\u{3FF}-\u{810}]+",
        r"[^\u{10FFFF}]",
        r"a|\x80+",
        "a",
    ] {
        let Built { machine, plan, .. } = build("", &format!("#[regex({pattern:?})] A"));
        let trie = &plan.classes;
        for character in '\0'..=char::MAX {
            let expected = machine.alphabet.class_of(character.into());
            assert_eq!(
                class_in(trie, character as usize),
                expected,
                "{pattern} on {character:?}"
            );
        }
        let distinct_leaves = BTreeSet::from_iter(trie.leaves.chunks(16));
        assert_eq!(distinct_leaves.len() * 16, trie.leaves.len());
        let is_ascii = pattern == "a";
        assert_eq!(trie.top.is_empty(), is_ascii);
        assert_eq!(trie.direct.len(), if is_ascii { 0x80 } else { 0x800 });
    }
}

#[test]
fn actions_are_numbered_fieldless_then_nested_then_with_callbacks() {
    let rules = r#"#[token("f")] Field(u8), #[token("c", f)] Call, #[nested("(", ")")] Nest, #[token("p")] Plain, #[nested("[", "]", f)] Both"#;
    let actions = build(r#"skip " ""#, rules).plan.actions;
    assert_eq!(
        Vec::from_iter(actions.by_origin.iter().map(|action| action.number())),
        [SKIP, 7, 6, 4, 2, 5]
    );
    assert_eq!((actions.fieldless_count, actions.reading_ahead), (4, 5..7));
}
