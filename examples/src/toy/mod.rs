//! A toy language: a lexer, a parser and an interpreter. `samples/primes.toy` shows its syntax.

mod interpreter;
mod parser;
mod token;
pub mod tree;

use lexgen::{Span, Unexpected};
pub use parser::parse;
pub use token::{Kind, Token};

/// What went wrong, and where in the source.
#[derive(Debug, PartialEq, Eq)]
pub struct Error {
    pub span: Span,
    pub message: String,
}

impl From<&lexgen::Error> for Error {
    fn from(error: &lexgen::Error) -> Self {
        Self {
            span: error.span(),
            message: error.message().to_string(),
        }
    }
}

impl From<Unexpected<Kind>> for Error {
    fn from(error: Unexpected<Kind>) -> Self {
        Self {
            span: error.span(),
            message: error.to_string(),
        }
    }
}

fn fail<T>(span: &Span, message: impl Into<String>) -> Result<T, Error> {
    Err(Error {
        span: span.clone(),
        message: message.into(),
    })
}

/// Runs a program, which prints to `out`. The errors are all those of its text, or else the one that stopped it.
pub fn run(source: &str, out: &mut dyn std::io::Write) -> Result<(), Vec<Error>> {
    interpreter::run(&parse(source)?, out).map_err(|error| vec![error])
}
