#![deny(warnings)]

use lexgen::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("[a-z]+", priority = 9)]
    Word,
    #[token("if")]
    If,
    #[token("in", allow_shadowed)]
    Silenced,
    #[regex("[a&&b]")]
    Never,
}

fn main() {
    Token::lexer("").count();
}
