//! Answers tests for a search by table, with the help of the memo. It can pause inside a look-ahead.

use super::memo::Known;
use crate::machine::look_ahead::{StateAt, Verdict, step_ahead};
use crate::machine::{Input, Machine, State, Test};

/// What a search has looked at, other than the text that it has passed.
#[derive(Clone, Debug)]
pub(super) struct Reach {
    /// The look-ahead that is under way.
    ahead: Option<StateAt>,
    /// How far its look-aheads have read.
    pub(super) furthest: usize,
    /// How far the text has decided the match in ways that the search did not read for itself.
    pub(super) relied_until: usize,
}

impl Reach {
    pub(super) fn new(start: usize) -> Self {
        Self {
            ahead: None,
            furthest: start,
            relied_until: start,
        }
    }

    /// Follows a stream's buffer when it drops its first `dropped` bytes.
    #[cfg(feature = "alloc")]
    pub(super) fn shift(&mut self, dropped: usize) {
        self.furthest -= dropped;
        self.relied_until -= dropped;
        if let Some(place) = &mut self.ahead {
            place.pos -= dropped;
        }
    }
}

pub(super) struct Tester<'a> {
    pub(super) machine: &'a Machine,
    pub(super) input: Input<'a>,
    pub(super) reach: &'a mut Reach,
    /// What is known at the search's position.
    pub(super) here: Known<'a>,
    /// What is known at its look-ahead's.
    pub(super) ahead: Known<'a>,
    pub(super) spare: &'a mut [u64],
}

impl Tester<'_> {
    /// To be called when the search has come to `pos`.
    #[inline]
    pub(super) fn advance(&mut self, pos: usize) {
        self.here.advance(self.machine, self.input, pos, self.spare);
    }

    /// Whether the test with this index holds at `pos`. After `None`, which means that it needs more input, the next
    /// question must be the same.
    #[inline]
    pub(super) fn holds(&mut self, test: u16, pos: usize) -> Option<bool> {
        match self.machine.tests[usize::from(test)] {
            Test::Look(look) => look.holds(self.machine, self.input, pos),
            Test::Ahead { start, negated, .. } => {
                Some(self.look_ahead(StateAt { state: start, pos })? != negated)
            }
        }
    }

    /// Whether the memo says that no match can come of `state` at `pos`.
    #[inline]
    pub(super) fn is_hopeless(&mut self, state: State, pos: usize) -> bool {
        let is_hopeless = self.here.outcome(self.machine, state, pos) == Some(false);
        if is_hopeless {
            self.rely_on_memo(pos);
        }
        is_hopeless
    }

    /// Notes that the memo has answered for the text from `pos` on.
    fn rely_on_memo(&mut self, pos: usize) {
        let proved_until = self.here.proved_until(pos);
        self.reach.relied_until = self.reach.relied_until.max(proved_until);
    }

    /// Whether the look-ahead that begins at `from` matches.
    fn look_ahead(&mut self, from: StateAt) -> Option<bool> {
        if self.reach.ahead.is_none() {
            self.ahead.copy_from(&self.here);
        }
        let place = self.reach.ahead.get_or_insert(from);
        let mut was_known = false;
        let matches = loop {
            if let Verdict::Matches(matches) = step_ahead(self.machine, self.input, place)? {
                break matches;
            }
            self.ahead
                .advance(self.machine, self.input, place.pos, self.spare);
            if let Some(known) = self.ahead.outcome(self.machine, place.state, place.pos) {
                was_known = true;
                break known;
            }
        };
        let end = place.pos;
        if was_known {
            self.rely_on_memo(end);
        }
        self.reach.furthest = self.reach.furthest.max(end);
        self.reach.ahead = None;
        self.here.learn(from.state, from.pos, matches);
        Some(matches)
    }
}
