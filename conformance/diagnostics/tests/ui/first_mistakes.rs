#![deny(deprecated)]
use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(skip " +")]
#[lexer(define(space = " ", digit = "[0-9]", number = "digit+", digits = r"[digit]\d|digits"))]
enum Suspect {
    #[token("[a-z]+")]
    Literal,
    #[token("[-]")]
    Fine,
}

const WORD: &str = "[a-z]+";

#[derive(Lexer)]
#[lexer(define(digit = "[0-9]"))]
enum Wrong {
    #[regex("x{digit}")]
    Braces,
    #[regex("||")]
    Or,
    #[regex(WORD)]
    Constant,
    #[token("a", "b")]
    Two,
    #[token("c" priority = 3)]
    Comma,
}

fn main() {}
