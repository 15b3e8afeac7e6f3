//! Finds the outcomes of look-arounds that follow from those of others at the same position.
//!
//! The subset construction would ask them all, and so make a state for each combination of outcomes. Few of those can
//! happen: once `(?<=a)` holds, `(?<=b)` does not. So the combinations that some text has are listed, for look-behinds
//! and for look-aheads. To list too many is always right.

use std::cell::OnceCell;

use automata_core::regex::{RegexNfa, Thompson, Unit};
use automata_core::{Interner, Label, Symbol, subset};
use regex_syntax::hir::{Dot, Hir, Repetition};

use super::Test;
use super::look::Side;
use crate::grammar::shape;

/// Look-aheads whose automata together pass this are taken to be unrelated.
const MOST_STATES: usize = 2000;

/// Each way in which some tests can come out together, as those of them that hold.
type Combinations = Vec<Vec<u32>>;

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Behind,
    Ahead,
}

pub(super) struct Implications<'a> {
    regex: &'a RegexNfa,
    tests: &'a [Test],
    /// For each test, unless it is an assertion or has one inside.
    directions: Vec<Option<Direction>>,
    /// For each direction. Few grammars ask two at one position, so they are listed only then.
    combinations: [OnceCell<Option<Combinations>>; 2],
}

impl<'a> Implications<'a> {
    pub(super) fn new(regex: &'a RegexNfa, tests: &'a [Test]) -> Self {
        let direction = |(number, test): (usize, &Test)| match (test, regex.body_of(number)) {
            (Test::Behind(_), _) => Some(Direction::Behind),
            (_, Some(body)) if !shape::has_assertion(body) => Some(Direction::Ahead),
            _ => None,
        };
        Self {
            regex,
            tests,
            directions: tests.iter().enumerate().map(direction).collect(),
            combinations: Default::default(),
        }
    }

    /// See [`subset::Implied`].
    pub(super) fn outcome(&self, test: u32, so_far: &[Symbol]) -> Option<bool> {
        let direction = self.directions[test as usize]?;
        let mut related = Vec::new();
        for other in self.tests_of(direction) {
            for holds in [false, true] {
                let symbol = subset::test_symbol(self.regex.nfa.symbol_count(), other, holds);
                if so_far.contains(&symbol) {
                    related.push((other, holds));
                }
            }
        }
        if related.is_empty() {
            return None;
        }
        let combinations = self.combinations[direction as usize].get_or_init(|| match direction {
            Direction::Behind => Some(self.behind()),
            Direction::Ahead => self.ahead(),
        });
        let fits = |holding: &&Vec<u32>| {
            let mut related = related.iter();
            related.all(|(other, holds)| holding.contains(other) == *holds)
        };
        let possible = combinations.as_ref()?.iter().filter(fits);
        let mut outcomes = possible.map(|holding| holding.contains(&test));
        let first = outcomes.next()?;
        outcomes.all(|other| other == first).then_some(first)
    }

    fn tests_of(&self, direction: Direction) -> impl Iterator<Item = u32> {
        let all = 0..self.tests.len() as u32;
        all.filter(move |&test| self.directions[test as usize] == Some(direction))
    }

    /// A look-behind changes its answer only at an end of one of its ranges.
    fn behind(&self) -> Combinations {
        let mut sides = vec![Side::Edge];
        sides.extend((0..=u8::MAX).map(Side::Byte));
        let mut characters = vec![0, 0x80];
        for test in self.tests {
            if let Test::Behind(behind) = test {
                for &(low, high) in &behind.members {
                    characters.extend([low, high + 1]);
                }
            }
        }
        // The character after the surrogates.
        characters.push(0xE000);
        let sees_last_bytes = |test: &Test| match test {
            Test::Behind(behind) if behind.unit == Unit::Byte => {
                behind.members.iter().any(|range| range.1 >= 0x80)
            }
            _ => false,
        };
        // Such a look-behind sees only a character's last byte, and 64 characters in a row end in each.
        let spread = if self.tests.iter().any(sees_last_bytes) {
            64
        } else {
            1
        };
        for first in characters {
            sides.extend(
                (first..first + spread)
                    .filter_map(char::from_u32)
                    .map(Side::Char),
            );
        }
        distinct(sides.into_iter().map(|before| {
            let holds = |&test: &u32| self.tests[test as usize].holds_between([before; 2]);
            let tests = self.tests_of(Direction::Behind);
            tests.filter(|test| holds(test) == Some(true)).collect()
        }))
    }

    /// Each body is followed by any text, so a state of their joint DFA accepts all the bodies that have matched.
    fn ahead(&self) -> Option<Combinations> {
        let unit = self.regex.alphabet.unit();
        let mut patterns = Vec::new();
        for test in self.tests_of(Direction::Ahead) {
            let body = self.regex.body_of(test as usize)?.clone();
            patterns.push((test, Hir::concat(vec![body, any_text(unit)])));
        }
        let mut thompson = Thompson::new(unit, MOST_STATES);
        let mut entries = Vec::new();
        for (test, pattern) in &patterns {
            entries.push(thompson.add_pattern(pattern, *test as Label).ok()?);
        }
        thompson.add_start(&entries);
        let nfa = thompson.finish().ok()?.nfa;
        let subsets = subset::determinize(&nfa, MOST_STATES).ok()?;
        let states = subsets.dfa().states();
        // The DFA has no state for the empty subset.
        let all_members = states.map(|state| subsets.members(state)).chain([&[][..]]);
        Some(distinct(all_members.map(|members| {
            let holds = |&test: &u32| {
                let is_negated =
                    matches!(self.tests[test as usize], Test::Ahead { negated: true, .. });
                members
                    .iter()
                    .any(|&member| nfa.label(member) == Some(test))
                    != is_negated
            };
            self.tests_of(Direction::Ahead).filter(holds).collect()
        })))
    }
}

fn any_text(unit: Unit) -> Hir {
    let any = match unit {
        Unit::Char => Dot::AnyChar,
        Unit::Byte => Dot::AnyByte,
    };
    Hir::repetition(Repetition {
        min: 0,
        max: None,
        greedy: true,
        sub: Box::new(Hir::dot(any)),
    })
}

fn distinct(all: impl Iterator<Item = Vec<u32>>) -> Combinations {
    let mut seen = Interner::new();
    all.filter(|holding| seen.intern(holding).1).collect()
}
