//! The files of a VS Code extension, other than its grammar.

use lexgen_compiler::grammar::{Extension, Grammar, Rule, shape};
use lexgen_compiler::parse::Move;
use regex_syntax::hir::{Hir, HirKind};
use serde_json::{Value, json};

use super::category::QUOTES;
use super::class;
use super::scopes::Scopes;
use super::spelling::{End, alternatives, characters_at, text_at, words};

pub const CONFIGURATION: &str = "language-configuration.json";

pub fn grammar_path(language: &str) -> String {
    format!("syntaxes/{language}.tmLanguage.json")
}

pub fn manifest(language: &str, suffixes: &[String]) -> Value {
    let name = language.to_ascii_lowercase().replace('_', "-");
    json!({
        "name": name,
        "displayName": language,
        "description": format!("Colours for {language}"),
        "version": "0.1.0",
        "publisher": name,
        "engines": { "vscode": "^1.75.0" },
        "categories": ["Programming Languages"],
        "files": [grammar_path(language), CONFIGURATION],
        "contributes": {
            "languages": [{ "id": language, "extensions": suffixes, "configuration": format!("./{CONFIGURATION}") }],
            "grammars": [{
                "language": language,
                "scopeName": format!("source.{language}"),
                "path": format!("./{}", grammar_path(language)),
            }],
        },
    })
}

/// Comment toggling, bracket matching and closing quotes.
pub fn configuration(grammar: &Grammar, scopes: &Scopes) -> Value {
    let of = |category| {
        let numbered = grammar.rules.iter().enumerate();
        numbered
            .filter(move |&(number, _)| scopes.is_in(number, category))
            .map(|(_, rule)| rule)
    };
    let mut delimiters = Vec::from_iter(of("comment").flat_map(|rule| delimiters(grammar, rule)));
    // The plainest form is the shortest, and the others are mostly comments for documentation.
    delimiters.sort_by_key(|(open, _)| open.len());
    let mut comments = json!({});
    if let Some((open, _)) = delimiters.iter().find(|(_, close)| close.is_empty()) {
        comments["lineComment"] = json!(open);
    }
    if let Some(pair) = delimiters.iter().find(|(_, close)| !close.is_empty()) {
        comments["blockComment"] = json!(pair);
    }

    let spelt = grammar.rules.iter().filter(|rule| rule.extension.is_none());
    let spelt = spelt
        .filter_map(|rule| words(&rule.pattern))
        .collect::<Vec<_>>()
        .concat();
    let is_token = |text: &&str| spelt.iter().any(|word| word == text);
    let mut brackets = vec![["{", "}"], ["[", "]"], ["(", ")"]];
    brackets.retain(|pair| pair.iter().all(is_token));
    let is_used = |quote: &String| {
        let opens = |rule: &Rule| {
            let first = characters_at(&rule.pattern, End::First);
            shape::have_common_member(&first, &class::of(quote))
                && !class::is_within(&class::of(" "), &first)
        };
        of("string").any(opens)
    };
    let quotes = Vec::from_iter(QUOTES.chars().map(String::from).filter(is_used));

    let mut closing = Vec::from_iter(
        brackets
            .iter()
            .map(|[open, close]| json!({ "open": open, "close": close })),
    );
    closing.extend(
        quotes
            .iter()
            .map(|quote| json!({ "open": quote, "close": quote, "notIn": ["string", "comment"] })),
    );
    let mut surrounding = brackets.clone();
    surrounding.extend(quotes.iter().map(|quote| [quote.as_str(); 2]));
    json!({
        "comments": comments,
        "brackets": brackets,
        "autoClosingPairs": closing,
        "surroundingPairs": surrounding,
    })
}

/// What opens and closes each form of a comment. One that ends with its line has no closer.
fn delimiters(grammar: &Grammar, rule: &Rule) -> Vec<(String, String)> {
    let lossy = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let of_pattern = |pattern: &&Hir| (text_at(pattern, End::First), text_at(pattern, End::Last));
    let mut pairs = match (&rule.extension, rule.mode_move) {
        _ if !rule.modes.contains(0) => Vec::new(),
        (Some(Extension::Nested { close, .. }), _) => vec![(shortest(&rule.pattern), lossy(close))],
        (Some(Extension::Until(until)), _) => {
            vec![(shortest(&rule.pattern), shortest(&until.without_groups()))]
        }
        (_, Some(Move::Push(mode) | Move::Switch(mode))) => {
            let leaves = |other: &&Rule| {
                other.modes.contains(mode.into())
                    && matches!(other.mode_move, Some(Move::Pop | Move::Switch(0)))
            };
            let closers = grammar.rules.iter().filter(leaves);
            closers
                .map(|closer| (shortest(&rule.pattern), shortest(&closer.pattern)))
                .collect()
        }
        _ => {
            let mut forms = alternatives(&rule.pattern);
            // A first line for the shell is no comment that an editor should write.
            forms.retain(|form| {
                form.properties().look_set_prefix().is_empty() && words(form).is_none()
            });
            forms.iter().map(of_pattern).collect()
        }
    };
    for (open, close) in &mut pairs {
        *open = open.trim().to_owned();
        *close = close.trim().to_owned();
    }
    pairs.retain(|(open, _)| !open.is_empty());
    pairs
}

/// A shortest match.
fn shortest(pattern: &Hir) -> String {
    let parts = pattern.kind().subs().iter().map(shortest);
    match pattern.kind() {
        _ if shape::is_look_around(pattern) => String::new(),
        HirKind::Literal(text) => String::from_utf8_lossy(&text.0).into_owned(),
        HirKind::Class(_) => shape::characters(pattern)
            .iter()
            .take(1)
            .map(|range| range.start())
            .collect(),
        HirKind::Repetition(repeat) => shortest(&repeat.sub).repeat(repeat.min as usize),
        HirKind::Alternation(_) => parts.min_by_key(String::len).unwrap_or_default(),
        _ => parts.collect(),
    }
}
