//! Checks that a rule can fill its variant's fields, and ties named groups to named fields.

use automata_core::State;
use automata_core::nfa::Step;
use automata_core::regex::{RegexNfa, Thompson, Unit, looks_around};
use lexgen_tables::MOST_GROUP_CELLS;
use proc_macro2::Span;
use regex_syntax::hir::{Hir, HirKind};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Fields, Type};

use super::groups::{collect_names, group_names, keep_groups};
use super::shape::{has_unbounded_look_ahead, is_look_around};
use super::warnings;
use crate::Flavor;
use crate::diagnostic::{Diagnostics, suggest};
use crate::parse::{Variant, WrittenRule};

pub fn is_option(ty: &Type) -> bool {
    match ty {
        Type::Group(group) => is_option(&group.elem),
        Type::Path(path) => path
            .path
            .segments
            .last()
            .is_some_and(|last| last.ident == "Option" && !last.arguments.is_none()),
        _ => false,
    }
}

/// The pattern, in which only the groups that fill fields are still named, and those fields. The
/// groups that a closer has `repeated` need no field.
pub(super) fn bind(
    pattern: Hir,
    rule: &WrittenRule,
    variant: Option<&Variant>,
    repeated: &[String],
    flavor: Flavor,
    diagnostics: &mut Diagnostics,
) -> Option<(Hir, Vec<String>)> {
    let errors = diagnostics.0.len();
    let mut groups = group_names(&pattern);
    let has_groups = !groups.is_empty();
    let has_function = rule.callback.is_some() || rule.value.is_some();
    if let Some(variant) = variant.filter(|_| !has_function)
        && let Some(name) = names_in_look_arounds(&pattern)
            .into_iter()
            .find(|name| has_field(variant, name))
    {
        let message = format!(
            "the group `{name}` is in a look-ahead or a look-behind, so it cannot fill its field"
        );
        let help = "take that text into the token, or fill the field in a callback";
        diagnostics.error(rule.text.span, message, help);
        return None;
    }
    groups.retain(|group| {
        !repeated.contains(group) || variant.is_some_and(|variant| has_field(variant, group))
    });
    let fields = match variant
        .filter(|_| !has_function)
        .map(|variant| (&variant.name, &variant.fields))
    {
        Some((name, Fields::Unnamed(fields))) if fields.unnamed.len() > 1 => {
            let help = "name the fields and fill them from named groups, or add a callback that returns the token";
            diagnostics.error(
                rule.text.span,
                format!("one match cannot fill the several fields of `{name}`"),
                help,
            );
            Vec::new()
        }
        // One named field with no group to fill it takes the whole match, as an unnamed one does.
        Some((_, fields @ Fields::Named(_))) if fields.len() > 1 || !groups.is_empty() => {
            check(&pattern, rule, fields, &groups, diagnostics)
        }
        _ => Vec::new(),
    };
    if diagnostics.0.len() > errors {
        return None;
    }
    if !has_groups {
        return Some((pattern, fields));
    }
    // logos gives the names of groups no meaning.
    groups.retain(|group| !repeated.contains(group));
    if fields.is_empty() && !groups.is_empty() && flavor == Flavor::Lexer {
        warnings::idle_groups(rule, &groups, diagnostics);
    }
    Some((keep_groups(&pattern, &fields), fields))
}

fn check(
    pattern: &Hir,
    rule: &WrittenRule,
    fields: &Fields,
    groups: &[String],
    diagnostics: &mut Diagnostics,
) -> Vec<String> {
    let span = rule.text.span;
    let names: Vec<String> = fields
        .iter()
        .flat_map(|field| &field.ident)
        .map(|name| name.unraw().to_string())
        .collect();
    for group in groups.iter().filter(|group| !names.contains(group)) {
        let help = if names.is_empty() {
            "add the field".to_owned()
        } else {
            suggest(group, &names)
        };
        diagnostics.error(
            span,
            format!("the group `{group}` has no field to fill"),
            help,
        );
    }
    for (name, field) in names
        .iter()
        .zip(fields)
        .filter(|(_, field)| !is_option(&field.ty))
    {
        if !groups.contains(name) {
            diagnostics.error(
                span,
                format!("no group fills the field `{name}`"),
                format!("add a group `(?<{name}>…)`"),
            );
        } else if !always_has(pattern, name) {
            let message = format!("the group `{name}` may take no part in a match");
            diagnostics.error(field.ty.span(), message, "make the field an `Option`");
        }
    }
    check_look_aheads(pattern, span, diagnostics);
    names
}

fn has_field(variant: &Variant, name: &str) -> bool {
    let mut names = variant.fields.iter().flat_map(|field| &field.ident);
    names.any(|field| field.unraw() == name)
}

fn names_in_look_arounds(pattern: &Hir) -> Vec<String> {
    let mut names = Vec::new();
    if pattern.properties().explicit_captures_len() > 0 {
        for part in pattern.kind().subs() {
            if is_look_around(pattern) {
                collect_names(part, &mut names);
            }
            names.extend(names_in_look_arounds(part));
        }
    }
    names
}

fn always_has(pattern: &Hir, name: &str) -> bool {
    match pattern.kind() {
        HirKind::Capture(group) if group.name.as_deref() == Some(name) => true,
        HirKind::Capture(group) if looks_around(group) => false,
        HirKind::Repetition(repeat) if repeat.min == 0 => false,
        HirKind::Alternation(choices) => choices.iter().all(|choice| always_has(choice, name)),
        kind => kind.subs().iter().any(|part| always_has(part, name)),
    }
}

/// The search for groups takes a look-ahead of unbounded length to hold, so it must be on every path.
pub(super) fn check_look_aheads(pattern: &Hir, span: Span, diagnostics: &mut Diagnostics) {
    if look_ahead_is_conditional(pattern) {
        let message = "named groups cannot be used with an unbounded look-ahead that only some alternatives have";
        diagnostics.error(span, message, "write each alternative as a rule of its own");
    }
}

fn look_ahead_is_conditional(pattern: &Hir) -> bool {
    match pattern.kind() {
        HirKind::Alternation(_) | HirKind::Repetition(_) => has_unbounded_look_ahead(pattern),
        _ if is_look_around(pattern) => false,
        kind => kind.subs().iter().any(look_ahead_is_conditional),
    }
}

/// The NFA for `rule` alone, unless it is too large to simulate.
pub fn nfa_for(rule: &super::Rule, unit: Unit) -> Option<RegexNfa> {
    let mut thompson = Thompson::new(unit, MOST_GROUP_CELLS);
    let entry = thompson.add_pattern(&rule.pattern, 0).ok()?;
    thompson.add_start(&[entry]);
    let regex = thompson.finish().ok()?;
    let states = 0..regex.nfa.state_count() as State;
    let forks = |state| {
        regex
            .nfa
            .edges(state)
            .iter()
            .filter(|edge| edge.step == Step::Empty)
            .count()
            .max(1)
    };
    let size = 1 + states.map(forks).sum::<usize>();
    (size * rule.groups.len() <= MOST_GROUP_CELLS).then_some(regex)
}
