//! The assertions at the two ends of a lifted keyword, as in `\bif\b`. They are asked once a lookup has found its text.

use automata_core::regex::look_ahead;
use regex_syntax::hir::{Hir, HirKind};

use super::Test;
use super::look::Behind;

#[derive(Clone, Debug, Default)]
pub struct Guard {
    pub(super) before: Vec<Hir>,
    pub(super) after: Vec<Hir>,
}

impl Guard {
    pub fn is_empty(&self) -> bool {
        self.before.is_empty() && self.after.is_empty()
    }

    pub(super) fn tests(&self, tests: &[Test], bodies: &[Option<Hir>]) -> [Vec<usize>; 2] {
        let index = |assertion: &Hir| {
            let index = tests
                .iter()
                .zip(bodies)
                .position(|(test, body)| asks(test, body.as_ref(), assertion));
            index.expect("a lifted rule's assertions are among the machine's tests")
        };
        [&self.before, &self.after].map(|assertions| assertions.iter().map(index).collect())
    }
}

fn asks(test: &Test, body: Option<&Hir>, assertion: &Hir) -> bool {
    match (test, assertion.kind()) {
        (Test::Look(look), HirKind::Look(other)) => look == other,
        (Test::Behind(behind), HirKind::Capture(group)) => {
            Behind::of(group).as_ref() == Some(behind)
        }
        (Test::Ahead { negated, .. }, HirKind::Capture(group)) => {
            look_ahead(group) == Some(*negated) && body == Some(&group.sub)
        }
        _ => false,
    }
}
