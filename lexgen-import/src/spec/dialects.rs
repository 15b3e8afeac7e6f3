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
    pub holds_at_first: bool,
    pub applies_at_first: bool,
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
        let flags = names::distinct(wanted.collect());
        self.flags = first_values.keys().cloned().zip(flags).collect();
        for rule in &mut self.rules {
            let Some(dialect) = &mut rule.dialect else {
                continue;
            };
            // If the first value is not known, the rules of one condition may have guessed differently.
            let condition = &dialect.condition.clone();
            dialect.applies_at_first ^= dialect.holds_at_first != first_values[condition];
            let value = !first_values[condition];
            let message = format!(
                "{} depends on a dialect: set the flag `{}` if `{condition}` is {value}",
                rule.label, self.flags[condition]
            );
            rule.problems
                .retain(|problem| !problem.message.contains(&**condition));
            rule.add_problem(message);
        }
    }
}
