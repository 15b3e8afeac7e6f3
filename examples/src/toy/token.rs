//! The toy language's lexer.

use lexgen::Lexer;

#[rustfmt::skip]
#[derive(Lexer, Clone, Copy, Debug, PartialEq, Eq)]
#[lexer(skip r"\s+", skip r"//[^\r\n]*", skip_nested("/*", "*/"))]
#[lexer(define(letter = r"[_\pL]", digit = "[0-9]"))]
pub enum Token<'s> {
    #[regex("letter(letter|digit)*")] Name(&'s str),
    #[regex("digit+")] Number(i64),
    #[regex("true|false")] Truth(bool),
    #[regex(r#""(?<text>[^"\r\n]*)""#)] Text { text: &'s str },

    #[token("let")] Let,
    #[token("fn")] Fn,
    #[token("return")] Return,
    #[token("if")] If,
    #[token("else")] Else,
    #[token("while")] While,
    #[token("print")] Print,

    #[regex("[-+*/%<>]|[<>=!]=")] Operator(&'s str),
    #[token("=")] Assign,
    #[token("(")] LParen,
    #[token(")")] RParen,
    #[token("{")] LBrace,
    #[token("}")] RBrace,
    #[token(",")] Comma,
    #[token(";")] Semicolon,
}
