//! What a scan gives.

use super::Action;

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

    /// See [`Action::NO_MATCH`].
    #[inline(always)]
    pub fn no_match(start: usize, stop: usize) -> Self {
        Self::new(start, stop, Action::NO_MATCH)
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
