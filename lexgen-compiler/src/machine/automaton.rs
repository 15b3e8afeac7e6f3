//! The result of this pass, and the questions that later passes ask of it.

use super::guard::Guard;
use super::lifted::Lifted;
use super::{Beginnings, Starts, Test};
use crate::grammar::{Grammar, Rule, shape};
use automata_core::regex::{Alphabet, Thompson, Unit};
use automata_core::subset::test_symbol;
use automata_core::{Dfa, Label, State, Symbol};
use regex_syntax::hir::Hir;

/// A minimal DFA. Its labels are indices into the grammar's rules.
///
/// In [`Stages`](super::Stages) each label is the rule that wins. After [`by_token`](Self::by_token) it is the first rule
/// that does the same as the winner.
#[derive(Clone, Debug)]
pub struct Machine {
    pub alphabet: Alphabet,
    pub tests: Vec<Test>,
    /// Its start states are those of the modes, then two for each `until_match`, and then those of the look-aheads.
    pub dfa: Dfa,
    pub mode_count: usize,
    /// Which of its modes stands for each situation of the grammar.
    pub modes: Starts,
    /// For each test, what it looks at if it is a look-ahead.
    pub bodies: Vec<Option<Hir>>,
    pub lifted: Lifted,
    pub beginnings: Beginnings,
    pub nfa_states: usize,
    pub subset_states: usize,
}

/// The test that `state` asks, if it is a test state, and where it goes if that fails and if it holds.
pub fn test_in(dfa: &Dfa, class_count: usize, state: State) -> Option<(usize, [Option<State>; 2])> {
    let targets = |test| {
        [false, true].map(|holds| dfa.next(state, test_symbol(class_count, test as u32, holds)))
    };
    let tests = 0..(dfa.symbol_count() - class_count) / 2;
    tests
        .map(|test| (test, targets(test)))
        .find(|(_, targets)| *targets != [None, None])
}

/// Labels each accepting state with the first rule that does the same as its own. Returns whether that
/// changed any.
pub fn label_by_token(dfa: &mut Dfa, grammar: &Grammar) -> bool {
    let representatives = grammar.representatives();
    let mut changed = false;
    for state in dfa.states() {
        let Some(rule) = dfa
            .label(state)
            .filter(|&label| label != Thompson::LOOK_AHEAD_LABEL)
        else {
            continue;
        };
        let representative = representatives[rule as usize] as Label;
        dfa.set_label(state, Some(representative));
        changed |= representative != rule;
    }
    changed
}

impl Machine {
    /// The indices of the tests that must hold at a keyword's start, and of those that must at its end.
    pub fn tests_of(&self, guard: &Guard) -> [Vec<usize>; 2] {
        guard.tests(&self.tests, &self.bodies)
    }

    /// See [`test_in`].
    pub fn test(&self, state: State) -> Option<(usize, [Option<State>; 2])> {
        test_in(&self.dfa, self.alphabet.class_count(), state)
    }

    /// The states that read a character next, whichever way the tests from those in `pending` go.
    pub fn past_tests(&self, mut pending: Vec<State>) -> Vec<State> {
        let mut is_seen = vec![false; self.dfa.state_count()];
        let mut readers = Vec::new();
        while let Some(state) = pending.pop() {
            if std::mem::replace(&mut is_seen[state as usize], true) {
                continue;
            }
            match self.test(state) {
                Some((_, targets)) => pending.extend(targets.into_iter().flatten()),
                None => readers.push(state),
            }
        }
        readers
    }

    /// Whether a test reads at most a fixed number of characters.
    pub fn is_bounded(&self, test: usize) -> bool {
        !self.bodies[test].as_ref().is_some_and(shape::is_unbounded)
    }

    /// The rule that `state` accepts.
    pub fn rule(&self, state: State) -> Option<usize> {
        self.dfa
            .label(state)
            .filter(|&label| label != Thompson::LOOK_AHEAD_LABEL)
            .map(|rule| rule as usize)
    }

    /// Where a character or byte leads.
    pub fn next(&self, state: State, value: u32) -> Option<State> {
        self.dfa.next(state, self.alphabet.class_of(value))
    }

    /// The classes that have a member outside ASCII, if the machine reads characters.
    pub fn wide_classes(&self) -> Vec<Symbol> {
        let wide = (self.alphabet.unit() == Unit::Char).then_some((0x80, Unit::Char.max()));
        self.alphabet.classes_in(wide.as_slice())
    }

    /// For each class, a member outside ASCII if it has one.
    pub(crate) fn wide_members(&self) -> Vec<Option<u32>> {
        let mut members = vec![None; self.alphabet.class_count()];
        for interval in self.alphabet.intervals() {
            let member = interval.0.max(0x80);
            members[self.alphabet.class_of(member) as usize].get_or_insert(member);
        }
        members
    }

    /// The start state of each mode.
    pub fn starts(&self) -> &[State] {
        &self.dfa.starts()[..self.mode_count]
    }

    /// Where the two parts of a rule's `until_match` start.
    pub fn closer_starts(&self, grammar: &Grammar, rule: usize) -> [State; 2] {
        let earlier = grammar.rules[..rule]
            .iter()
            .filter_map(Rule::closer_pattern);
        let first = self.mode_count + 2 * earlier.count();
        [self.dfa.starts()[first], self.dfa.starts()[first + 1]]
    }

    /// The states of the scanner, breadth first. Those of closers and look-aheads are not among them.
    pub fn states(&self) -> Vec<State> {
        self.dfa.reachable_from(self.starts())
    }
}
