//! oxc's lexer also tells all keywords and operators apart, notes line breaks and comments, and checks escapes. It
//! leaves regular expressions, templates and the operators that begin with `>` to its parser.

use std::iter;

use lexgen_examples::javascript::Token;
use oxc_allocator::Allocator;
use oxc_parser::config::NoTokensLexerConfig;
use oxc_parser::lexer::{Kind, Lexer};
use oxc_span::SourceType;

use crate::{Language, count_by_call, our_ends, ours};

pub const LANGUAGE: Language = Language {
    extension: "js",
    peer: "oxc_parser",
    prepare,
    agree,
    lexers: [
        |text| count_by_call(ours::<Token>(text)),
        |text| count_by_call(theirs(&Allocator::new(), text)),
    ],
};

/// The tokens after the first, which oxc takes in another way. To it a `#!` line is a token.
fn theirs<'a>(
    allocator: &'a Allocator,
    text: &'a str,
) -> impl Iterator<Item = oxc_parser::lexer::Token> {
    let mut lexer =
        Lexer::new_for_benchmarks(allocator, text, SourceType::mjs(), NoTokensLexerConfig);
    lexer.first_token();
    let tokens = iter::repeat_with(move || lexer.next_token_for_benchmarks());
    tokens.take_while(|token| token.kind() != Kind::Eof)
}

/// Turns each regular expression and each whole template into a string of its length.
fn prepare(mut text: String) -> String {
    let mut spans = Vec::new();
    let mut templates = Vec::new();
    for (token, span) in ours(&text) {
        match token {
            Some(Token::OpenTemplate) => templates.push(span.start),
            Some(Token::CloseTemplate) => {
                spans.extend(templates.pop().map(|start| start..span.end))
            }
            Some(Token::Regex) => spans.push(span),
            _ => {}
        }
    }
    for span in spans {
        let string = format!("\"{}\"", "x".repeat(span.len() - 2));
        text.replace_range(span, &string);
    }
    text
}

fn agree(text: &str) -> bool {
    let counts = |end: &usize| !text[..*end].ends_with('>');
    let allocator = Allocator::new();
    let their_ends = theirs(&allocator, text).map(|token| token.end() as usize);
    let our_ends = our_ends::<Token>(text).skip(usize::from(!text.starts_with("#!")));
    our_ends.filter(counts).eq(their_ends.filter(counts))
}
