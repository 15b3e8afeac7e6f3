//! Checks a rule's `value`, and warns where a field that `FromStr` fills plainly needs one.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange, Hir, HirKind};
use syn::ext::IdentExt;
use syn::{GenericArgument, PathArguments, Type};

use super::{is_option, shape};
use crate::diagnostic::Diagnostics;
use crate::parse::{Variant, WrittenRule};

const INTEGERS: [&str; 12] = [
    "u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize",
];

/// In `pattern`, only the groups that fill fields are named.
pub(super) fn check(
    rule: &WrittenRule,
    variant: Option<&Variant>,
    pattern: &Hir,
    diagnostics: &mut Diagnostics,
) {
    if let Some(function) = &rule.value {
        if let Some((message, help)) = misuse(rule, variant) {
            diagnostics.error(function.span, message, help);
        }
        return;
    }
    let Some(variant) = variant.filter(|_| rule.callback.is_none()) else {
        return;
    };
    for field in &variant.fields {
        let group = field.ident.as_ref().map(|name| name.unraw().to_string());
        let group = group.and_then(|name| find_group(pattern, &name));
        let Some(text) = group.or((!rule.is_extended()).then_some(pattern)) else {
            continue;
        };
        let is_filled = group.is_some() || variant.fields.len() == 1;
        let ty = type_name(&field.ty)
            .filter(|_| is_filled)
            .unwrap_or_default();
        // The rule may have a `value` that could not be read.
        if let Some((problem, function)) = obstacle(&ty, text)
            && !diagnostics.has_errors()
        {
            let message = format!("{problem}, which `FromStr` cannot parse as `{ty}`");
            let help = match group {
                Some(_) => format!("make the field text, and give that to `{function}`"),
                None => format!("give the rule `value = {function}`"),
            };
            diagnostics.warning(rule.text.span, message, help);
        }
    }
}

/// What is wrong with the rule's having a `value`, and the fix.
fn misuse(rule: &WrittenRule, variant: Option<&Variant>) -> Option<(String, &'static str)> {
    let Some(Variant { name, fields, .. }) = variant else {
        let message = "this rule yields no token, so `value` has no field to fill";
        return Some((message.to_owned(), "remove `value`"));
    };
    match fields.len() {
        _ if rule.callback.is_some() => Some((
            "the rule has both a callback and a `value`".to_owned(),
            "keep `value` if the function needs only the matched text, and otherwise the callback",
        )),
        0 => Some((
            format!("`{name}` has no field for `value` to fill"),
            "give the variant one field, or remove `value`",
        )),
        1 => None,
        _ => Some((
            format!("`value` fills one field, but `{name}` has several"),
            "make them one tuple or struct, or fill them from named groups",
        )),
    }
}

/// What the matches have that the primitive `ty` cannot be parsed from, and a function that can.
fn obstacle(ty: &str, pattern: &Hir) -> Option<(&'static str, String)> {
    let characters = shape::characters(pattern);
    let has = |wanted: &str| shape::have_common_member(&characters, &class(wanted));
    let has_only = |allowed: &str| {
        let mut others = characters.clone();
        others.difference(&class(allowed));
        others.ranges().is_empty()
    };
    let needs_more_than = |allowed: &str| !shape::can_be_spelt_with(pattern, &class(allowed));
    let decode = |function: &str| format!("lexgen::decode::{function}");
    let by_hand = || "|text| …".to_owned();

    const DECIMAL: &str = "0123456789+-";
    const HEXADECIMAL: &str = "0123456789abcdefABCDEF";
    const INTEGER: &str = "0123456789+-_abcdefABCDEFxXoO";
    const FLOAT: &str = "0123456789+-_.eE";
    if INTEGERS.contains(&ty) {
        if has_only(HEXADECIMAL) && has("acdfACDF") && has("9") {
            let function = format!("|text| {ty}::from_str_radix(text, 16)");
            return Some(("this matches hexadecimal digits", function));
        }
        if has_only(INTEGER) && has("0") && has("xXoObB") {
            return Some(("this matches a prefix such as `0x`", decode("integer")));
        }
        if has_only(INTEGER) && has("1") && has("_") {
            return Some(("this matches `_`", decode("integer")));
        }
        if needs_more_than(DECIMAL) {
            return Some(("each match has more than a sign and digits", by_hand()));
        }
    } else if ty == "f32" || ty == "f64" {
        if has_only(FLOAT) && has("1") && has("_") {
            return Some(("this matches `_`", decode("float")));
        }
        if needs_more_than("0123456789+-.eEinfatyINFATY") {
            return Some(("each match has more than a number", by_hand()));
        }
    } else if ty == "char" && fewest_characters(pattern) > 1 {
        let function = if has("'\"") {
            decode("character")
        } else {
            by_hand()
        };
        return Some(("each match has several characters", function));
    } else if ty == "bool" && needs_more_than("truefals") {
        return Some((
            "this matches other words than `true` and `false`",
            by_hand(),
        ));
    }
    None
}

fn class(characters: &str) -> ClassUnicode {
    ClassUnicode::new(
        characters
            .chars()
            .map(|one| ClassUnicodeRange::new(one, one)),
    )
}

/// No match has fewer characters.
fn fewest_characters(pattern: &Hir) -> usize {
    let of_parts = pattern.kind().subs().iter().map(fewest_characters);
    match pattern.kind() {
        _ if shape::is_look_around(pattern) => 0,
        HirKind::Literal(literal) => {
            str::from_utf8(&literal.0).map_or(0, |text| text.chars().count())
        }
        HirKind::Class(_) => usize::from(pattern.properties().is_utf8()),
        HirKind::Repetition(repeat) => of_parts.sum::<usize>().saturating_mul(repeat.min as usize),
        HirKind::Alternation(_) => of_parts.min().unwrap_or(0),
        _ => of_parts.fold(0, usize::saturating_add),
    }
}

fn find_group<'a>(pattern: &'a Hir, name: &str) -> Option<&'a Hir> {
    match pattern.kind() {
        HirKind::Capture(group) if group.name.as_deref() == Some(name) => Some(&group.sub),
        kind => kind.subs().iter().find_map(|part| find_group(part, name)),
    }
}

/// The last name in the type's path, inside any `Option`.
fn type_name(ty: &Type) -> Option<String> {
    let last = match ty {
        Type::Group(group) => return type_name(&group.elem),
        Type::Path(path) => path.path.segments.last()?,
        _ => return None,
    };
    if is_option(ty)
        && let PathArguments::AngleBracketed(list) = &last.arguments
        && let Some(GenericArgument::Type(inner)) = list.args.first()
    {
        return type_name(inner);
    }
    Some(last.ident.to_string())
}
