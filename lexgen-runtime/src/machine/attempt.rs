//! The parts of an attempt for which generated code calls on the machine's tables.
//!
//! Those that end an attempt take a state function's arguments first, so that a call is one jump.

use super::look_ahead::{self, StateAt};
use super::scanner::Scanned;
use super::{Action, Ends, Input, Machine, State, Test, steps};

impl Machine {
    /// The last match, when the scanner is stuck at `pos` in a state that does not accept.
    #[cold]
    #[inline(never)]
    pub fn fall_back(bytes: &[u8], pos: usize, ends: &mut Ends, machine: &Self) -> Scanned {
        ends.furthest = pos.max(ends.furthest);
        steps::add(pos - ends.start);
        let may_have_passed_keyword = machine.longest_passed_keyword > 0 && pos > ends.start;
        if ends.last == State::UNKNOWN || may_have_passed_keyword {
            return Scanned::WALK;
        }
        if ends.last == State::NONE {
            return Scanned {
                end: pos,
                action: Action::NO_MATCH,
            };
        }
        if pos - ends.end > Self::SHORT {
            return Scanned {
                end: ends.end,
                action: Action::OVERRAN,
            };
        }
        // At the end of the input, it depends on whether more may follow.
        if pos == bytes.len() {
            return Scanned::WALK;
        }
        machine.accept(ends.last, bytes, ends.end, ends)
    }

    /// Goes on from a state that has no code. A letter that may be a keyword's is left to the table walk.
    #[inline(never)]
    pub fn go_on(
        bytes: &[u8],
        mut pos: usize,
        ends: &mut Ends,
        machine: &Self,
        mut state: State,
    ) -> Scanned {
        loop {
            let row = machine.row(state);
            if let Some(test) = row.test() {
                let Some(holds) = machine.test(test.into(), bytes, pos, ends) else {
                    return Scanned::WALK;
                };
                match row.after_test(holds) {
                    Some(next) => state = next,
                    None => return Self::fall_back(bytes, pos, ends, machine),
                }
                continue;
            }
            if !machine.folding_keywords.is_empty() && bytes.get(pos) >= Some(&0x80) {
                return Scanned::WALK;
            }
            let accepts = row.action().is_some();
            let character = machine.read(bytes, pos);
            let Some((next, width)) =
                character.and_then(|(class, width)| Some((row.next(class)?, width)))
            else {
                if accepts {
                    return machine.accept(state, bytes, pos, ends);
                }
                return Self::fall_back(bytes, pos, ends, machine);
            };
            if accepts {
                ends.remember(state, pos);
            }
            state = next;
            pos += width;
        }
    }

    /// The match that ends at `end` in an accepting `state`.
    #[inline]
    pub(crate) fn accept(
        &self,
        state: State,
        bytes: &[u8],
        end: usize,
        ends: &mut Ends,
    ) -> Scanned {
        let (input, span) = (ends.input(bytes), [ends.start, end]);
        match self.action_for(state, input, span, ends.mode, &mut ends.furthest) {
            Some(action) => Scanned { end, action },
            None => Scanned::WALK,
        }
    }

    /// The match that ends at `end`, looked up in a table of keywords.
    #[inline(always)]
    pub fn look_up(&self, table: usize, bytes: &[u8], end: usize, ends: &mut Ends) -> Scanned {
        let keywords = &self.keywords[table];
        let action = keywords.find(bytes, ends.start, end, ends.mode);
        let (input, span) = (ends.input(bytes), [ends.start, end]);
        match self.past_guard(action, keywords, input, span, &mut ends.furthest) {
            Some(action) => Scanned { end, action },
            None => Scanned::WALK,
        }
    }

    /// Whether a test holds at `pos`, or `None` if the table walk must decide.
    #[inline(always)]
    pub fn test(&self, test: usize, bytes: &[u8], pos: usize, ends: &mut Ends) -> Option<bool> {
        self.ask(test, ends.input(bytes), pos, &mut ends.furthest)
    }

    /// Whether a test holds at `pos`, if a short look at the input so far settles that.
    #[inline(always)]
    pub(crate) fn ask(
        &self,
        test: usize,
        input: Input<'_>,
        pos: usize,
        furthest: &mut usize,
    ) -> Option<bool> {
        match self.tests[test] {
            Test::Look(look) => look.holds(self, input, pos),
            Test::Ahead { start, negated, .. } => {
                let mut place = StateAt { state: start, pos };
                let matches = look_ahead::matches_nearby(self, input, &mut place)?;
                *furthest = place.pos.max(*furthest);
                Some(matches != negated)
            }
        }
    }
}
