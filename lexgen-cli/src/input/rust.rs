//! Finds a derived enum in a Rust file, and compiles it as the derive would.
//!
//! The file is only split into tokens, so it need not compile, and the enum may be inside a module, a
//! function or a macro's arguments. Every `cfg` counts as true.

use std::fmt;
use std::rc::Rc;

use lexgen_compiler::diagnostic::{Diagnostic, Level, suggest};
use lexgen_compiler::{Built, Compilation, Flavor, compile, compile_unoptimized};
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use syn::punctuated::Punctuated;
use syn::{Attribute, Data, DeriveInput, Meta, Token};

use super::nesting;
use super::text::Source;
use super::trees::{is_group, is_mark, is_word};
use crate::arguments::Reading;
use crate::error::Outcome;

/// The attributes that the derives read.
pub const HELPERS: [&str; 6] = ["lexer", "logos", "token", "regex", "nested", "catch_all"];

/// A Rust file. Its line breaks are line feeds, and the spans of its tokens count the bytes of that text.
pub struct RustFile {
    pub source: Source,
    pub tokens: TokenStream,
}

/// What the derive is given.
pub struct Item {
    file: Rc<RustFile>,
    item: DeriveInput,
    /// With its `cfg_attr`s as they stand.
    pub written: DeriveInput,
    pub flavor: Flavor,
    /// The name of the macro whose arguments or body it is in.
    pub in_macro: Option<String>,
}

/// What the derive makes of an [`Item`].
pub struct Derived {
    pub file: Rc<RustFile>,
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
    in_macro: Option<String>,
}

/// Where some tokens are.
#[derive(Clone, Default)]
struct Scope {
    /// The modules and functions around them, each with `::` after it.
    path: String,
    in_macro: Option<String>,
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

/// The first line of a script, with its line break. Any other file has none.
pub fn shebang(text: &str) -> &str {
    match text.strip_prefix("#!") {
        Some(rest) if !rest.trim_start().starts_with('[') => {
            text.split_inclusive('\n').next().unwrap_or(text)
        }
        _ => "",
    }
}

impl RustFile {
    fn new(mut source: Source) -> Outcome<Self> {
        // As rustc does, so that a literal with a line break means the same.
        source.text = source.text.replace("\r\n", "\n");
        if !source.text.contains('\n') {
            source.text = source.text.replace('\r', "\n");
        }
        source
            .text
            .truncate(source.text.trim_end_matches('\u{1A}').len());
        let mut code = source.text.clone();
        let first_line = shebang(&code).trim_end_matches('\n').len();
        code.replace_range(..first_line, &" ".repeat(first_line));
        let tokens: TokenStream = code.parse().map_err(|error: proc_macro2::LexError| {
            let cause =
                "this is not Rust: a bracket or quote has no partner, or a character has no meaning";
            at(&source, error.span(), cause)
        })?;
        nesting::check_brackets(tokens.clone())
            .map_err(|fault| at(&source, fault.span, fault.cause))?;
        Ok(Self { source, tokens })
    }

    fn lexers(&self) -> Outcome<Vec<Found>> {
        let mut found = Vec::new();
        search(self.tokens.clone(), &Scope::default(), &mut found);
        if found.is_empty() {
            let name = &self.source.name;
            return Err(format!("{name} has no enum that derives `Lexer` or `Logos`").into());
        }
        Ok(found)
    }
}

impl Item {
    /// The one that `--enum` picks.
    pub fn find(source: Source, reading: &Reading) -> Outcome<Self> {
        let file = Rc::new(RustFile::new(source)?);
        let chosen = choose(file.lexers()?, reading)
            .map_err(|cause| format!("{} {cause}", file.source.name))?;
        Self::new(file, chosen)
    }

    /// All of them, after their file.
    pub fn all(source: Source) -> Outcome<(Rc<RustFile>, Vec<Self>)> {
        let file = Rc::new(RustFile::new(source)?);
        let mut items = Vec::new();
        for found in file.lexers()? {
            items.push(Self::new(file.clone(), found)?);
        }
        Ok((file, items))
    }

    fn new(file: Rc<RustFile>, found: Found) -> Outcome<Self> {
        let source = &file.source;
        nesting::check_chains(found.tokens.clone())
            .map_err(|fault| at(source, fault.span, fault.cause))?;
        let mut item: DeriveInput =
            syn::parse2(found.tokens).map_err(|error| at(source, error.span(), &error))?;
        if let Some(name) = &found.in_macro
            && adds_rules(file.tokens.clone(), name)
        {
            let cause = format!(
                "the macro `{name}!` adds to this grammar, and macros are not expanded; write its attributes on the enum"
            );
            return Err(at(source, item.ident.span(), cause).into());
        }
        let written = item.clone();
        unwrap_conditions(&mut item.attrs);
        if let Data::Enum(data) = &mut item.data {
            for variant in &mut data.variants {
                unwrap_conditions(&mut variant.attrs);
            }
        }
        Ok(Self {
            file,
            item,
            written,
            flavor: found.flavor,
            in_macro: found.in_macro,
        })
    }

    pub fn compile(self) -> Derived {
        Derived {
            compilation: compile(&self.item, self.flavor),
            file: self.file,
        }
    }

    /// As if the enum had `optimize = false`.
    pub fn compile_unoptimized(self) -> Derived {
        Derived {
            compilation: compile_unoptimized(&self.item, self.flavor),
            file: self.file,
        }
    }
}

impl Derived {
    pub fn built(&self) -> Result<&Built, GrammarErrors> {
        self.compilation
            .built
            .as_ref()
            .ok_or_else(|| GrammarErrors {
                source: self.file.source.clone(),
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

fn search(tokens: TokenStream, scope: &Scope, found: &mut Vec<Found>) {
    let trees = Vec::from_iter(tokens);
    // The start of the attributes that the current tree is among or follows.
    let mut first_attribute = None;
    // The module or function whose body is the next pair of braces.
    let mut owner = None;
    for (index, tree) in trees.iter().enumerate() {
        let next = trees.get(index + 1);
        let is_before_bracket = next.is_some_and(|next| is_group(next, Delimiter::Bracket));
        match tree {
            TokenTree::Group(group) => {
                let mut inner = scope.clone();
                if let Some(name) = owner.take_if(|_| group.delimiter() == Delimiter::Brace) {
                    inner.path += &format!("{name}::");
                }
                inner.in_macro = macro_before(&trees[..index]).or(inner.in_macro);
                search(group.stream(), &inner, found);
            }
            TokenTree::Ident(word) if word == "mod" || word == "fn" => {
                owner = next
                    .filter(|name| matches!(name, TokenTree::Ident(_)))
                    .or(owner);
                first_attribute = None;
            }
            _ if is_mark(tree, ';') => {
                owner = None;
                first_attribute = None;
            }
            _ if is_mark(tree, '#') && is_before_bracket => {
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
}

/// The macro whose arguments or body follow `trees`.
fn macro_before(trees: &[TokenTree]) -> Option<String> {
    match trees {
        [.., name, mark, _] | [.., name, mark]
            if is_word(name, "macro_rules") && is_mark(mark, '!') =>
        {
            Some(name.to_string())
        }
        [.., TokenTree::Ident(name), mark] if is_mark(mark, '!') => {
            // A keyword may stand before a negation.
            syn::parse_str::<syn::Ident>(&name.to_string())
                .ok()
                .map(|name| name.to_string())
        }
        _ => None,
    }
}

/// Whether `tokens` define the macro `name`, and that writes an attribute which the derive reads.
fn adds_rules(tokens: TokenStream, name: &str) -> bool {
    let trees = Vec::from_iter(tokens);
    trees
        .iter()
        .enumerate()
        .any(|(index, tree)| match (&trees[..index], tree) {
            ([.., keyword, _, own], TokenTree::Group(body)) if is_word(keyword, "macro_rules") => {
                is_word(own, name) && has_helper(body.stream())
            }
            (_, TokenTree::Group(group)) => adds_rules(group.stream(), name),
            _ => false,
        })
}

fn has_helper(tokens: TokenStream) -> bool {
    let mut follows_hash = false;
    tokens.into_iter().any(|tree| {
        let is_attribute = std::mem::replace(&mut follows_hash, is_mark(&tree, '#'));
        let TokenTree::Group(group) = tree else {
            return false;
        };
        let first = group.stream().into_iter().next();
        let is_helper =
            first.is_some_and(|first| HELPERS.iter().any(|helper| is_word(&first, helper)));
        is_attribute && is_helper || has_helper(group.stream())
    })
}

/// The item that `trees` start with, if it derives a lexer. Its `enum` is at the index `keyword`.
fn derived_item(trees: &[TokenTree], keyword: usize, scope: &Scope) -> Option<Found> {
    let flavor = derived_flavor(trees[..keyword].iter().cloned().collect(), false)?;
    let is_last = |tree: &TokenTree| is_group(tree, Delimiter::Brace) || is_mark(tree, ';');
    let end = match trees[keyword..].iter().position(is_last) {
        Some(length) => keyword + length + 1,
        None => trees.len(),
    };
    let name = trees.get(keyword + 1).map(ToString::to_string);
    let name = name.unwrap_or_default();
    Some(Found {
        path: format!("{}{name}", scope.path),
        in_macro: scope.in_macro.clone(),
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
