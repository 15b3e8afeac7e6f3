//! One state's part of the table.

use super::classes::number_at;
use super::{Action, Class, State};

/// Stands for no state, no action, no test and no keywords in a row.
const NONE: u16 = 0xFFFF;

/// One state.
#[derive(Clone, Copy)]
pub(crate) struct Row(pub(super) &'static [u8]);

impl Row {
    // The places of its numbers.
    const ACTION: usize = 0;
    const KEYWORDS: usize = 1;
    const TEST: usize = 2;
    const FIRST_TARGET: usize = 3;

    /// In place of a test: the state has no edge at all.
    const FINAL: u16 = 0xFFFE;

    #[inline]
    fn field(self, index: usize) -> Option<u16> {
        Some(number_at(self.0, index)).filter(|&number| number != NONE)
    }

    /// The action of the rule that the state accepts.
    #[inline]
    pub(crate) fn action(self) -> Option<Action> {
        self.field(Self::ACTION).map(Action)
    }

    /// The number of the keyword table for that rule.
    #[inline]
    pub(crate) fn keywords(self) -> Option<u16> {
        self.field(Self::KEYWORDS)
    }

    /// The number of the test, in a test state.
    #[inline]
    pub(crate) fn test(self) -> Option<u16> {
        self.field(Self::TEST).filter(|&test| test != Self::FINAL)
    }

    #[inline]
    pub(crate) fn has_edges(self) -> bool {
        number_at(self.0, Self::TEST) != Self::FINAL
    }

    #[inline]
    pub(crate) fn next(self, class: Class) -> Option<State> {
        self.field(Self::FIRST_TARGET + class.index()).map(State)
    }

    /// Where a test state leads. Its first two targets are for failing and holding.
    #[inline]
    pub(crate) fn after_test(self, holds: bool) -> Option<State> {
        self.field(Self::FIRST_TARGET + usize::from(holds))
            .map(State)
    }
}
