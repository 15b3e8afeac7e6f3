//! The tables of the front, which `find::front` reads.

use super::Action;
use super::classes::number_at;
use crate::vector::Probe;

/// What finishes a grammar's commonest tokens without its scanner.
#[derive(Debug)]
pub struct Front {
    /// For each mode and each first byte of a token, the two numbers of an `Entry`.
    pub entries: &'static [u8],
    /// For each byte, a bit for its class. Every byte also has the lowest bit.
    pub followers: &'static [u8],
    /// The bytes that are dropped before a token.
    pub blanks: Option<Run>,
    /// The greatest of them.
    pub highest_blank: u8,
    /// The token that letters begin.
    pub word: Option<RunToken>,
    /// The token that a space begins.
    pub space: Option<RunToken>,
    /// The token that a double quote begins.
    pub string: Option<RunToken>,
    /// The token that a digit begins.
    pub number: Option<Number>,
}

impl Front {
    /// The byte is dropped, and so is the run of `blanks` after it.
    pub(crate) const BLANK: u16 = 0xFFFC;
    /// The byte is a sign, if a number follows.
    pub(crate) const SIGN: u16 = 0xFFFA;
    pub(crate) const NUMBER: u16 = 0xFFFB;
    pub(crate) const WORD: u16 = 0xFFFD;
    pub(crate) const SPACE: u16 = 0xFFFE;
    pub(crate) const STRING: u16 = 0xFFFF;

    /// Whether `follower` is in one of `classes`.
    #[inline(always)]
    pub(crate) fn is_among(&self, follower: u8, classes: u16) -> bool {
        number_at(self.followers, follower.into()) & classes != 0
    }

    #[inline(always)]
    pub(crate) fn entry(&self, mode: u16, byte: u8) -> Entry {
        let row: &[u8; 1024] = &self.entries.as_chunks().0[usize::from(mode)];
        Entry {
            begins: number_at(row, 2 * usize::from(byte)),
            continued_by: number_at(row, 2 * usize::from(byte) + 1),
        }
    }
}

/// What a first byte says of its token.
pub(crate) struct Entry {
    /// One of the constants of [`Front`], or the action of a token of one byte.
    pub(crate) begins: u16,
    /// The classes of followers that leave the token to the scanner. With the lowest bit, that is all of them.
    pub(crate) continued_by: u16,
}

/// A set of bytes, as a vector tests it.
#[derive(Debug)]
pub struct Run {
    /// They hit the members.
    pub probes: &'static [Probe],
    /// Whether they hit all other bytes instead.
    pub inverted: bool,
}

/// A token that is one byte and then a run.
#[derive(Debug)]
pub struct RunToken {
    /// The bytes after the first.
    pub run: Run,
    /// The byte that must follow the run and end the token, if there is one.
    pub closer: Option<u8>,
    /// Whether any byte after the run could make it longer.
    pub can_go_on: bool,
    /// Its action.
    pub action: Action,
    /// The table of keywords to look in.
    pub keywords: Option<usize>,
}

/// A run of digits, which may go on with a point and another run.
#[derive(Debug)]
pub struct Number {
    /// How it ends with no point.
    pub whole: Ending,
    /// How it ends after a point, if the front can tell.
    pub fraction: Option<Ending>,
}

/// One way for a token to end.
#[derive(Clone, Copy, Debug)]
pub struct Ending {
    /// The token's action.
    pub action: Action,
    /// As in an `Entry`.
    pub continued_by: u16,
}
