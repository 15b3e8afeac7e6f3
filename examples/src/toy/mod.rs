//! A toy language: a lexer, a parser and an interpreter. `samples/primes.toy` shows its syntax.

mod interpreter;
mod parser;
mod token;

use lexgen::Span;
pub use token::Token;

/// What went wrong, and where in the source.
#[derive(Debug, PartialEq, Eq)]
pub struct Error {
    pub span: Span,
    pub message: String,
}

fn fail<T>(span: &Span, message: impl Into<String>) -> Result<T, Error> {
    Err(Error {
        span: span.clone(),
        message: message.into(),
    })
}

/// Runs a program, which prints to `out`.
pub fn run(source: &str, out: &mut dyn std::io::Write) -> Result<(), Error> {
    interpreter::run(&parser::parse(source)?, out)
}
