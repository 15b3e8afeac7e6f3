//! Finds a derived enum in a Rust file, and compiles it as the derive would.
//!
//! The file is only split into tokens, so it need not compile, and the enum may be inside a module, a
//! function or a macro's arguments. Every `cfg` counts as true.

use std::fmt;

use lexgen_compiler::diagnostic::{Diagnostic, Level, suggest};
use lexgen_compiler::{Built, Compilation, Flavor, compile, compile_unoptimized};
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use syn::punctuated::Punctuated;
use syn::{Attribute, Data, DeriveInput, Meta, Token};

use super::text::Source;
use crate::arguments::Reading;
use crate::error::Outcome;

const MOST_NESTING: usize = 500;

/// What the derive is given.
pub struct Item {
    source: Source,
    item: DeriveInput,
    flavor: Flavor,
}

/// What the derive makes of an [`Item`].
pub struct Derived {
    pub source: Source,
    pub compilation: Compilation,
}

/// The derive's errors, with the text that they point into.
#[derive(Debug)]
pub struct GrammarErrors {
    pub source: Source,
    pub errors: Vec<Diagnostic>,
}

impl fmt::Display for GrammarErrors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the grammar in {} has errors", self.source.name)
    }
}

impl std::error::Error for GrammarErrors {}

/// An enum with the attributes before it.
struct Found {
    name: String,
    flavor: Flavor,
    tokens: TokenStream,
}

/// A message that starts with its place.
pub fn at(source: &Source, span: Span, cause: impl fmt::Display) -> String {
    let start = span.start();
    format!(
        "{}:{}:{}: {cause}",
        source.name,
        start.line,
        start.column + 1
    )
}

impl Item {
    pub fn find(mut source: Source, reading: &Reading) -> Outcome<Self> {
        // As rustc does, so that a literal with a line break means the same.
        source.text = source.text.replace("\r\n", "\n");
        if !source.text.contains('\n') {
            source.text = source.text.replace('\r', "\n");
        }
        let tokens = source
            .text
            .trim_end_matches('\u{1A}')
            .parse::<TokenStream>();
        let tokens = tokens.map_err(|error| {
            let cause = "this is not Rust: a bracket or quote has no partner, or a character has no meaning";
            at(&source, error.span(), cause)
        })?;
        let mut found = Vec::new();
        if let Err(span) = search(tokens, 0, &mut found) {
            let cause = format!("brackets nest past the limit of {MOST_NESTING}");
            return Err(at(&source, span, cause).into());
        }

        let Found { flavor, tokens, .. } =
            choose(found, reading).map_err(|cause| format!("{} {cause}", source.name))?;
        let mut item: DeriveInput =
            syn::parse2(tokens).map_err(|error| at(&source, error.span(), &error))?;
        unwrap_conditions(&mut item.attrs);
        if let Data::Enum(data) = &mut item.data {
            for variant in &mut data.variants {
                unwrap_conditions(&mut variant.attrs);
            }
        }
        Ok(Self {
            source,
            item,
            flavor,
        })
    }

    pub fn compile(self) -> Derived {
        Derived {
            compilation: compile(&self.item, self.flavor),
            source: self.source,
        }
    }

    /// As if the enum had `optimize = false`.
    pub fn compile_unoptimized(self) -> Derived {
        Derived {
            compilation: compile_unoptimized(&self.item, self.flavor),
            source: self.source,
        }
    }
}

impl Derived {
    pub fn built(&self) -> Result<&Built, GrammarErrors> {
        self.compilation
            .built
            .as_ref()
            .ok_or_else(|| GrammarErrors {
                source: self.source.clone(),
                errors: self.errors().cloned().collect(),
            })
    }

    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        let diagnostics = self.compilation.diagnostics.0.iter();
        diagnostics.filter(|diagnostic| diagnostic.level == Level::Error)
    }
}

/// The error continues a message that starts with the file's name.
fn choose(mut found: Vec<Found>, reading: &Reading) -> Result<Found, String> {
    let names: Vec<String> = found.iter().map(|found| found.name.clone()).collect();
    if let Some(wanted) = &reading.enum_name {
        found.retain(|found| found.name == *wanted);
    }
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

fn is_group(tree: &TokenTree, delimiter: Delimiter) -> bool {
    matches!(tree, TokenTree::Group(group) if group.delimiter() == delimiter)
}

fn is_punctuation(tree: &TokenTree, character: char) -> bool {
    matches!(tree, TokenTree::Punct(punctuation) if punctuation.as_char() == character)
}

/// The error is where the nesting passes its limit.
fn search(tokens: TokenStream, depth: usize, found: &mut Vec<Found>) -> Result<(), Span> {
    let trees = Vec::from_iter(tokens);
    // The start of the attributes that the current tree is among or follows.
    let mut first_attribute = None;
    for (index, tree) in trees.iter().enumerate() {
        let next = trees.get(index + 1);
        let is_before_bracket = next.is_some_and(|next| is_group(next, Delimiter::Bracket));
        match tree {
            TokenTree::Group(group) if depth == MOST_NESTING => return Err(group.span()),
            TokenTree::Group(group) => search(group.stream(), depth + 1, found)?,
            _ if is_punctuation(tree, '#') && is_before_bracket => {
                first_attribute.get_or_insert(index);
            }
            TokenTree::Ident(word) if word == "pub" => {}
            TokenTree::Ident(word) if word == "enum" || word == "struct" || word == "union" => {
                if let Some(first) = first_attribute.take() {
                    found.extend(derived_item(&trees[first..], index - first));
                }
            }
            _ => first_attribute = None,
        }
    }
    Ok(())
}

/// The item that `trees` start with, if it derives a lexer. Its `enum` is at the index `keyword`.
fn derived_item(trees: &[TokenTree], keyword: usize) -> Option<Found> {
    let flavor = derived_flavor(trees[..keyword].iter().cloned().collect(), false)?;
    let is_last = |tree: &TokenTree| is_group(tree, Delimiter::Brace) || is_punctuation(tree, ';');
    let end = match trees[keyword..].iter().position(is_last) {
        Some(length) => keyword + length + 1,
        None => trees.len(),
    };
    let name = trees.get(keyword + 1).map(ToString::to_string);
    Some(Found {
        name: name.unwrap_or_default(),
        flavor,
        tokens: trees[..end].iter().cloned().collect(),
    })
}

fn derived_flavor(tokens: TokenStream, is_in_derive: bool) -> Option<Flavor> {
    let mut follows_derive = false;
    for tree in tokens {
        let flavor = match &tree {
            TokenTree::Ident(name) if is_in_derive && name == "Lexer" => Some(Flavor::Lexer),
            TokenTree::Ident(name) if is_in_derive && name == "Logos" => Some(Flavor::Logos),
            TokenTree::Group(group) => derived_flavor(group.stream(), follows_derive),
            _ => None,
        };
        if flavor.is_some() {
            return flavor;
        }
        follows_derive = matches!(&tree, TokenTree::Ident(name) if name == "derive");
    }
    None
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
