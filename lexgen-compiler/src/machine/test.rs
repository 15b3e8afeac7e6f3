//! The questions that test states ask.

use automata_core::regex::{self, RegexNfa, Unit};
use regex_syntax::hir::{Look, LookSet};

use super::look::{self, Behind, Side};

#[derive(Clone, Debug, PartialEq)]
pub enum Test {
    /// An anchor or a word boundary.
    Look(Look),
    Behind(Behind),
    /// `start` is an index among the automaton's start states.
    Ahead {
        start: usize,
        negated: bool,
    },
}

impl Test {
    /// All the tests of `regex`, in the order of their numbers.
    pub fn all(regex: &RegexNfa) -> Vec<Self> {
        let convert = |test: &regex::Test| match *test {
            regex::Test::Look(look) => Some(Test::Look(look)),
            regex::Test::Ahead { start, negated, .. } => Some(Test::Ahead { start, negated }),
            regex::Test::Behind { ref body, negated } => {
                Behind::new(body, negated).map(Test::Behind)
            }
        };
        let tests: Option<_> = regex.tests.iter().map(convert).collect();
        tests.expect("the grammar has refused a look-behind that is not of one character")
    }

    /// Whether it holds between two neighbours. `None` for a look-ahead, which they need not settle.
    pub fn holds_between(&self, sides: [Side; 2]) -> Option<bool> {
        match self {
            Test::Look(look) => Some(look::holds(*look, sides)),
            Test::Behind(behind) => Some(behind.holds(sides[0])),
            Test::Ahead { .. } => None,
        }
    }

    pub fn is_look_ahead(&self) -> bool {
        matches!(self, Test::Ahead { .. })
    }

    /// Whether it must know a neighbour outside ASCII as a whole character.
    pub fn needs_characters(&self) -> bool {
        match self {
            Test::Look(look) => LookSet::singleton(*look).contains_word_unicode(),
            Test::Behind(behind) => behind.unit == Unit::Char,
            Test::Ahead { .. } => false,
        }
    }
}
