//! Lines and columns, computed on demand. A line ends at LF, at CRLF or at a lone CR.

use core::fmt;

use crate::Span;
use crate::machine::steps;
use crate::source::{BYTE_ORDER_MARK, is_continuation};
use crate::vector::{Probe, find_first};

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ColumnUnit {
    /// Bytes of UTF-8.
    Bytes,
    /// Unicode scalar values, as rustc counts. A byte-order mark counts for nothing.
    Chars,
    /// UTF-16 code units, as the Language Server Protocol counts. A byte-order mark counts for nothing.
    Utf16,
}

/// A line and a column, both counted from 1. It prints as `line:column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// Turns offsets into positions, with no allocation.
///
/// It remembers the last answer, so a question costs the distance from the one before (going back
/// to an earlier line, also the length of that line). Asking for every token in turn is linear in all.
///
/// ```
/// use lexgen::{ColumnUnit, Lines};
///
/// let mut lines = Lines::new("a\r\n🦀 b");
/// assert_eq!(lines.position(8, ColumnUnit::Chars).to_string(), "2:3");
/// assert_eq!(lines.position(8, ColumnUnit::Utf16).to_string(), "2:4");
/// ```
#[derive(Clone, Debug)]
pub struct Lines<'s> {
    bytes: &'s [u8],
    cursor: LineCursor,
    /// Each of so many bytes from the cursor on is one column of its line, in any unit.
    plain_len: usize,
    /// Whether the last of those ends the line.
    ends_line: bool,
}

/// So many bytes are looked at beyond a question, in the hope that the next is near.
const NEAR: usize = 256;

impl<'s> Lines<'s> {
    /// The lines of a text, or of bytes that are taken to be UTF-8.
    pub fn new(source: &'s (impl AsRef<[u8]> + ?Sized)) -> Self {
        Self {
            bytes: source.as_ref(),
            cursor: LineCursor::default(),
            plain_len: 0,
            ends_line: false,
        }
    }

    /// The position of `offset`. One past the end means the end, and one inside a character means
    /// that character, except in bytes.
    #[inline]
    pub fn position(&mut self, mut offset: usize, unit: ColumnUnit) -> Position {
        if offset.wrapping_sub(self.cursor.offset) >= self.plain_len {
            offset = self.move_near(offset, unit);
        }
        let mut position = self.cursor.position(unit);
        position.column += offset - self.cursor.offset;
        position
    }

    /// Moves the cursor to where only plain bytes lie before `offset`, and gives the offset that is meant.
    fn move_near(&mut self, offset: usize, unit: ColumnUnit) -> usize {
        while self.ends_line && offset.wrapping_sub(self.cursor.offset + self.plain_len) < NEAR {
            self.cursor = LineCursor {
                offset: self.cursor.offset + self.plain_len,
                line: self.cursor.line + 1,
                columns: Widths::default(),
            };
            self.measure_plain();
            if offset - self.cursor.offset < self.plain_len {
                return offset;
            }
        }
        self.jump(offset, unit)
    }

    #[inline(never)]
    fn jump(&mut self, offset: usize, unit: ColumnUnit) -> usize {
        let offset = settle(self.bytes, offset.min(self.bytes.len()), unit);
        self.cursor
            .move_to(self.bytes, &LineCursor::default(), offset);
        self.measure_plain();
        offset
    }

    #[inline(always)]
    fn measure_plain(&mut self) {
        const SPECIAL: [Probe; 3] = [
            Probe::range(b'\n', b'\n'),
            Probe::range(b'\r', b'\r'),
            Probe::range(0x80, 0xFF),
        ];
        let rest = &self.bytes[self.cursor.offset..];
        let plain = find_first(&rest[..rest.len().min(NEAR)], 0, &SPECIAL);
        steps::add(plain);
        let break_len = match rest[plain..] {
            [b'\r', b'\n', ..] => 2,
            [b'\n' | b'\r', ..] => 1,
            _ => 0,
        };
        self.plain_len = plain + break_len;
        self.ends_line = break_len > 0;
    }
}

/// Moves an offset inside a character back to that character's start.
pub(crate) fn settle(bytes: &[u8], offset: usize, unit: ColumnUnit) -> usize {
    let inside = |&at: &usize| {
        unit != ColumnUnit::Bytes && bytes.get(at).is_some_and(|&byte| is_continuation(byte))
    };
    (offset.saturating_sub(3)..=offset)
        .rev()
        .find(|at| !inside(at))
        .unwrap_or(offset)
}

/// An offset, with the lines before it and the length of its line so far in each unit.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LineCursor {
    pub(crate) offset: usize,
    line: usize,
    columns: Widths,
}

/// The length of some text in each unit.
#[derive(Clone, Copy, Debug, Default)]
struct Widths {
    bytes: usize,
    chars: usize,
    utf16: usize,
}

impl Widths {
    /// The length of `bytes[range]`, where `bytes` is the input from `base` on.
    fn of(bytes: &[u8], base: usize, range: Span) -> Self {
        steps::add(range.len());
        let mut text = &bytes[range.clone()];
        if base + range.start == 0 && bytes.starts_with(BYTE_ORDER_MARK) {
            text = text.get(BYTE_ORDER_MARK.len()..).unwrap_or_default();
        }
        let chars = count(text, text, |byte, _| !is_continuation(byte));
        let surrogate_pairs = count(text, text, |byte, _| byte >= 0xF0);
        Self {
            bytes: range.len(),
            chars,
            utf16: chars + surrogate_pairs,
        }
    }

    fn plus(self, other: Self) -> Self {
        Self {
            bytes: self.bytes + other.bytes,
            chars: self.chars + other.chars,
            utf16: self.utf16 + other.utf16,
        }
    }

    fn minus(self, other: Self) -> Self {
        Self {
            bytes: self.bytes - other.bytes,
            chars: self.chars - other.chars,
            utf16: self.utf16 - other.utf16,
        }
    }
}

impl LineCursor {
    /// Moves to `offset`, either way. `bytes` is the input from `first` on.
    pub(crate) fn move_to(&mut self, bytes: &[u8], first: &LineCursor, offset: usize) {
        let base = first.offset;
        if offset >= self.offset {
            return self.advance(bytes, base, offset);
        }
        let from = offset - base;
        let to = self.offset - base;
        let breaks = count_breaks(bytes, from, to);
        if breaks == 0 {
            self.offset = offset;
            self.columns = self.columns.minus(Widths::of(bytes, base, from..to));
            return;
        }
        // Its column in the earlier line is known only by counting from that line's start.
        *self = match last_break(bytes, 0, from) {
            Some(at) => LineCursor {
                offset: base + at + 1,
                line: self.line - breaks,
                columns: Widths::default(),
            },
            None => *first,
        };
        self.advance(bytes, base, offset);
    }

    /// Moves forward to `offset`. `bytes` is the input from `base` on.
    pub(crate) fn advance(&mut self, bytes: &[u8], base: usize, offset: usize) {
        let mut from = self.offset - base;
        let to = offset - base;
        if let Some(at) = last_break(bytes, from, to) {
            self.line += count_breaks(bytes, from, at + 1);
            self.columns = Widths::default();
            from = at + 1;
        }
        self.offset = offset;
        self.columns = self.columns.plus(Widths::of(bytes, base, from..to));
    }

    #[inline]
    pub(crate) fn position(&self, unit: ColumnUnit) -> Position {
        let before = match unit {
            ColumnUnit::Bytes => self.columns.bytes,
            ColumnUnit::Chars => self.columns.chars,
            ColumnUnit::Utf16 => self.columns.utf16,
        };
        Position {
            line: self.line + 1,
            column: before + 1,
        }
    }
}

fn ends_line(byte: u8, next: u8) -> bool {
    (byte == b'\n') | (byte == b'\r') & (next != b'\n')
}

fn last_break(bytes: &[u8], from: usize, to: usize) -> Option<usize> {
    const BLOCK: usize = 256;
    // One long line is common in generated files, so whole blocks are ruled out first.
    let mut end = to;
    while end - from > BLOCK && count_breaks(bytes, end - BLOCK, end) == 0 {
        end -= BLOCK;
    }
    (from..end)
        .rev()
        .find(|&at| ends_line(bytes[at], bytes.get(at + 1).copied().unwrap_or(0)))
}

fn count_breaks(bytes: &[u8], from: usize, to: usize) -> usize {
    steps::add(to - from);
    let last = from < to && to == bytes.len() && ends_line(bytes[to - 1], 0);
    count(
        &bytes[from..to],
        bytes.get(from + 1..).unwrap_or(&[]),
        ends_line,
    ) + usize::from(last)
}

/// Counts pairs of bytes in small blocks with a byte for a counter, which the compiler vectorises.
fn count(a: &[u8], b: &[u8], wanted: impl Fn(u8, u8) -> bool) -> usize {
    const BLOCK: usize = 224;
    let in_block = |a: &[u8], b: &[u8]| {
        usize::from(
            a.iter()
                .zip(b)
                .fold(0u8, |sum, (&a, &b)| sum + u8::from(wanted(a, b))),
        )
    };
    let len = a.len().min(b.len());
    let (a, last_a) = a[..len].as_chunks::<BLOCK>();
    let (b, last_b) = b[..len].as_chunks::<BLOCK>();
    a.iter().zip(b).map(|(a, b)| in_block(a, b)).sum::<usize>() + in_block(last_a, last_b)
}
