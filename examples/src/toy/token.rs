//! The toy language's lexer.

use std::borrow::Cow;

use lexgen::{Lexer, decode};

#[rustfmt::skip]
#[derive(Lexer, Clone, Debug, PartialEq, Eq)]
#[lexer(kinds = Kind)]
#[lexer(skip r"\s+", skip r"//[^\r\n]*")]
#[lexer(skip_nested("/*", "*/", unterminated = "this comment is never closed"))]
#[lexer(define(letter = r"[_\pL]", digit = "[0-9]"))]
pub enum Token<'s> {
    #[regex("letter(letter|digit)*")] Identifier(&'s str),
    #[regex("digit(letter|digit)*", value = decode::integer)] Number(i64),
    #[regex("true|false")] Boolean(bool),
    #[regex(r#""([^"\\\r\n]|\\.)*""#, value = decode::string, unterminated = "this string does not end on its line")]
    #[lexer(describe = "string")] Text(Cow<'s, str>),

    #[token("let")] Let,
    #[token("fn")] Fn,
    #[token("return")] Return,
    #[token("if")] If,
    #[token("else")] Else,
    #[token("while")] While,
    #[token("print")] Print,

    #[regex("[-+*/%<>]|[<>=!]=")] Operator(&'s str),
    #[token("=")] Assign,
    #[token(",")] Comma,
    #[token("(")] LParen,
    #[token(")")] RParen,
    #[token("{")] LBrace,
    #[token("}")] RBrace,
    #[token(";")] Semicolon,
}
