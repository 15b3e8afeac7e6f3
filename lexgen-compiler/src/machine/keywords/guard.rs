//! The assertions at the two ends of a lifted keyword, as in `\bif\b`. They are asked once a lookup has found its text.

use automata_core::regex::look_ahead;
use regex_syntax::hir::{Hir, HirKind};

use crate::machine::look::Behind;
use crate::machine::{Machine, Test};

#[derive(Clone, Debug, Default)]
pub struct Guard {
    pub(super) before: Vec<Hir>,
    pub(super) after: Vec<Hir>,
}

impl Guard {
    pub fn is_empty(&self) -> bool {
        self.before.is_empty() && self.after.is_empty()
    }

    /// The indices of the tests that must hold at the keyword's start, and of those that must at its end.
    pub fn tests(&self, machine: &Machine) -> [Vec<usize>; 2] {
        let index = |assertion: &Hir| {
            let index = (0..machine.tests.len()).find(|&test| asks(machine, test, assertion));
            index.expect("a lifted rule's assertions are among the machine's tests")
        };
        [&self.before, &self.after].map(|assertions| assertions.iter().map(index).collect())
    }
}

fn asks(machine: &Machine, test: usize, assertion: &Hir) -> bool {
    match (&machine.tests[test], assertion.kind()) {
        (Test::Look(look), HirKind::Look(other)) => look == other,
        (Test::Behind(behind), HirKind::Capture(group)) => {
            Behind::of(group).as_ref() == Some(behind)
        }
        (Test::Ahead { negated, .. }, HirKind::Capture(group)) => {
            look_ahead(group) == Some(*negated) && machine.bodies[test].as_ref() == Some(&group.sub)
        }
        _ => false,
    }
}
