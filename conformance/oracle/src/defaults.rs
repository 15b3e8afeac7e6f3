//! Another way to write a grammar, with defaults on the enum.

use crate::spec::{Rule, Spec};

pub(crate) struct Defaults {
    /// A bit for each mode.
    pub(crate) modes: u8,
    /// For each rule. They are as often equal as the order of writing allows.
    priorities: Vec<usize>,
}

impl Defaults {
    pub(crate) fn of(spec: &Spec) -> Self {
        let mut weakest_first = Vec::from_iter(0..spec.rules.len());
        weakest_first.sort_by_key(|&number| spec.rules[number].priority);
        let position = |number: usize| {
            (
                (!spec.rules[number].skip).then(|| spec.variant(number)),
                number,
            )
        };
        let mut priorities = vec![1; spec.rules.len()];
        for pair in weakest_first.windows(2) {
            let is_written_later = position(pair[1]) > position(pair[0]);
            priorities[pair[1]] = priorities[pair[0]] + usize::from(is_written_later);
        }
        Self {
            modes: spec.rules.first().map_or(1, |rule| rule.modes),
            priorities,
        }
    }

    /// The rule with the priority that it is written with.
    pub(crate) fn rule(&self, spec: &Spec, number: usize) -> Rule {
        let priority = Some(self.priorities[number]).filter(|&priority| priority != 1);
        Rule {
            priority,
            ..spec.rules[number].clone()
        }
    }
}
