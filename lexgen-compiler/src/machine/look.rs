//! What anchors, word boundaries and look-behinds mean.

use automata_core::regex::{Ranges, Unit, look_behind};
use regex_syntax::hir::{Capture, Class, Hir, HirKind, Look, LookSet};

use crate::grammar::shape;

/// What is on one side of a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    /// The start or end of the input.
    Edge,
    Char(char),
    /// A byte that is not known to be part of a character.
    Byte(u8),
}

impl Side {
    pub fn of(unit: Unit, value: u32) -> Self {
        char::from_u32(value)
            .filter(|character| unit == Unit::Char || character.is_ascii())
            .map_or(Side::Byte(value as u8), Side::Char)
    }

    /// The two sides of `pos`.
    pub fn around(input: &[u8], pos: usize) -> [Self; 2] {
        let character = |bytes: &[u8]| {
            std::str::from_utf8(bytes)
                .ok()?
                .chars()
                .next()
                .map(Side::Char)
        };
        let before = (1..=pos.min(4)).find_map(|length| character(&input[pos - length..pos]));
        let after = (1..=(input.len() - pos).min(4))
            .find_map(|length| character(&input[pos..pos + length]));
        let byte = |byte: Option<&u8>| byte.map_or(Side::Edge, |&byte| Side::Byte(byte));
        [
            before.unwrap_or(byte(input[..pos].last())),
            after.unwrap_or(byte(input.get(pos))),
        ]
    }
}

/// `(?<=…)` or `(?<!…)`.
#[derive(Clone, Debug, PartialEq)]
pub struct Behind {
    pub members: Ranges,
    /// Whether those are characters or bytes. For ASCII alone, the last byte is enough.
    pub unit: Unit,
    pub negated: bool,
}

impl Behind {
    /// The one that `group` stands for, if any.
    pub fn of(group: &Capture) -> Option<Self> {
        Self::new(&group.sub, look_behind(group)?)
    }

    /// `None` unless `body` matches exactly one character.
    pub(super) fn new(body: &Hir, negated: bool) -> Option<Self> {
        let class = shape::one_character(body)?;
        let (members, unit) = match &class {
            Class::Unicode(class) => (
                Vec::from_iter(
                    class
                        .iter()
                        .map(|range| (range.start().into(), range.end().into())),
                ),
                if class.is_ascii() {
                    Unit::Byte
                } else {
                    Unit::Char
                },
            ),
            Class::Bytes(class) => (
                Vec::from_iter(
                    class
                        .iter()
                        .map(|range| (range.start().into(), range.end().into())),
                ),
                Unit::Byte,
            ),
        };
        Some(Self {
            members,
            unit,
            negated,
        })
    }

    pub fn holds(&self, before: Side) -> bool {
        let value = match (before, self.unit) {
            (Side::Char(character), Unit::Char) => Some(character.into()),
            (Side::Char(character), Unit::Byte) => character
                .encode_utf8(&mut [0; 4])
                .bytes()
                .last()
                .map(u32::from),
            (Side::Byte(byte), Unit::Byte) => Some(byte.into()),
            _ => None,
        };
        let has = |value| {
            self.members
                .iter()
                .any(|&(low, high)| (low..=high).contains(&value))
        };
        value.is_some_and(has) != self.negated
    }

    /// The sets that it tells apart in an alphabet of `unit`s.
    pub(super) fn sets(&self, unit: Unit) -> Vec<Ranges> {
        if unit == Unit::Char || self.unit == Unit::Byte {
            return vec![self.members.clone()];
        }
        let in_ascii = self.members.iter().filter(|range| range.0 < 0x80);
        let in_ascii = in_ascii.map(|&(low, high)| (low, high.min(0x7F)));
        vec![in_ascii.collect(), vec![(0, 0x7F)]]
    }
}

/// For a word assertion: whether it is Unicode's, and whether it holds, by whether a word character is
/// before and then after.
pub fn word_table(look: Look) -> Option<(bool, [[bool; 2]; 2])> {
    use Look::*;
    let holds = match look {
        WordAscii | WordUnicode => [[false, true], [true, false]],
        WordAsciiNegate | WordUnicodeNegate => [[true, false], [false, true]],
        WordStartAscii | WordStartUnicode => [[false, true], [false, false]],
        WordEndAscii | WordEndUnicode => [[false, false], [true, false]],
        WordStartHalfAscii | WordStartHalfUnicode => [[true, true], [false, false]],
        WordEndHalfAscii | WordEndHalfUnicode => [[true, false], [true, false]],
        Start | End | StartLF | EndLF | StartCRLF | EndCRLF => return None,
    };
    Some((LookSet::singleton(look).contains_word_unicode(), holds))
}

pub fn holds(look: Look, [before, after]: [Side; 2]) -> bool {
    use Side::{Byte, Char, Edge};
    let Some((unicode, holds)) = word_table(look) else {
        let inside_crlf = (before, after) == (Char('\r'), Char('\n'));
        return match look {
            Look::Start => before == Edge,
            Look::End => after == Edge,
            Look::StartLF => matches!(before, Edge | Char('\n')),
            Look::EndLF => matches!(after, Edge | Char('\n')),
            Look::StartCRLF => matches!(before, Edge | Char('\n' | '\r')) && !inside_crlf,
            _ => matches!(after, Edge | Char('\n' | '\r')) && !inside_crlf,
        };
    };
    // As in the `regex` crate, these never hold inside a character.
    let splits = match look {
        Look::WordUnicodeNegate => matches!(before, Byte(_)) || matches!(after, Byte(_)),
        Look::WordStartHalfUnicode => matches!(before, Byte(_)),
        Look::WordEndHalfUnicode => matches!(after, Byte(_)),
        _ => false,
    };
    let is_word = |side| matches!(side, Char(c) if (unicode || c.is_ascii()) && regex_syntax::is_word_character(c));
    !splits && holds[usize::from(is_word(before))][usize::from(is_word(after))]
}

/// Unicode's word characters.
pub fn word_characters() -> Ranges {
    match regex_syntax::parse(r"\w").map(|pattern| pattern.into_kind()) {
        Ok(HirKind::Class(Class::Unicode(class))) => class
            .iter()
            .map(|r| (r.start().into(), r.end().into()))
            .collect(),
        _ => unreachable!("regex-syntax is built with its Unicode tables"),
    }
}

/// The sets of characters that `looks` tell apart.
pub(super) fn sets(looks: LookSet, unit: Unit) -> Vec<Ranges> {
    let mut sets = Vec::new();
    if looks.contains_anchor_line() {
        sets.extend([vec![(0x0A, 0x0A)], vec![(0x0D, 0x0D)]]);
    }
    if looks.contains_word() {
        sets.extend([
            vec![(0x30, 0x39), (0x41, 0x5A), (0x5F, 0x5F), (0x61, 0x7A)],
            vec![(0, 0x7F)],
        ]);
    }
    if looks.contains_word_unicode() && unit == Unit::Char {
        sets.push(word_characters());
    }
    sets
}
