//! One state's part of the table.

use super::classes::number_at;

/// Stands for no state, no action, no test and no keywords in a row.
pub(crate) const NONE: u16 = 0xFFFF;

/// One state.
#[derive(Clone, Copy)]
pub(crate) struct Row(pub(super) &'static [u8]);

impl Row {
    const HEADER: usize = 3;
    /// In place of a test: the state has no edge at all.
    const FINAL: u16 = 0xFFFE;

    #[inline]
    fn field(self, index: usize) -> Option<u16> {
        Some(number_at(self.0, index)).filter(|&number| number != NONE)
    }

    /// The action of the rule that the state accepts.
    #[inline]
    pub(crate) fn action(self) -> Option<u16> {
        self.field(0)
    }

    /// The number of the keyword table for that rule.
    #[inline]
    pub(crate) fn keywords(self) -> Option<u16> {
        self.field(1)
    }

    /// The number of the test, in a test state. Its first two targets are for failing and holding.
    #[inline]
    pub(crate) fn test(self) -> Option<u16> {
        self.field(2).filter(|&test| test != Self::FINAL)
    }

    #[inline]
    pub(crate) fn has_edges(self) -> bool {
        number_at(self.0, 2) != Self::FINAL
    }

    #[inline]
    pub(crate) fn next(self, class: u16) -> Option<u16> {
        self.field(Self::HEADER + usize::from(class))
    }
}
