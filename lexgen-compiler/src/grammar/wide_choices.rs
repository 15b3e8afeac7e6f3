//! Turns a long choice among single characters into the class that it spells.
//!
//! Specifications write a class of letters as hundreds of alternatives. Left so, each would be a class of the
//! alphabet and a member of every subset. A short choice is left alone, so that its NFA is the textbook's.

use automata_core::regex::is_lazy;
use regex_syntax::hir::{Capture, Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use super::shape::one_character;

const MOST_SEPARATE_CHARACTERS: usize = 16;

/// A pattern with the same matches and groups. Its default priority, counted in characters, is the same too.
pub(super) fn merge(pattern: Hir) -> Hir {
    if !has_wide_choice(&pattern) {
        return pattern;
    }
    let order_matters = is_lazy(&pattern) || has_named_group(&pattern);
    rebuild(&pattern, order_matters)
}

fn has_wide_choice(pattern: &Hir) -> bool {
    is_wide(&choices(pattern)) || pattern.kind().subs().iter().any(has_wide_choice)
}

fn has_named_group(pattern: &Hir) -> bool {
    matches!(pattern.kind(), HirKind::Capture(group) if group.name.is_some())
        || pattern.kind().subs().iter().any(has_named_group)
}

fn rebuild(pattern: &Hir, order_matters: bool) -> Hir {
    let choices = choices(pattern);
    if is_wide(&choices) {
        return merge_choices(&choices, order_matters);
    }
    let subs = pattern.kind().subs().iter();
    let mut subs = Vec::from_iter(subs.map(|sub| rebuild(sub, order_matters)));
    match pattern.kind() {
        HirKind::Capture(group) => Hir::capture(Capture {
            index: group.index,
            name: group.name.clone(),
            sub: Box::new(subs.remove(0)),
        }),
        HirKind::Repetition(repeat) => Hir::repetition(repeat.with(subs.remove(0))),
        HirKind::Concat(_) => Hir::concat(subs),
        HirKind::Alternation(_) => Hir::alternation(subs),
        _ => pattern.clone(),
    }
}

/// Where the order matters, no character moves past a longer choice.
fn merge_choices(choices: &[&Hir], order_matters: bool) -> Hir {
    let mut merged = Vec::new();
    let mut ranges = Vec::new();
    for choice in choices {
        if let Some(class) = as_class(choice) {
            ranges.extend_from_slice(class.ranges());
            continue;
        }
        if order_matters {
            merged.extend(take_class(&mut ranges));
        }
        merged.push(rebuild(choice, order_matters));
    }
    merged.extend(take_class(&mut ranges));
    Hir::alternation(merged)
}

fn take_class(ranges: &mut Vec<ClassUnicodeRange>) -> Option<Hir> {
    if ranges.is_empty() {
        return None;
    }
    Some(Hir::class(Class::Unicode(ClassUnicode::new(
        ranges.drain(..),
    ))))
}

/// The alternatives of `pattern`, through the groups that definitions became.
fn choices(pattern: &Hir) -> Vec<&Hir> {
    match pattern.kind() {
        HirKind::Alternation(subs) => subs.iter().flat_map(choices).collect(),
        HirKind::Capture(group) if group.name.is_none() => choices(&group.sub),
        _ => vec![pattern],
    }
}

fn is_wide(choices: &[&Hir]) -> bool {
    choices.len() > MOST_SEPARATE_CHARACTERS
        && choices.iter().filter_map(|choice| as_class(choice)).count() > MOST_SEPARATE_CHARACTERS
}

/// The characters that `pattern` matches, if it matches nothing else.
fn as_class(pattern: &Hir) -> Option<ClassUnicode> {
    // A named group must stay, to fill its field.
    if matches!(pattern.kind(), HirKind::Capture(_)) {
        return None;
    }
    match one_character(pattern)? {
        Class::Unicode(class) => Some(class),
        Class::Bytes(class) => class.to_unicode_class(),
    }
}
