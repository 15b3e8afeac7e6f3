//! The search for one match, from the machine's tables. It can stop where the input does, and go on later
//! with nothing read twice.

use super::memo::Memo;
use super::nested::Balance;
use super::walk::Walk;
use crate::machine::{Found, Input, Machine};
use crate::source::BYTE_ORDER_MARK;

#[derive(Clone, Debug)]
pub(crate) enum Search<M> {
    /// It is looking for the longest match.
    Walking(Walk<M>),
    /// It has that. For the opener of a nested rule, it is looking for the closer.
    Extending(Found, Balance),
}

impl<M: Memo> Search<M> {
    /// A search for the match at `start`.
    pub(crate) fn new(machine: &Machine, start: usize, mode: u8, memo: &M) -> Self {
        Self::Walking(Walk::new(machine, start, mode, memo))
    }

    /// The rest of a search whose longest match is `found`.
    pub(super) fn after(found: Found) -> Self {
        Self::Extending(found, Balance::OPEN)
    }

    /// The match, or `None` if it needs more input.
    #[inline]
    pub(crate) fn run(
        &mut self,
        machine: &Machine,
        input: Input<'_>,
        memo: &mut M,
    ) -> Option<Found> {
        loop {
            match self {
                Self::Walking(walk) => *self = Self::after(walk.run(machine, input, memo)?),
                Self::Extending(found, balance) => return extend(machine, input, *found, balance),
            }
        }
    }

    /// Follows a stream's buffer when it drops its first `dropped` bytes.
    #[cfg(feature = "alloc")]
    pub(crate) fn shift(&mut self, dropped: usize) {
        match self {
            Self::Walking(walk) => walk.shift(dropped),
            Self::Extending(found, _) => found.shift(dropped),
        }
    }
}

#[inline]
fn extend(
    machine: &Machine,
    input: Input<'_>,
    found: Found,
    balance: &mut Balance,
) -> Option<Found> {
    if let Some(delimiters) = machine.nested_for(found.action) {
        return match balance.run(delimiters, &input.bytes[found.end..], input.partial) {
            Some(length) => Some(Found::new(found.start, found.end + length, found.action)),
            None if input.partial => None,
            None => Some(Found::no_match(found.start, input.bytes.len())),
        };
    }
    if machine.may_be_byte_order_mark(found) {
        if input.bytes.starts_with(BYTE_ORDER_MARK) {
            return Some(Found::new(0, BYTE_ORDER_MARK.len(), Found::SKIP));
        }
        if input.partial && BYTE_ORDER_MARK.starts_with(input.bytes) {
            return None;
        }
    }
    Some(found)
}
