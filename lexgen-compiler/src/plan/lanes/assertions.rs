//! Answers tests from all that a lane knows: the characters on either side of its position.

use automata_core::State;

use super::symbols::{Character, Symbols};
use crate::machine::look::{Side, word_table};
use crate::machine::{Machine, Test};

/// A position between two characters. A lane is never at either end of the input.
#[derive(Clone, Copy)]
pub(super) struct Position<'a> {
    pub(super) machine: &'a Machine,
    pub(super) symbols: &'a Symbols,
    /// An index in [`Symbols::sides`], if the character before is known.
    pub(super) before: Option<usize>,
    pub(super) after: Character,
}

/// A test state whose answer depends on more than a [`Position`].
pub(super) struct Undecided(pub(super) State);

impl Position<'_> {
    /// Where the tests from `state` on lead. `None` if nowhere.
    pub(super) fn pass_tests(self, mut state: State) -> Result<Option<State>, Undecided> {
        if self.machine.tests.is_empty() {
            return Ok(Some(state));
        }
        while let Some((test, targets)) = self.machine.test(state) {
            let answer = match self.machine.tests[test] {
                Test::Look(_) | Test::Behind(_) => self.look(&self.machine.tests[test]),
                Test::Ahead { start, negated } => self
                    .look_ahead(self.machine.dfa.starts()[start])
                    .map(|matches| matches != negated),
            };
            match targets[usize::from(answer.ok_or(Undecided(state))?)] {
                Some(target) => state = target,
                None => return Ok(None),
            }
        }
        Ok(Some(state))
    }

    fn look(self, test: &Test) -> Option<bool> {
        let sides = &self.symbols.sides;
        let candidates = match self.before {
            Some(before) => &sides[before..=before],
            None => sides,
        };
        let known = |side: Option<Side>| match side {
            None if is_anchor(test) => Some(Side::Byte(0x80)),
            side => side,
        };
        let after = known(sides[self.after.side])?;
        let mut answer = None;
        for &before in candidates {
            let holds = test.holds_between([known(before)?, after])?;
            if answer.replace(holds) == Some(!holds) {
                return None;
            }
        }
        answer
    }

    /// Whether the look-ahead that begins in `start` matches, if one character settles that.
    fn look_ahead(self, start: State) -> Option<bool> {
        let dfa = &self.machine.dfa;
        let Some(state) = self.pass_tests(start).ok()? else {
            return Some(false);
        };
        if dfa.label(state).is_some() {
            return Some(true);
        }
        match dfa.next(state, self.after.class) {
            Some(next) => dfa.label(next).map(|_| true),
            None => Some(false),
        }
    }
}

fn is_anchor(test: &Test) -> bool {
    matches!(*test, Test::Look(look) if word_table(look).is_none())
}
