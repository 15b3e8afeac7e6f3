//! Facts about a pattern that its tree gives directly. The body of a look-ahead or look-behind is no part of its match.

use automata_core::regex::{Unit, is_lazy, look_ahead, look_behind, looks_around};
use regex_syntax::hir::{
    Capture, Class, ClassBytes, ClassBytesRange, ClassUnicode, ClassUnicodeRange, Hir, HirKind,
    Repetition,
};

pub fn is_look_around(pattern: &Hir) -> bool {
    matches!(pattern.kind(), HirKind::Capture(group) if looks_around(group))
}

/// The groups that stand for its look-behinds.
pub fn look_behinds(pattern: &Hir) -> Vec<&Capture> {
    match pattern.kind() {
        HirKind::Capture(group) if look_behind(group).is_some() => vec![group],
        _ if pattern.properties().explicit_captures_len() == 0 => Vec::new(),
        kind => kind.subs().iter().flat_map(look_behinds).collect(),
    }
}

fn is_look_ahead(pattern: &Hir) -> bool {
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
        _ if is_look_around(pattern) => 0,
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

/// Whether some of its matches are much longer than others, as names are.
pub fn varies_in_length(pattern: &Hir) -> bool {
    const MUCH: u32 = 7;
    let varies = |repeat: &Repetition| repeat.max.is_none_or(|max| max - repeat.min >= MUCH);
    matches!(pattern.kind(), HirKind::Repetition(repeat) if varies(repeat))
        || !is_look_ahead(pattern) && pattern.kind().subs().iter().any(varies_in_length)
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

/// The same matches but the empty one. `None` if the pattern has a lazy repeat, whose meaning this could change, or
/// must repeat an assertion that may be empty.
pub fn without_empty(pattern: &Hir) -> Option<Hir> {
    let choices: Vec<Hir> = match pattern.kind() {
        _ if is_lazy(pattern) => return None,
        _ if !can_be_empty(pattern) => return Some(pattern.clone()),
        _ if is_look_around(pattern) => Vec::new(),
        HirKind::Repetition(repeat) if repeat.min > 1 && has_assertion(pattern) => return None,
        HirKind::Repetition(repeat) => {
            let rest = Repetition {
                min: 0,
                max: repeat.max.map(|max| max - 1),
                ..repeat.clone()
            };
            vec![sequence(vec![
                without_empty(&repeat.sub)?,
                Hir::repetition(rest),
            ])]
        }
        HirKind::Concat(parts) => {
            let starting_at = |first: usize| {
                let before = Vec::from_iter(parts[..first].iter().map(only_empty));
                Some(sequence(
                    [
                        &before,
                        &[without_empty(&parts[first])?][..],
                        &parts[first + 1..],
                    ]
                    .concat(),
                ))
            };
            (0..parts.len()).map(starting_at).collect::<Option<_>>()?
        }
        kind => kind
            .subs()
            .iter()
            .map(without_empty)
            .collect::<Option<_>>()?,
    };
    Some(choice(choices))
}

/// The assertions under which it matches no text.
pub fn only_empty(pattern: &Hir) -> Hir {
    let parts = || Vec::from_iter(pattern.kind().subs().iter().map(only_empty));
    match pattern.kind() {
        _ if is_look_around(pattern) => pattern.clone(),
        HirKind::Empty | HirKind::Look(_) => pattern.clone(),
        HirKind::Repetition(repeat) if repeat.min == 0 => Hir::empty(),
        HirKind::Concat(_) => sequence(parts()),
        _ => choice(parts()),
    }
}

fn sequence(parts: Vec<Hir>) -> Hir {
    if parts.contains(&Hir::fail()) {
        Hir::fail()
    } else {
        Hir::concat(parts)
    }
}

fn choice(mut choices: Vec<Hir>) -> Hir {
    choices.retain(|choice| *choice != Hir::fail());
    Hir::alternation(choices)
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

/// Whether it has an anchor, a word boundary, a look-ahead or a look-behind.
pub fn has_assertion(pattern: &Hir) -> bool {
    !pattern.properties().look_set().is_empty() || has_look_around(pattern)
}

fn has_look_around(pattern: &Hir) -> bool {
    is_look_around(pattern) || pattern.kind().subs().iter().any(has_look_around)
}

/// What `pattern` matches, if that is always one character, or always one byte.
pub fn one_character(pattern: &Hir) -> Option<Class> {
    match pattern.kind() {
        HirKind::Class(class) => Some(class.clone()),
        HirKind::Literal(literal) => match (str::from_utf8(&literal.0), &literal.0[..]) {
            (Ok(text), _) => Some(Class::Unicode(class_of([text.parse().ok()?]))),
            (_, &[byte]) => Some(Class::Bytes(ClassBytes::new([ClassBytesRange::new(
                byte, byte,
            )]))),
            _ => None,
        },
        HirKind::Capture(group) if !looks_around(group) => one_character(&group.sub),
        HirKind::Alternation(choices) => {
            let mut all = one_character(&choices[0])?;
            for choice in &choices[1..] {
                all = union(all, one_character(choice)?)?;
            }
            Some(all)
        }
        _ => None,
    }
}

/// `None` if one has characters outside ASCII, and the other such bytes.
fn union(a: Class, b: Class) -> Option<Class> {
    let as_unicode = |class: &Class| match class {
        Class::Unicode(class) => Some(class.clone()),
        Class::Bytes(class) => class.to_unicode_class(),
    };
    if let (Some(mut all), Some(more)) = (as_unicode(&a), as_unicode(&b)) {
        all.union(&more);
        return Some(Class::Unicode(all));
    }
    let as_bytes = |class| match class {
        Class::Unicode(class) => class.to_byte_class(),
        Class::Bytes(class) => Some(class),
    };
    let mut all = as_bytes(a)?;
    all.union(&as_bytes(b)?);
    Some(Class::Bytes(all))
}

fn class_of(characters: impl IntoIterator<Item = char>) -> ClassUnicode {
    let only = |character| ClassUnicodeRange::new(character, character);
    ClassUnicode::new(characters.into_iter().map(only))
}

/// The characters that a match can have. A byte outside ASCII counts as every such character.
pub fn characters(pattern: &Hir) -> ClassUnicode {
    let wide = ClassUnicodeRange::new('\u{80}', char::MAX);
    match pattern.kind() {
        _ if is_look_around(pattern) => ClassUnicode::empty(),
        HirKind::Class(Class::Unicode(class)) => class.clone(),
        HirKind::Class(Class::Bytes(class)) => {
            let widen = |range: &ClassBytesRange| {
                ClassUnicodeRange::new(range.start().into(), range.end().into())
            };
            let beyond = (!class.is_ascii()).then_some(wide);
            ClassUnicode::new(class.iter().map(widen).chain(beyond))
        }
        HirKind::Literal(literal) => {
            let mut all = class_of(String::from_utf8_lossy(&literal.0).chars());
            if str::from_utf8(&literal.0).is_err() {
                all.push(wide);
            }
            all
        }
        kind => union_over(kind.subs(), characters),
    }
}

/// The [`characters`] of the groups with this name.
pub fn characters_of_group(pattern: &Hir, name: &str) -> ClassUnicode {
    match pattern.kind() {
        HirKind::Capture(group) if group.name.as_deref() == Some(name) => characters(&group.sub),
        kind => union_over(kind.subs(), |part| characters_of_group(part, name)),
    }
}

fn union_over(parts: &[Hir], class_of_part: impl Fn(&Hir) -> ClassUnicode) -> ClassUnicode {
    let mut all = ClassUnicode::empty();
    for part in parts {
        all.union(&class_of_part(part));
    }
    all
}

pub fn have_common_member(a: &ClassUnicode, b: &ClassUnicode) -> bool {
    let mut common = a.clone();
    common.intersect(b);
    !common.ranges().is_empty()
}

/// Whether some match has none but the `allowed` characters, if every assertion holds.
pub fn can_be_spelt_with(pattern: &Hir, allowed: &ClassUnicode) -> bool {
    let is_spelt = |part: &Hir| can_be_spelt_with(part, allowed);
    match pattern.kind() {
        _ if is_look_around(pattern) => true,
        HirKind::Class(_) => have_common_member(&characters(pattern), allowed),
        HirKind::Literal(literal) => {
            let text = String::from_utf8_lossy(&literal.0);
            text.chars()
                .all(|character| have_common_member(&class_of([character]), allowed))
        }
        HirKind::Repetition(repeat) if repeat.min == 0 => true,
        HirKind::Alternation(choices) => choices.iter().any(is_spelt),
        kind => kind.subs().iter().all(is_spelt),
    }
}
