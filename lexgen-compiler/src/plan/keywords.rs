//! Lays out the keywords of one identifier rule as the runtime's `Keywords` reads them.

use automata_core::Interner;
use lexgen_tables::LONG_KEYWORD;
use lexgen_tables::action::WALK;

use super::actions::Actions;
use super::hash::PerfectHash;
use crate::grammar::Grammar;
use crate::machine::Machine;
use crate::machine::keywords::Keyword;

pub struct Keywords {
    /// The action for a text that is no keyword.
    pub identifier_action: u16,
    pub short: Option<KeywordTable>,
    /// The keywords that would make every lookup slower if they set the width of the keys.
    pub long: Option<KeywordTable>,
}

pub struct KeywordTable {
    pub hash: PerfectHash,
    /// For each slot: the text, then zeros, and in the last byte the length. An empty slot is all zeros,
    /// since no token has the length 0.
    pub keys: Vec<u8>,
    /// For each byte of `keys`, the bits that must be the same in the text. Empty if no keyword ignores case.
    pub case_masks: Vec<u8>,
    /// A row for each mode, or one for all: the action for each slot, and then the identifier rule's.
    pub actions: Vec<Vec<u16>>,
}

/// What a table has in place of the action of a keyword with assertions. Its number follows those of all actions.
#[derive(PartialEq)]
pub struct GuardEntry {
    /// The keyword's action.
    pub action: u16,
    /// The tests that must hold at its start, and those that must at its end.
    pub tests: [Vec<usize>; 2],
}

/// Numbers the actions that keywords have in tables.
struct KeywordActions<'a> {
    grammar: &'a Grammar,
    machine: &'a Machine,
    actions: &'a Actions,
    guards: Vec<GuardEntry>,
}

impl<'a> KeywordActions<'a> {
    fn new(grammar: &'a Grammar, machine: &'a Machine, actions: &'a Actions) -> Self {
        Self {
            grammar,
            machine,
            actions,
            guards: Vec::new(),
        }
    }

    fn of_rule(&self, rule: usize) -> u16 {
        self.actions.of(&self.grammar.rules[rule]).number()
    }

    fn of(&mut self, keyword: &Keyword) -> u16 {
        let action = self.of_rule(keyword.rule);
        if keyword.guard.is_empty() {
            return action;
        }
        let tests = self.machine.tests_of(&keyword.guard);
        let guard = GuardEntry { action, tests };
        let known = self.guards.iter().position(|other| *other == guard);
        let index = known.unwrap_or(self.guards.len());
        if known.is_none() {
            self.guards.push(guard);
        }
        self.actions.count() + index as u16
    }
}

impl Keywords {
    /// Those of each identifier rule, and the guards that they refer to.
    pub(super) fn all(
        grammar: &Grammar,
        machine: &Machine,
        actions: &Actions,
    ) -> (Vec<Self>, Vec<GuardEntry>) {
        let mut actions = KeywordActions::new(grammar, machine, actions);
        let lifted = &machine.lifted;
        let mut all = Vec::new();
        for identifier_rule in &lifted.identifier_rules {
            let members = lifted.keywords_of(identifier_rule);
            let identifier_action = actions.of_rule(identifier_rule.rule);
            all.push(Self::new(&mut actions, identifier_action, &members));
        }
        (all, actions.guards)
    }

    /// One table for lanes, with the keywords of all identifier rules. Any other text has the action `WALK`.
    pub(super) fn merged(grammar: &Grammar, machine: &Machine, actions: &Actions) -> Self {
        let members = Vec::from_iter(&machine.lifted.keywords);
        let mut actions = KeywordActions::new(grammar, machine, actions);
        Self::new(&mut actions, WALK, &members)
    }

    fn new(actions: &mut KeywordActions<'_>, identifier_action: u16, members: &[&Keyword]) -> Self {
        let mut table = |is_long: bool| {
            let mut members = members.to_vec();
            members.retain(|keyword| (keyword.text.len() >= LONG_KEYWORD) == is_long);
            KeywordTable::new(actions, identifier_action, &members)
        };
        Self {
            identifier_action,
            short: table(false),
            long: table(true),
        }
    }
}

impl KeywordTable {
    fn new(
        actions: &mut KeywordActions<'_>,
        identifier_action: u16,
        members: &[&Keyword],
    ) -> Option<Self> {
        let longest = members.iter().map(|keyword| keyword.text.len()).max()?;
        let width = (longest + 1).next_multiple_of(8);
        let ignores_case = members.iter().any(|keyword| keyword.ignore_case);
        let spellings = by_spelling(members);
        let hashed = spellings
            .iter()
            .map(|same| hashed_words(&key(same[0], width), ignores_case));
        let hash = PerfectHash::new(&Vec::from_iter(hashed));

        let mode_count = actions.machine.mode_count;
        let mut rows = vec![vec![identifier_action; hash.slots.len() + 1]; mode_count];
        let mut keys = vec![0; hash.slots.len() * width];
        let mut case_masks = vec![0xFF; keys.len()];
        for (slot, &spelling) in hash.slots.iter().enumerate() {
            let Some(spelling) = spelling else { continue };
            let first = spellings[spelling][0];
            keys[slot * width..][..width].copy_from_slice(&key(first, width));
            for (index, byte) in first.text.iter().enumerate() {
                if first.ignore_case && byte.is_ascii_alphabetic() {
                    case_masks[slot * width + index] = !0x20;
                }
            }
            for (mode, row) in rows.iter_mut().enumerate() {
                if let Some(keyword) = spellings[spelling]
                    .iter()
                    .find(|keyword| keyword.is_in(mode))
                {
                    row[slot] = actions.of(keyword);
                }
            }
        }
        if rows.iter().all(|row| *row == rows[0]) {
            rows.truncate(1);
        }
        if !ignores_case {
            case_masks.clear();
        }
        Some(Self {
            hash,
            keys,
            case_masks,
            actions: rows,
        })
    }
}

/// Groups the keywords that have one text. Those are in different modes.
fn by_spelling<'k>(members: &[&'k Keyword]) -> Vec<Vec<&'k Keyword>> {
    let mut texts = Interner::new();
    let mut groups: Vec<Vec<&Keyword>> = Vec::new();
    for &keyword in members {
        match texts.intern(&Vec::from_iter(
            keyword.text.iter().map(|&byte| u32::from(byte)),
        )) {
            (_, true) => groups.push(vec![keyword]),
            (group, false) => groups[group as usize].push(keyword),
        }
    }
    groups
}

fn key(keyword: &Keyword, width: usize) -> Vec<u8> {
    let mut key = keyword.text.clone();
    key.resize(width - 1, 0);
    key.push(keyword.text.len() as u8);
    key
}

/// A table that ignores case hashes the text without the bit of ASCII case.
fn hashed_words(key: &[u8], ignores_case: bool) -> Vec<u64> {
    let mut bytes = key.to_vec();
    if ignores_case {
        for byte in &mut bytes[..key.len() - 1] {
            *byte &= !0x20;
        }
    }
    bytes
        .as_chunks()
        .0
        .iter()
        .map(|&word| u64::from_le_bytes(word))
        .collect()
}
