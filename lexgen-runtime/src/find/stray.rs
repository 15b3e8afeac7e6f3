//! Finds the end of a stretch at no character of which a rule matches.
//!
//! The grammar has a weakest rule for any one character. So each attempt in the stretch has a match, and the memo
//! keeps time linear here as it does anywhere.

use super::memo::Memo;
use super::walk::Walk;
use crate::machine::classes::number_at;
use crate::machine::extension::{SkipToOpening, Stray};
use crate::machine::{Found, Input, Machine};

#[derive(Clone, Debug)]
pub(crate) struct Stretch<M> {
    /// The stretch so far.
    found: Found,
    /// The mode in which its later characters are tried.
    mode: u16,
    skip: Option<SkipToOpening>,
    /// The attempt at its end, if that needs more input.
    attempt: Option<Walk<M>>,
}

impl<M: Memo> Stretch<M> {
    /// `first` is the match of its first character, in `first_mode`.
    pub(super) fn new(first: Found, stray: &Stray, first_mode: u16) -> Self {
        let mode = number_at(stray.next_modes, first_mode.into());
        Self {
            found: first,
            mode,
            skip: stray.skips[usize::from(number_at(stray.skip_of_mode, mode.into()))],
            attempt: None,
        }
    }

    /// The whole stretch, or `None` if it needs more input. `furthest` is raised by each attempt.
    pub(super) fn run(
        &mut self,
        machine: &Machine,
        input: Input<'_>,
        memo: &mut M,
        furthest: &mut usize,
    ) -> Option<Found> {
        loop {
            if self.attempt.is_none() {
                self.found.end = machine.next_opening(self.skip, input.bytes, self.found.end);
                if self.found.end == input.bytes.len() {
                    return (!input.partial).then_some(self.found);
                }
            }
            let attempt = self
                .attempt
                .get_or_insert_with(|| Walk::new(machine, self.found.end, self.mode, memo));
            let next = attempt.run(machine, input, memo)?;
            *furthest = attempt.furthest().max(*furthest);
            if next.action != self.found.action {
                return Some(self.found);
            }
            self.found.end = next.end;
            self.attempt = None;
        }
    }

    #[cfg(feature = "alloc")]
    pub(super) fn shift(&mut self, dropped: usize) {
        self.found.shift(dropped);
        if let Some(attempt) = &mut self.attempt {
            attempt.shift(dropped);
        }
    }
}
