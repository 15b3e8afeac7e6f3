//! Parses a pattern with regex-syntax, which knows neither `(?&name)` nor look-ahead.
//!
//! The opener of each is overwritten with `(?:`, which has the same length, so every span stays true.
//! The same characters in a class or a comment open nothing, and only the parser can tell which is which.

use std::ops::Range;

use regex_syntax::ast::parse::ParserBuilder;
use regex_syntax::ast::{self, Ast, ErrorKind, Span};

use crate::parse::Text;

/// Something wrong at a place in a pattern.
pub(super) struct Fault {
    pub(super) place: Range<usize>,
    pub(super) message: String,
    pub(super) help: String,
}

impl Fault {
    pub(super) fn new(span: &Span, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self {
            place: span.start.offset..span.end.offset,
            message: message.into(),
            help: help.into(),
        }
    }

    /// For a fault that has no one place.
    pub(super) fn whole(message: impl Into<String>, help: impl Into<String>) -> Self {
        Self {
            place: usize::MAX..usize::MAX,
            message: message.into(),
            help: help.into(),
        }
    }
}

/// What a group was before it was overwritten.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Special {
    Reference,
    LookAhead { negated: bool },
}

impl Special {
    fn of(text: &str) -> Option<Self> {
        match text.get(..3)? {
            "(?&" => Some(Self::Reference),
            opener @ ("(?=" | "(?!") => Some(Self::LookAhead {
                negated: opener == "(?!",
            }),
            _ => None,
        }
    }
}

/// The special groups, each with the offset of its parenthesis, in order.
pub(super) type Specials = Vec<(usize, Special)>;

/// A byte string's other bytes become escapes, since regex-syntax reads text.
pub(super) fn pattern_text(text: &Text) -> String {
    if !text.is_byte_string {
        return String::from_utf8_lossy(&text.bytes).into_owned();
    }
    text.bytes
        .iter()
        .map(|&byte| {
            if byte.is_ascii() {
                char::from(byte).into()
            } else {
                format!("\\x{byte:02X}")
            }
        })
        .collect()
}

/// The tree, and its special groups. All that look special are overwritten, and those that prove not to
/// be are put back for another try. `verbose` sets the `x` flag from the start.
pub(super) fn parse(
    pattern: &str,
    nesting: usize,
    verbose: bool,
) -> Result<(Ast, Specials), Fault> {
    let parse = |specials: &Specials| {
        let mut text = pattern.to_owned();
        for (open, _) in specials {
            text.replace_range(open + 2..open + 3, ":");
        }
        ParserBuilder::new()
            .nest_limit(nesting as u32)
            .ignore_whitespace(verbose)
            .build()
            .parse(&text)
            .map_err(Box::new)
    };
    let openers = pattern
        .match_indices("(?")
        .filter_map(|(open, _)| Some((open, Special::of(&pattern[open..])?)));
    let mut specials: Specials = openers.collect();
    loop {
        let count = specials.len();
        match parse(&specials) {
            Ok(ast) => {
                let groups = ast::visit(&ast, GroupOffsets(Vec::new())).unwrap_or_default();
                specials.retain(|(open, _)| groups.binary_search(open).is_ok());
                if specials.len() == count {
                    return Ok((ast, specials));
                }
            }
            // In a class, the colon may have spoilt a range or an `&&`.
            Err(error) => {
                let is_range = *error.kind() == ErrorKind::ClassRangeInvalid;
                let low = error.span().start.offset;
                let leads_to_it = |open: usize| {
                    pattern
                        .get(open + 2..low)
                        .is_some_and(|gap| gap.bytes().all(|byte| byte == b'&'))
                };
                specials.retain(|&(open, _)| !(is_range && leads_to_it(open)));
                if specials.len() == count {
                    return Err(explain(error.kind(), error.span(), nesting));
                }
            }
        }
    }
}

/// Lists where the groups open, in ascending order.
struct GroupOffsets(Vec<usize>);

impl ast::Visitor for GroupOffsets {
    type Output = Vec<usize>;
    type Err = ();

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), ()> {
        if matches!(ast, Ast::Group(_)) {
            self.0.push(ast.span().start.offset);
        }
        Ok(())
    }

    fn finish(self) -> Result<Vec<usize>, ()> {
        Ok(self.0)
    }
}

fn explain(kind: &ErrorKind, span: &Span, nesting: usize) -> Fault {
    use ErrorKind::*;
    let help = match kind {
        NestLimitExceeded(_) => {
            return Fault {
                place: span.start.offset..span.start.offset + 1,
                ..too_deep(nesting)
            };
        }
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
