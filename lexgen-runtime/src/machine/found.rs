//! What a scan gives.

use super::classes::number_at;

/// A match, or the reason why there is none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Found {
    /// Where the match starts.
    pub start: usize,
    /// Where it ends, or where the machine stopped.
    pub end: usize,
    /// What to do with it: a number that the derive chose, or one of the constants.
    pub action: u16,
}

impl Found {
    /// Drop the match.
    pub const SKIP: u16 = 0xFFFC;
    /// No rule matches.
    pub const NO_MATCH: u16 = 0xFFFD;
    /// The scanner leaves this token to the table walk.
    pub const WALK: u16 = 0xFFFE;
    /// There is no more input, or not enough to decide.
    pub const END: u16 = 0xFFFF;

    /// A match.
    #[inline(always)]
    pub fn new(start: usize, end: usize, action: u16) -> Self {
        Self { start, end, action }
    }

    /// A match of the one `byte` at `start`, whose action is in `actions`.
    #[inline(always)]
    pub fn single(start: usize, byte: u8, actions: &[u8; 512]) -> Self {
        Self::new(start, start + 1, number_at(actions, byte.into()))
    }

    /// See [`NO_MATCH`](Self::NO_MATCH).
    #[inline(always)]
    pub fn no_match(start: usize, stop: usize) -> Self {
        Self::new(start, stop, Self::NO_MATCH)
    }

    /// See [`WALK`](Self::WALK).
    #[inline(always)]
    pub fn walk(start: usize) -> Self {
        Self::new(start, start, Self::WALK)
    }

    /// See [`END`](Self::END).
    #[inline(always)]
    pub fn end(at: usize) -> Self {
        Self::new(at, at, Self::END)
    }

    /// Follows a stream's buffer when it drops its first `dropped` bytes.
    #[cfg(feature = "alloc")]
    pub(crate) fn shift(&mut self, dropped: usize) {
        self.start -= dropped;
        self.end -= dropped;
    }
}
