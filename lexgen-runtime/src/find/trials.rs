//! The fast way to the closer of an `until_match`: try it at each place where it may begin, and take the first match.
//!
//! That could read the same text many times. So the trials have a budget of steps, which grows with the token. If they
//! pass it, or meet the end of a partial input, they give up, and [the search](super::until_match) begins afresh.

use super::text_search::read;
use crate::Span;
use crate::machine::extension::UntilMatch;
use crate::machine::look_ahead::{StateAt, Verdict, step_ahead};
use crate::machine::{Found, Input, Machine, State, Test, steps};

/// What each byte of the token adds to the budget.
const STEPS_A_BYTE: usize = 4;

/// The budget is spent, or the input ends too soon to tell.
struct GaveUp;

pub(super) struct Trials<'a> {
    machine: &'a Machine,
    input: Input<'a>,
    budget: usize,
    spent: usize,
    /// The last position whose character has been looked at.
    pub(super) furthest: usize,
}

impl<'a> Trials<'a> {
    #[inline]
    pub(super) fn new(machine: &'a Machine, input: Input<'a>) -> Self {
        Self {
            machine,
            input,
            budget: 0,
            spent: 0,
            furthest: 0,
        }
    }

    /// Where the closer ends. If this were inline, every user's build would compile it.
    pub(super) fn run(&mut self, closer: &UntilMatch, opener: Found) -> Option<usize> {
        if !closer.has_trials {
            return None;
        }
        let bytes = self.input.bytes;
        let group = closer.group(self.machine, bytes, opener);
        let mut pos = opener.end;
        loop {
            pos = self.machine.next_opening(closer.skip, bytes, pos);
            self.budget = Machine::SHORT + STEPS_A_BYTE * (pos - opener.start);
            if let Some(end) = self.longest_from(closer, &group, pos).ok()? {
                return Some(end);
            }
            let (_, width) = self.machine.read(bytes, pos)?;
            pos += width;
        }
    }

    /// The end of the longest closer that begins at `start`, if one does.
    #[inline]
    fn longest_from(
        &mut self,
        closer: &UntilMatch,
        group: &Span,
        start: usize,
    ) -> Result<Option<usize>, GaveUp> {
        let mut longest = None;
        self.walk(closer.before, start, |trials, pos| {
            let Some(pos) = trials.repeat_from(closer, group, pos)? else {
                return Ok(());
            };
            trials.walk(closer.after, pos, |_, end| {
                longest = longest.max(Some(end));
                Ok(())
            })
        })?;
        Ok(longest)
    }

    /// Follows one part of the closer until it ends, and reports each position at which it accepts.
    #[inline]
    fn walk(
        &mut self,
        start: State,
        mut pos: usize,
        mut on_accept: impl FnMut(&mut Self, usize) -> Result<(), GaveUp>,
    ) -> Result<(), GaveUp> {
        let mut next = Some(start);
        while let Some(state) = next {
            self.spend(pos)?;
            let row = self.machine.row(state);
            if let Some(test) = row.test() {
                next = row.after_test(self.holds(test, pos)?);
                continue;
            }
            if row.action().is_some() {
                on_accept(self, pos)?;
            }
            if !row.has_edges() {
                break;
            }
            let Some((class, width)) = self.machine.read(self.input.bytes, pos) else {
                return (!self.input.partial).then_some(()).ok_or(GaveUp);
            };
            next = row.next(class);
            pos += width;
        }
        Ok(())
    }

    /// Where the text of `group` ends, if it is repeated at `pos`.
    #[inline]
    fn repeat_from(
        &mut self,
        closer: &UntilMatch,
        group: &Span,
        mut pos: usize,
    ) -> Result<Option<usize>, GaveUp> {
        let bytes = self.input.bytes;
        let mut own = group.start;
        while own < group.end {
            self.spend(pos)?;
            let (wanted, own_width) = read(&bytes[own..], closer.folding).ok_or(GaveUp)?;
            let (found, width) = read(&bytes[pos..], closer.folding).ok_or(GaveUp)?;
            if found != wanted {
                return Ok(None);
            }
            own += own_width;
            pos += width;
        }
        Ok(Some(pos))
    }

    fn holds(&mut self, test: u16, pos: usize) -> Result<bool, GaveUp> {
        match self.machine.tests[usize::from(test)] {
            Test::Look(look) => look.holds(self.machine, self.input, pos).ok_or(GaveUp),
            Test::Ahead { start, negated, .. } => {
                let mut place = StateAt { state: start, pos };
                loop {
                    self.spend(place.pos)?;
                    let verdict = step_ahead(self.machine, self.input, &mut place).ok_or(GaveUp)?;
                    if let Verdict::Matches(matches) = verdict {
                        return Ok(matches != negated);
                    }
                }
            }
        }
    }

    /// Pays for a step that looks at the character at `pos`.
    #[inline]
    fn spend(&mut self, pos: usize) -> Result<(), GaveUp> {
        steps::add(1);
        self.furthest = self.furthest.max(pos);
        self.spent += 1;
        (self.spent <= self.budget).then_some(()).ok_or(GaveUp)
    }
}
