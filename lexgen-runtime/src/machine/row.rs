//! One state's part of the table.

use lexgen_tables::{NONE, row};

use super::classes::number_at;
use super::{Action, Class, State};

/// One state.
#[derive(Clone, Copy)]
pub(crate) struct Row(pub(super) &'static [u8]);

impl Row {
    #[inline]
    fn field(self, index: usize) -> Option<u16> {
        Some(number_at(self.0, index)).filter(|&number| number != NONE)
    }

    /// The action of the rule that the state accepts.
    #[inline]
    pub(crate) fn action(self) -> Option<Action> {
        self.field(row::ACTION).map(Action)
    }

    /// The number of the keyword table for that rule.
    #[inline]
    pub(crate) fn keywords(self) -> Option<u16> {
        self.field(row::KEYWORDS)
    }

    /// The number of the test, in a test state.
    #[inline]
    pub(crate) fn test(self) -> Option<u16> {
        self.field(row::TEST).filter(|&test| test != row::FINAL)
    }

    /// Two bytes, if the state loops on all others.
    #[inline]
    pub(crate) fn exits(self) -> Option<[u8; 2]> {
        self.field(row::EXITS).map(u16::to_le_bytes)
    }

    #[inline]
    pub(crate) fn has_edges(self) -> bool {
        number_at(self.0, row::TEST) != row::FINAL
    }

    #[inline]
    pub(crate) fn next(self, class: Class) -> Option<State> {
        self.field(row::FIRST_TARGET + class.index()).map(State)
    }

    /// Where a test state leads. Its first two targets are for failing and holding.
    #[inline]
    pub(crate) fn after_test(self, holds: bool) -> Option<State> {
        self.field(row::FIRST_TARGET + usize::from(holds))
            .map(State)
    }
}
