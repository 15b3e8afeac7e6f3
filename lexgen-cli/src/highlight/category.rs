//! Infers a rule's TextMate category from what it matches, from its variant's name, and from whether it is trivia.

use lexgen_compiler::grammar::{Rule, shape};
use regex_syntax::hir::ClassUnicode;

use super::class;
use super::spelling::{End, alternatives, characters_at, text_at, words};

const CONTROL: &str = "break case catch continue default do elif else elseif elsif end except finally for foreach goto if loop \
    match raise repeat return switch then throw try unless until when while yield";
const CONSTANTS: &str = "false nil none null true undefined";
pub const QUOTES: &str = "\"'`";
const BRACKETS: &str = "()[]{}";

/// The words of a variant's name that settle its category, unless it is spelt out as a keyword or an operator is.
const BY_NAME: [(&str, &str); 5] = [
    ("regex regexp", "string.regexp"),
    (
        "string str char character rune quoted heredoc",
        "string.quoted",
    ),
    (
        "number num integer int float real decimal hex octal binary digits",
        "constant.numeric",
    ),
    (
        "identifier ident id name variable var symbol word",
        "variable.other",
    ),
    (
        "error illegal invalid unknown unexpected",
        "invalid.illegal",
    ),
];

/// What is known of a rule beside its pattern.
pub struct Hints<'a> {
    /// The words of its variant's name, in lower case.
    pub name: &'a [String],
    pub is_trivia: bool,
    /// Whether a quote enters each of its modes.
    pub is_quoted: bool,
}

/// `None` for a skip of blanks.
pub fn infer(rule: &Rule, hints: &Hints<'_>) -> Option<&'static str> {
    let is_named = |list: &str| hints.name.iter().any(|word| is_among(word, list));
    let is_skip = rule.variant.is_none();
    let visible = visible_characters(rule);
    let spelt = words(&rule.pattern).filter(|_| rule.extension.is_none());
    let by_name = BY_NAME.iter().find(|(list, _)| is_named(list));
    Some(match (spelt.as_deref().and_then(by_spelling), by_name) {
        _ if rule.rejection.is_some() => "invalid.illegal",
        _ if visible.ranges().is_empty() && is_skip => return None,
        _ if visible.ranges().is_empty() => "meta.whitespace",
        _ if is_skip && class::is_within(&visible, &class::of("\\")) => {
            "punctuation.separator.continuation"
        }
        (Some(category), _)
            if category.starts_with("keyword.") && category != "keyword.operator" && !is_skip =>
        {
            category
        }
        (_, Some(&(_, category @ "invalid.illegal"))) => category,
        _ if is_skip || hints.is_trivia || is_named("comment comments") => comment(rule),
        _ if hints.is_quoted && rule.mode_move.is_none() => "string.quoted",
        (Some(category), _) => category,
        (None, Some(&(_, category))) => category,
        (None, None) => by_shape(rule),
    })
}

fn is_among(word: &str, list: &str) -> bool {
    list.split_whitespace()
        .any(|other| other.eq_ignore_ascii_case(word))
}

pub fn is_blank(rule: &Rule) -> bool {
    visible_characters(rule).ranges().is_empty()
}

fn visible_characters(rule: &Rule) -> ClassUnicode {
    if rule.has_closer() {
        return class::of("a");
    }
    let blanks = ('\0'..='\u{3000}').filter(|one| one.is_whitespace() || one.is_control());
    let blanks = class::of(&String::from_iter(
        blanks.chain("\u{FEFF}\u{200B}\u{200E}\u{200F}".chars()),
    ));
    class::without(&shape::characters(&rule.pattern), &blanks)
}

fn comment(rule: &Rule) -> &'static str {
    let is_closed = |part: &&_| !text_at(part, End::Last).trim().is_empty();
    if rule.has_closer() || alternatives(&rule.pattern).iter().any(is_closed) {
        return "comment.block";
    }
    "comment.line"
}

fn by_spelling(words: &[String]) -> Option<&'static str> {
    let all = |holds: &dyn Fn(&str) -> bool| words.iter().all(|word| holds(word));
    let only = |characters: &str| all(&|word| word.chars().all(|one| characters.contains(one)));
    let is_keyword = |word: &str| {
        word.contains(char::is_alphabetic) && !word.starts_with(|one: char| one.is_numeric())
    };
    Some(if all(&|word| is_among(word, CONSTANTS)) {
        "constant.language"
    } else if words
        .iter()
        .flat_map(|word| word.split(' '))
        .any(|word| is_among(word, CONTROL))
    {
        "keyword.control"
    } else if all(&is_keyword) {
        "keyword.other"
    } else if !all(&|word| !word.contains(char::is_alphanumeric)) {
        return words
            .iter()
            .any(|word| is_keyword(word))
            .then_some("keyword.operator");
    } else if only(QUOTES) {
        "string.quoted"
    } else if only(BRACKETS) {
        "punctuation.section"
    } else if all(&|word| word == ";") {
        "punctuation.terminator"
    } else if all(&|word| [",", ";", ".", ":"].contains(&word)) {
        "punctuation.separator"
    } else {
        "keyword.operator"
    })
}

fn by_shape(rule: &Rule) -> &'static str {
    let first = characters_at(&rule.pattern, End::First);
    let last = characters_at(&rule.pattern, End::Last);
    let all = shape::characters(&rule.pattern);
    let has = |class: &ClassUnicode, characters: &str| {
        shape::have_common_member(class, &class::of(characters))
    };
    let letters = String::from_iter(('a'..='z').chain('A'..='Z'));
    if rule.has_closer()
        || class::is_within(&last, &class::of(QUOTES))
        || class::is_within(&first, &class::of(QUOTES))
    {
        "string.quoted"
    } else if has(&first, "0123456789") && !has(&first, "gxzGXZ") {
        "constant.numeric"
    } else if !has(&all, &letters) && !has(&all, "0123456789") && all.is_ascii() {
        "keyword.operator"
    } else if has(&all, " ") {
        "text"
    } else {
        "variable.other"
    }
}
