//! Finds the end of a stretch at no character of which a rule matches.
//!
//! The grammar has a weakest rule for any one character. So each attempt in the stretch has a match, and the memo
//! keeps time linear here as it does anywhere.

use super::memo::Memo;
use super::walk::Walk;
use crate::machine::{Found, Input, Machine, steps};

#[derive(Clone, Debug)]
pub(crate) struct Stretch<M> {
    /// The stretch so far.
    found: Found,
    mode: u16,
    /// The attempt at its end, if that needs more input.
    attempt: Option<Walk<M>>,
}

impl<M: Memo> Stretch<M> {
    /// `first` is the match of its first character. The others are tried in `mode`.
    pub(super) fn new(first: Found, mode: u16) -> Self {
        Self {
            found: first,
            mode,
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
                self.found.end = skip_hopeless(machine, input.bytes, self.found, self.mode);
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

/// The end of the characters after `stretch` with which no other rule can even start.
fn skip_hopeless(machine: &Machine, bytes: &[u8], stretch: Found, mode: u16) -> usize {
    let start = machine.row(machine.starts[usize::from(mode)]);
    let mut pos = stretch.end;
    // The DFA does not know the rare spellings of lifted keywords.
    while start.test().is_none()
        && let Some((class, width)) = machine.read(bytes, pos)
        && (bytes[pos].is_ascii() || machine.folding_keywords.is_empty())
        && let Some(next) = start.next(class).map(|state| machine.row(state))
        && next.action() == Some(stretch.action)
        && !next.has_edges()
    {
        pos += width;
    }
    steps::add(pos - stretch.end);
    pos
}
