//! Facts about a pattern that its tree gives directly. A look-ahead's body is no part of its match.

use automata_core::regex::{Unit, is_lazy, look_ahead};
use regex_syntax::hir::{Capture, Hir, HirKind, Repetition};

pub fn is_look_ahead(pattern: &Hir) -> bool {
    matches!(pattern.kind(), HirKind::Capture(group) if look_ahead(group).is_some())
}

pub fn has_look_ahead(pattern: &Hir) -> bool {
    is_look_ahead(pattern) || pattern.kind().subs().iter().any(has_look_ahead)
}

/// logos's formula: two for each class of the shortest match, and for each `unit` of its literals.
pub fn default_priority(pattern: &Hir, unit: Unit) -> usize {
    let priorities = pattern
        .kind()
        .subs()
        .iter()
        .map(|part| default_priority(part, unit));
    match pattern.kind() {
        _ if is_look_ahead(pattern) => 0,
        HirKind::Literal(literal) => match std::str::from_utf8(&literal.0) {
            Ok(text) if unit == Unit::Char => 2 * text.chars().count(),
            _ => 2 * literal.0.len(),
        },
        HirKind::Class(_) => 2,
        HirKind::Repetition(repeat) => {
            default_priority(&repeat.sub, unit).saturating_mul(repeat.min as usize)
        }
        HirKind::Alternation(_) => priorities.min().unwrap_or(0),
        _ => priorities.fold(0, usize::saturating_add),
    }
}

pub fn can_be_empty(pattern: &Hir) -> bool {
    default_priority(pattern, Unit::Char) == 0
}

/// Whether its matches have no greatest length.
pub fn is_unbounded(pattern: &Hir) -> bool {
    matches!(pattern.kind(), HirKind::Repetition(repeat) if repeat.max.is_none())
        || !is_look_ahead(pattern) && pattern.kind().subs().iter().any(is_unbounded)
}

pub fn has_unbounded_look_ahead(pattern: &Hir) -> bool {
    match pattern.kind() {
        HirKind::Capture(group) if is_look_ahead(pattern) => is_unbounded(&group.sub),
        kind => kind.subs().iter().any(has_unbounded_look_ahead),
    }
}

pub fn has_look_ahead_in_look_ahead(pattern: &Hir) -> bool {
    match pattern.kind() {
        HirKind::Capture(group) if is_look_ahead(pattern) => has_look_ahead(&group.sub),
        kind => kind.subs().iter().any(has_look_ahead_in_look_ahead),
    }
}

/// Whether nothing follows any look-ahead of unbounded length. Time is linear only then.
pub fn looks_far_only_at_end(pattern: &Hir) -> bool {
    match pattern.kind() {
        _ if is_look_ahead(pattern) => true,
        HirKind::Repetition(repeat) if repeat.max != Some(1) => !has_unbounded_look_ahead(pattern),
        HirKind::Concat(parts) => {
            !parts.iter().rev().skip(1).any(has_unbounded_look_ahead)
                && parts.last().is_none_or(looks_far_only_at_end)
        }
        kind => kind.subs().iter().all(looks_far_only_at_end),
    }
}

/// The same matches but the empty one. `None` if there are no others, or the pattern has an assertion
/// or lazy repeat, whose meaning this could change.
pub fn without_empty(pattern: &Hir) -> Option<Hir> {
    if is_lazy(pattern) || has_look_ahead(pattern) || !pattern.properties().look_set().is_empty() {
        return None;
    }
    let choices: Vec<Hir> = match pattern.kind() {
        _ if !can_be_empty(pattern) => return Some(pattern.clone()),
        HirKind::Repetition(repeat) => {
            let rest = Repetition {
                min: 0,
                max: repeat.max.map(|max| max - 1),
                ..repeat.clone()
            };
            vec![Hir::concat(vec![
                without_empty(&repeat.sub)?,
                Hir::repetition(rest),
            ])]
        }
        HirKind::Concat(parts) => {
            let starting_at = |first: usize| {
                Some(Hir::concat(
                    [&[without_empty(&parts[first])?], &parts[first + 1..]].concat(),
                ))
            };
            (0..parts.len()).filter_map(starting_at).collect()
        }
        kind => kind.subs().iter().filter_map(without_empty).collect(),
    };
    (!choices.is_empty()).then(|| Hir::alternation(choices))
}

/// Rebuilds `pattern`, with each group replaced by what `replace` makes of it.
pub fn map_groups(pattern: &Hir, replace: &impl Fn(Capture) -> Hir) -> Hir {
    let map_all = |parts: &[Hir]| parts.iter().map(|part| map_groups(part, replace)).collect();
    match pattern.kind() {
        _ if pattern.properties().explicit_captures_len() == 0 => pattern.clone(),
        HirKind::Capture(group) => replace(Capture {
            index: group.index,
            name: group.name.clone(),
            sub: Box::new(map_groups(&group.sub, replace)),
        }),
        HirKind::Repetition(repeat) => {
            Hir::repetition(repeat.with(map_groups(&repeat.sub, replace)))
        }
        HirKind::Concat(parts) => Hir::concat(map_all(parts)),
        HirKind::Alternation(choices) => Hir::alternation(map_all(choices)),
        _ => pattern.clone(),
    }
}

/// Whether it has an anchor, a word boundary or a look-ahead.
pub fn has_assertion(pattern: &Hir) -> bool {
    !pattern.properties().look_set().is_empty() || has_look_ahead(pattern)
}
