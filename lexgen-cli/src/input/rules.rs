//! The rules of a grammar by name, as `--rule` and `--flags` pick them.

use indexmap::IndexSet;
use lexgen_compiler::bit_set::BitSet;
use lexgen_compiler::diagnostic::{clip, printable, suggest};
use lexgen_compiler::grammar::{Contexts, Grammar, Rule};

use crate::arguments::Reading;
use crate::error::Outcome;
use crate::output::Output;

/// The name of its variant, or `skip`, or `reject`.
pub fn name(rule: &Rule) -> &str {
    match &rule.name {
        Some(name) => name,
        None if rule.rejection.is_some() && rule.unfinished.is_none() => "reject",
        None => "skip",
    }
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
        flags: grammar.flags.clone(),
        ends: Vec::new(),
        layout: None,
        catch_all: None,
        ..*grammar
    }
}

/// The grammar with these of its flags on, and the rest off. It need not have them all.
pub fn under_flags(grammar: &Grammar, on: &[impl AsRef<str>]) -> Grammar {
    let mut flags = 0;
    for (index, flag) in grammar.flags.iter().enumerate() {
        flags |= u8::from(on.iter().any(|name| name.as_ref() == flag)) << index;
    }
    grammar.under_flags(flags)
}

/// The flags that `--flags` turns on, each of which must be among the `declared` ones.
pub fn wanted_flags<'r>(declared: &[String], reading: &'r Reading) -> Outcome<Vec<&'r str>> {
    let mut wanted = Vec::from_iter(reading.flags.iter().flatten().map(String::as_str));
    wanted.retain(|name| !name.is_empty());
    let Some(unknown) = wanted
        .iter()
        .find(|&name| !declared.iter().any(|flag| flag == name))
    else {
        return Ok(wanted);
    };
    let advice = match declared {
        [] => "the grammar declares none".to_owned(),
        _ => suggest(unknown, declared),
    };
    Err(format!("there is no flag `{}`; {advice}", printable(unknown)).into())
}

/// The grammar as `--flags` sets it. Without that option, a note says that its flags are off.
pub fn flags_set(grammar: &Grammar, reading: &Reading, out: &mut Output) -> Outcome<Grammar> {
    if reading.flags.is_none() && !grammar.flags.is_empty() {
        out.note(&format!(
            "the flags are off; --flags turns on any of {}",
            grammar.flags.join(", ")
        ));
    }
    Ok(under_flags(
        grammar,
        &wanted_flags(&grammar.flags, reading)?,
    ))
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

/// The first feature of the grammar that only the direct run follows.
pub fn unfollowed(grammar: &Grammar) -> Option<&'static str> {
    if grammar.layout.is_some() {
        Some("`layout`")
    } else if grammar.rules.iter().any(|rule| rule.gathers) {
        Some("`more`")
    } else {
        grammar
            .rules
            .iter()
            .any(Rule::is_empty)
            .then_some("a rule that matches no text")
    }
}

/// An error if there is one, which `what` would not follow.
pub fn refuse_unfollowed(grammar: &Grammar, what: &str) -> Outcome {
    match unfollowed(grammar) {
        Some(feature) => Err(format!("{what} does not follow {feature}; remove that from a copy of the grammar, or choose one variant with --rule").into()),
        None => Ok(()),
    }
}
