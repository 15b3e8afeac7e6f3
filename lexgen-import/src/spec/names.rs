//! Names in Rust's style.

use std::collections::HashSet;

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

/// The words of a name in any style, in lower case. A character outside ASCII becomes its number, since rustc warns of
/// many in names.
fn words(name: &str) -> Vec<String> {
    let characters = Vec::from_iter(name.chars());
    let mut words = vec![String::new()];
    for (index, &character) in characters.iter().enumerate() {
        let before = index.checked_sub(1).map(|before| characters[before]);
        let is_before_lower = characters
            .get(index + 1)
            .is_some_and(char::is_ascii_lowercase);
        let starts_word = character.is_ascii_uppercase()
            && before.is_some_and(|before| before.is_ascii_lowercase() || is_before_lower);
        if starts_word || !character.is_ascii_alphanumeric() {
            words.push(String::new());
        }
        let word = words.last_mut().expect("there is one from the start");
        if character.is_ascii_alphanumeric() {
            word.push(character.to_ascii_lowercase());
        } else if !character.is_ascii() {
            *word = format!("u{:x}", u32::from(character));
        }
    }
    words.retain(|word| !word.is_empty());
    words
}

fn capitalized(name: &str) -> String {
    let capitalize = |word: String| word[..1].to_ascii_uppercase() + &word[1..];
    words(name).into_iter().map(capitalize).collect()
}

/// A valid name for a variant.
pub fn camel_case(name: &str) -> String {
    let name = capitalized(name);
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
    let name = words(name).join("_");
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
    let split = Vec::from_iter(variants.iter().map(|name| words(name)));
    let all_share = |end: fn(&[String]) -> Option<&String>| {
        split.iter().all(|words| end(words) == end(&split[0]))
    };
    variants.iter().any(is_odd)
        || variants.len() > 2 && (all_share(<[_]>::first) || all_share(<[_]>::last))
}
