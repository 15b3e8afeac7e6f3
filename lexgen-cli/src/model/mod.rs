//! The machines of an input, with the names to print them by.

pub mod graphs;
pub mod language;
pub mod names;
pub mod nfa;
pub mod symbols;
pub mod tokens;
pub mod trees;
pub mod words;

use automata_core::TooLarge;
use automata_core::regex::RegexNfa;
use lexgen_compiler::grammar::Grammar;
use lexgen_compiler::machine::{self, Overflow, Stages, Starts};

use crate::arguments::Reading;
use crate::error::Outcome;

/// The message for `work` that was stopped.
pub fn too_large(work: &str) -> impl Fn(TooLarge) -> String {
    move |TooLarge { limit, .. }| format!("{work} passes the limit of {limit}; --limit raises it")
}

/// The textbook's machine for a grammar, in which keywords are states.
pub fn stages(grammar: &Grammar, reading: &Reading) -> Outcome<Stages> {
    let stages = Stages::new(&with_raised_limits(grammar, reading), &[]);
    stages.map_err(|overflow| describe_overflow(grammar, overflow).into())
}

/// Only the first of the [`stages`].
fn thompson(grammar: &Grammar, reading: &Reading) -> Outcome<RegexNfa> {
    let describe = |overflow| describe_overflow(grammar, overflow);
    let starts = Starts::new(grammar).ok_or_else(|| describe(Overflow::Starts))?;
    let regex = machine::thompson(&with_raised_limits(grammar, reading), &starts, &[]);
    Ok(regex.map_err(|error| describe(Overflow::Nfa(error)))?)
}

/// The derive's limits did not have to hold the keywords.
fn with_raised_limits(grammar: &Grammar, reading: &Reading) -> Grammar {
    let mut grammar = grammar.clone();
    grammar.limits.dfa_states = grammar.limits.dfa_states.max(reading.limit);
    grammar.limits.nfa_states = grammar.limits.nfa_states.max(reading.limit);
    grammar
}

fn describe_overflow(grammar: &Grammar, overflow: Overflow) -> String {
    let (work, error) = match overflow {
        Overflow::Starts => {
            return "its modes, contexts and closers together need too many start states".into();
        }
        Overflow::Nfa(error) => ("Thompson's construction", error),
        Overflow::Dfa(error) => ("the subset construction", error),
    };
    let message = too_large(work)(error.clone());
    match error.culprit.map(|rule| &grammar.rules[rule as usize]) {
        Some(rule) => format!("{} is too large: {message}", rule.describe()),
        None => message,
    }
}
