//! The Rust code that a grammar's rules run. The command cannot run it, but can tell whether two grammars have the same.
//!
//! Code is the same if it is spelled alike, and so is each item of the file that it names, directly or through others.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use lexgen_compiler::grammar::Grammar;
use lexgen_compiler::parse::{Callback, Declaration};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;

use super::rust::Derived;
use super::trees::{is_group, is_mark, is_word};

/// The words after which an item has its name.
const DECLARING: [&str; 8] = [
    "fn", "const", "static", "struct", "enum", "union", "type", "trait",
];
/// The words that may stand between one of those and the name.
const QUALIFIERS: [&str; 4] = ["fn", "mut", "unsafe", "extern"];
/// In place of a name, for an import that may bring in any.
const GLOB: &str = "*";

/// The spellings of some pieces of code.
type Spellings = BTreeSet<String>;

#[derive(Default)]
pub struct UserCode {
    /// The spelling of each callback, by the origin of its rule.
    pub callbacks: BTreeMap<usize, String>,
    /// The spelling of the callback that makes errors.
    pub error_callback: Option<String>,
    /// The extras, and the items that callbacks name.
    pub support: Spellings,
    /// The context after each variant that is no trivia. A callback may return any.
    contexts: BTreeMap<String, u16>,
    /// All that decides the fields of each variant that has any.
    values: BTreeMap<String, Spellings>,
}

impl UserCode {
    pub fn new(derived: &Derived, grammar: &Grammar) -> Self {
        let declaration = &derived.compilation.declaration;
        let mut items = Items::default();
        items.add(derived.file.tokens.clone(), declaration);

        let mut callbacks = BTreeMap::new();
        let mut roots = TokenStream::new();
        for rule in grammar.rules.iter().filter(|rule| rule.has_callback) {
            let written = declaration.rules[rule.origin].callback.as_ref();
            if let Some(callback) = written.filter(|callback| !callback.only_slices()) {
                callbacks.insert(rule.origin, spell(callback.tokens.clone()));
                roots.extend(callback.tokens.clone());
            }
        }
        let error_callback = declaration.options.error_callback.as_ref();
        roots.extend(error_callback.map(|callback| callback.tokens.clone()));
        let mut support = Spellings::new();
        if !roots.is_empty() {
            let extras = declaration.options.extras.to_token_stream();
            support.insert(spell(extras.clone()));
            roots.extend(extras);
            support.extend(items.named_by(roots));
        }
        let variants = declaration
            .variants
            .iter()
            .zip(&grammar.contexts.after_variant);
        let contexts =
            variants.filter_map(|(variant, context)| Some((variant.name.to_string(), (*context)?)));
        Self {
            contexts: contexts.collect(),
            callbacks,
            error_callback: error_callback.map(|callback| spell(callback.tokens.clone())),
            support,
            values: values(declaration, grammar, &items),
        }
    }

    pub fn has_callbacks(&self) -> bool {
        !self.callbacks.is_empty() || self.error_callback.is_some()
    }

    /// Whether each callback of either is one of the other's too, whichever rules they are on.
    pub fn has_same_callbacks(&self, other: &Self) -> bool {
        let [own, others] = [self, other].map(|code| BTreeSet::from_iter(code.callbacks.values()));
        own == others
            && self.error_callback == other.error_callback
            && self.support == other.support
    }

    /// The pairs of contexts in which a callback can leave the two lexers.
    pub fn contexts_with(&self, other: &Self) -> Vec<[u16; 2]> {
        let mut pairs = BTreeSet::from([[0, 0]]);
        for (name, &context) in &self.contexts {
            pairs.extend(other.contexts.get(name).map(|&others| [context, others]));
        }
        pairs.into_iter().collect()
    }

    /// The variants whose fields the two may fill differently.
    pub fn different_values<'a>(&'a self, other: &'a Self) -> Vec<&'a str> {
        let names = BTreeSet::from_iter(self.values.keys().chain(other.values.keys()));
        let differs = |name: &&String| self.values.get(*name) != other.values.get(*name);
        names
            .into_iter()
            .filter(differs)
            .map(String::as_str)
            .collect()
    }
}

fn values(
    declaration: &Declaration,
    grammar: &Grammar,
    items: &Items,
) -> BTreeMap<String, Spellings> {
    let mut rules_of = BTreeMap::<usize, Vec<_>>::new();
    rules_of.extend(declaration.catch_all.map(|variant| (variant, Vec::new())));
    for rule in grammar.rules.iter().filter(|rule| rule.rejection.is_none()) {
        if let Some(variant) = declaration.rules[rule.origin].variant {
            rules_of.entry(variant).or_default().push(rule);
        }
    }
    let mut values = BTreeMap::new();
    for (variant, rules) in rules_of {
        let variant = &declaration.variants[variant];
        if variant.fields.is_empty() {
            continue;
        }
        let mut roots = TokenStream::new();
        let mut fields = Vec::new();
        for field in &variant.fields {
            field.ty.to_tokens(&mut roots);
            fields.push(format!(
                "{}: {}",
                field.ident.to_token_stream(),
                spell(field.ty.to_token_stream())
            ));
        }
        let functions = rules
            .iter()
            .map(|rule| declaration.rules[rule.origin].value.as_ref());
        let tokens_of = |function: Option<&Callback>| function.map(|own| own.tokens.clone());
        let functions = Vec::from_iter(functions.map(|own| tokens_of(own).unwrap_or_default()));
        let spelled = Vec::from_iter(functions.iter().cloned().map(spell));
        roots.extend(functions);

        let mut spellings = items.named_by(roots);
        spellings.insert(fields.join(", "));
        let has_one_function = spelled.iter().all(|function| *function == spelled[0]);
        for (rule, function) in rules.iter().zip(&spelled) {
            spellings.insert(function.clone());
            // The pattern then says which function a text gets, or where its groups are.
            if !has_one_function || !rule.groups.is_empty() {
                spellings.insert(format!("{} {function}", rule.pattern));
            }
        }
        values.insert(variant.name.unraw().to_string(), spellings);
    }
    values
}

/// The items of a file, at any depth, by each name that they define.
#[derive(Default)]
struct Items(HashMap<String, Vec<TokenStream>>);

impl Items {
    /// The lexer's own enum is left out, since its rules are compared as a machine.
    fn add(&mut self, tokens: TokenStream, lexer: &Declaration) {
        let mut item = Vec::new();
        for tree in tokens {
            if let TokenTree::Group(group) = &tree {
                self.add(group.stream(), lexer);
            }
            let is_body = is_group(&tree, Delimiter::Brace) && !ends_at_semicolon(&item);
            let is_last = is_body || is_mark(&tree, ';');
            item.push(tree);
            if is_last {
                self.insert(std::mem::take(&mut item), lexer);
            }
        }
    }

    fn insert(&mut self, item: Vec<TokenTree>, lexer: &Declaration) {
        let name = lexer.name.to_string();
        if item
            .windows(2)
            .any(|pair| is_word(&pair[0], "enum") && is_word(&pair[1], &name))
        {
            return;
        }
        let names = defined_names(&item);
        let item = TokenStream::from_iter(item);
        for name in names {
            self.0.entry(name).or_default().push(item.clone());
        }
    }

    /// The items that `roots` name, and those that they name in turn.
    fn named_by(&self, roots: TokenStream) -> Spellings {
        let mut spellings = Spellings::new();
        let mut seen = BTreeSet::new();
        let mut pending = vec![GLOB.to_owned()];
        add_words(roots, &mut pending);
        while let Some(name) = pending.pop() {
            let Some(items) = self.0.get(&name).filter(|_| seen.insert(name.clone())) else {
                continue;
            };
            for item in items {
                if spellings.insert(spell(item.clone())) {
                    add_words(item.clone(), &mut pending);
                }
            }
        }
        spellings
    }
}

/// Whether braces after these trees are inside the item, and not its body.
fn ends_at_semicolon(item: &[TokenTree]) -> bool {
    let first_keyword = item
        .iter()
        .find(|tree| is_word(tree, "use") || is_word(tree, "impl") || is_any_of(tree, &DECLARING));
    let has_value = || item.iter().any(|tree| is_mark(tree, '='));
    first_keyword.is_some_and(|keyword| {
        is_word(keyword, "use") || is_any_of(keyword, &["const", "static"]) && has_value()
    })
}

fn is_any_of(tree: &TokenTree, words: &[&str]) -> bool {
    words.iter().any(|word| is_word(tree, word))
}

fn defined_names(item: &[TokenTree]) -> Vec<String> {
    for index in 0..item.len() {
        match &item[index..] {
            [keyword, rest @ ..] if is_word(keyword, "use") => return imported_names(rest),
            // The methods of a trait may run with no mention of their names.
            [keyword, header @ .., _] if is_word(keyword, "impl") => {
                let own_type = header.iter().skip_while(|tree| !is_word(tree, "for"));
                let names = own_type.map(ToString::to_string);
                return names
                    .filter(|name| name.starts_with(char::is_uppercase))
                    .collect();
            }
            [keyword, _, name, ..] if is_word(keyword, "macro_rules") => {
                return vec![name.to_string()];
            }
            [keyword, rest @ ..] if is_any_of(keyword, &DECLARING) => {
                let mut words = rest
                    .iter()
                    .filter(|tree| matches!(tree, TokenTree::Ident(_)));
                let name = words.find(|word| !is_any_of(word, &QUALIFIERS));
                return Vec::from_iter(name.map(ToString::to_string));
            }
            _ => {}
        }
    }
    Vec::new()
}

/// The names of logos and of lexgen mean the same.
fn imported_names(paths: &[TokenTree]) -> Vec<String> {
    let paths = TokenStream::from_iter(paths.iter().cloned());
    let mut names = Vec::new();
    add_words(paths.clone(), &mut names);
    if names
        .first()
        .is_some_and(|root| root == "logos" || root == "lexgen")
    {
        return Vec::new();
    }
    names.retain(|name| !["crate", "self", "super", "std", "core", "as"].contains(&name.as_str()));
    if paths.to_string().contains(GLOB) && !names.is_empty() {
        names.push(GLOB.to_owned());
    }
    names
}

fn add_words(tokens: TokenStream, words: &mut Vec<String>) {
    for tree in tokens {
        match tree {
            TokenTree::Ident(name) => words.push(name.to_string()),
            TokenTree::Group(group) => add_words(group.stream(), words),
            _ => {}
        }
    }
}

/// The tokens as a text that is the same whatever their layout, their documentation and the lifetimes of their references.
fn spell(tokens: TokenStream) -> String {
    let trees = Vec::from_iter(tokens);
    let mut rest = &trees[..];
    let mut text = String::new();
    loop {
        rest = match rest {
            [] => return text,
            [hash, TokenTree::Group(attribute), after @ ..]
                if is_mark(hash, '#') && attribute.stream().to_string().starts_with("doc ") =>
            {
                after
            }
            [reference, quote, _, after @ ..]
                if is_mark(reference, '&') && is_mark(quote, '\'') =>
            {
                text += "& ";
                after
            }
            [TokenTree::Group(group), after @ ..] => {
                text += &format!("{:?}({}) ", group.delimiter(), spell(group.stream()));
                after
            }
            [tree, after @ ..] => {
                text += &format!("{tree} ");
                after
            }
        };
    }
}
