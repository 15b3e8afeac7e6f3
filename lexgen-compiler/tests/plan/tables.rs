//! The plan's small tables: probes, the memo, the trie of classes and the actions.

use std::collections::BTreeSet;

use lexgen_compiler::Built;
use lexgen_compiler::plan::actions::Action;
use lexgen_compiler::plan::byte_set::{ByteSet, Probe};
use lexgen_compiler::plan::trie::Trie;

use crate::{build, set};

#[test]
fn probes_hit_exactly_their_set_and_are_the_cheaper_kind() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let ranges = Vec::from_iter(
            (0..rng.usize(..4))
                .map(|_| (rng.u8(..), rng.u8(..40)))
                .map(|(low, more)| low..=low.saturating_add(more)),
        );
        let both_cases = rng.bool();
        let members = Vec::from_iter(
            ranges
                .into_iter()
                .flatten()
                .flat_map(|byte| [byte, byte ^ if both_cases { 0x20 } else { 0 }]),
        );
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
    assert_eq!(
        (
            ByteSet::NON_ASCII.probes().1,
            set("ab").union(set("bé")).union(set("é")).count()
        ),
        (false, 4)
    );
}

#[test]
fn a_memo_has_two_bits_for_each_state_of_a_machine_that_can_overrun() {
    let words = |pattern: &str| {
        build("", &format!("#[regex({pattern:?})] A"))
            .plan
            .memo_words
    };
    assert_eq!(
        [
            "a|a+b",
            "a|a+b|c{70}",
            "a+b",
            "a|abcd",
            "a(?=b*c)",
            "a(?=bc)"
        ]
        .map(words),
        [3, 5, 0, 0, 3, 0]
    );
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
        let Trie {
            direct,
            top,
            middle,
            leaves,
            rest,
        } = &plan.classes;
        let leaf =
            |node: u16, code: usize| usize::from(middle[usize::from(node) * 64 + code / 16 % 64]);
        for code in ('\0'..=char::MAX).map(|character| character as usize) {
            let wide = || {
                top.get(code / 1024)
                    .map_or(*rest, |&node| leaves[leaf(node, code) * 16 + code % 16])
            };
            let class = direct.get(code).copied().unwrap_or_else(wide);
            assert_eq!(
                u32::from(class),
                machine.alphabet.class_of(code as u32),
                "{pattern} on {code:#x}"
            );
        }
        assert_eq!(
            BTreeSet::from_iter(leaves.chunks(16)).len() * 16,
            leaves.len()
        );
        assert_eq!(
            (top.is_empty(), direct.len()),
            if pattern == "a" {
                (true, 0x80)
            } else {
                (false, 0x800)
            }
        );
    }
}

#[test]
fn actions_are_numbered_fieldless_then_nested_then_with_callbacks() {
    let rules = r#"#[token("f")] Field(u8), #[token("c", f)] Call, #[nested("(", ")")] Nest, #[token("p")] Plain, #[nested("[", "]", f)] Both"#;
    let actions = build(r#"skip " ""#, rules).plan.actions;
    assert_eq!(
        Vec::from_iter(actions.by_origin.iter().map(|action| action.number())),
        [Action::SKIP, 7, 6, 4, 2, 5]
    );
    assert_eq!((actions.fieldless_count, actions.reading_ahead), (4, 5..7));
}
