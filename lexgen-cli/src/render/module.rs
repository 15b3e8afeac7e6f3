//! Writes a module again with the derive's output in place of the derive. It edits the text, so comments and layout stay.

use std::ops::Range;

use lexgen::__private::FINGERPRINT;
use lexgen_compiler::Flavor;
use proc_macro2::{Group, Ident, Literal, TokenStream, TokenTree};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::visit::Visit;
use syn::{Attribute, Data, DataEnum, DeriveInput, Token, parse_quote};

use super::printing;
use crate::error::Outcome;
use crate::input::rust::{HELPERS, Item, RustFile, at, shebang};
use crate::input::text::Source;
use crate::input::trees::{self, is_word};

const HEADER: &str =
    "// Written by `lexgen generate`. To change it, change the grammar and run that again.\n\n";
const RUNTIME: &str = "lexgen_runtime";

pub struct Module<'a> {
    source: &'a Source,
    /// Each is a range of the text, and what replaces it.
    edits: Vec<(Range<usize>, String)>,
}

impl<'a> Module<'a> {
    pub fn new(file: &'a RustFile) -> Self {
        let mut module = Self {
            source: &file.source,
            edits: Vec::new(),
        };
        module.rename_crate(file.tokens.clone());
        module
    }

    /// An import of `Lexer` may have been only for the derive.
    fn rename_crate(&mut self, tokens: TokenStream) {
        let trees = Vec::from_iter(tokens);
        for (index, tree) in trees.iter().enumerate() {
            if let TokenTree::Group(group) = tree {
                self.rename_crate(group.stream());
            } else if names_crate(&trees, index) {
                self.edits
                    .push((tree.span().byte_range(), RUNTIME.to_owned()));
            } else if is_word(tree, "use") && imports_derive(&trees[index..]) {
                let start = tree.span().byte_range().start;
                if let Some(indent) = self.indent_at(start) {
                    self.edits
                        .push((start..start, format!("#[allow(unused_imports)]\n{indent}")));
                }
            }
        }
    }

    /// What stands before `offset` on its line, if that is only white space.
    fn indent_at(&self, offset: usize) -> Option<&'a str> {
        let before = self.source.text[..offset].rsplit('\n').next()?;
        before.trim().is_empty().then_some(before)
    }

    pub fn remove_derive(&mut self, item: &Item) -> Outcome {
        let written = &item.written;
        if item.flavor == Flavor::Logos {
            let cause =
                "`derive(Logos)` needs lexgen-logos; move this enum to `derive(Lexer)` first";
            return Err(at(self.source, written.ident.span(), cause).into());
        }
        if let Some(name) = &item.in_macro {
            let cause = format!(
                "this enum is inside `{name}!`, which may add to it; move it out of the macro"
            );
            return Err(at(self.source, written.ident.span(), cause).into());
        }
        let mut attributes = Attributes::default();
        attributes.visit_derive_input(written);
        for (index, attribute) in attributes.0.into_iter().enumerate() {
            let path = attribute.path();
            // The code can be put under a `cfg` of the whole enum.
            let is_on_enum = index < written.attrs.len();
            if is_conditional(&attribute.meta) && !(is_on_enum && path.is_ident("cfg")) {
                let cause = "generated code cannot follow a `cfg` on a rule, a variant or a field; generate a module for each case";
                return Err(at(self.source, attribute.span(), cause).into());
            }
            if HELPERS.iter().any(|helper| path.is_ident(helper)) {
                self.remove(attribute);
            } else if path.is_ident("derive") {
                self.remove_from_list(attribute)?;
            }
        }
        Ok(())
    }

    fn remove(&mut self, attribute: &Attribute) {
        let Range { start, end } = attribute.span().byte_range();
        let text = &self.source.text;
        self.edits.push((
            start..text.len() - text[end..].trim_start().len(),
            String::new(),
        ));
    }

    fn remove_from_list(&mut self, derive: &Attribute) -> Outcome {
        let paths = derive.parse_args_with(Punctuated::<syn::Path, Token![,]>::parse_terminated);
        let paths = paths.map_err(|error| at(self.source, error.span(), &error))?;
        let is_ours = |path: &syn::Path| {
            path.segments
                .last()
                .is_some_and(|last| last.ident == "Lexer")
        };
        let others = paths.iter().filter(|path| !is_ours(path));
        let others = Vec::from_iter(others.map(|path| &self.source.text[path.span().byte_range()]));
        if others.is_empty() {
            self.remove(derive);
        } else if others.len() < paths.len() {
            self.edits.push((
                derive.span().byte_range(),
                format!("#[derive({})]", others.join(", ")),
            ));
        }
        Ok(())
    }

    /// Adds the derive's output after its enum.
    pub fn add_code(&mut self, written: &DeriveInput, code: TokenStream) -> Outcome {
        let code = with_runtime(code);
        let mut file: syn::File =
            syn::parse2(code).map_err(|error| at(self.source, error.span(), &error))?;
        file.items.insert(0, guard());
        let conditions = written
            .attrs
            .iter()
            .filter(|attribute| attribute.path().is_ident("cfg"));
        let indent = self.indent_at(written.span().byte_range().start);
        let mut text = String::new();
        for mut item in file.items {
            // rustc and clippy overlook in a macro's output what they would not in a file.
            let allowed = parse_quote!(#[allow(warnings, unused, clippy::all, clippy::pedantic, clippy::nursery)]);
            let own = [parse_quote!(#[rustfmt::skip]), allowed];
            if let syn::Item::Const(syn::ItemConst { attrs, .. })
            | syn::Item::Enum(syn::ItemEnum { attrs, .. }) = &mut item
            {
                attrs.extend(conditions.clone().cloned().chain(own));
            }
            text += "\n\n";
            text += printing::print(&parse_quote!(#item), indent.unwrap_or("")).trim_end();
        }
        let end = body(written)
            .map_or(written.span(), |body| body.brace_token.span.close())
            .byte_range()
            .end;
        self.edits.push((end..end, text));
        Ok(())
    }

    pub fn finish(mut self) -> String {
        // An edit inside a range that is replaced is dropped.
        self.edits
            .sort_by_key(|(range, _)| (range.start, !range.is_empty()));
        let shebang = shebang(&self.source.text);
        let mut module = format!("{shebang}{HEADER}");
        let mut copied = shebang.len();
        for (range, replacement) in &self.edits {
            if range.start >= copied {
                module += &self.source.text[copied..range.start];
                module += replacement;
                copied = range.end;
            }
        }
        module += &self.source.text[copied..];
        module.trim_end().to_owned() + "\n"
    }
}

/// Fails to compile with a runtime that has another fingerprint.
fn guard() -> syn::Item {
    let expected = Literal::u64_unsuffixed(FINGERPRINT);
    parse_quote! {
        const _: () = ::core::assert!(
            ::lexgen_runtime::__private::FINGERPRINT == #expected,
            "this module does not fit this version of lexgen-runtime: install that version of lexgen-cli, and run `lexgen generate GRAMMAR -o THIS_FILE` again"
        );
    }
}

/// All the attributes of an enum, its own first.
#[derive(Default)]
struct Attributes<'a>(Vec<&'a Attribute>);

impl<'a> Visit<'a> for Attributes<'a> {
    fn visit_attribute(&mut self, attribute: &'a Attribute) {
        self.0.push(attribute);
    }
}

fn body(item: &DeriveInput) -> Option<&DataEnum> {
    match &item.data {
        Data::Enum(body) => Some(body),
        _ => None,
    }
}

fn is_mark(tree: Option<&TokenTree>, mark: char) -> bool {
    tree.is_some_and(|tree| trees::is_mark(tree, mark))
}

/// Whether the tree at `index` is `lexgen` at the start of a path.
fn names_crate(trees: &[TokenTree], index: usize) -> bool {
    let before = |distance| index.checked_sub(distance).map(|index| &trees[index]);
    let is_module = |name: &Ident| {
        ["crate", "self", "super"].iter().any(|word| name == word)
            || syn::parse_str::<Ident>(&name.to_string()).is_ok()
    };
    let is_inside_path = is_mark(before(1), ':')
        && is_mark(before(2), ':')
        && matches!(before(3), Some(TokenTree::Ident(name)) if is_module(name));
    let has_path_after = is_mark(trees.get(index + 1), ':') && is_mark(trees.get(index + 2), ':');
    let is_imported =
        before(1).is_some_and(|before| is_word(before, "use") || is_word(before, "crate"));
    is_word(&trees[index], "lexgen") && !is_inside_path && (has_path_after || is_imported)
}

/// Whether the `use` with which `trees` start may bring in the derive.
fn imports_derive(trees: &[TokenTree]) -> bool {
    let end = trees
        .iter()
        .position(|tree| is_mark(Some(tree), ';'))
        .unwrap_or(trees.len());
    let text = TokenStream::from_iter(trees[..end].iter().cloned()).to_string();
    text.contains("lexgen") && (text.contains("Lexer") || text.contains('*'))
}

/// Whether an attribute makes what the derive sees depend on the configuration.
fn is_conditional(meta: &syn::Meta) -> bool {
    let syn::Meta::List(list) = meta else {
        return false;
    };
    if !list.path.is_ident("cfg_attr") {
        return list.path.is_ident("cfg");
    }
    let is_ours = |meta: &syn::Meta| match meta {
        syn::Meta::List(list) if list.path.is_ident("derive") => {
            let mut trees = list.tokens.clone().into_iter();
            trees.any(|tree| is_word(&tree, "Lexer"))
        }
        _ => HELPERS.iter().any(|helper| meta.path().is_ident(helper)),
    };
    let inside = list.parse_args_with(Punctuated::<syn::Meta, Token![,]>::parse_terminated);
    inside.is_ok_and(|inside| {
        inside
            .iter()
            .skip(1)
            .any(|meta| is_ours(meta) || is_conditional(meta))
    })
}

fn with_runtime(tokens: TokenStream) -> TokenStream {
    let trees = Vec::from_iter(tokens);
    let rename = |(index, tree): (usize, &TokenTree)| match tree {
        TokenTree::Group(group) => {
            Group::new(group.delimiter(), with_runtime(group.stream())).into()
        }
        _ if names_crate(&trees, index) => Ident::new(RUNTIME, tree.span()).into(),
        _ => tree.clone(),
    };
    trees.iter().enumerate().map(rename).collect()
}
