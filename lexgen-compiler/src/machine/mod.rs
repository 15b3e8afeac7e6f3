//! The third pass: from a [`Grammar`] to its minimal DFA, with keywords lifted out and rules checked
//! against each other.

mod automaton;
mod conflicts;
mod for_lanes;
mod guard;
mod implied;
pub mod keywords;
mod lifted;
mod lifting;
pub mod look;
pub mod neighbours;
#[cfg(feature = "run")]
pub mod run;
mod stages;
mod starts;
mod test;
mod unfinished;
pub mod witness;

use automata_core::State;
pub use automaton::{Machine, label_by_token, test_in};
pub(crate) use for_lanes::for_lanes;
use lexgen_tables::MOST_CLOSER_STATES;
use lifting::lift_and_minimize;
use stages::MOST_NUMBERS;
pub use stages::{Overflow, Stages, thompson};
pub use starts::Starts;
pub use test::Test;
pub use unfinished::Beginnings;

use crate::diagnostic::Diagnostics;
use crate::grammar::Grammar;

/// The machine for `grammar`, unless it is too large.
pub fn build(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Option<Machine> {
    let too_many = |most: usize, what: &str, diagnostics: &mut Diagnostics| {
        let message = format!("this grammar has more than {most} {what}");
        diagnostics.error(
            grammar.span,
            message,
            "split it, and `morph` between its parts",
        );
        None
    };
    // A rule that can be left open takes one more action, for the error.
    let with_closers = grammar.rules.iter().filter(|rule| rule.has_closer());
    if grammar.rules.len() + with_closers.count() > MOST_NUMBERS / 2 {
        return too_many(MOST_NUMBERS / 2, "rules", diagnostics);
    }
    let stages = lift_and_minimize(grammar)
        .map_err(|overflow| overflow.report(grammar, diagnostics))
        .ok()?;
    conflicts::report(grammar, &stages, diagnostics);
    let mut machine = stages.machine.by_token(grammar);
    if let Some(lifted) = keywords::without_those_that_begin_errors(&machine)
        && let Ok(stages) = Stages::new(grammar, &lifted)
    {
        machine.beginnings = stages.machine.beginnings;
    }
    check_closers(grammar, &machine, diagnostics);
    let sizes = [&machine.dfa, &machine.beginnings.dfa]
        .map(|dfa| dfa.state_count().max(dfa.symbol_count()));
    if sizes.iter().any(|&size| size > MOST_NUMBERS) {
        return too_many(MOST_NUMBERS, "states or classes", diagnostics);
    }
    Some(machine)
}

fn check_closers(grammar: &Grammar, machine: &Machine, diagnostics: &mut Diagnostics) {
    for (number, rule) in grammar.rules.iter().enumerate() {
        let is_large =
            |start: State| machine.dfa.reachable_from(&[start]).len() > MOST_CLOSER_STATES;
        if rule.closer_pattern().is_some()
            && machine
                .closer_starts(grammar, number)
                .into_iter()
                .any(is_large)
        {
            let message = format!(
                "the closer of {} has more than {MOST_CLOSER_STATES} states",
                rule.describe()
            );
            let help =
                "use smaller repeat counts, or match the closer by a rule in a mode of its own";
            diagnostics.error(rule.span, message, help);
        }
    }
}
