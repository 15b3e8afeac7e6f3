//! Finds the leftmost, longest match of a closer that is a pattern.
//!
//! The closer is a part, the text of a group, and another part. Each part has a DFA, in which all *paths* advance
//! together. A path knows where its closer started, and of two in one state only the earlier is kept. A path begins in
//! the first part at each position. Where one of those accepts and the group's text follows, it goes on in the second
//! part after that text. So each character is read once for each state, and time is linear in what is read.
//!
//! To be sure that a match is the longest, paths may read far past it. Those that do so in vain are noted in the memo,
//! so that no later search reads that text again. The compiler refuses a first part that could.

use lexgen_tables::MOST_CLOSER_STATES;

use super::memo::{Known, Memo};
use super::tester::{Reach, Tester};
use super::text_search::{Occurrence, TextSearch, Wanted};
use crate::Span;
use crate::machine::extension::{Part, UntilMatch};
use crate::machine::{Found, Input, Machine, State, steps};

/// The paths in one part, which are all at one position.
#[derive(Clone, Debug)]
struct Paths {
    pos: usize,
    len: usize,
    /// `State::NONE` is for a path that has ended.
    states: [State; MOST_CLOSER_STATES],
    /// They count from the start of the token.
    starts: [usize; MOST_CLOSER_STATES],
}

impl Paths {
    fn at(pos: usize) -> Self {
        Self {
            pos,
            len: 0,
            states: [State::NONE; MOST_CLOSER_STATES],
            starts: [0; MOST_CLOSER_STATES],
        }
    }

    fn states(&self) -> &[State] {
        &self.states[..self.len]
    }

    fn add(&mut self, state: State, start: usize) {
        match self.states().iter().position(|&other| other == state) {
            Some(index) => self.starts[index] = self.starts[index].min(start),
            None => {
                self.states[self.len] = state;
                self.starts[self.len] = start;
                self.len += 1;
            }
        }
    }

    /// Drops the paths that have ended, that repeat another, or that start after `latest`.
    fn prune(&mut self, latest: usize) {
        for index in 0..core::mem::take(&mut self.len) {
            if self.states[index] != State::NONE && self.starts[index] <= latest {
                self.add(self.states[index], self.starts[index]);
            }
        }
    }

    /// Takes each path past its tests. On `None`, it can be called again with more input.
    fn pass_tests(&mut self, tester: &mut Tester<'_>) -> Option<()> {
        for state in &mut self.states[..self.len] {
            while *state != State::NONE
                && let row = tester.machine.row(*state)
                && let Some(test) = row.test()
            {
                *state = row
                    .after_test(tester.holds(test, self.pos)?)
                    .unwrap_or(State::NONE);
            }
        }
        self.prune(usize::MAX);
        Some(())
    }

    /// The earliest start of a path that accepts.
    fn earliest_match(&self, machine: &Machine) -> Option<usize> {
        let accepts = |&index: &usize| machine.row(self.states[index]).action().is_some();
        (0..self.len)
            .filter(accepts)
            .map(|index| self.starts[index])
            .min()
    }

    fn can_go_on(&self, machine: &Machine) -> bool {
        self.states()
            .iter()
            .any(|&state| machine.row(state).has_edges())
    }

    /// Moves each path over one character. It does nothing and gives `None` at the end of the input so far.
    fn read(&mut self, machine: &Machine, bytes: &[u8]) -> Option<()> {
        let (class, width) = machine.read(bytes, self.pos)?;
        steps::add(1 + self.len);
        for state in &mut self.states[..self.len] {
            *state = machine.row(*state).next(class).unwrap_or(State::NONE);
        }
        self.pos += width;
        self.prune(usize::MAX);
        Some(())
    }
}

#[derive(Clone, Debug)]
struct CloserProgress {
    closer: &'static UntilMatch,
    token_start: usize,
    before: Paths,
    /// Whether no more paths can come from the first part.
    is_before_done: bool,
    repeat: TextSearch,
    /// It is never behind `before`.
    after: Paths,
    /// The best match so far. It counts from the start of the token.
    best: Option<Span>,
}

impl CloserProgress {
    fn new(machine: &Machine, closer: &'static UntilMatch, bytes: &[u8], opener: Found) -> Self {
        let group = closer.group(machine, bytes, opener);
        let group = group.start - opener.start..group.end - opener.start;
        let wanted = Wanted {
            parts: &[Part::Group(0)],
            groups: [group, 0..0, 0..0, 0..0],
            folding: closer.folding,
        };
        Self {
            closer,
            token_start: opener.start,
            before: Paths::at(opener.end),
            is_before_done: false,
            repeat: TextSearch::new(&bytes[opener.start..], wanted, opener.end - opener.start),
            after: Paths::at(opener.end),
            best: None,
        }
    }
}

/// What is generic is compiled in every user's build, so it is kept small.
#[derive(Clone, Debug)]
pub(crate) struct PatternSearch<M> {
    progress: CloserProgress,
    reach: Reach,
    known_here: M,
    known_ahead: M,
    /// What is known if no better match comes.
    known_after_best: M,
}

impl<M: Memo> PatternSearch<M> {
    pub(super) fn new(
        machine: &Machine,
        closer: &'static UntilMatch,
        bytes: &[u8],
        opener: Found,
        mut memo: M,
    ) -> Self {
        // After a short step back, the search soon comes to what is known.
        Known(memo.as_mut()).forget_if_after(opener.end + Machine::SHORT);
        Self {
            progress: CloserProgress::new(machine, closer, bytes, opener),
            reach: Reach::new(opener.end),
            known_here: memo,
            known_ahead: memo,
            known_after_best: memo,
        }
    }

    /// Where the closer ends. `None` if it has not come, or if more input could change it.
    pub(super) fn run(
        &mut self,
        machine: &Machine,
        input: Input<'_>,
        memo: &mut M,
    ) -> Option<usize> {
        let mut spare = M::EMPTY;
        let mut searcher = Searcher {
            progress: &mut self.progress,
            tester: Tester {
                machine,
                input,
                reach: &mut self.reach,
                here: Known(self.known_here.as_mut()),
                ahead: Known(self.known_ahead.as_mut()),
                spare: spare.as_mut(),
            },
            after_best: Known(self.known_after_best.as_mut()),
        };
        searcher.run(Known(memo.as_mut()))
    }

    /// The last position whose character can have decided the match.
    pub(super) fn furthest(&self) -> usize {
        let CloserProgress {
            token_start,
            repeat,
            after,
            ..
        } = &self.progress;
        let Reach {
            furthest,
            relied_until,
            ..
        } = self.reach;
        after
            .pos
            .max(token_start + repeat.furthest)
            .max(furthest)
            .max(relied_until)
    }

    /// Follows a stream's buffer when it drops its first `dropped` bytes.
    #[cfg(feature = "alloc")]
    pub(super) fn shift(&mut self, dropped: usize) {
        self.progress.token_start -= dropped;
        self.progress.before.pos -= dropped;
        self.progress.after.pos -= dropped;
        self.reach.shift(dropped);
        for known in [
            &mut self.known_here,
            &mut self.known_ahead,
            &mut self.known_after_best,
        ] {
            Known(known.as_mut()).shift(dropped);
        }
    }
}

/// Each of its methods gives `None` if it needs more input. The search can then be run again from its top.
struct Searcher<'a> {
    progress: &'a mut CloserProgress,
    tester: Tester<'a>,
    after_best: Known<'a>,
}

impl Searcher<'_> {
    fn run(&mut self, mut memo: Known<'_>) -> Option<usize> {
        while !self.progress.is_before_done {
            self.step_before()?;
        }
        self.note_match(false)?;
        while self.progress.after.can_go_on(self.tester.machine) && self.read_after().is_some() {
            self.note_match(false)?;
        }
        if self.tester.input.partial && self.progress.after.can_go_on(self.tester.machine) {
            return None;
        }
        let end = self.progress.token_start + self.progress.best.as_ref()?.end;
        memo.copy_from(&self.after_best);
        let furthest = self.progress.after.pos.max(self.tester.reach.furthest);
        if furthest - end > Machine::SHORT {
            memo.require_until(furthest);
        }
        Some(end)
    }

    /// Takes the first part over one character.
    fn step_before(&mut self) -> Option<()> {
        let Tester { machine, input, .. } = self.tester;
        let CloserProgress {
            closer,
            token_start,
            ..
        } = *self.progress;
        self.move_after_to(self.progress.before.pos)?;
        if let CloserProgress {
            before,
            after: Paths { len: 0, .. },
            best: None,
            ..
        } = self.progress
            && before.len == 0
        {
            before.pos = machine.next_opening(closer.skip, input.bytes, before.pos);
        }
        let pos = self.progress.before.pos;
        self.move_after_to(pos)?;

        let CloserProgress {
            before,
            best,
            repeat,
            ..
        } = self.progress;
        before.prune(best.as_ref().map_or(usize::MAX, |best| best.start));
        if best.is_none() {
            before.add(closer.before, pos - token_start);
        }
        before.pass_tests(&mut self.tester)?;
        if let Some(start) = before.earliest_match(machine) {
            match repeat.occurrence_at(&input.bytes[token_start..], pos - token_start) {
                Occurrence::EndsAt(end) => {
                    self.move_after_to(token_start + end)?;
                    self.progress.after.add(closer.after, start);
                    self.note_match(true)?;
                }
                Occurrence::Absent => {}
                // What is left of the input is too short for the group's text, here and further on.
                Occurrence::TooShort => return self.end_before(),
            }
        }

        let CloserProgress { before, best, .. } = self.progress;
        if best.is_some() && !before.can_go_on(machine) {
            self.progress.is_before_done = true;
        } else if before.read(machine, input.bytes).is_none() {
            return self.end_before();
        }
        Some(())
    }

    /// To be called when the first part has met the end of the input so far.
    fn end_before(&mut self) -> Option<()> {
        self.progress.is_before_done = !self.tester.input.partial;
        self.progress.is_before_done.then_some(())
    }

    /// Takes the second part as far as `target`, if it is behind.
    fn move_after_to(&mut self, target: usize) -> Option<()> {
        self.note_match(false)?;
        while self.progress.after.len > 0 && self.progress.after.pos < target {
            self.read_after()?;
            self.note_match(false)?;
        }
        self.progress.after.pos = self.progress.after.pos.max(target);
        self.tester.advance(self.progress.after.pos);
        Some(())
    }

    fn read_after(&mut self) -> Option<()> {
        let after = &mut self.progress.after;
        after.read(self.tester.machine, self.tester.input.bytes)?;
        self.tester.advance(after.pos);
        for state in &mut after.states[..after.len] {
            if self.tester.is_hopeless(*state, after.pos) {
                *state = State::NONE;
            }
        }
        Some(())
    }

    /// Takes the second part past its tests, and keeps its match there if that is the best.
    fn note_match(&mut self, has_new_path: bool) -> Option<()> {
        let CloserProgress {
            after,
            best,
            token_start,
            ..
        } = self.progress;
        after.pass_tests(&mut self.tester)?;
        after.prune(best.as_ref().map_or(usize::MAX, |best| best.start));
        let start = after.earliest_match(self.tester.machine);
        if let Some(start) = start {
            *best = Some(start..after.pos - *token_start);
            after.prune(start);
        }
        if start.is_some() || has_new_path && best.is_some() {
            self.after_best.copy_from(&self.tester.here);
            for &state in after.states() {
                self.after_best.learn(state, after.pos, false);
            }
        }
        Some(())
    }
}
