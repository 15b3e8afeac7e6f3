//! The tokens of C and C++.

use lexgen::Lexer;

use crate::flex::pattern::escape;

#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(skip r"[ \t\r\f\v]+|\\\n")]
pub enum CKind {
    #[token("\n")]
    Newline,
    #[regex(r"//[^\n]*|/\*(?s:.)*?\*/")]
    Comment,
    #[regex("[A-Za-z_][A-Za-z_0-9]*")]
    Name,
    #[regex("[0-9][A-Za-z_0-9]*")]
    Number,
    #[regex(r"'([^'\\\n]|\\.)+'")]
    Character,
    #[regex(r#""([^"\\\n]|\\(?s:.))*""#)]
    String,
    #[regex(r"::|->|##|[-+*/=!<>|&]=|\+\+|--|&&|\|\||<<|>>|%\{|%\}")]
    #[regex("(?s:.)", priority = 0)]
    Mark,
}

#[derive(Clone, Debug)]
pub struct CToken {
    pub kind: CKind,
    pub text: String,
    /// Where it is in the text that was read. A macro's tokens are where the macro is used.
    pub offset: usize,
    pub follows_space: bool,
}

/// The tokens of `text` from `start` on.
pub fn tokens(text: &str, start: usize) -> impl Iterator<Item = CToken> {
    let mut lexer = CKind::lexer(text);
    lexer.seek(start).expect("code starts at a character");
    lexer.spanned().map(|(kind, span)| CToken {
        kind: kind.unwrap_or(CKind::Mark),
        follows_space: text[..span.start].ends_with(char::is_whitespace),
        offset: span.start,
        text: text[span].to_owned(),
    })
}

pub fn spell(tokens: &[CToken]) -> String {
    let mut text = String::new();
    for token in tokens {
        if token.follows_space && !text.is_empty() {
            text.push(' ');
        }
        text += &token.text;
    }
    text
}

/// The index just after the bracket that closes the one with which `tokens` start.
pub fn after_brackets(tokens: &[CToken]) -> Option<usize> {
    let mut depth = 0usize;
    for (index, token) in tokens.iter().enumerate() {
        match &*token.text {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth = depth.checked_sub(1)?,
            _ => {}
        }
        if depth == 0 {
            return (index > 0).then_some(index + 1);
        }
    }
    None
}

/// The parts between the commas that are in no brackets.
pub fn arguments(mut tokens: &[CToken]) -> Vec<&[CToken]> {
    let mut arguments = Vec::new();
    let mut end = 0;
    while end < tokens.len() {
        if tokens[end].text == "," {
            arguments.push(&tokens[..end]);
            tokens = &tokens[end + 1..];
            end = 0;
        } else {
            end += after_brackets(&tokens[end..]).unwrap_or(1);
        }
    }
    arguments.push(tokens);
    arguments
}

/// Whether the first tokens have these texts.
pub fn starts_with(tokens: &[CToken], texts: &[&str]) -> bool {
    tokens.len() >= texts.len()
        && tokens
            .iter()
            .zip(texts)
            .all(|(token, text)| token.text == *text)
}

/// The index of each token that is in no brackets, and of each outermost opening bracket.
pub fn outermost(tokens: &[CToken]) -> impl Iterator<Item = usize> {
    let after = |&index: &usize| Some(index + after_brackets(tokens.get(index..)?).unwrap_or(1));
    std::iter::successors(Some(0), after).take_while(|&index| index < tokens.len())
}

/// The value of a number or a character.
pub fn integer(token: &CToken) -> Option<i64> {
    let digits = token.text.trim_end_matches(['u', 'U', 'l', 'L']);
    match (token.kind, digits.as_bytes()) {
        (CKind::Character, &[_, byte, _]) => Some(byte.into()),
        (CKind::Character, [_, b'\\', escaped @ .., _]) => Some(escape(escaped).0.into()),
        (CKind::Number, [b'0', b'x' | b'X', ..]) => i64::from_str_radix(&digits[2..], 16).ok(),
        (CKind::Number, [b'0', ..]) => i64::from_str_radix(digits, 8).ok(),
        (CKind::Number, _) => digits.parse().ok(),
        _ => None,
    }
}
