//! Gives each dialect a flag. All flags start off, so that is the dialect with which the source starts.

use indexmap::IndexMap;

use super::{Spec, names};

/// As many as the derive takes.
const MOST_FLAGS: usize = 8;

/// A condition under which a rule applies, or does not.
#[derive(Clone, PartialEq)]
pub struct Dialect {
    /// As the source spells it.
    pub condition: String,
    /// It is a guess if the source gives no first value.
    pub holds_at_first: bool,
    /// The condition's value under which the rule applies.
    pub applies_if: bool,
}

#[derive(Clone)]
pub struct Flag {
    pub name: String,
    /// The condition's value under which the flag is on.
    pub is_on_if: bool,
}

impl Spec {
    /// Declares the flags if there are few, and says at each of their rules when to set them.
    pub fn declare_flags(&mut self) {
        let dialects = self.rules.iter().filter_map(|rule| rule.dialect.as_ref());
        let first_values: IndexMap<_, _> = dialects
            .map(|own| (own.condition.clone(), own.holds_at_first))
            .collect();
        if first_values.len() > MOST_FLAGS {
            return;
        }
        let wanted = first_values.iter().map(|(condition, &holds)| {
            let words = condition.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_");
            names::camel_case(&format!("{}_{words}", if holds { "not" } else { "with" }))
        });
        let names = names::distinct(wanted.collect());
        for ((condition, holds), name) in first_values.into_iter().zip(names) {
            let is_on_if = !holds;
            self.flags.insert(condition, Flag { name, is_on_if });
        }
        for rule in &mut self.rules {
            let Some(Dialect { condition, .. }) = &rule.dialect else {
                continue;
            };
            let Flag { name, is_on_if } = &self.flags[condition];
            let message = format!(
                "{} depends on a dialect: set the flag `{name}` if `{condition}` is {is_on_if}",
                rule.label
            );
            rule.problems
                .retain(|problem| !problem.message.contains(condition));
            rule.add_problem(message);
        }
    }
}
