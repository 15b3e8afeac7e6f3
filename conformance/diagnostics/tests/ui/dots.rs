#![deny(deprecated)]

use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(define(digit = "[0-9]"))]
enum Token {
    #[regex("..")]
    Range,
    #[regex("[0-9]+.[0-9]+")]
    Real,
    #[regex("#digit+(.digit+)?", priority = 9)]
    Version,
    #[regex(r"@[0-9]+\.[0-9]+|'.'|\\.[0-9]")]
    Meant,
}

fn main() {}
