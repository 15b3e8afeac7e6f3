//! The toy language's tokens, as an editor wants them.
//!
//! The parser's enum borrows its text and skips comments. This one borrows nothing, so that an `Incremental` can keep
//! it, and its comments are tokens, so that they can be coloured.

use lexgen::{Lexer, decode};
use lsp_types::SemanticTokenType;

#[rustfmt::skip]
#[derive(Lexer, Clone, Copy, Debug, PartialEq, Eq)]
#[lexer(skip r"\s+", define(letter = r"[_\pL]", digit = "[0-9]"))]
pub enum Token {
    #[regex(r"//[^\r\n]*")]
    #[nested("/*", "*/", unterminated = "this comment is never closed")] Comment,
    #[regex("let|fn|return|if|else|while|print|true|false", priority = 9)] Keyword,
    #[regex("letter(letter|digit)*")] Name,
    #[regex("digit(letter|digit)*", value = decode::integer)] Number(i64),
    #[regex(r#""([^"\\\r\n]|\\.)*""#, value = |text| decode::string(text).map(drop), unterminated = "this string does not end on its line")] Text(()),
    #[regex("[-+*/%<>=]|[<>=!]=")] Operator,
    #[regex("[(){},;]")] Punctuation,
}

/// The client is told this list, and each token's type is an index into it.
pub const LEGEND: [SemanticTokenType; 6] = [
    SemanticTokenType::COMMENT,
    SemanticTokenType::KEYWORD,
    SemanticTokenType::VARIABLE,
    SemanticTokenType::NUMBER,
    SemanticTokenType::STRING,
    SemanticTokenType::OPERATOR,
];

impl Token {
    /// Its place in [`LEGEND`], if it has a colour.
    pub fn semantic_type(self) -> Option<u32> {
        match self {
            Self::Comment => Some(0),
            Self::Keyword => Some(1),
            Self::Name => Some(2),
            Self::Number(_) => Some(3),
            Self::Text(()) => Some(4),
            Self::Operator => Some(5),
            Self::Punctuation => None,
        }
    }
}
