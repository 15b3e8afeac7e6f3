//! Parts of a grammar, and its textbook machine, in which keywords are states.

use lexgen_compiler::diagnostic::{clip, suggest};
use lexgen_compiler::grammar::{Contexts, Grammar, Rule};
use lexgen_compiler::machine::{Overflow, Stages};

use crate::Outcome;
use crate::arguments::Reading;

/// The name of its variant, or `skip`.
pub fn name(rule: &Rule) -> &str {
    rule.name.as_deref().unwrap_or("skip")
}

/// The names of the rules, each once.
pub fn names(grammar: &Grammar) -> Vec<&str> {
    grammar
        .rules
        .iter()
        .map(name)
        .collect::<indexmap::IndexSet<_>>()
        .into_iter()
        .collect()
}

/// The rules with this name by themselves, in one mode.
pub fn only(grammar: &Grammar, wanted: &str) -> Grammar {
    let rules = grammar.rules.iter().filter(|rule| name(rule) == wanted);
    let rules = rules
        .map(|rule| Rule {
            modes: 1,
            contexts: u64::MAX,
            next_context: None,
            step: None,
            ..rule.clone()
        })
        .collect();
    Grammar {
        rules,
        modes: vec![String::new()],
        contexts: Contexts::ONE,
        ends: Vec::new(),
        ..*grammar
    }
}

/// The grammar as `--rule` leaves it.
pub fn chosen(grammar: &Grammar, reading: &Reading) -> Outcome<Grammar> {
    match &reading.rule {
        None => Ok(grammar.clone()),
        Some(wanted) if names(grammar).contains(&&**wanted) => Ok(only(grammar, wanted)),
        Some(wanted) => Err(format!(
            "there is no rule `{wanted}`; {}",
            clip(&suggest(wanted, &names(grammar)), 200)
        )
        .into()),
    }
}

pub fn stages(grammar: &Grammar, reading: &Reading) -> Outcome<Stages> {
    // The derive's limits did not have to hold the keywords.
    let mut grammar = grammar.clone();
    grammar.limits.dfa_states = grammar.limits.dfa_states.max(reading.limit);
    grammar.limits.nfa_states = grammar.limits.nfa_states.max(reading.limit);
    Stages::new(&grammar, &[]).map_err(|overflow| match overflow {
        Overflow::Starts => {
            "its modes, contexts and closers together need more than 64 start states".into()
        }
        Overflow::Nfa(error) => super::too_large("Thompson's construction")(error).into(),
        Overflow::Dfa(error) => super::too_large("the subset construction")(error).into(),
    })
}
