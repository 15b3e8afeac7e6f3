//! The toy language's lexer.

use lexgen::Lexer;

#[rustfmt::skip]
#[derive(Lexer, Clone, Copy, Debug, PartialEq, Eq)]
#[lexer(skip r"\s+", skip r"//[^\r\n]*")]
#[lexer(skip_nested("/*", "*/", unterminated = "this comment is never closed"))]
#[lexer(define(letter = r"[_\pL]", digit = "[0-9]"))]
pub enum Token<'s> {
    #[regex("letter(letter|digit)*")] Name(&'s str),
    #[regex("digit+")] Number(i64),
    #[regex("true|false")] Truth(bool),
    #[regex(r#""(?<text>[^"\r\n]*)""#, unterminated = "this string does not end on its line")] Text { text: &'s str },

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
