use lexgen::{Lexer, ParseCursor};

enum Op {
    Star,
}

fn number(text: &str) -> usize {
    text.len()
}

#[derive(Lexer)]
enum Constant {
    #[token("*", value = Op::Star)]
    Operator(Op),
}

#[derive(Lexer)]
enum TakesText {
    #[regex("[0-9]+", number)]
    Named(usize),
    #[regex("[a-z]+", |text| text.len())]
    Closure(usize),
}

#[derive(Lexer)]
#[lexer(kinds = Kind)]
enum Token<'s> {
    #[regex("[a-z]+")]
    Name(&'s str),
    #[token(",")]
    Comma,
}

fn main() {
    let mut input = ParseCursor::<Token>::new("");
    input.at([Kind::Name, Kind::Comma]);
    input.expect(Token::Name);
    input.eat(Token::Comma);
}
