#![deny(warnings)]

use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(export_dir = "\0")]
enum Token {
    #[token("a")]
    A,
}

fn main() {
    Token::lexer("").count();
}
