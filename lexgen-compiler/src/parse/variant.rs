//! Reads the attributes of a variant.

use proc_macro2::Span;
use syn::spanned::Spanned;
use syn::{Attribute, Expr, Fields, Ident, LitStr, Meta};

use super::arguments::{self, Argument, Value, misused, set_once};
use super::{Condition, Declaration, WrittenRule, rule};
use crate::Flavor;
use crate::diagnostic::Diagnostics;

pub struct Variant {
    pub name: Ident,
    pub fields: Fields,
    pub discriminant: Option<Expr>,
    /// What a message calls its kind.
    pub description: Option<LitStr>,
    /// Its TextMate category.
    pub highlight: Option<String>,
}

/// A variant that is yielded when the input ends.
pub struct WrittenEnd {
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
) -> Option<WrittenRule> {
    let index = declaration.variants.len();
    declaration.variants.push(Variant {
        name: variant.ident.clone(),
        fields: variant.fields.clone(),
        discriminant: variant.discriminant.clone().map(|(_, value)| value),
        description: None,
        highlight: None,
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
                declaration.rules.extend(rule.map(|rule| WrittenRule {
                    definitions: usize::MAX,
                    ..rule
                }));
            }
            "catch_all" if native => {
                stray = read_catch_all(attribute, name, declaration, diagnostics)
            }
            other if other == own => read_options(attribute, name, declaration, diagnostics),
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
) -> Option<WrittenRule> {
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
        return Some(WrittenRule::stray(index, name.span()));
    }
    None
}

/// Reads `#[lexer(…)]` on the latest variant.
fn read_options(
    attribute: &Attribute,
    own: &Ident,
    declaration: &mut Declaration,
    diagnostics: &mut Diagnostics,
) {
    let arguments = arguments::of(attribute, &mut Diagnostics::default()).unwrap_or_default();
    let latest = declaration.variants.len() - 1;
    let variant = &mut declaration.variants[latest];
    let count = arguments.len();
    let mut others = Vec::new();
    for argument in arguments {
        match argument.named() {
            Some((name, value)) if name == "describe" => {
                let text = read_description(&name, value, diagnostics);
                set_once(&mut variant.description, text, &name, diagnostics);
            }
            Some((name, value)) if name == "highlight" => {
                let category = arguments::category(&name, value, diagnostics);
                set_once(&mut variant.highlight, category, &name, diagnostics);
            }
            _ => others.push(argument),
        }
    }
    if count == 0 || !others.is_empty() {
        read_end(&others, own, declaration, diagnostics);
    }
}

fn read_description(name: &Ident, value: Value, diagnostics: &mut Diagnostics) -> Option<LitStr> {
    const FORM: &str = "describe = \"identifier\"";
    let Value::Assigned(tokens) = value else {
        misused(name, &[FORM], diagnostics);
        return None;
    };
    let help = format!("write it like `{FORM}`");
    let text: LitStr = arguments::parse(tokens, name.span(), &help, diagnostics)?;
    if text.value().trim().is_empty() {
        diagnostics.error(text.span(), "the description is empty", help);
    }
    Some(text)
}

/// Checks `kinds` against the enum and its variants.
pub(super) fn check_kinds(declaration: &Declaration, diagnostics: &mut Diagnostics) {
    let Some(kinds) = &declaration.options.kinds else {
        let variants = declaration.variants.iter();
        if let Some(text) = variants.flat_map(|variant| &variant.description).next() {
            let message = "`describe` names a kind, but the enum declares no kinds";
            diagnostics.error(
                text.span(),
                message,
                "give the enum the option `kinds = Kind`",
            );
        }
        return;
    };
    if declaration.declared_kinds().is_none() {
        let message = format!("`kinds` declares a new enum, and the name `{kinds}` is taken");
        let help = format!("choose another, such as `kinds = {}Kind`", declaration.name);
        diagnostics.error(kinds.span(), message, help);
    }
}

/// Reads the `arguments` of `#[lexer(end, …)]` on the latest variant.
fn read_end(
    arguments: &[Argument],
    own: &Ident,
    declaration: &mut Declaration,
    diagnostics: &mut Diagnostics,
) {
    let is_end = |argument: &&Argument| matches!(argument.named(), Some((name, Value::Flag)) if name == "end");
    let Some(end) = arguments.iter().find(is_end) else {
        return diagnostics.error(
            own.span(),
            format!("on a variant, `#[{own}]` takes only `describe`, `highlight` and `end`"),
            "move it to the enum; a rule's own options go inside its `#[token]` or `#[regex]`",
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
    declaration.ends.push(WrittenEnd {
        variant,
        condition,
        span: end.span(),
    });
}
