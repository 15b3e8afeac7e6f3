//! The table walk: the slow, general twin of the generated scanner.
//!
//! It finds one match by following the DFA's table. Unlike the scanner, it can pause at the end of a
//! chunk, it stops early where [`Known`] says that reading on is useless, and it knows the rare
//! spellings of lifted keywords.

use super::folding::with_rare_spellings;
use super::memo::{Known, Memo};
use crate::machine::classes::class_at;
use crate::machine::look_ahead::{Place, Verdict, step_ahead};
use crate::machine::{Found, Input, Machine, State, Test, steps};

#[derive(Clone, Debug)]
struct Progress {
    start: usize,
    mode: u16,
    /// The state is `State::NONE` once the machine has stopped.
    now: Place,
    last_accept: Option<Place>,
    /// The look-ahead that is under way.
    ahead: Option<Place>,
    /// How far its look-aheads have read.
    furthest: usize,
    /// How far the text has decided the match in ways that the walk did not read for itself.
    relied_until: usize,
}

/// One attempt at a match.
#[derive(Clone, Debug)]
pub(crate) struct Walk<M> {
    progress: Progress,
    /// What is known at the walk's position.
    known_here: M,
    /// What is known at its look-ahead's.
    known_ahead: M,
}

impl<M: Memo> Walk<M> {
    pub(crate) fn new(machine: &Machine, start: usize, mode: u16, memo: &M) -> Self {
        let now = Place {
            state: machine.starts[usize::from(mode)],
            pos: start,
        };
        Self {
            progress: Progress {
                start,
                mode,
                now,
                last_accept: None,
                ahead: None,
                furthest: start,
                relied_until: start,
            },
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
            here: Known(self.known_here.as_mut()),
            ahead: Known(self.known_ahead.as_mut()),
            spare: spare.as_mut(),
        };
        walker.run(Known(memo.as_mut()))
    }

    /// The last position whose character can have decided the match.
    pub(crate) fn furthest(&self) -> usize {
        let progress = &self.progress;
        progress
            .now
            .pos
            .max(progress.furthest)
            .max(progress.relied_until)
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn shift(&mut self, dropped: usize) {
        let progress = &mut self.progress;
        progress.start -= dropped;
        progress.now.pos -= dropped;
        progress.furthest -= dropped;
        progress.relied_until -= dropped;
        if let Some(place) = &mut progress.last_accept {
            place.pos -= dropped;
        }
        if let Some(place) = &mut progress.ahead {
            place.pos -= dropped;
        }
        Known(self.known_here.as_mut()).shift(dropped);
        Known(self.known_ahead.as_mut()).shift(dropped);
    }
}

struct Walker<'a> {
    machine: &'a Machine,
    input: Input<'a>,
    progress: &'a mut Progress,
    here: Known<'a>,
    ahead: Known<'a>,
    spare: &'a mut [u64],
}

impl Walker<'_> {
    fn run(mut self, mut memo: Known<'_>) -> Option<Found> {
        self.here
            .advance(self.machine, self.input, self.progress.now.pos, self.spare);
        while self.progress.now.state != State::NONE {
            self.step(&mut memo)?;
        }
        let Progress {
            start,
            mode,
            now,
            last_accept,
            furthest,
            ..
        } = *self.progress;
        let found = match last_accept {
            Some(Place { state, pos }) => {
                let relied_until = &mut self.progress.relied_until;
                let action =
                    self.machine
                        .action_for(state, self.input, [start, pos], mode, relied_until)?;
                Found::new(start, pos, action)
            }
            None => {
                memo.copy_from(&self.here);
                Found::no_match(start, now.pos)
            }
        };
        if furthest.max(now.pos) - found.end > Machine::SHORT {
            memo.require_until(furthest.max(now.pos));
            // A lexer that has gone far back would otherwise learn nothing until it caught up.
            memo.forget_if_after(found.end);
        }
        if let Some(Place { state, pos }) = last_accept {
            memo.learn(state, pos, false);
        }
        with_rare_spellings(
            self.machine,
            self.input,
            mode,
            found,
            &mut self.progress.relied_until,
        )
    }

    /// Answers one test or reads one character. On `None`, the same step can be tried again later.
    #[inline]
    fn step(&mut self, memo: &mut Known<'_>) -> Option<()> {
        steps::add(1);
        let Place { state, pos } = self.progress.now;
        let row = self.machine.row(state);
        if let Some(test) = row.test() {
            let holds = match self.machine.tests[usize::from(test)] {
                Test::Look(look) => look.holds(self.machine, self.input, pos)?,
                Test::Ahead { start, negated, .. } => {
                    self.look_ahead(Place { state: start, pos })? != negated
                }
            };
            self.progress.now.state = row.after_test(holds).unwrap_or(State::NONE);
            return Some(());
        }
        if row.action().is_some() {
            self.progress.last_accept = Some(self.progress.now);
            memo.copy_from(&self.here);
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
        if to == from && self.here.is_empty() {
            end = self.end_of_loop(to, end);
        }
        self.here.advance(self.machine, self.input, end, self.spare);
        self.progress.now = Place {
            state: to,
            pos: end,
        };
        // With no match yet, the walk goes on to where it stops: the error spans that far.
        let is_hopeless = self.progress.last_accept.is_some()
            && self.here.outcome(to, end) == Some(false)
            && self.machine.row(to).action().is_none();
        if is_hopeless {
            self.rely_on_memo(end);
            self.progress.now.state = State::NONE;
        }
    }

    /// Notes that the memo has answered for the text from `pos` on.
    fn rely_on_memo(&mut self, pos: usize) {
        let proved_until = self.here.proved_until(pos);
        self.progress.relied_until = self.progress.relied_until.max(proved_until);
    }

    /// The end of the ASCII text from `pos` that keeps the machine in `state`. The token that a chunk cuts
    /// is mostly a long one, such as a comment.
    fn end_of_loop(&self, state: State, pos: usize) -> usize {
        let row = self.machine.row(state);
        let classes = self.machine.classes.direct;
        let stays = |&&byte: &&u8| {
            byte.is_ascii() && row.next(class_at(classes, byte.into())) == Some(state)
        };
        let run = self.input.bytes[pos..].iter().take_while(stays).count();
        steps::add(run);
        pos + run
    }

    /// Whether the look-ahead that begins at `from` matches.
    fn look_ahead(&mut self, from: Place) -> Option<bool> {
        if self.progress.ahead.is_none() {
            self.ahead.copy_from(&self.here);
        }
        let place = self.progress.ahead.get_or_insert(from);
        let mut was_known = false;
        let matches = loop {
            if let Verdict::Matches(matches) = step_ahead(self.machine, self.input, place)? {
                break matches;
            }
            self.ahead
                .advance(self.machine, self.input, place.pos, self.spare);
            if let Some(known) = self.ahead.outcome(place.state, place.pos) {
                was_known = true;
                break known;
            }
        };
        let end = place.pos;
        if was_known {
            self.rely_on_memo(end);
        }
        self.progress.furthest = self.progress.furthest.max(end);
        self.progress.ahead = None;
        self.here.learn(from.state, from.pos, matches);
        Some(matches)
    }
}
