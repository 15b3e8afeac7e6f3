#![deny(warnings)]

use lexgen::{Lexer, skip};

#[derive(Lexer)]
#[lexer(define(letter = "[a-z]", digit = "[0-9]"))]
enum Token {
    #[regex("1[:alpha:]")]
    Posix,
    #[regex("2[A-z]")]
    Letters,
    #[regex("3[+-/*]")]
    Signs,
    #[regex(r"/\*(.|\n)*\*/")]
    Greedy,
    #[regex("letter (letter | digit)*")]
    Spaced,
    #[regex("'[^']*'|'''.*?'''")]
    Idle,

    // These are as meant.
    #[regex(r"4[[:alpha:]][!-/][+\-*]digit[ ]digit")]
    #[regex(r#"""".*?"""|"[^"]*""#)]
    #[regex("5'letter digit'")]
    #[regex(r"6[A-\x7A]")]
    #[regex("<<.*>>", allow_greedy)]
    #[regex("\t+", skip)]
    Sound,
}

fn main() {
    Token::lexer("").count();
}
