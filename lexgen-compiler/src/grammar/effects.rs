//! Finds the rules whose matches do the same thing. No input can tell those apart by its tokens, so they
//! share their states in the minimal DFA, and their code.

use automata_core::Interner;

use super::{Extension, Rule};
use crate::parse::{self, Declaration};

/// Sets each rule's [`effect`](Rule::effect).
pub(super) fn assign(declaration: &Declaration, rules: &mut [Rule]) {
    let mut descriptions = Interner::new();
    let mut first_origins = Vec::new();
    for rule in rules {
        let Some(description) = describe(rule, &declaration.rules[rule.origin]) else {
            continue;
        };
        let (number, is_new) =
            descriptions.intern(&Vec::from_iter(description.bytes().map(u32::from)));
        if is_new {
            first_origins.push(rule.origin);
        }
        rule.effect = first_origins[number as usize];
    }
}

/// All that decides what becomes of a match. `None` if the rule is like no other.
fn describe(rule: &Rule, written: &parse::WrittenRule) -> Option<String> {
    if written.is_plain_skip() {
        return Some(String::new());
    }
    // Where the groups are depends on the pattern. A closer that is a pattern has states of its own.
    if !rule.groups.is_empty() || rule.opener().is_some() || rule.closer_pattern().is_some() {
        return None;
    }
    let extension = match &rule.extension {
        Some(Extension::Until(until)) => format!("{:?} {:?}", until.closer, until.folding),
        other => format!("{other:?}"),
    };
    let callback = match (&written.callback, &written.value) {
        (Some(callback), _) if callback.only_slices() => "slice".to_owned(),
        (Some(callback), _) => callback.path()?,
        (None, Some(function)) => format!("value = {}", function.path()?),
        (None, None) => String::new(),
    };
    let left_open = rule.extension.as_ref().and(rule.unterminated.as_ref());
    let errors = (
        &rule.rejection,
        rule.unfinished.is_some(),
        left_open,
        rule.gathers,
    );
    Some(format!(
        "{:?} {:?} {errors:?} {extension} {callback}",
        written.variant, rule.mode_move
    ))
}
