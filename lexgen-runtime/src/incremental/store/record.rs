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
use crate::lexer::changes::{read_byte, read_number, write_number};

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
