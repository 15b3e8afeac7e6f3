//! Lifted keywords and their tables.

use lexgen_compiler::Built;
use lexgen_compiler::plan::hash::PerfectHash;
use lexgen_compiler::plan::keywords::{KeywordTable, Keywords};

use crate::build;

/// `text` with each byte masked by `fold`, then zeros, and its length in the last byte.
fn key_of(text: &[u8], width: usize, fold: u8) -> Vec<u8> {
    let mut key = Vec::from_iter(text.iter().map(|byte| byte & fold));
    key.resize(width - 1, 0);
    key.push(text.len() as u8);
    key
}

fn slot_of(table: &PerfectHash, key: &[u8]) -> usize {
    let mut hash = 0u64;
    for (word, &multiplier) in key.as_chunks().0.iter().zip(&table.multipliers) {
        if key.len() > 16 {
            hash = hash.rotate_left(32).wrapping_mul(multiplier);
        }
        hash = hash.wrapping_add(u64::from_le_bytes(*word).wrapping_mul(multiplier));
    }
    let bucket = (hash >> (64 - table.bits)) as usize;
    let Some(&displacement) = table.displacements.get(bucket) else {
        return bucket;
    };
    let lower_bits = (hash >> (64 - 2 * table.bits)) as usize;
    (lower_bits ^ usize::from(displacement)) % (1 << table.bits)
}

/// The slot in which the runtime would look for `text`, if the key there is that of `text`.
fn look_up(table: &KeywordTable, text: &[u8]) -> Option<usize> {
    let width = 8 * table.hash.multipliers.len();
    if text.len() >= width {
        return None;
    }
    let fold = if table.case_masks.is_empty() {
        !0
    } else {
        !0x20
    };
    let slot = slot_of(&table.hash, &key_of(text, width, fold));
    for (at, byte) in (slot * width..).zip(key_of(text, width, !0)) {
        let mask = table.case_masks.get(at).unwrap_or(&!0);
        if (byte ^ table.keys[at]) & mask != 0 {
            return None;
        }
    }
    Some(slot)
}

/// The action of the keyword that `text` spells in one of the machine's modes.
pub fn action_in(keywords: &Keywords, text: &[u8], mode: usize) -> Option<u16> {
    let mut tables = keywords.short.iter().chain(&keywords.long);
    tables.find_map(|table| Some(table.actions[mode % table.actions.len()][look_up(table, text)?]))
}

/// 0 if `text` is no keyword. Otherwise its slot, counted from 1 through the short table and then the long one.
pub fn number_of(keywords: &Keywords, text: &[u8]) -> usize {
    let mut first = 1;
    for table in keywords.short.iter().chain(&keywords.long) {
        if let Some(slot) = look_up(table, text) {
            return first + slot;
        }
        first += table.hash.slots.len();
    }
    0
}

pub fn check_keywords(built: &Built) {
    let lifted = &built.machine.lifted;
    let plan = &built.plan;
    assert_eq!(plan.keywords.len(), lifted.identifier_rules.len());
    let action = |rule: usize| plan.actions.of(&built.grammar.rules[rule]).number();
    for (tables, identifier_rule) in plan.keywords.iter().zip(&lifted.identifier_rules) {
        assert_eq!(tables.identifier_action, action(identifier_rule.rule));
        for keyword in lifted.keywords_of(identifier_rule) {
            let table = match keyword.text.len() {
                ..16 => tables.short.as_ref().unwrap(),
                _ => tables.long.as_ref().unwrap(),
            };
            let slot = look_up(table, &keyword.text).unwrap();
            let upper = keyword.text.to_ascii_uppercase();
            assert_eq!(
                look_up(table, &upper) == Some(slot),
                keyword.ignore_case || upper == keyword.text
            );
            for mode in (0..built.grammar.modes.len()).filter(|&mode| keyword.is_in(mode)) {
                let row = &table.actions[mode % table.actions.len()];
                let guard = row[slot].checked_sub(plan.actions.count());
                let guard = guard.map(|index| &plan.guards[usize::from(index)]);
                let tests = guard.map(|guard| guard.tests.clone()).unwrap_or_default();
                assert_eq!(tests, built.machine.tests_of(&keyword.guard));
                assert_eq!(
                    guard.map_or(row[slot], |guard| guard.action),
                    action(keyword.rule)
                );
                assert_eq!(row[row.len() - 1], action(identifier_rule.rule));
            }
        }
    }
}

#[test]
fn keywords_are_lifted_with_the_assertions_at_their_ends() {
    for (keyword, name, is_lifted) in [
        (r"if\b", "[a-z]+", true),
        (r"\b(if|else)\b", r"\w+", true),
        (r"(?i)(?m:^)case(?![0-9])", "[a-zA-Z]+", true),
        (r"if(?=\()|else$", "[a-z]+", true),
        (r"\bif\b", r"\b[a-z]+\b", true),
        ("if", r"[a-z]+\b", true),
        ("if", r"[a-z]+(?!\()", true),
        ("if", "[a-z]{1,30}", true),
        ("if", r"\b[a-z]+", false),
        (r"i\Bf", "[a-z]+", false),
        (r"(?=i)if", "[a-z]+", false),
        (r"if(?= *\()", "[a-z]+", false),
    ] {
        let rules = format!("#[regex({keyword:?}, priority = 9)] Keyword, #[regex({name:?})] Name");
        let built = build("", &rules);
        assert_eq!(
            built.machine.lifted.keywords.is_empty(),
            !is_lifted,
            "{keyword}"
        );
        check_keywords(&built);
    }
}

#[test]
fn keyword_tables_are_small_and_find_every_keyword() {
    for (count, stem, words, slots, is_displaced) in [
        (1, "k", 1, 2, false),
        (40, "k", 1, 256, false),
        (16, "long_word", 2, 32, false),
        (17, "long_word", 2, 64, false),
        (3, "a_word_of_sixteen", 3, 4, false),
        (1000, "k", 1, 2048, true),
    ] {
        let keywords = String::from_iter(
            (0..count).map(|number| format!("#[token(\"{stem}{number}\")] K{number},")),
        );
        let built = build("", &format!(r#"{keywords} #[regex("[a-z_0-9]+")] Name"#));
        let tables = &built.plan.keywords[0];
        let table = &tables.short.as_ref().or(tables.long.as_ref()).unwrap().hash;
        assert_eq!(table.multipliers.len(), words, "{count} keywords");
        assert_eq!(table.slots.len(), slots, "{count} keywords");
        assert_eq!(
            !table.displacements.is_empty(),
            is_displaced,
            "{count} keywords"
        );
        check_keywords(&built);
    }
}

#[test]
fn spellings_past_the_size_of_a_table_stay_in_the_machine() {
    let rules = String::from_iter(
        (0..17).map(|number| format!("#[regex(\"{}_{number}\")] K{number},", "[a-d]".repeat(6))),
    );
    let built = build("", &format!(r#"{rules} #[regex("[a-z_0-9]+")] Name"#));
    assert_eq!(built.machine.lifted.keywords.len(), 4 * 4096);
}

#[test]
fn keywords_are_lifted_in_each_mode_that_has_an_identifier_rule_whatever_their_actions() {
    let rules = r#"#[regex("[a-z]+", mode = A | B | C, switch = B)] Name,
        #[token("if", mode = A | B | D, push = C)] If,
        #[token("of", f, mode = B)] #[token("of", mode = C, pop)] Of"#;
    let built = build("modes(A, B, C, D)", rules);
    let modes = built
        .machine
        .lifted
        .keywords
        .iter()
        .map(|keyword| keyword.modes.first_word());
    assert_eq!(Vec::from_iter(modes), [0b0011, 0b0010, 0b0100]);
    check_keywords(&built);
}
