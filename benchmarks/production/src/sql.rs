//! sqlite3-parser's lexer also checks numbers and blobs. It knows fewer keywords than ours.

use std::iter;

use lexgen_examples::sql::Token;
use sqlite3_parser::lexer::Scanner;
use sqlite3_parser::lexer::sql::{TokenType, Tokenizer};

use crate::{Language, count_by_call, our_ends, ours};

pub const LANGUAGE: Language = Language {
    extension: "sql",
    peer: "sqlite3-parser",
    prepare: |text| text,
    agree: |text| our_ends::<Token>(text).eq(theirs(text).map(|(_, end)| end)),
    lexers: [
        |text| count_by_call(ours::<Token>(text)),
        |text| count_by_call(theirs(text)),
    ],
};

/// Each token before the first error, and its end.
fn theirs(text: &str) -> impl Iterator<Item = (TokenType, usize)> {
    let mut scanner = Scanner::new(Tokenizer::new());
    iter::from_fn(move || {
        let (_, token, end) = scanner.scan(text.as_bytes()).ok()?;
        Some((token?.1, end))
    })
}
