//! Names in Rust's style.

use std::collections::HashSet;

use heck::{ToSnakeCase, ToUpperCamelCase};

/// Texts whose usual name is not that of their characters.
const OPERATORS: [(&str, &str); 6] = [
    ("->", "Arrow"),
    ("=>", "FatArrow"),
    ("<-", "LeftArrow"),
    ("!=", "NotEqual"),
    ("...", "Ellipsis"),
    ("\r\n", "CrLf"),
];

const PUNCTUATION: [(char, &str); 36] = [
    ('\t', "Tab"),
    ('\n', "Newline"),
    ('\r', "Return"),
    (' ', "Space"),
    ('!', "Bang"),
    ('"', "DoubleQuote"),
    ('#', "Hash"),
    ('$', "Dollar"),
    ('%', "Percent"),
    ('&', "Ampersand"),
    ('\'', "Quote"),
    ('(', "LeftParen"),
    (')', "RightParen"),
    ('*', "Star"),
    ('+', "Plus"),
    (',', "Comma"),
    ('-', "Minus"),
    ('.', "Dot"),
    ('/', "Slash"),
    (':', "Colon"),
    (';', "Semicolon"),
    ('<', "Less"),
    ('=', "Equal"),
    ('>', "Greater"),
    ('?', "Question"),
    ('@', "At"),
    ('[', "LeftBracket"),
    ('\\', "Backslash"),
    (']', "RightBracket"),
    ('^', "Caret"),
    ('_', "Underscore"),
    ('`', "Backtick"),
    ('{', "LeftBrace"),
    ('|', "Pipe"),
    ('}', "RightBrace"),
    ('~', "Tilde"),
];

const DIGITS: [&str; 10] = [
    "Zero", "One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine",
];

/// `name` with each character outside ASCII as its number, since rustc warns of many in names.
fn in_ascii(name: &str) -> String {
    let mut ascii = String::new();
    for character in name.chars() {
        if character.is_ascii() {
            ascii.push(character);
        } else {
            ascii += &format!(" u{:x}", u32::from(character));
        }
    }
    ascii
}

/// A valid name for a variant.
pub fn camel_case(name: &str) -> String {
    let name = in_ascii(name).to_upper_camel_case();
    match name.chars().next().map(|first| first.to_digit(10)) {
        None => "Underscore".to_owned(),
        Some(Some(digit)) if name.len() == 1 => DIGITS[digit as usize].to_owned(),
        Some(Some(_)) => format!("Token{name}"),
        Some(None) if name == "Self" => "SelfKeyword".to_owned(),
        Some(None) => name,
    }
}

/// A valid name for a definition.
pub fn snake_case(name: &str) -> String {
    let name = in_ascii(name).to_snake_case();
    if !name.starts_with(|first: char| first.is_ascii_alphabetic()) {
        return format!("part{name}");
    }
    // rustfmt and editors stumble over a keyword.
    let is_keyword = syn::parse_str::<syn::Ident>(&name).is_err() || name == "gen";
    if is_keyword { name + "_" } else { name }
}

/// A name for the variant of a fixed text.
pub fn of_text(text: &str) -> String {
    if let Some((_, name)) = OPERATORS.iter().find(|(operator, _)| *operator == text) {
        return (*name).to_owned();
    }
    let characters = Vec::from_iter(text.chars());
    let is_in_word = |index: Option<usize>| {
        index
            .and_then(|index| characters.get(index))
            .is_some_and(|c| c.is_alphanumeric())
    };
    let mut spelled = String::new();
    for (index, &character) in characters.iter().enumerate() {
        let joins_words = " -_".contains(character)
            && is_in_word(index.checked_sub(1))
            && is_in_word(Some(index + 1));
        match PUNCTUATION.iter().find(|(mark, _)| *mark == character) {
            Some((_, name)) if !joins_words => spelled += &format!(" {name} "),
            None if character.is_ascii_control() => {
                spelled += &format!(" u{:x} ", u32::from(character))
            }
            _ => spelled.push(character),
        }
    }
    camel_case(&spelled)
}

/// The names, with a number after each that an earlier one has.
pub fn distinct(mut names: Vec<String>) -> Vec<String> {
    let mut taken: HashSet<String> = names.iter().cloned().collect();
    let mut seen = HashSet::new();
    for name in &mut names {
        if !seen.insert(name.clone()) {
            let mut numbered = (2..).map(|number| format!("{name}{number}"));
            *name = numbered
                .find(|name| taken.insert(name.clone()))
                .expect("numbers do not run out");
        }
    }
    names
}

/// Whether clippy would object to these variants of `Token`: one repeats that name or is all capitals, or all have the
/// same first or last word.
pub fn displease_clippy(variants: &[String]) -> bool {
    let is_odd = |name: &String| {
        name.starts_with("Token")
            || name.ends_with("Token")
            || name.len() > 2 && name.chars().all(|c| c.is_ascii_uppercase())
    };
    let joined = Vec::from_iter(variants.iter().map(|name| name.to_snake_case()));
    let all_share =
        |end: fn(&str) -> Option<&str>| joined.iter().all(|name| end(name) == end(&joined[0]));
    variants.iter().any(is_odd)
        || variants.len() > 2
            && (all_share(|name| name.split('_').next())
                || all_share(|name| name.rsplit('_').next()))
}
