//! Parses a pattern with regex-syntax, which knows neither `(?&name)` nor look-ahead.
//!
//! Where its parser stops at one of those, the opener is overwritten with `(?:`, which has the same
//! length, and the parser runs again. So every span stays true, and only real groups are touched.

use std::ops::Range;

use regex_syntax::ast::parse::ParserBuilder;
use regex_syntax::ast::{Ast, ErrorKind, Span};

use crate::parse::Text;

/// Something wrong at a place in a pattern.
pub(super) struct Fault {
    pub(super) place: Range<usize>,
    pub(super) message: String,
    pub(super) help: String,
}

impl Fault {
    pub(super) fn new(span: &Span, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { place: span.start.offset..span.end.offset, message: message.into(), help: help.into() }
    }

    /// For a fault that has no one place.
    pub(super) fn whole(message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { place: usize::MAX..usize::MAX, message: message.into(), help: help.into() }
    }
}

/// What a group was before it was overwritten.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Special {
    Reference,
    LookAhead { negated: bool },
}

/// A byte string's other bytes become escapes, since regex-syntax reads text.
pub(super) fn pattern_text(text: &Text) -> String {
    if !text.is_byte_string {
        return String::from_utf8_lossy(&text.bytes).into_owned();
    }
    text.bytes
        .iter()
        .map(|&byte| if byte.is_ascii() { char::from(byte).into() } else { format!("\\x{byte:02X}") })
        .collect()
}

/// The tree, and the special groups by the offset of their parenthesis.
pub(super) fn parse(pattern: &str, nesting: usize) -> Result<(Ast, Vec<(usize, Special)>), Fault> {
    let mut text = pattern.to_owned();
    let mut specials = Vec::new();
    loop {
        let error = match ParserBuilder::new().nest_limit(nesting as u32).build().parse(&text) {
            Ok(ast) => return Ok((ast, specials)),
            Err(error) => error,
        };
        let (start, end) = (error.span().start.offset, error.span().end.offset);
        let (open, special) = match (error.kind(), text.get(start..end).unwrap_or("")) {
            (ErrorKind::UnsupportedLookAround, "(?=") => (start, Special::LookAhead { negated: false }),
            (ErrorKind::UnsupportedLookAround, "(?!") => (start, Special::LookAhead { negated: true }),
            (ErrorKind::FlagUnrecognized, "&") if text[..start].ends_with("(?") => (start - 2, Special::Reference),
            (kind, _) => return Err(explain(kind, error.span(), nesting)),
        };
        text.replace_range(open + 2..open + 3, ":");
        specials.push((open, special));
    }
}

fn explain(kind: &ErrorKind, span: &Span, nesting: usize) -> Fault {
    use ErrorKind::*;
    let help = match kind {
        NestLimitExceeded(_) => return Fault { place: span.start.offset..span.start.offset + 1, ..too_deep(nesting) },
        UnsupportedLookAround => {
            return Fault::new(
                span,
                "look-behind is not supported",
                "use a mode, `^` or `\\b` to depend on what came before",
            );
        }
        UnsupportedBackreference => "no automaton can match one: use a callback",
        GroupUnclosed => "close it with `)`, or write `\\(` to match a parenthesis",
        GroupUnopened => "open it with `(`, or write `\\)` to match a parenthesis",
        ClassUnclosed => "close it with `]`, or write `\\[` to match a bracket",
        ClassRangeInvalid => "put the lower end first, or write `\\-` to match a hyphen",
        ClassRangeLiteral => "write `\\-` to match a hyphen",
        RepetitionMissing => "escape it with a backslash, or use `#[token]` for literal text",
        RepetitionCountUnclosed | RepetitionCountDecimalEmpty => {
            "write `{2}`, `{2,}` or `{2,5}`, or `\\{` to match a brace"
        }
        RepetitionCountInvalid => "put the lower count first",
        EscapeUnrecognized | EscapeUnexpectedEof | ClassEscapeInvalid => {
            "write `\\\\` to match a backslash, or remove it"
        }
        GroupNameDuplicate { .. } => "give each group its own name",
        FlagUnrecognized => {
            "the flags are `i`, `m`, `s`, `R`, `U`, `u` and `x`; atomic and conditional groups are not supported"
        }
        _ => "patterns use the syntax of the `regex` crate",
    };
    Fault::new(span, format!("invalid pattern: {kind}"), help)
}

pub(super) fn too_deep(limit: usize) -> Fault {
    Fault::whole(
        format!("this pattern nests more than {limit} deep"),
        "flatten it, or raise the limit with `limits(nesting = …)`",
    )
}
