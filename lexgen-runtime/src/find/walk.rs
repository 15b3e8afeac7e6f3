//! The table walk: the slow, general twin of the generated scanner.
//!
//! It finds one match by following the DFA's table. Unlike the scanner, it can pause at the end of a
//! chunk, it stops early where [`Known`] says that reading on is useless, and it knows the rare
//! spellings of lifted keywords.

use super::folding::with_rare_spellings;
use super::memo::{Known, Memo};
use super::tester::{Reach, Tester};
use crate::machine::look_ahead::StateAt;
use crate::machine::{Action, Found, Input, Machine, State, steps};

#[derive(Clone, Debug)]
struct Progress {
    start: usize,
    mode: u16,
    /// The state is `State::NONE` once the machine has stopped.
    now: StateAt,
    last_accept: Option<StateAt>,
}

/// One attempt at a match.
#[derive(Clone, Debug)]
pub(crate) struct Walk<M> {
    progress: Progress,
    reach: Reach,
    /// What is known at the walk's position.
    known_here: M,
    /// What is known at its look-ahead's.
    known_ahead: M,
}

impl<M: Memo> Walk<M> {
    pub(crate) fn new(machine: &Machine, start: usize, mode: u16, memo: &M) -> Self {
        let now = StateAt {
            state: machine.starts[usize::from(mode)],
            pos: start,
        };
        Self {
            progress: Progress {
                start,
                mode,
                now,
                last_accept: None,
            },
            reach: Reach::new(start),
            known_here: *memo,
            known_ahead: *memo,
        }
    }

    /// The match, or `None` if it needs more input. `memo` is left at the end of the match.
    pub(crate) fn run(
        &mut self,
        machine: &Machine,
        input: Input<'_>,
        memo: &mut M,
    ) -> Option<Found> {
        let mut spare = M::EMPTY;
        // The rest is not generic, so it is compiled here once and not in every user's crate.
        let walker = Walker {
            machine,
            input,
            progress: &mut self.progress,
            tester: Tester {
                machine,
                input,
                reach: &mut self.reach,
                here: Known(self.known_here.as_mut()),
                ahead: Known(self.known_ahead.as_mut()),
                spare: spare.as_mut(),
            },
        };
        walker.run(Known(memo.as_mut()))
    }

    /// The last position whose character can have decided the match.
    pub(crate) fn furthest(&self) -> usize {
        let Reach {
            furthest,
            relied_until,
            ..
        } = self.reach;
        self.progress.now.pos.max(furthest).max(relied_until)
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn shift(&mut self, dropped: usize) {
        let progress = &mut self.progress;
        progress.start -= dropped;
        progress.now.pos -= dropped;
        if let Some(place) = &mut progress.last_accept {
            place.pos -= dropped;
        }
        self.reach.shift(dropped);
        Known(self.known_here.as_mut()).shift(dropped);
        Known(self.known_ahead.as_mut()).shift(dropped);
    }
}

struct Walker<'a> {
    machine: &'a Machine,
    input: Input<'a>,
    progress: &'a mut Progress,
    tester: Tester<'a>,
}

impl Walker<'_> {
    fn run(mut self, mut memo: Known<'_>) -> Option<Found> {
        self.tester.advance(self.progress.now.pos);
        while self.progress.now.state != State::NONE {
            self.step(&mut memo)?;
        }
        let Progress {
            start,
            mode,
            now,
            last_accept,
        } = *self.progress;
        let furthest = self.tester.reach.furthest;
        let found = match last_accept {
            Some(StateAt { state, pos }) => Found::new(start, pos, self.action_at(state, pos)?),
            None => {
                memo.copy_from(&self.tester.here);
                Found::no_match(start, now.pos)
            }
        };
        if furthest.max(now.pos) - found.end > Machine::SHORT {
            memo.require_until(furthest.max(now.pos));
            // A lexer that has gone far back would otherwise learn nothing until it caught up.
            memo.forget_if_after(found.end);
        }
        if let Some(StateAt { state, pos }) = last_accept {
            memo.learn(state, pos, false);
        }
        with_rare_spellings(
            self.machine,
            self.input,
            mode,
            found,
            &mut self.tester.reach.relied_until,
        )
    }

    /// Answers one test or reads one character. On `None`, the same step can be tried again later.
    #[inline]
    fn step(&mut self, memo: &mut Known<'_>) -> Option<()> {
        steps::add(1);
        let StateAt { state, pos } = self.progress.now;
        let row = self.machine.row(state);
        if let Some(test) = row.test() {
            let holds = self.tester.holds(test, pos)?;
            self.progress.now.state = row.after_test(holds).unwrap_or(State::NONE);
            return Some(());
        }
        if row.action().is_some()
            || self.may_end_keyword(pos) && self.action_at(state, pos)? != Action::NO_MATCH
        {
            self.progress.last_accept = Some(self.progress.now);
            memo.copy_from(&self.tester.here);
        }
        let read = self.machine.read(self.input.bytes, pos);
        if read.is_none() && self.input.partial && row.has_edges() {
            return None;
        }
        self.progress.now.state = State::NONE;
        if let Some((class, width)) = read
            && let Some(next) = row.next(class)
        {
            self.take_edge(state, next, pos + width);
        }
        Some(())
    }

    /// Follows an edge whose character ends at `end`, unless the memo says that no longer match can come of it.
    #[inline]
    fn take_edge(&mut self, from: State, to: State, mut end: usize) {
        // The table and the memo know nothing of the keywords that are passed.
        let is_past_keywords = !self.may_end_keyword(end);
        if to == from && is_past_keywords {
            let mut bytes = self.input.bytes;
            // The memo must soon have its say.
            if !self.tester.here.is_empty() {
                bytes = &bytes[..self.machine.boundary_up_to(bytes, end + Machine::SHORT)];
            }
            end = self.machine.end_of_loop(to, bytes, end);
        }
        self.tester.advance(end);
        self.progress.now = StateAt {
            state: to,
            pos: end,
        };
        // With no match yet, the walk goes on to where it stops: the error spans that far.
        if self.progress.last_accept.is_some()
            && is_past_keywords
            && self.tester.is_hopeless(to, end)
        {
            self.progress.now.state = State::NONE;
        }
    }

    #[inline]
    fn may_end_keyword(&self, pos: usize) -> bool {
        (1..=self.machine.longest_passed_keyword).contains(&(pos - self.progress.start))
    }

    /// The action for a match that ends at `end` in `state`. `None` if it needs more input.
    fn action_at(&mut self, state: State, end: usize) -> Option<Action> {
        let Progress { start, mode, .. } = *self.progress;
        let furthest = &mut self.tester.reach.relied_until;
        match self.machine.row(state).action() {
            Some(_) => self
                .machine
                .action_for(state, self.input, [start, end], mode, furthest),
            None => self
                .machine
                .passed_keyword(self.input, [start, end], mode, furthest),
        }
    }
}
