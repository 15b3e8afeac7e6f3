//! toml_parser's lexer does no more than ours. It has its `simd` and `unsafe` features.

use lexgen::Lexer;
use toml_parser::Source;
use toml_parser::lexer::TokenKind;

use crate::{Language, count_by_call, our_ends, ours};

/// The tokens of toml_parser, which leaves it to the parser to tell keys, numbers and dates apart.
#[rustfmt::skip]
#[derive(Lexer)]
enum Token {
    #[regex(r#"[^.=,\[\]{} \t#\r\n'"][^.=,\[\]{} \t#\r\n]*"#)] Atom,
    #[regex(r#""([^"\\\n]|\\.)*""#)] String,
    #[regex(r"'[^'\n]*'")] Literal,
    #[regex(r#""""("{0,2}([^"\\]|\\(?s:.)))*"{3,5}"#)] LongString,
    #[regex("'''('{0,2}[^'])*'{3,5}")] LongLiteral,
    #[regex(r"[ \t]+")] Space,
    #[regex(r"\r?\n")] Newline,
    #[regex(r"#[^\r\n]*")] Comment,
    #[token(".")] Dot,
    #[token("=")] Equals,
    #[token(",")] Comma,
    #[token("[")] OpenArray,
    #[token("]")] CloseArray,
    #[token("{")] OpenTable,
    #[token("}")] CloseTable,
}

pub const LANGUAGE: Language = Language {
    extension: "toml",
    peer: "toml_parser",
    prepare: |text| text,
    agree,
    lexers: [
        |text| count_by_call(ours::<Token>(text)),
        |text| count_by_call(Source::new(text).lex()),
    ],
};

fn agree(text: &str) -> bool {
    let tokens = Source::new(text)
        .lex()
        .filter(|token| token.kind() != TokenKind::Eof);
    let their_ends = tokens.map(|token| token.span().end());
    our_ends::<Token>(text).eq(their_ends)
}
