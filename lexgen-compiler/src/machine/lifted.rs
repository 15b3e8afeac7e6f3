//! The keywords that have no states, and the rules after which they are looked up.

use super::guard::Guard;
use crate::bit_set::BitSet;
use automata_core::State;
use automata_core::regex::Unit;

/// Unicode folds these two characters, and no others, onto ASCII letters.
pub(super) const FOLDS: [(u8, char); 2] = [(b's', '\u{17F}'), (b'k', '\u{212A}')];

/// One spelling of a rule.
#[derive(Clone, Debug)]
pub struct Keyword {
    pub rule: usize,
    /// The modes in which it is lifted. That is the same for all spellings of a rule.
    pub modes: BitSet,
    pub text: Vec<u8>,
    /// Whether its ASCII letters match in either case.
    pub ignore_case: bool,
    /// Whether it has an `s` or `k`, and those match their rare forms too.
    pub folds: bool,
    pub guard: Guard,
}

impl Keyword {
    pub fn is_in(&self, mode: usize) -> bool {
        self.modes.contains(mode)
    }

    /// How many bytes of `text` the machine would read along this keyword, and whether that is all of it.
    #[cfg(feature = "run")]
    pub(super) fn common_prefix(&self, text: &[u8], unit: Unit) -> (usize, bool) {
        let mut length = 0;
        for &letter in &self.text {
            let rest = &text[length..];
            let is_letter = |&byte: &u8| {
                byte == letter || self.ignore_case && byte.eq_ignore_ascii_case(&letter)
            };
            if rest.first().is_some_and(is_letter) {
                length += 1;
                continue;
            }
            let rare = String::from_iter(rare_form(letter).filter(|_| self.folds));
            if !rare.is_empty() && rest.starts_with(rare.as_bytes()) {
                length += rare.len();
                continue;
            }
            // A machine of bytes stops inside a character, and one of characters before it.
            if unit == Unit::Byte {
                let pairs = rare.bytes().zip(rest);
                length += pairs.take_while(|&(own, &other)| own == other).count();
            } else if let Err(error) = str::from_utf8(&text[..length]) {
                length = error.valid_up_to();
            }
            return (length, false);
        }
        (length, true)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Lifted {
    pub keywords: Vec<Keyword>,
    pub identifier_rules: Vec<IdentifierRule>,
    /// The states in which a rare character could continue a keyword.
    pub rare_letter_states: Vec<State>,
    /// The length of the longest keyword that the machine may read with no match at its end, or 0.
    pub longest_passed: usize,
}

/// A rule whose matches are looked up among keywords. It stands for all rules with its effect.
#[derive(Clone, Debug)]
pub struct IdentifierRule {
    pub rule: usize,
    /// The keywords to look for when it wins, as indices in [`Lifted::keywords`].
    pub keywords: Vec<usize>,
}

impl Lifted {
    /// The index of `rule` in `identifier_rules`.
    pub fn table_of(&self, rule: usize) -> Option<usize> {
        self.identifier_rules
            .iter()
            .position(|identifier_rule| identifier_rule.rule == rule)
    }

    /// The keywords to look for when `identifier_rule` wins.
    pub fn keywords_of(&self, identifier_rule: &IdentifierRule) -> Vec<&Keyword> {
        let indices = identifier_rule.keywords.iter();
        indices.map(|&index| &self.keywords[index]).collect()
    }

    /// Keywords come in ascending order, each once for every mode.
    pub(super) fn add(&mut self, identifier_rule: usize, keyword: usize) {
        let Some(table) = self.table_of(identifier_rule) else {
            self.identifier_rules.push(IdentifierRule {
                rule: identifier_rule,
                keywords: vec![keyword],
            });
            return;
        };
        let members = &mut self.identifier_rules[table].keywords;
        if members.last() != Some(&keyword) {
            members.push(keyword);
        }
    }
}

/// The character outside ASCII that Unicode folds onto a letter in lower case.
pub(super) fn rare_form(letter: u8) -> Option<char> {
    let &(_, rare) = FOLDS.iter().find(|&&(own, _)| own == letter)?;
    Some(rare)
}

/// What a rare character is to the machine: itself, or its first byte.
pub fn rare_units(unit: Unit) -> impl Iterator<Item = u32> {
    FOLDS
        .into_iter()
        .map(move |(_, rare)| units(unit, rare.to_string().as_bytes())[0])
}

pub(super) fn units(unit: Unit, text: &[u8]) -> Vec<u32> {
    match unit {
        Unit::Char => String::from_utf8_lossy(text)
            .chars()
            .map(u32::from)
            .collect(),
        Unit::Byte => text.iter().map(|&byte| byte.into()).collect(),
    }
}
