//! What a scan gives.

use super::Action;
use super::classes::number_at;

/// A match, or the reason why there is none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Found {
    /// Where the match starts.
    pub start: usize,
    /// Where it ends, or where the machine stopped.
    pub end: usize,
    /// What to do with it.
    pub action: Action,
}

impl Found {
    /// A match.
    #[inline(always)]
    pub fn new(start: usize, end: usize, action: Action) -> Self {
        Self { start, end, action }
    }

    /// A match of the one `byte` at `start`, whose action is in `actions`.
    #[inline(always)]
    pub fn single(start: usize, byte: u8, actions: &[u8; 512]) -> Self {
        Self::new(start, start + 1, Action(number_at(actions, byte.into())))
    }

    /// See [`Action::NO_MATCH`].
    #[inline(always)]
    pub fn no_match(start: usize, stop: usize) -> Self {
        Self::new(start, stop, Action::NO_MATCH)
    }

    /// See [`Action::WALK`].
    #[inline(always)]
    pub fn walk(start: usize) -> Self {
        Self::new(start, start, Action::WALK)
    }

    /// See [`Action::END`].
    #[inline(always)]
    pub fn end(at: usize) -> Self {
        Self::new(at, at, Action::END)
    }

    /// Follows a stream's buffer when it drops its first `dropped` bytes.
    #[cfg(feature = "alloc")]
    pub(crate) fn shift(&mut self, dropped: usize) {
        self.start -= dropped;
        self.end -= dropped;
    }
}
