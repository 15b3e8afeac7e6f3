//! Reads the attributes of a variant.

use proc_macro2::Span;
use syn::spanned::Spanned;
use syn::{Attribute, Fields, Ident, Meta};

use super::arguments::{self, Value};
use super::{Condition, Declaration, Rule, rule};
use crate::Flavor;
use crate::diagnostic::Diagnostics;

pub struct Variant {
    pub name: Ident,
    pub fields: Fields,
}

/// A variant that is yielded when the input ends.
pub struct End {
    pub variant: usize,
    pub condition: Condition,
    pub span: Span,
}

/// `own` is the name of the derive's own attribute. Returns the rule of a `#[catch_all(run)]`, which must
/// come after all others.
pub(super) fn read(
    variant: &syn::Variant,
    own: &str,
    callback_words: &[&str],
    declaration: &mut Declaration,
    diagnostics: &mut Diagnostics,
) -> Option<Rule> {
    let index = declaration.variants.len();
    declaration.variants.push(Variant {
        name: variant.ident.clone(),
        fields: variant.fields.clone(),
    });
    let native = declaration.flavor == Flavor::Lexer;
    let mut stray = None;
    for attribute in &variant.attrs {
        let Some(name) = attribute.path().get_ident() else {
            continue;
        };
        match name.to_string().as_str() {
            kind @ ("token" | "regex" | "nested") if native || kind != "nested" => {
                let rule = arguments::of(attribute, diagnostics).and_then(|arguments| {
                    rule::read(
                        kind,
                        name.span(),
                        arguments,
                        Some(index),
                        callback_words,
                        diagnostics,
                    )
                });
                declaration.rules.extend(rule.map(|rule| Rule {
                    definitions: usize::MAX,
                    ..rule
                }));
            }
            "catch_all" if native => {
                stray = read_catch_all(attribute, name, declaration, diagnostics)
            }
            other if other == own => read_end(attribute, name, declaration, diagnostics),
            _ => {}
        }
    }
    stray
}

/// Reads `#[catch_all]` on the latest variant.
fn read_catch_all(
    attribute: &Attribute,
    name: &Ident,
    declaration: &mut Declaration,
    diagnostics: &mut Diagnostics,
) -> Option<Rule> {
    let index = declaration.variants.len() - 1;
    let fields = &declaration.variants[index].fields;
    let takes_runs =
        matches!(&attribute.meta, Meta::List(list) if list.tokens.to_string() == "run");
    if !takes_runs && let Err(error) = attribute.meta.require_path_only() {
        diagnostics.syntax(error, "write `#[catch_all]` or `#[catch_all(run)]`");
    } else if fields.len() > 1 {
        let message = "a catch-all variant has more than one field";
        diagnostics.error(
            fields.span(),
            message,
            "give it none, or one for the matched slice",
        );
    } else if declaration.catch_all.replace(index).is_some() {
        diagnostics.error(
            name.span(),
            "a second variant is marked `#[catch_all]`",
            "keep only one",
        );
    } else if takes_runs {
        return Some(Rule::stray(index, name.span()));
    }
    None
}

/// Reads `#[lexer(end, …)]` on the latest variant.
fn read_end(
    attribute: &Attribute,
    own: &Ident,
    declaration: &mut Declaration,
    diagnostics: &mut Diagnostics,
) {
    let arguments = arguments::of(attribute, &mut Diagnostics::default()).unwrap_or_default();
    let is_end = |argument: &&arguments::Argument| matches!(argument.named(), Some((name, Value::Flag)) if name == "end");
    let Some(end) = arguments.iter().find(is_end) else {
        return diagnostics.error(
            own.span(),
            format!("`#[{own}]` belongs on the enum, unless it is `#[{own}(end)]`"),
            "move it there; a rule's own options go inside its `#[token]` or `#[regex]`",
        );
    };
    let others = arguments.iter().filter(|argument| !is_end(argument));
    let condition = Condition::of_end(others, diagnostics);
    let variant = declaration.variants.len() - 1;
    let fields = &declaration.variants[variant].fields;
    if !fields.is_empty() {
        let message = "the token at the end of the input has no text to fill a field";
        return diagnostics.error(fields.span(), message, "remove the field");
    }
    declaration.ends.push(End {
        variant,
        condition,
        span: end.span(),
    });
}
