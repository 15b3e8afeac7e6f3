//! Finds a derived enum in a Rust file, and compiles it as the derive would.
//!
//! The file is only split into tokens, so it need not compile, and the enum may be inside a module, a
//! function or a macro's arguments. Every `cfg` counts as true.

use lexgen_compiler::diagnostic::{Level, suggest};
use lexgen_compiler::{Built, Compilation, Flavor, compile};
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use syn::punctuated::Punctuated;
use syn::{Attribute, Data, DeriveInput, Meta, Token};

use super::text::Source;
use crate::Outcome;
use crate::arguments::Reading;
use crate::output::Output;
use crate::render::snippets;

const MOST_NESTING: usize = 500;

pub struct Derived {
    pub source: Source,
    pub compilation: Compilation,
}

/// An enum with the attributes before it.
struct Found {
    name: String,
    flavor: Flavor,
    tokens: TokenStream,
}

impl Derived {
    pub fn new(mut source: Source, reading: &Reading) -> Outcome<Self> {
        // As rustc does, so that a literal with a line break means the same.
        source.text = source.text.replace("\r\n", "\n");
        if !source.text.contains('\n') {
            source.text = source.text.replace('\r', "\n");
        }
        let at = |span: Span, cause: &str| {
            format!(
                "{}:{}:{}: {cause}",
                source.name,
                span.start().line,
                span.start().column + 1
            )
        };
        let unlexable =
            "this is not Rust: a bracket or quote has no partner, or a character has no meaning";
        let tokens: TokenStream = source
            .text
            .trim_end_matches('\u{1A}')
            .parse()
            .map_err(|error: proc_macro2::LexError| at(error.span(), unlexable))?;
        let mut found = Vec::new();
        search(tokens, 0, &mut found).map_err(|span| {
            at(
                span,
                &format!("brackets nest past the limit of {MOST_NESTING}"),
            )
        })?;

        let Found { flavor, tokens, .. } =
            choose(found, reading).map_err(|cause| format!("{} {cause}", source.name))?;
        let mut item: DeriveInput =
            syn::parse2(tokens).map_err(|error| at(error.span(), &error.to_string()))?;
        unwrap_conditions(&mut item.attrs);
        if let Data::Enum(data) = &mut item.data {
            data.variants
                .iter_mut()
                .for_each(|variant| unwrap_conditions(&mut variant.attrs));
        }
        Ok(Self {
            compilation: compile(&item, flavor),
            source,
        })
    }

    /// The machine, or else the errors, which are shown.
    pub fn built(&self, out: &mut Output) -> Outcome<&Built> {
        self.compilation.built.as_ref().ok_or_else(|| {
            let errors = self
                .compilation
                .diagnostics
                .0
                .iter()
                .filter(|diagnostic| diagnostic.level == Level::Error);
            errors.for_each(|error| out.aside(&snippets::render(&self.source, error)));
            format!("the grammar in {} has errors", self.source.name).into()
        })
    }
}

fn choose(mut found: Vec<Found>, reading: &Reading) -> Result<Found, String> {
    let names: Vec<String> = found.iter().map(|found| found.name.clone()).collect();
    found.retain(|found| {
        reading
            .enum_name
            .as_ref()
            .is_none_or(|wanted| *wanted == found.name)
    });
    match (found.len(), &reading.enum_name) {
        (1, _) => Ok(found.remove(0)),
        _ if names.is_empty() => Err("has no enum that derives `Lexer` or `Logos`".to_owned()),
        (0, Some(wanted)) => Err(format!(
            "has no lexer `{wanted}`; {}",
            suggest(wanted, &names)
        )),
        (_, Some(wanted)) => Err(format!(
            "has several lexers called `{wanted}`; copy the one you want to a file of its own"
        )),
        (_, None) => Err(format!(
            "has several lexers (`{}`); pick one with --enum",
            names.join("`, `")
        )),
    }
}

/// The error is where the nesting passes its limit.
fn search(tokens: TokenStream, depth: usize, found: &mut Vec<Found>) -> Result<(), Span> {
    let trees = Vec::from_iter(tokens);
    let is_group = |tree: &TokenTree, delimiter| matches!(tree, TokenTree::Group(group) if group.delimiter() == delimiter);
    let mut first_attribute = None;
    for (index, tree) in trees.iter().enumerate() {
        match (tree, first_attribute) {
            (TokenTree::Group(group), _) if depth == MOST_NESTING => return Err(group.span()),
            (TokenTree::Group(group), _) => search(group.stream(), depth + 1, found)?,
            (TokenTree::Punct(hash), _) if hash.as_char() == '#' => {
                let is_outer = trees
                    .get(index + 1)
                    .is_some_and(|next| is_group(next, Delimiter::Bracket));
                first_attribute = first_attribute.or(Some(index)).filter(|_| is_outer);
            }
            (TokenTree::Ident(word), _) if word == "pub" => {}
            (TokenTree::Ident(word), Some(first))
                if word == "enum" || word == "struct" || word == "union" =>
            {
                let ends = |tree: &TokenTree| {
                    is_group(tree, Delimiter::Brace)
                        || matches!(tree, TokenTree::Punct(p) if p.as_char() == ';')
                };
                let end = trees[index..]
                    .iter()
                    .position(ends)
                    .map_or(trees.len(), |length| index + length + 1);
                let name = trees
                    .get(index + 1)
                    .map(ToString::to_string)
                    .unwrap_or_default();
                let flavor = derived_flavor(trees[first..index].iter().cloned().collect(), false);
                found.extend(flavor.map(|flavor| Found {
                    name,
                    flavor,
                    tokens: trees[first..end].iter().cloned().collect(),
                }));
                first_attribute = None;
            }
            _ => first_attribute = None,
        }
    }
    Ok(())
}

fn derived_flavor(tokens: TokenStream, in_derive: bool) -> Option<Flavor> {
    let mut previous: Option<Ident> = None;
    tokens
        .into_iter()
        .find_map(|tree| match (tree, previous.take()) {
            (TokenTree::Ident(name), _) if in_derive && name == "Lexer" => Some(Flavor::Lexer),
            (TokenTree::Ident(name), _) if in_derive && name == "Logos" => Some(Flavor::Logos),
            (TokenTree::Ident(name), _) => previous.replace(name).and(None),
            (TokenTree::Group(group), before) => {
                derived_flavor(group.stream(), before.is_some_and(|name| name == "derive"))
            }
            _ => None,
        })
}

/// Replaces each `cfg_attr` with the attributes inside it.
fn unwrap_conditions(attributes: &mut Vec<Attribute>) {
    for attribute in std::mem::take(attributes) {
        match attribute.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated) {
            Ok(inside) if attribute.path().is_ident("cfg_attr") => {
                attributes.extend(inside.into_iter().skip(1).map(|meta| Attribute {
                    meta,
                    ..attribute.clone()
                }));
            }
            _ => attributes.push(attribute),
        }
    }
}
