//! What the line index keeps of a stretch of text: where its lines end, and which bytes are not whole characters.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::bits::Bits;
use crate::incremental::tree::{Leaf, Summary};
use crate::source::is_continuation;
use crate::vector::find_either;
use crate::{ColumnUnit, Span};

/// The length of some text, in each unit.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Lengths {
    pub(super) bytes: usize,
    pub(super) line_breaks: usize,
    chars: usize,
    utf16: usize,
}

impl Lengths {
    pub(super) fn in_unit(self, unit: ColumnUnit) -> usize {
        match unit {
            ColumnUnit::Bytes => self.bytes,
            ColumnUnit::Chars => self.chars,
            ColumnUnit::Utf16 => self.utf16,
        }
    }
}

impl Summary for Lengths {
    #[inline]
    fn then(self, next: Self) -> Self {
        Self {
            bytes: self.bytes + next.bytes,
            line_breaks: self.line_breaks + next.line_breaks,
            chars: self.chars + next.chars,
            utf16: self.utf16 + next.utf16,
        }
    }
}

/// It belongs to the page that has its last byte.
#[derive(Clone, Copy)]
struct LineBreak {
    end: u16,
    is_crlf: bool,
}

/// A page may start or end inside a character, or between a CR and an LF.
#[derive(Clone)]
pub(super) struct Page {
    len: usize,
    line_breaks: Box<[LineBreak]>,
    /// The second, third and fourth bytes of characters.
    continuations: Bits,
    /// The first bytes of the characters that are two units of UTF-16.
    surrogate_pairs: Bits,
}

impl Page {
    /// The page for `bytes`, which are between the bytes `before` and `after`.
    pub(super) fn new(before: Option<u8>, bytes: &[u8], after: Option<u8>) -> Self {
        let mut line_breaks = Vec::with_capacity(bytes.len() / 16);
        let mut at = find_either(bytes, 0, b'\n', b'\r');
        while at < bytes.len() {
            let previous = if at == 0 { before } else { Some(bytes[at - 1]) };
            let next = bytes.get(at + 1).copied().or(after);
            let is_lf = bytes[at] == b'\n';
            if is_lf || next != Some(b'\n') {
                line_breaks.push(LineBreak {
                    end: at as u16 + 1,
                    is_crlf: is_lf && previous == Some(b'\r'),
                });
            }
            at = find_either(bytes, at + 1, b'\n', b'\r');
        }
        let mut page = Self {
            len: bytes.len(),
            line_breaks: line_breaks.into(),
            continuations: Bits::default(),
            surrogate_pairs: Bits::default(),
        };
        if !bytes.is_ascii() {
            page.continuations = Bits::of(bytes, is_continuation);
            page.surrogate_pairs = Bits::of(bytes, |byte| byte >= 0xF0);
        }
        page
    }

    pub(super) fn is_inside_character(&self, offset: usize) -> bool {
        self.continuations.contains(offset)
    }

    pub(super) fn lengths_before(&self, offset: usize) -> Lengths {
        let chars = offset - self.continuations.count_before(offset);
        Lengths {
            bytes: offset,
            line_breaks: self
                .line_breaks
                .partition_point(|line_break| usize::from(line_break.end) <= offset),
            chars,
            utf16: chars + self.surrogate_pairs.count_before(offset),
        }
    }

    /// Where its line break with this index is, if the page starts at `start`.
    pub(super) fn line_break(&self, index: usize, start: usize) -> Option<Span> {
        let line_break = self.line_breaks.get(index)?;
        let end = start + usize::from(line_break.end);
        let len = if line_break.is_crlf { 2 } else { 1 };
        Some(end - len..end)
    }
}

impl Leaf for Page {
    type Summary = Lengths;

    fn summary(&self) -> Lengths {
        self.lengths_before(self.len)
    }
}
