//! Generated code allows none of rustc's lints, since a crate that forbids it would then not compile.
#![forbid(
    dead_code,
    non_camel_case_types,
    non_snake_case,
    unreachable_patterns,
    unused_imports,
    unused_variables,
    clippy::upper_case_acronyms
)]

use lexgen::{Lexer, decode, skip};

#[derive(Lexer, Debug, PartialEq)]
#[lexer(kinds = Kind, trivia(Number, Float, Length, Space))]
enum Token {
    #[regex("[0-9]+", value = decode::integer)]
    Number(u8),
    #[regex(r"[0-9]\.")]
    Float(f32),
    #[regex("[a-z]+", value = |text| text.len())]
    Length(usize),
    #[token(" ", skip)]
    Space,
}

#[test]
fn values_and_kinds_compile() {
    let expected = [Token::Number(7), Token::Float(1.0), Token::Length(2)];
    assert!(Token::lexer("7 1. ab").eq(expected.map(Ok)));
}
