#![deny(warnings)]

use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(define(digit = "[0-9]", hex = "[0-9a-f]", int = "digit+", unused = "_"), modes(Code, Text))]
enum Token {
    #[regex("#digti+")]
    Misspelt,
    #[regex("0xhex+")]
    Joined,
    #[regex("in|print|hint|int|\\$hex")]
    Keywords,
    #[regex("<(?<name>[a-z]+)>")]
    Tag,
    #[regex("@(?<name>[a-z]+)", |_| true)]
    Called,
    #[token("`", push = Text)]
    Tick,
}

fn main() {
    Token::lexer("").count();
}
