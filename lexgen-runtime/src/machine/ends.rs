//! Where the latest match is.

use super::{Input, State};

/// The offsets at which a match starts and ends, and what the scanner must know while it looks for one.
///
/// `start` and `end` are stored one by one, and often read at once. If they were neighbours, the compiler would read
/// both with one vector, and the processor would stall until the two stores were done.
#[derive(Debug)]
#[repr(C)]
pub struct Ends {
    pub(crate) start: usize,
    /// Where its opener ends. It is set only for a rule with `until`, and read only by that rule's action.
    pub(crate) opener_end: usize,
    pub(crate) end: usize,
    /// The furthest position at which an attempt has read a character, or met the end of the input.
    ///
    /// An attempt that stops at the end of its match need not raise it. So a match depends on no text past the
    /// character at the greater of `end` and this.
    pub(crate) furthest: usize,
    /// While the scanner runs: the last accepting state that it left for one that is not. That match ends at `end`.
    pub(crate) last: State,
    /// While the scanner runs: the machine's mode.
    pub(crate) mode: u16,
    /// While the scanner runs, if the machine has tests: whether more input may follow.
    pub(crate) partial: bool,
}

impl Ends {
    #[inline(always)]
    pub(crate) fn new(start: usize, end: usize) -> Self {
        Self {
            start,
            opener_end: 0,
            end,
            furthest: 0,
            last: State(0),
            mode: 0,
            partial: false,
        }
    }

    #[inline(always)]
    pub(super) fn input<'a>(&self, bytes: &'a [u8]) -> Input<'a> {
        Input {
            bytes,
            partial: self.partial,
        }
    }

    /// For the scanner: the mode that it runs in.
    #[inline(always)]
    pub fn mode(&self) -> u16 {
        self.mode
    }

    /// For the scanner: notes a match to fall back to.
    #[inline(always)]
    pub fn remember(&mut self, state: State, end: usize) {
        self.last = state;
        self.end = end;
    }

    /// For the scanner: notes that it may have passed a later match than the one to fall back to.
    #[inline(always)]
    pub fn forget(&mut self) {
        self.last = State::UNKNOWN;
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, start: usize, end: usize) {
        self.start = start;
        self.end = end;
    }
}

impl Clone for Ends {
    // PERF: the `min` keeps each offset from being read in one vector with a neighbour, which would stall. The row of
    // `lexgen-readers` with a new lexer for each token shows it.
    #[inline(always)]
    fn clone(&self) -> Self {
        Self::new(self.start.min(self.end), self.end)
    }
}
