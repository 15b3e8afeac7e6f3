//! The record of one segment, and its encoding. Most take three bytes.
//!
//! | field | present |
//! |---|---|
//! | flags | always |
//! | `gap`, `len` | always |
//! | `overrun` | with its flag |
//! | the context after the segment | in a grammar with a history |
//! | the change to the modes | with its flag |
//!
//! Lengths and contexts are in LEB128: seven bits a byte, the lowest first.

use alloc::vec::Vec;

use super::Extent;
use crate::lexer::history::Ending;
use crate::lexer::modes::Modes;

const YIELD: u8 = 0b11;
const DEPENDS_ON_PLACE: u8 = 1 << 2;
const HAS_OVERRUN: u8 = 1 << 3;
const CHANGES_MODES: u8 = 1 << 4;
const CHANGES_EXTRAS: u8 = 1 << 5;

/// What a segment gave.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Yield {
    Nothing = 0,
    Token = 1,
    Error = 2,
    /// A [`crate::Error`] that holds the segment's own span, which must move with it.
    ErrorWithSpan = 3,
}

/// One segment. Nothing in it depends on where the segment is.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Record {
    pub(crate) yields: Yield,
    /// The bytes before the token.
    pub(crate) gap: usize,
    /// The bytes of the token.
    pub(crate) len: usize,
    /// From the end of the token to the furthest position at which the segment read.
    pub(crate) overrun: usize,
    /// Whether a callback saw its offset, or the text before it.
    pub(crate) depends_on_place: bool,
}

/// Which parts of the state, other than the context, a segment changed.
#[derive(Clone, Copy, Debug)]
pub(super) struct Changes {
    pub(super) modes: bool,
    pub(super) extras: bool,
}

impl Record {
    #[inline(always)]
    pub(crate) fn extent(&self) -> Extent {
        let bytes = self.gap + self.len;
        Extent {
            bytes,
            tokens: usize::from(self.yields != Yield::Nothing),
            furthest: bytes + self.overrun,
            depends_on_place: self.depends_on_place,
        }
    }

    /// Writes all but the context and the modes.
    #[inline(always)]
    pub(super) fn write(&self, changes: Changes, bytes: &mut Vec<u8>) {
        let flag = |is_set: bool, flag: u8| if is_set { flag } else { 0 };
        let flags = self.yields as u8
            | flag(self.depends_on_place, DEPENDS_ON_PLACE)
            | flag(self.overrun != 0, HAS_OVERRUN)
            | flag(changes.modes, CHANGES_MODES)
            | flag(changes.extras, CHANGES_EXTRAS);
        if (self.gap | self.len) < 0x80 {
            bytes.extend_from_slice(&[flags, self.gap as u8, self.len as u8]);
        } else {
            bytes.push(flags);
            write_number(self.gap, bytes);
            write_number(self.len, bytes);
        }
        if self.overrun != 0 {
            write_number(self.overrun, bytes);
        }
    }

    #[inline(always)]
    pub(super) fn read(bytes: &mut &[u8]) -> (Self, Changes) {
        let flags = read_byte(bytes);
        let has = |flag: u8| flags & flag != 0;
        let record = Self {
            yields: match flags & YIELD {
                0 => Yield::Nothing,
                1 => Yield::Token,
                2 => Yield::Error,
                _ => Yield::ErrorWithSpan,
            },
            gap: read_number(bytes),
            len: read_number(bytes),
            overrun: if has(HAS_OVERRUN) {
                read_number(bytes)
            } else {
                0
            },
            depends_on_place: has(DEPENDS_ON_PLACE),
        };
        let changes = Changes {
            modes: has(CHANGES_MODES),
            extras: has(CHANGES_EXTRAS),
        };
        (record, changes)
    }
}

/// Whether they differ in nothing but the context.
#[inline]
pub(super) fn same_stack<M: Modes>(a: &M, b: &M) -> bool {
    a.depth() == b.depth()
        && a.current() == b.current()
        && a.history().flags == b.history().flags
        && a.history().ending == b.history().ending
        && a.stack() == b.stack()
}

#[inline(always)]
pub(super) fn write_context<M: Modes>(modes: &M, bytes: &mut Vec<u8>) {
    if M::HAS_HISTORY {
        write_number(modes.history().context.into(), bytes);
    }
}

#[inline(always)]
pub(super) fn read_context<M: Modes>(modes: &mut M, bytes: &mut &[u8]) {
    if let Some(history) = modes.history_mut() {
        history.context = read_number(bytes) as u16;
    }
}

/// Writes the current mode, any flags and ending, how much of the stack is kept, and what is pushed on that.
#[inline]
pub(super) fn write_modes<M: Modes>(before: &M, after: &M, bytes: &mut Vec<u8>) {
    let kept = common_prefix_len(before.stack(), after.stack());
    bytes.push(after.current());
    if M::HAS_HISTORY {
        bytes.extend_from_slice(&[after.history().flags, after.history().ending as u8]);
    }
    write_number(kept, bytes);
    write_number(after.depth() - kept, bytes);
    bytes.extend_from_slice(&after.stack()[kept..]);
}

fn common_prefix_len(a: &[u8], b: &[u8]) -> usize {
    let shorter = a.len().min(b.len());
    // After one push or pop, a single comparison of memory settles it.
    if a[..shorter] == b[..shorter] {
        return shorter;
    }
    let first_difference = a.iter().zip(b).position(|(x, y)| x != y);
    first_difference.unwrap_or(shorter)
}

#[inline]
pub(super) fn read_modes<M: Modes>(modes: &mut M, bytes: &mut &[u8]) {
    let current = read_byte(bytes);
    if let Some(history) = modes.history_mut() {
        history.flags = read_byte(bytes);
        history.ending = match read_byte(bytes) {
            0 => Ending::Nothing,
            1 => Ending::Error,
            _ => Ending::Token,
        };
    }
    let kept = read_number(bytes);
    let depth = kept + read_number(bytes);
    let (pushed, rest) = bytes.split_at(depth - kept);
    modes.stack_mut()[kept..depth].copy_from_slice(pushed);
    *bytes = rest;
    modes.set(current, depth);
}

#[inline(always)]
fn write_number(mut number: usize, bytes: &mut Vec<u8>) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

#[inline(always)]
fn read_number(bytes: &mut &[u8]) -> usize {
    let mut number = 0;
    let mut shift = 0;
    loop {
        let byte = read_byte(bytes);
        number |= usize::from(byte & 0x7F) << shift;
        if byte < 0x80 {
            return number;
        }
        shift += 7;
    }
}

#[inline(always)]
fn read_byte(bytes: &mut &[u8]) -> u8 {
    let byte = bytes[0];
    *bytes = &bytes[1..];
    byte
}
