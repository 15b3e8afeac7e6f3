//! Where the latest match is.

/// The offsets at which a match starts and ends.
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
}

impl Ends {
    #[inline(always)]
    pub(crate) fn new(start: usize, end: usize) -> Self {
        Self {
            start,
            opener_end: 0,
            end,
            furthest: 0,
        }
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, start: usize, end: usize) {
        self.start = start;
        self.end = end;
    }
}

impl Clone for Ends {
    /// The `min` changes nothing. It keeps each offset from being read together with a neighbour of the struct.
    #[inline(always)]
    fn clone(&self) -> Self {
        Self::new(self.start.min(self.end), self.end)
    }
}
