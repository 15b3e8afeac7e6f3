//! What a match is to a layout.

/// An opening bracket.
pub const OPEN: u8 = 1;
/// A closing bracket.
pub const CLOSE: u8 = 1 << 1;
/// A line break.
pub const NEWLINE: u8 = 1 << 2;
/// Trivia that may end in a line break.
pub const MAY_END_LINE: u8 = 1 << 3;
/// A line that has only such matches is blank: a line break, trivia or a skip.
pub const BLANK: u8 = 1 << 4;

/// Some of those bits. Most tokens have none.
#[derive(Clone, Copy, Debug)]
pub struct Role(pub u8);

impl Role {
    /// That of a match that a callback or a skip has dropped.
    pub const SKIP: Self = Self(BLANK);

    #[inline(always)]
    fn has(self, bits: u8) -> bool {
        self.0 & bits != 0
    }

    /// Whether it is a line break.
    #[inline(always)]
    pub fn is_newline(self) -> bool {
        self.has(NEWLINE)
    }

    /// Whether it is, or is trivia that may end in one.
    #[inline(always)]
    pub fn may_end_line(self) -> bool {
        self.has(NEWLINE | MAY_END_LINE)
    }

    /// Whether a line that has it is not blank.
    #[inline(always)]
    pub fn begins_line(self) -> bool {
        !self.has(BLANK)
    }

    /// How many brackets are open after it. It takes no branch.
    #[inline(always)]
    pub fn brackets_after(self, before: usize) -> usize {
        let opened = before + usize::from(self.has(OPEN));
        opened.saturating_sub(usize::from(self.has(CLOSE)))
    }
}
