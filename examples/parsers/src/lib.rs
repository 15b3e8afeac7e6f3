//! One lexer for sums and products, parsed with four libraries. Each module has only the glue that its
//! library needs.
#![forbid(unsafe_code)]
#![allow(missing_docs)] // A token's attribute says what it is.

pub mod with_chumsky;
pub mod with_lalrpop;
pub mod with_rowan;
pub mod with_winnow;

use lexgen::{Lexer, Span};

#[rustfmt::skip]
#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(kinds = Kind, skip r"\s+", trivia(Comment))]
pub enum Token {
    #[regex(r"[0-9]+(\.[0-9]+)?")] Number(f64),
    #[token("+")] Plus,
    #[token("*")] Times,
    #[token("(")] Open,
    #[token(")")] Close,
    #[regex(r"#[^\r\n]*")] Comment,
}

/// The tokens that a parser should see, with their spans. Only a `ParseCursor` leaves out trivia by itself.
pub fn significant(source: &str) -> impl Iterator<Item = Result<(Token, Span), lexgen::Error>> {
    let items = Token::lexer(source).spanned();
    let items = items.filter(|(token, _)| *token != Ok(Token::Comment));
    items.map(|(token, span)| Ok((token?, span)))
}

/// The value of an expression, or else where the lexer or the parser found it wrong.
pub type Evaluated = Result<f64, Span>;
