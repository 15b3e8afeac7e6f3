//! The rules of a grammar by name, as `--rule` picks them.

use indexmap::IndexSet;
use lexgen_compiler::bit_set::BitSet;
use lexgen_compiler::diagnostic::{clip, suggest};
use lexgen_compiler::grammar::{Contexts, Grammar, Rule};

use crate::arguments::Reading;
use crate::error::Outcome;

/// The name of its variant, or `skip`.
pub fn name(rule: &Rule) -> &str {
    rule.name.as_deref().unwrap_or("skip")
}

/// The names of the rules, each once, with those that only skip last.
pub fn names(grammar: &Grammar) -> Vec<&str> {
    let mut rules = Vec::from_iter(&grammar.rules);
    rules.sort_by_key(|rule| rule.skips);
    let names: IndexSet<&str> = rules.into_iter().map(name).collect();
    names.into_iter().collect()
}

/// The rules with this name by themselves, in one mode.
pub fn only(grammar: &Grammar, wanted: &str) -> Grammar {
    let rules = grammar.rules.iter().filter(|rule| name(rule) == wanted);
    let rules = rules
        .map(|rule| Rule {
            modes: BitSet::below(1),
            contexts: BitSet::below(1),
            next_context: None,
            mode_move: None,
            ..rule.clone()
        })
        .collect();
    Grammar {
        rules,
        modes: vec![String::new()],
        contexts: Contexts::ONE,
        ends: Vec::new(),
        catch_all: None,
        ..*grammar
    }
}

/// The grammar as `--rule` leaves it.
pub fn chosen(grammar: &Grammar, reading: &Reading) -> Outcome<Grammar> {
    let Some(wanted) = &reading.rule else {
        return Ok(grammar.clone());
    };
    let names = names(grammar);
    if !names.contains(&wanted.as_str()) {
        let advice = clip(&suggest(wanted, &names), 200);
        return Err(format!("there is no rule `{wanted}`; {advice}").into());
    }
    Ok(only(grammar, wanted))
}
