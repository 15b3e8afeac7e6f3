//! rustc's lexer also notes a literal's base and suffix, and gives white space as tokens. It finds no keywords.

use lexgen_examples::rust::Token;
use rustc_lexer::{TokenKind, tokenize};

use crate::{Language, count_by_call, our_ends, ours};

pub const LANGUAGE: Language = Language {
    extension: "rs",
    peer: "rustc_lexer",
    prepare: |text| text,
    agree: |text| our_ends::<Token>(text).eq(theirs(text).map(|(_, end)| end)),
    lexers: [
        |text| count_by_call(ours::<Token>(text)),
        |text| count_by_call(theirs(text)),
    ],
};

/// Each token but white space, and its end.
fn theirs(text: &str) -> impl Iterator<Item = (TokenKind, usize)> {
    let mut end = 0;
    tokenize(text).filter_map(move |token| {
        end += token.len;
        (token.kind != TokenKind::Whitespace).then_some((token.kind, end))
    })
}
