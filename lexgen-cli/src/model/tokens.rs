//! The tokens of an input, by running the machine directly.

use std::ops::Range;

use lexgen_compiler::diagnostic::quoted;
use lexgen_compiler::grammar::Grammar;
use lexgen_compiler::machine::Machine;
use lexgen_compiler::machine::run::{Addition, LayoutFault, Piece, Run};
use serde_json::{Value, json};

use crate::input::rules;

pub struct Token<'a> {
    /// The variant, or what is wrong.
    pub kind: Result<&'a str, &'a str>,
    /// For an error, the variant whose match was under way.
    pub rule: Option<&'a str>,
    pub span: Range<usize>,
    pub text: &'a [u8],
}

/// What the lexer yields for a piece. A skip yields nothing.
pub fn kind(grammar: &Grammar, piece: Piece) -> Option<Result<&str, &str>> {
    let kind = kind_with_no_catch_all(grammar, piece)?;
    Some(kind.or_else(|cause| grammar.catch_all.as_deref().ok_or(cause)))
}

pub fn kind_with_no_catch_all(grammar: &Grammar, piece: Piece) -> Option<Result<&str, &str>> {
    let cause = match piece {
        Piece::Match(rule) if grammar.rules[rule].skips => return None,
        Piece::Match(rule) => match &grammar.rules[rule].rejection {
            Some(message) => message,
            None => return Some(Ok(rules::name(&grammar.rules[rule]))),
        },
        Piece::End(end) if grammar.ends[end].variant.is_some() => {
            return Some(Ok(&grammar.ends[end].text));
        }
        Piece::End(end) => &grammar.ends[end].text,
        Piece::ByteOrderMark => return None,
        Piece::Added(Addition::Fault(fault)) => match fault {
            LayoutFault::InconsistentDedent => {
                "this dedent does not match the indentation of any enclosing block"
            }
            LayoutFault::AmbiguousTabs => {
                "this indentation mixes tabs and spaces differently from its block"
            }
            LayoutFault::TooDeep => "indentation deeper than the lexer's `indent_depth` limit",
        },
        Piece::Added(_) | Piece::Blank(_) => return Some(Ok(&piece.added(grammar)?.name)),
        Piece::Unexpected => "unexpected character",
        Piece::Unterminated(_) => "unterminated token",
        Piece::LeftOpen(rule) => grammar.rules[rule]
            .unterminated
            .as_deref()
            .unwrap_or("unterminated token"),
        Piece::UnmatchedPop(_) => "closing token with nothing open",
        Piece::TooDeep(_) => "modes nest too deeply",
    };
    Some(Err(cause))
}

impl<'a> Token<'a> {
    pub fn new(
        grammar: &'a Grammar,
        input: &'a [u8],
        (piece, span): (Piece, Range<usize>),
    ) -> Option<Self> {
        let kind = kind(grammar, piece)?;
        let rule = piece.rule().filter(|_| kind.is_err());
        Some(Self {
            kind,
            rule: rule.and_then(|rule| grammar.rules[rule].name.as_deref()),
            text: &input[span.clone()],
            span,
        })
    }

    pub fn to_json(&self) -> Value {
        let mut json = json!({
            "kind": self.kind.ok(),
            "error": self.kind.err(),
            "start": self.span.start,
            "end": self.span.end,
            "text": String::from_utf8_lossy(self.text),
        });
        if let Some(rule) = self.rule {
            json["rule"] = rule.into();
        }
        json
    }
}

pub fn all<'a>(grammar: &'a Grammar, machine: &'a Machine, input: &'a [u8]) -> Vec<Token<'a>> {
    Run::new(grammar, machine, input)
        .filter_map(|piece| Token::new(grammar, input, piece))
        .collect()
}

/// Tokens on one line.
pub fn describe(tokens: &[Token<'_>]) -> String {
    let describe = |token: &Token<'_>| {
        format!(
            "{} {} at {}",
            token.kind.unwrap_or("error"),
            quoted(token.text),
            token.span.start
        )
    };
    if tokens.is_empty() {
        "no tokens".to_owned()
    } else {
        Vec::from_iter(tokens.iter().map(describe)).join(", ")
    }
}

/// The fields for an input in JSON, which has no way to spell bytes that are not UTF-8.
pub fn input_json(input: &[u8]) -> Value {
    match std::str::from_utf8(input) {
        Ok(text) => json!({ "input": text }),
        Err(_) => json!({ "input": String::from_utf8_lossy(input), "bytes": input }),
    }
}
