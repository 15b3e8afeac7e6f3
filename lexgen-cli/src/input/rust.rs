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
    /// With its `cfg_attr`s as they stand.
    pub written: DeriveInput,
    pub flavor: Flavor,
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
    /// Its name after those of the modules and functions that it is in.
    path: String,
    line: usize,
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

/// The tokens of a Rust file, and the lexers in it. Line breaks in `source` become line feeds.
fn lexers(source: &mut Source) -> Outcome<(TokenStream, Vec<Found>)> {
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
        let cause =
            "this is not Rust: a bracket or quote has no partner, or a character has no meaning";
        at(source, error.span(), cause)
    })?;
    let mut found = Vec::new();
    if let Err(span) = search(tokens.clone(), 0, "", &mut found) {
        let cause = format!("brackets nest past the limit of {MOST_NESTING}");
        return Err(at(source, span, cause).into());
    }
    if found.is_empty() {
        return Err(format!(
            "{} has no enum that derives `Lexer` or `Logos`",
            source.name
        )
        .into());
    }
    Ok((tokens, found))
}

impl Item {
    /// The one that `--enum` picks.
    pub fn find(mut source: Source, reading: &Reading) -> Outcome<Self> {
        let (_, found) = lexers(&mut source)?;
        let chosen = choose(found, reading).map_err(|cause| format!("{} {cause}", source.name))?;
        Self::new(source, chosen)
    }

    /// All of them, after the file's tokens. The spans of both count bytes of `source` as it is afterwards.
    pub fn all(source: &mut Source) -> Outcome<(TokenStream, Vec<Self>)> {
        let (tokens, found) = lexers(source)?;
        let items = found
            .into_iter()
            .map(|found| Self::new(source.clone(), found));
        Ok((tokens, items.collect::<Outcome<_>>()?))
    }

    fn new(source: Source, Found { flavor, tokens, .. }: Found) -> Outcome<Self> {
        let mut item: DeriveInput =
            syn::parse2(tokens).map_err(|error| at(&source, error.span(), &error))?;
        let written = item.clone();
        unwrap_conditions(&mut item.attrs);
        if let Data::Enum(data) = &mut item.data {
            for variant in &mut data.variants {
                unwrap_conditions(&mut variant.attrs);
            }
        }
        Ok(Self {
            source,
            item,
            written,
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
    let selectors = Vec::from_iter(found.iter().map(|one| selector(one, &found)));
    let mut chosen = Vec::from_iter(0..found.len());
    if let Some(wanted) = &reading.enum_name {
        chosen.retain(|&index| found[index].is_called(wanted));
        if chosen.is_empty() {
            return Err(format!(
                "has no lexer `{wanted}`; {}",
                suggest(wanted, &selectors)
            ));
        }
    }
    if let [only] = chosen[..] {
        return Ok(found.swap_remove(only));
    }
    let listed = Vec::from_iter(chosen.iter().map(|&index| &*selectors[index]));
    Err(format!(
        "has several lexers (`{}`); pick one with --enum",
        listed.join("`, `")
    ))
}

/// The plainest value of `--enum` that picks `one` out of `all`.
fn selector(one: &Found, all: &[Found]) -> String {
    let is_unique = |name: &&String| all.iter().filter(|other| other.is_called(name)).count() == 1;
    let name = [&one.name, &one.path].into_iter().find(is_unique);
    name.cloned().unwrap_or_else(|| one.name_and_line())
}

impl Found {
    fn name_and_line(&self) -> String {
        format!("{}:{}", self.name, self.line)
    }

    /// Whether `wanted` is its name and line, or the end of its path.
    fn is_called(&self, wanted: &str) -> bool {
        let outer = self.path.strip_suffix(wanted);
        outer.is_some_and(|outer| outer.is_empty() || outer.ends_with("::"))
            || wanted == self.name_and_line()
    }
}

fn is_group(tree: &TokenTree, delimiter: Delimiter) -> bool {
    matches!(tree, TokenTree::Group(group) if group.delimiter() == delimiter)
}

fn is_punctuation(tree: &TokenTree, character: char) -> bool {
    matches!(tree, TokenTree::Punct(punctuation) if punctuation.as_char() == character)
}

/// `scope` is the path to these tokens. The error is where the nesting passes its limit.
fn search(
    tokens: TokenStream,
    depth: usize,
    scope: &str,
    found: &mut Vec<Found>,
) -> Result<(), Span> {
    let trees = Vec::from_iter(tokens);
    // The start of the attributes that the current tree is among or follows.
    let mut first_attribute = None;
    // The module or function whose body is the next pair of braces.
    let mut owner = None;
    for (index, tree) in trees.iter().enumerate() {
        let next = trees.get(index + 1);
        let is_before_bracket = next.is_some_and(|next| is_group(next, Delimiter::Bracket));
        match tree {
            TokenTree::Group(group) if depth == MOST_NESTING => return Err(group.span()),
            TokenTree::Group(group) => {
                let inner = match owner.take_if(|_| group.delimiter() == Delimiter::Brace) {
                    Some(name) => &format!("{scope}{name}::"),
                    None => scope,
                };
                search(group.stream(), depth + 1, inner, found)?;
            }
            TokenTree::Ident(word) if word == "mod" || word == "fn" => {
                owner = next
                    .filter(|name| matches!(name, TokenTree::Ident(_)))
                    .or(owner);
                first_attribute = None;
            }
            _ if is_punctuation(tree, ';') => {
                owner = None;
                first_attribute = None;
            }
            _ if is_punctuation(tree, '#') && is_before_bracket => {
                first_attribute.get_or_insert(index);
            }
            TokenTree::Ident(word) if word == "pub" => {}
            TokenTree::Ident(word) if word == "enum" || word == "struct" || word == "union" => {
                if let Some(first) = first_attribute.take() {
                    found.extend(derived_item(&trees[first..], index - first, scope));
                }
            }
            _ => first_attribute = None,
        }
    }
    Ok(())
}

/// The item that `trees` start with, if it derives a lexer. Its `enum` is at the index `keyword`.
fn derived_item(trees: &[TokenTree], keyword: usize, scope: &str) -> Option<Found> {
    let flavor = derived_flavor(trees[..keyword].iter().cloned().collect(), false)?;
    let is_last = |tree: &TokenTree| is_group(tree, Delimiter::Brace) || is_punctuation(tree, ';');
    let end = match trees[keyword..].iter().position(is_last) {
        Some(length) => keyword + length + 1,
        None => trees.len(),
    };
    let name = trees.get(keyword + 1).map(ToString::to_string);
    let name = name.unwrap_or_default();
    Some(Found {
        path: format!("{scope}{name}"),
        name,
        line: trees[keyword].span().start().line,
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
