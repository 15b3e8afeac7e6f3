//! The first pass: reads an enum's attributes into a [`Declaration`]. Patterns are still text.

mod arguments;
mod callback;
mod limits;
mod options;
mod rule;

pub use arguments::Text;
pub use callback::Callback;
pub use limits::Limits;
pub use options::{Definition, Options};
pub use rule::{Case, Matcher, Move, Rule};
use syn::spanned::Spanned;
use syn::{Data, DeriveInput, Fields, Generics, Ident, Visibility};

use crate::Flavor;
use crate::diagnostic::Diagnostics;

/// An enum as its author wrote it.
pub struct Declaration {
    pub flavor: Flavor,
    pub name: Ident,
    pub visibility: Visibility,
    pub generics: Generics,
    pub options: Options,
    pub variants: Vec<Variant>,
    /// The skips, then the rules of the variants.
    pub rules: Vec<Rule>,
    pub catch_all: Option<usize>,
}

pub struct Variant {
    pub name: Ident,
    pub fields: Fields,
}

/// Reads `item`, leaving out what is malformed.
pub fn declaration(
    item: &DeriveInput,
    flavor: Flavor,
    diagnostics: &mut Diagnostics,
) -> Declaration {
    let mut declaration = Declaration {
        flavor,
        name: item.ident.clone(),
        visibility: item.vis.clone(),
        generics: item.generics.clone(),
        options: Options::default(),
        variants: Vec::new(),
        rules: Vec::new(),
        catch_all: None,
    };
    let own = if flavor == Flavor::Logos {
        "logos"
    } else {
        "lexer"
    };
    let callback_words = callback_words(item, flavor);
    for attribute in &item.attrs {
        match attribute.path().get_ident() {
            Some(name) if name == own => {
                options::read(attribute, callback_words, &mut declaration, diagnostics)
            }
            Some(name) if name == "token" || name == "regex" => diagnostics.error(
                name.span(),
                format!("`#[{name}]` belongs on a variant"),
                format!("move it to one, or drop the text with `#[{own}(skip \"…\")]`"),
            ),
            _ => {}
        }
    }
    options::check_generics(&declaration, diagnostics);

    let keyword = match &item.data {
        Data::Enum(data) => {
            for variant in &data.variants {
                read_variant(variant, own, callback_words, &mut declaration, diagnostics);
            }
            return declaration;
        }
        Data::Struct(data) => data.struct_token.span,
        Data::Union(data) => data.union_token.span,
    };
    let message = format!("`{flavor:?}` can only be derived for an enum");
    diagnostics.error(
        keyword,
        message,
        "declare an enum with one variant for each kind of token",
    );
    declaration
}

/// The options of ours that logos takes for the name of a callback. An enum with modes was not written for
/// logos, so there `pop` is the option.
fn callback_words(item: &DeriveInput, flavor: Flavor) -> &'static [&'static str] {
    if flavor == Flavor::Lexer {
        return &[];
    }
    for attribute in item
        .attrs
        .iter()
        .filter(|attribute| attribute.path().is_ident("logos"))
    {
        for argument in arguments::of(attribute, &mut Diagnostics::default()).unwrap_or_default() {
            if argument.named().is_some_and(|(name, _)| name == "modes") {
                return &[];
            }
        }
    }
    &["pop", "allow_greedy"]
}

fn read_variant(
    variant: &syn::Variant,
    own: &str,
    callback_words: &[&str],
    declaration: &mut Declaration,
    diagnostics: &mut Diagnostics,
) {
    let index = declaration.variants.len();
    declaration.variants.push(Variant {
        name: variant.ident.clone(),
        fields: variant.fields.clone(),
    });
    let native = declaration.flavor == Flavor::Lexer;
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
                if let Err(error) = attribute.meta.require_path_only() {
                    diagnostics.syntax(error, "write just `#[catch_all]`");
                } else if variant.fields.len() > 1 {
                    let message = "a catch-all variant has more than one field";
                    diagnostics.error(
                        variant.fields.span(),
                        message,
                        "give it none, or one for the matched slice",
                    );
                } else if declaration.catch_all.replace(index).is_some() {
                    diagnostics.error(
                        name.span(),
                        "a second variant is marked `#[catch_all]`",
                        "keep only one",
                    );
                }
            }
            other if other == own => diagnostics.error(
                name.span(),
                format!("`#[{own}]` belongs on the enum"),
                "move it there; a rule's own options go inside its `#[token]` or `#[regex]`",
            ),
            _ => {}
        }
    }
}
