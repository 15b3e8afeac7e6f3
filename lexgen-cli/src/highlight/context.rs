//! Approximates `after` and `not_after` by a look-behind for the end of the previous token on the same line.

use lexgen_compiler::grammar::{Grammar, Rule};
use regex_syntax::hir::ClassUnicode;

use super::class;
use super::regex::Regex;
use super::spelling::{End, characters_at, words};

/// What may lie between two tokens. A look-behind must have a bound.
const GAP: &str = r"[ \t]{0,4}";

pub fn is_unconditional(grammar: &Grammar, rule: usize) -> bool {
    (0..grammar.contexts.count).all(|context| grammar.rules[rule].contexts.contains(context))
}

/// Whether `other` competes wherever `rule` does.
pub fn is_sure_rival(grammar: &Grammar, rule: usize, other: usize) -> bool {
    let [own, others] = [rule, other].map(|rule| &grammar.rules[rule].contexts);
    (0..grammar.contexts.count).all(|context| !own.contains(context) || others.contains(context))
}

/// What must hold before a match of `rule`. At the start of a line, it is as at the start of the input.
pub fn condition(grammar: &Grammar, rule: usize) -> Regex {
    if is_unconditional(grammar, rule) {
        return Regex::EMPTY;
    }
    let contexts = &grammar.rules[rule].contexts;
    let is_usual = contexts.contains(0);
    let tokens = grammar
        .rules
        .iter()
        .filter(|rule| rule.variant.is_some() && rule.rejection.is_none());
    let (changing, others): (Vec<&Rule>, _) = tokens
        .filter(|rule| rule.next_context.is_some())
        .partition(|rule| {
            rule.next_context
                .is_some_and(|next| contexts.contains(next.into()) != is_usual)
        });
    let is_changed = just_after(&changing, &others, GAP);
    if is_usual {
        is_changed.negated()
    } else {
        is_changed
    }
}

/// It holds after a `gap` that follows what seems to be a token of `rules`, and not one of `others`.
pub fn just_after(rules: &[&Rule], others: &[&Rule], gap: &str) -> Regex {
    let mut own = Vec::new();
    let mut last = ClassUnicode::empty();
    for rule in rules {
        match words(&rule.pattern).filter(|_| rule.extension.is_none()) {
            Some(words) => own.extend(words),
            None => last.union(&last_characters(rule)),
        }
    }
    last.difference(&class::of(" \t\r\n"));
    let seems_own = |word: &String| {
        let end = class::of(&String::from_iter(word.chars().last()));
        !own.contains(word)
            && (class::is_within(&end, &last) || own.iter().any(|own| word.ends_with(own)))
    };
    let mut exceptions = others
        .iter()
        .filter_map(|rule| words(&rule.pattern))
        .collect::<Vec<_>>()
        .concat();
    exceptions.retain(seems_own);
    let behind = |words: &[String], last: Option<Regex>| {
        let endings = Regex::choice(
            words
                .iter()
                .filter(|word| !word.is_empty())
                .map(|word| whole(word))
                .chain(last),
        );
        if endings == Regex::NEVER {
            endings
        } else {
            Regex::Verbatim(format!("(?<=(?:{endings}){gap})"))
        }
    };
    let last = (!last.ranges().is_empty()).then_some(Regex::Class(last));
    Regex::sequence([behind(&own, last), behind(&exceptions, None).negated()])
}

fn last_characters(rule: &Rule) -> ClassUnicode {
    let closer = rule.until().map(|until| until.without_groups());
    characters_at(closer.as_ref().unwrap_or(&rule.pattern), End::Last)
}

fn whole(word: &str) -> Regex {
    let boundary = word
        .starts_with(char::is_alphanumeric)
        .then(|| Regex::verbatim(r"\b"));
    Regex::sequence(boundary.into_iter().chain([Regex::text(word)]))
}
