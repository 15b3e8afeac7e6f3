//! The three kinds of number in a machine's tables. All are 16 bits wide, so only their types keep them apart.

use lexgen_tables::action;

/// A state, as the number of its row in the machine's table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct State(pub u16);

impl State {
    /// In place of a state: the machine has stopped, or has not yet accepted.
    pub(crate) const NONE: Self = Self(lexgen_tables::NONE);
    /// Likewise: the scanner has passed over tests, and does not know where the machine last accepted.
    pub(crate) const UNKNOWN: Self = Self(lexgen_tables::NONE - 1);

    #[inline(always)]
    pub(crate) fn index(self) -> usize {
        self.0.into()
    }
}

/// A class of characters or bytes that no rule tells apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Class(pub u16);

impl Class {
    #[inline(always)]
    pub(crate) fn index(self) -> usize {
        self.0.into()
    }
}

/// What to do with a match: one of the constants, or a number that the derive chose.
///
/// The derive numbers the fieldless actions first, then the other simple ones, then those with an extension, and then
/// the rest. So one comparison tells an action's kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Action(pub u16);

impl Action {
    /// Drop the match.
    pub const SKIP: Self = Self(action::SKIP);
    /// The scanner has read far past its last match, which the memo must learn.
    pub const OVERRAN: Self = Self(action::OVERRAN);
    /// No rule matches.
    pub const NO_MATCH: Self = Self(action::NO_MATCH);
    /// The scanner leaves this token to the table walk.
    pub const WALK: Self = Self(action::WALK);
    /// There is no more input, or not enough to decide.
    pub const END: Self = Self(action::END);
}
