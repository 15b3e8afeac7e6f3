//! Anchors and word boundaries. They see the whole input, and mean what they do in the `regex` crate.

use super::{Input, Machine};
use crate::source::{first_char, is_continuation};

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
}

impl Look {
    /// Whether it holds at `pos`, or `None` if that depends on input that has not come yet.
    #[inline(always)]
    pub(crate) fn holds(self, machine: &Machine, input: Input<'_>, pos: usize) -> Option<bool> {
        let before = pos.checked_sub(1).map(|pos| input.bytes[pos]);
        let after = || {
            Some(input.bytes.get(pos).copied()).filter(|after| after.is_some() || !input.partial)
        };
        Some(match self {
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

fn unicode_boundary(
    machine: &Machine,
    input: Input<'_>,
    pos: usize,
    holds: [[bool; 2]; 2],
) -> Option<bool> {
    let (head, tail) = input.bytes.split_at(pos);
    let last = head
        .iter()
        .rev()
        .take(4)
        .position(|&byte| !is_continuation(byte))
        .map(|back| &head[pos - 1 - back..]);
    let before = last
        .and_then(|last| first_char(last).filter(|character| character.len_utf8() == last.len()));
    let after = first_char(tail);
    if input.partial
        && after.is_none()
        && core::str::from_utf8(&tail[..tail.len().min(4)]).is_err_and(|e| e.error_len().is_none())
    {
        return None;
    }
    let [word_before, word_after] =
        [before, after].map(|side| usize::from(side.is_some_and(|c| machine.word.of(c) == 1)));
    // In bytes that are not text, an assertion that holds between two non-word characters must not
    // hold in the middle of a character: it fails where a side that it depends on is invalid.
    let matters = [
        holds[0] != holds[1],
        holds[0][0] != holds[0][1] || holds[1][0] != holds[1][1],
    ];
    let invalid = matters[0] && before.is_none() && !head.is_empty()
        || matters[1] && after.is_none() && !tail.is_empty();
    Some(holds[word_before][word_after] && !(holds[0][0] && invalid))
}
