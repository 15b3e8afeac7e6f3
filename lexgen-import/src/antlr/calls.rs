//! Replaces each call of a rule by a definition, and takes recursion out.
//!
//! A call at a rule's very end is a loop, by Arden's lemma: `A = x A | y` is `x* y`. Any other recursion is unrolled,
//! until that adds nothing or to a fixed depth. Rules that call each other are first written into the one that was called first.

use std::collections::HashMap;
use std::convert::Infallible;

use super::automaton::{Comparison, difference};
use super::grammar::Grammar;
use crate::source::Parsed;
use crate::spec::{Definition, Pattern};
use crate::{Place, Problem};

/// The longest chain of calls, and the most rules that may be written into others.
const MOST_DEPTH: usize = 100;
const MOST_INLINED: usize = 10_000;
/// Recursion is followed to this depth, or while the pattern has no more parts than this.
const UNROLLED_DEPTH: usize = 8;
const UNROLLED_PARTS: usize = 2_000;

pub(super) struct Resolver<'a> {
    grammar: &'a Grammar,
    resolved: HashMap<&'a str, (Pattern, Vec<Problem>)>,
    stack: Vec<&'a str>,
    inlined: usize,
    lazy_depth: usize,
    /// Those of the rules that have been called since this was last emptied.
    pub(super) problems: Vec<Problem>,
}

impl<'a> Resolver<'a> {
    pub(super) fn new(grammar: &'a Grammar, lazy_depth: usize) -> Self {
        Self {
            grammar,
            resolved: HashMap::new(),
            stack: Vec::new(),
            inlined: 0,
            lazy_depth,
            problems: Vec::new(),
        }
    }

    /// `pattern`, with no calls but those of the rules that are being resolved.
    pub(super) fn pattern(&mut self, pattern: &Pattern) -> Parsed<Pattern> {
        match pattern {
            Pattern::Call(name, place) => self.rule(name, place),
            _ => pattern.map_parts(&mut |part| self.pattern(part)),
        }
    }

    pub(super) fn rule(&mut self, name: &str, place: &Place) -> Parsed<Pattern> {
        let Some(rule) = self.grammar.rules.get(name) else {
            return Err(place.problem(format!("there is no lexer rule `{name}`")));
        };
        if let Some((pattern, problems)) = self.resolved.get(name).cloned() {
            self.add_problems(&problems);
            return Ok(pattern);
        }
        if self.stack.contains(&name) {
            return Ok(Pattern::Call(name.to_owned(), place.clone()));
        }
        if self.stack.len() == MOST_DEPTH || self.inlined > MOST_INLINED {
            return Err(place.problem("the rules call each other too deeply"));
        }

        let outer_problems = std::mem::replace(&mut self.problems, rule.problems.clone());
        self.stack.push(&rule.name);
        let mut choices = Vec::new();
        for alternative in &rule.alternatives {
            choices.push(self.pattern(&alternative.pattern)?);
        }
        self.stack.pop();
        let body = Pattern::choice(choices);
        let too_large = |cause| rule.place.problem(format!("`{name}` {cause}"));
        body.check_size().map_err(too_large)?;

        let comments = if rule.is_fragment {
            &rule.comments[..]
        } else {
            &[]
        };
        let define = |name: &str, pattern| Definition::new(name, &rule.place, comments, pattern);
        let pattern = match without_tail_calls(&body, name) {
            Some(looped) if calls_any(&looped) => looped,
            Some(looped) => {
                let mut definition = define(name, looped);
                definition.is_reordered = calls(&body, name);
                Pattern::name(definition)
            }
            None => self.unroll(&body, name, &rule.place),
        };
        pattern.check_size().map_err(too_large)?;
        // A token that is one text says no more by its name than by that text.
        let pattern = match pattern.fixed_text() {
            Some(text) if !rule.is_fragment => Pattern::text(&text),
            _ => pattern,
        };
        if calls_any(&pattern) {
            self.inlined += 1;
        } else {
            self.resolved
                .insert(&rule.name, (pattern.clone(), self.problems.clone()));
        }
        let own_problems = std::mem::replace(&mut self.problems, outer_problems);
        self.add_problems(&own_problems);
        Ok(pattern)
    }

    fn add_problems(&mut self, problems: &[Problem]) {
        for problem in problems {
            if !self.problems.contains(problem) {
                self.problems.push(problem.clone());
            }
        }
    }

    fn unroll(&mut self, body: &Pattern, name: &str, place: &Place) -> Pattern {
        let innermost = replace_calls(body, name, &Pattern::NOTHING);
        if calls_any(&innermost) {
            // A definition cannot hold the calls of an outer rule.
            self.add_problems(&[
                place.problem(format!("`{name}` is recursive, and is followed only once"))
            ]);
            return replace_calls(body, name, &innermost);
        }
        let most = if body.is_lazy() {
            self.lazy_depth
        } else {
            UNROLLED_DEPTH
        };
        let mut pattern = innermost;
        let mut depth = 1;
        while depth < most {
            let inner = Definition::new(&format!("{name}_{depth}"), place, &[], pattern.clone());
            let deeper = replace_calls(body, name, &Pattern::name(inner));
            // If one more level adds no text, no later one will.
            if !body.is_lazy()
                && difference(&pattern, std::slice::from_ref(&deeper)) == Comparison::Same
            {
                let mut definition = Definition::new(name, place, &[], pattern);
                definition.is_reordered = true;
                return Pattern::name(definition);
            }
            if depth > 1 && deeper.size().parts > UNROLLED_PARTS {
                break;
            }
            pattern = deeper;
            depth += 1;
        }
        let mut definition = Definition::new(name, place, &[], pattern);
        definition.recursion = Some(body.clone());
        Pattern::name(definition)
    }
}

/// Definitions have no calls, so this need not look into them.
fn has_call(pattern: &Pattern, wanted: &impl Fn(&str) -> bool) -> bool {
    matches!(pattern, Pattern::Call(name, _) if wanted(name))
        || pattern.parts().iter().any(|part| has_call(part, wanted))
}

fn calls_any(pattern: &Pattern) -> bool {
    has_call(pattern, &|_| true)
}

fn calls(pattern: &Pattern, name: &str) -> bool {
    has_call(pattern, &|called| called == name)
}

fn replace_calls(pattern: &Pattern, name: &str, replacement: &Pattern) -> Pattern {
    if matches!(pattern, Pattern::Call(called, _) if called == name) {
        return replacement.clone();
    }
    let Ok(replaced) =
        pattern.map_parts(&mut |part| Ok::<_, Infallible>(replace_calls(part, name, replacement)));
    replaced
}

/// `None` if the rule calls itself elsewhere than at its end. A loop would also change the order of a lazy rule's paths.
fn without_tail_calls(body: &Pattern, name: &str) -> Option<Pattern> {
    if !calls(body, name) {
        return Some(body.clone());
    }
    let before_call = before_tail_call(body, name).filter(|_| !body.is_lazy())?;
    let without_call = replace_calls(body, name, &Pattern::NOTHING);
    if before_call == without_call {
        return Some(before_call.repeat(1, None, false));
    }
    Some(Pattern::sequence([
        before_call.repeat(0, None, false),
        without_call,
    ]))
}

/// What `pattern` matches before it calls `name`, if nothing follows such a call.
fn before_tail_call(pattern: &Pattern, name: &str) -> Option<Pattern> {
    match pattern {
        _ if !calls(pattern, name) => Some(Pattern::NOTHING),
        Pattern::Call(..) => Some(Pattern::EMPTY),
        Pattern::Choice(parts) => {
            let choices = parts.iter().map(|part| before_tail_call(part, name));
            Some(Pattern::choice(Option::<Vec<_>>::from_iter(choices)?))
        }
        Pattern::Sequence(parts) => {
            let (last, others) = parts.split_last()?;
            if others.iter().any(|part| calls(part, name)) {
                return None;
            }
            Some(Pattern::sequence(
                others
                    .iter()
                    .cloned()
                    .chain([before_tail_call(last, name)?]),
            ))
        }
        Pattern::Repeat {
            body, max: Some(1), ..
        } => before_tail_call(body, name),
        _ => None,
    }
}
