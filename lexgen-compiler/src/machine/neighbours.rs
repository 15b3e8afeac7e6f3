//! Answers tests from the characters on either side of a position, for a plan that must know them with no text.

use automata_core::{State, Symbol};

use super::look::{Side, word_table};
use super::{Machine, Test};

/// What a character is to an assertion. `None` is a byte outside ASCII that says too little.
pub type Neighbour = Option<Side>;

/// The neighbour that `member` is. The alphabet tells apart whatever an assertion does, so it stands for its class.
pub fn neighbour(machine: &Machine, member: u32) -> Neighbour {
    let side = Side::of(machine.alphabet.unit(), member);
    let needs_characters = machine.tests.iter().any(Test::needs_characters);
    Some(side).filter(|side| !matches!(side, Side::Byte(_)) || !needs_characters)
}

/// A position before a character.
#[derive(Clone, Copy)]
pub struct Position<'a> {
    pub machine: &'a Machine,
    /// What may come before it. With none, anything may, the start of the input too.
    pub before: &'a [Neighbour],
    pub after: Neighbour,
    /// The class of the character.
    pub class: Symbol,
    /// A test whose outcome is taken as given.
    pub assumed: Option<(usize, bool)>,
}

/// A test state whose answer depends on more than a [`Position`].
pub struct Undecided(pub State);

impl Position<'_> {
    /// Where the tests from `state` on lead. `None` if nowhere.
    pub fn pass_tests(self, mut state: State) -> Result<Option<State>, Undecided> {
        if self.machine.tests.is_empty() {
            return Ok(Some(state));
        }
        while let Some((test, targets)) = self.machine.test(state) {
            match targets[usize::from(self.answer(test).ok_or(Undecided(state))?)] {
                Some(target) => state = target,
                None => return Ok(None),
            }
        }
        Ok(Some(state))
    }

    /// Each result that [`pass_tests`](Self::pass_tests) may have, whichever way the undecided tests go.
    pub fn readers(self, state: State) -> Vec<Option<State>> {
        self.readers_and_forks(state).0
    }

    /// Whether a look-ahead on the way needs more than this character.
    pub fn looks_further(self, state: State) -> bool {
        let (_, forks) = self.readers_and_forks(state);
        let mut tests = forks.into_iter().filter_map(|fork| self.machine.test(fork));
        tests.any(|(test, _)| matches!(self.machine.tests[test], Test::Ahead { .. }))
    }

    /// The second are the undecided test states.
    fn readers_and_forks(self, state: State) -> (Vec<Option<State>>, Vec<State>) {
        let mut readers = Vec::new();
        let mut forks = Vec::new();
        let mut pending = vec![Some(state)];
        while let Some(target) = pending.pop() {
            match target.map_or(Ok(None), |state| self.pass_tests(state)) {
                Ok(reader) => readers.push(reader),
                Err(Undecided(fork)) if forks.contains(&fork) => {}
                Err(Undecided(fork)) => {
                    forks.push(fork);
                    pending.extend(self.machine.test(fork).iter().flat_map(|test| test.1));
                }
            }
        }
        (readers, forks)
    }

    fn answer(self, test: usize) -> Option<bool> {
        match (&self.machine.tests[test], self.assumed) {
            (_, Some((assumed, holds))) if assumed == test => Some(holds),
            (&Test::Ahead { start, negated }, _) => {
                Some(self.look_ahead(self.machine.dfa.starts()[start])? != negated)
            }
            (test, _) => self.look(test),
        }
    }

    fn look(self, test: &Test) -> Option<bool> {
        let known = |side: Neighbour| match side {
            None if is_anchor(test) => Some(Side::Byte(0x80)),
            side => side,
        };
        let after = known(self.after)?;
        let mut answer = None;
        for &before in self.before {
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
        match dfa.next(state, self.class) {
            Some(next) => dfa.label(next).map(|_| true),
            None => Some(false),
        }
    }
}

fn is_anchor(test: &Test) -> bool {
    matches!(*test, Test::Look(look) if word_table(look).is_none())
}
