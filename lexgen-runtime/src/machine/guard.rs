//! The assertions at the two ends of a lifted keyword, as in `\bif\b`. They are asked once a lookup has found its text.

use super::keywords::Keywords;
use super::{Action, Input, Machine};

/// A keyword's action, and the indices of the tests that it depends on.
#[derive(Clone, Copy, Debug)]
pub struct Guard {
    /// The action, if all the tests hold.
    pub action: Action,
    /// Those at the keyword's start.
    pub before: &'static [u16],
    /// Those at its end.
    pub after: &'static [u16],
}

impl Machine {
    /// The action for a match at `span`, for which `keywords` gave `action`. `None` if more input could change it.
    #[inline(always)]
    pub(crate) fn past_guard(
        &self,
        action: Action,
        keywords: &Keywords,
        input: Input<'_>,
        span: [usize; 2],
        furthest: &mut usize,
    ) -> Option<Action> {
        let index = action.0.wrapping_sub(self.first_guard) as usize;
        if index >= self.guards.len() {
            return Some(action);
        }
        let guard = &self.guards[index];
        let holds = self.all_hold(guard.before, input, span[0], furthest)?
            && self.all_hold(guard.after, input, span[1], furthest)?;
        Some(if holds {
            guard.action
        } else {
            keywords.identifier_action
        })
    }

    /// `None` if more input could change the answer.
    #[inline]
    pub(crate) fn all_hold(
        &self,
        tests: &[u16],
        input: Input<'_>,
        pos: usize,
        furthest: &mut usize,
    ) -> Option<bool> {
        for &test in tests {
            if !self.ask(test.into(), input, pos, furthest)? {
                return Some(false);
            }
        }
        Some(true)
    }
}
