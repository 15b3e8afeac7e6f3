//! Anchors, word boundaries and look-behinds. They see the whole input, and the first two mean what they do in the `regex` crate.

use super::classes::{CharClasses, class_at};
use super::{Class, Input, Machine};
use crate::source::{first_char, is_continuation};

/// The class of word characters in [`Machine::word`].
const WORD: Class = Class(1);

/// An assertion about the characters on either side of a position.
#[derive(Clone, Copy, Debug)]
pub enum Look {
    /// `\A`
    Start,
    /// `\z`
    End,
    /// `(?m:^)`
    LineStart,
    /// `(?m:$)`
    LineEnd,
    /// `(?mR:^)`
    CrlfLineStart,
    /// `(?mR:$)`
    CrlfLineEnd,
    /// `\b` and its kin.
    Word {
        /// Whether word characters are Unicode's rather than ASCII's.
        unicode: bool,
        /// Whether it holds, by whether a word character is before, and then after.
        holds: [[bool; 2]; 2],
    },
    /// `(?<=…)` or `(?<!…)`.
    Behind(&'static Behind),
}

/// A question about the one character or byte before a position.
#[derive(Debug)]
pub struct Behind {
    /// They tell what it looks for from the rest.
    pub classes: CharClasses,
    /// The class that it looks for.
    pub member: Class,
    /// Whether the classes are of characters rather than bytes.
    pub utf8: bool,
    /// Whether that must not be there.
    pub negated: bool,
}

impl Behind {
    #[inline(always)]
    fn holds(&self, before: &[u8]) -> bool {
        let class = match before.last() {
            Some(0x80..) if self.utf8 => {
                last_char(before).map(|character| self.classes.of(character))
            }
            Some(&byte) => Some(class_at(self.classes.direct, byte.into())),
            None => None,
        };
        (class == Some(self.member)) != self.negated
    }
}

impl Look {
    /// Whether it holds at `pos`, or `None` if that depends on input that has not come yet.
    #[inline(always)]
    pub(crate) fn holds(self, machine: &Machine, input: Input<'_>, pos: usize) -> Option<bool> {
        // A mark is no word character, so only the other assertions need to pass over it.
        let text_before = match self {
            Look::Word { .. } => &input.bytes[..pos],
            _ => machine.text_before(input.bytes, pos),
        };
        let before = text_before.last().copied();
        // The outer `None` is for a byte that has not come.
        let after = || match input.bytes.get(pos) {
            None if input.partial => None,
            byte => Some(byte.copied()),
        };
        Some(match self {
            Look::Behind(behind) => behind.holds(text_before),
            Look::Start => before.is_none(),
            Look::End => after()?.is_none(),
            Look::LineStart => matches!(before, None | Some(b'\n')),
            Look::LineEnd => matches!(after()?, None | Some(b'\n')),
            Look::CrlfLineStart => {
                matches!(before, None | Some(b'\n'))
                    || before == Some(b'\r') && after()? != Some(b'\n')
            }
            Look::CrlfLineEnd => {
                matches!(after()?, None | Some(b'\r'))
                    || after()? == Some(b'\n') && before != Some(b'\r')
            }
            Look::Word { unicode, holds } => {
                let sides = [before, after()?];
                if unicode && sides.iter().flatten().any(|byte| !byte.is_ascii()) {
                    return unicode_boundary(machine, input, pos, holds);
                }
                let [before, after] = sides.map(|side| {
                    matches!(side, Some(b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' | b'_'))
                });
                holds[usize::from(before)][usize::from(after)]
            }
        })
    }
}

#[inline]
fn unicode_boundary(
    machine: &Machine,
    input: Input<'_>,
    pos: usize,
    holds: [[bool; 2]; 2],
) -> Option<bool> {
    if machine.utf8 {
        let is_word = |pos: usize| {
            pos < input.bytes.len() && machine.word.read(input.bytes, pos, true).0 == WORD
        };
        let after_word = pos > 0 && is_word(machine.boundary_up_to(input.bytes, pos - 1));
        return Some(holds[usize::from(after_word)][usize::from(is_word(pos))]);
    }
    unicode_boundary_in_bytes(machine, input, pos, holds)
}

fn unicode_boundary_in_bytes(
    machine: &Machine,
    input: Input<'_>,
    pos: usize,
    holds: [[bool; 2]; 2],
) -> Option<bool> {
    let (head, tail) = input.bytes.split_at(pos);
    let before = last_char(head);
    let after = first_char(tail);
    if input.partial && after.is_none() && is_unfinished_char(tail) {
        return None;
    }
    // In bytes that are not text, an assertion that holds between two non-word characters must not
    // hold in the middle of a character: it fails where a side that it depends on is invalid.
    let [after_other, after_word] = holds;
    let holds_between_others = after_other[0];
    let depends_on_before = after_other != after_word;
    let depends_on_after = holds.iter().any(|[other, word]| other != word);
    let is_invalid_before = depends_on_before && before.is_none() && !head.is_empty();
    let is_invalid_after = depends_on_after && after.is_none() && !tail.is_empty();
    if holds_between_others && (is_invalid_before || is_invalid_after) {
        return Some(false);
    }
    let is_word =
        |side: Option<char>| side.is_some_and(|character| machine.word.of(character) == WORD);
    Some(holds[usize::from(is_word(before))][usize::from(is_word(after))])
}

/// The character with which `bytes` end, if they end with a whole one.
fn last_char(bytes: &[u8]) -> Option<char> {
    let last_four = &bytes[bytes.len().saturating_sub(4)..];
    let start = last_four.iter().rposition(|&byte| !is_continuation(byte))?;
    let character = first_char(&last_four[start..])?;
    (character.len_utf8() == last_four.len() - start).then_some(character)
}

/// Whether more bytes could make a character of `bytes`.
fn is_unfinished_char(bytes: &[u8]) -> bool {
    let first_four = &bytes[..bytes.len().min(4)];
    core::str::from_utf8(first_four).is_err_and(|error| error.error_len().is_none())
}
