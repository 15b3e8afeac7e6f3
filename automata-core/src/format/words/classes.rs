//! Symbols that stand for sets of characters or bytes, and their spelling as patterns.

use std::fmt::Write;

use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Class, HirKind};

use super::not_in_alphabet;
use crate::Symbol;
use crate::decide::Word;
use crate::format::ParseError;
use crate::regex::{Alphabet, Ranges, Unit};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct ClassLines {
    pub(super) unit: Unit,
    /// The members of each symbol. No two sets share one.
    pub(super) sets: Vec<Ranges>,
}

impl ClassLines {
    pub(super) fn word(&self, text: &str) -> Result<Word, ParseError> {
        let mut word = Word::new();
        for (offset, character) in text.char_indices() {
            let values = match self.unit {
                Unit::Char => vec![u32::from(character)],
                Unit::Byte => character.to_string().bytes().map(u32::from).collect(),
            };
            for value in values {
                let has_value = |set: &Ranges| {
                    let index = set.partition_point(|&(_, high)| high < value);
                    set.get(index).is_some_and(|&(low, _)| low <= value)
                };
                let Some(symbol) = self.sets.iter().position(has_value) else {
                    return Err(not_in_alphabet(text, &text[offset..]));
                };
                word.push(symbol as Symbol);
            }
        }
        Ok(word)
    }
}

/// Two of `sets` that share a member.
pub(super) fn overlap(sets: &[Ranges]) -> Option<[usize; 2]> {
    let mut ranges = Vec::new();
    for (index, set) in sets.iter().enumerate() {
        ranges.extend(set.iter().map(|&(low, high)| (low..=high, index)));
    }
    ranges.sort_unstable_by_key(|(range, _)| *range.start());
    for neighbours in ranges.windows(2) {
        if let [(earlier, first), (later, second)] = neighbours
            && earlier.contains(later.start())
        {
            return Some([*first, *second]);
        }
    }
    None
}

/// The members of a pattern that matches one character or one byte, and which of the two they are.
pub(super) fn parse(pattern: &str) -> Option<(Unit, Ranges)> {
    let mut parser = ParserBuilder::new().utf8(false).build();
    let single = |value: u32| vec![(value, value)];
    match parser.parse(pattern).ok()?.kind() {
        HirKind::Class(Class::Unicode(class)) => {
            let ranges = class.iter().map(|r| (r.start().into(), r.end().into()));
            Some((Unit::Char, ranges.collect()))
        }
        HirKind::Class(Class::Bytes(class)) => {
            let ranges = class.iter().map(|r| (r.start().into(), r.end().into()));
            Some((Unit::Byte, ranges.collect()))
        }
        HirKind::Literal(literal) => match literal.0[..] {
            [byte] => Some((Unit::Byte, single(byte.into()))),
            _ => {
                let character: char = str::from_utf8(&literal.0).ok()?.parse().ok()?;
                Some((Unit::Char, single(character.into())))
            }
        },
        _ => None,
    }
}

/// A pattern for `set` that is one field of a line: it has no white space and no `//`.
pub(super) fn spell(unit: Unit, set: &Ranges) -> String {
    let alphabet = Alphabet::new(unit, std::slice::from_ref(set));
    let inside = alphabet.classes_in(set);
    let others = alphabet.ranges(|class| !inside.contains(&class));
    let has_greatest = set.last().is_some_and(|&(_, high)| high == unit.max());
    let (mut class, ranges) = if has_greatest && !others.is_empty() {
        (String::from("[^"), &others)
    } else {
        (String::from("["), set)
    };
    for &(low, high) in ranges {
        // A range may end among the surrogates, which a pattern cannot name.
        let high = char::from_u32(high).map_or(0xD7FF, u32::from);
        push_member(&mut class, low);
        if high > low + 1 {
            class.push('-');
        }
        if high > low {
            push_member(&mut class, high);
        }
    }
    class.push(']');
    match unit {
        Unit::Char => class,
        Unit::Byte => format!("(?-u:{class})"),
    }
}

fn push_member(class: &mut String, value: u32) {
    let _ = match char::from_u32(value) {
        Some(special) if regex_syntax::is_meta_character(special) => write!(class, "\\{special}"),
        Some(plain) if plain.is_ascii_graphic() && plain != '/' => write!(class, "{plain}"),
        _ if value <= 0xFF => write!(class, "\\x{value:02X}"),
        _ => write!(class, "\\u{{{value:X}}}"),
    };
}
