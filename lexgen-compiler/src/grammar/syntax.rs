//! Parses a pattern with regex-syntax, which knows neither `(?&name)`, look-around nor `\k<name>`.
//!
//! Each is overwritten with a plain group of the same length, so every span stays true.
//! The same characters in a class or a comment open nothing, and only the parser can tell which is which.

use std::ops::Range;

use automata_core::regex::{LOOK_AHEAD, LOOK_BEHIND, NEGATIVE_LOOK_AHEAD, NEGATIVE_LOOK_BEHIND};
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

/// A `\k<name>` becomes a group whose name is this and then its own. No pattern can spell that.
pub(super) const BACKREFERENCE: &str = "\\k";

/// What a group was before it was overwritten.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Special {
    Reference,
    /// A look-ahead or look-behind, with the name of the group that stands for it.
    LookAround(&'static str),
    /// `\k<name>`, where the name has this many bytes.
    Backreference(usize),
}

impl Special {
    /// The one that seems to begin at `offset`.
    fn at(pattern: &str, offset: usize) -> Option<Self> {
        let (before, rest) = pattern.split_at(offset);
        if let Some(rest) = rest.strip_prefix("\\k<") {
            let backslashes = before.len() - before.trim_end_matches('\\').len();
            let length = rest.find('>').filter(|&length| length > 0)?;
            let is_name = rest[..length].chars().all(regex_syntax::is_word_character);
            return (backslashes % 2 == 0 && is_name).then_some(Self::Backreference(length));
        }
        let rest = rest.strip_prefix("(?")?;
        if rest.starts_with('&') {
            return Some(Self::Reference);
        }
        let names = [
            LOOK_AHEAD,
            NEGATIVE_LOOK_AHEAD,
            LOOK_BEHIND,
            NEGATIVE_LOOK_BEHIND,
        ];
        let name = names.into_iter().find(|name| rest.starts_with(name))?;
        Some(Self::LookAround(name))
    }

    /// What its beginning is overwritten with. The flag only fills a place.
    fn stand_in(self) -> String {
        match self {
            Self::LookAround(LOOK_BEHIND | NEGATIVE_LOOK_BEHIND) => "(?U:".to_owned(),
            Self::LookAround(_) | Self::Reference => "(?:".to_owned(),
            Self::Backreference(length) => format!("(?:{})", "k".repeat(length)),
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
        for &(open, special) in specials {
            let stand_in = special.stand_in();
            text.replace_range(open..open + stand_in.len(), &stand_in);
        }
        ParserBuilder::new()
            .nest_limit(nesting as u32)
            .ignore_whitespace(verbose)
            .build()
            .parse(&text)
            .map_err(Box::new)
    };
    let openers = pattern
        .match_indices(['(', '\\'])
        .filter_map(|(open, _)| Some((open, Special::at(pattern, open)?)));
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
                let leads_to_it = |open: usize, special: Special| {
                    pattern
                        .get(open + special.stand_in().len() - 1..low)
                        .is_some_and(|gap| gap.bytes().all(|byte| byte == b'&'))
                };
                specials.retain(|&(open, special)| !(is_range && leads_to_it(open, special)));
                if specials.len() == count {
                    return Err(explain(pattern, error.kind(), error.span(), nesting));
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

fn explain(pattern: &str, kind: &ErrorKind, span: &Span, nesting: usize) -> Fault {
    use ErrorKind::*;
    let help = match kind {
        NestLimitExceeded(_) => {
            return Fault {
                place: span.start.offset..span.start.offset + 1,
                ..too_deep(nesting)
            };
        }
        UnsupportedBackreference => {
            if let Some(fault) = octal_escape(pattern, span.start.offset) {
                return fault;
            }
            "only a closer can repeat a group, as in `until_match = r\"\\k<name>\"`"
        }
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

/// The fault, if what the parser took for a backreference at `start` is flex's `\0` or `\200`.
fn octal_escape(pattern: &str, start: usize) -> Option<Fault> {
    let rest = pattern.get(start + 1..)?;
    let digits = rest
        .bytes()
        .take(3)
        .take_while(|byte| matches!(byte, b'0'..=b'7'));
    let digits = &rest[..digits.count()];
    if digits.len() < 2 && !digits.starts_with('0') {
        return None;
    }
    let value = u32::from_str_radix(digits, 8).ok()?;
    let mut help = match value {
        ..0x100 => format!("write it in hexadecimal, as `\\x{value:02X}`"),
        _ => format!("write it in hexadecimal, as `\\u{{{value:X}}}`"),
    };
    if (0x80..0x100).contains(&value) {
        help += "; that is a character, and in a byte string or after `(?-u)` a byte";
    }
    Some(Fault {
        place: start..start + 1 + digits.len(),
        message: "invalid pattern: octal escapes are not supported".to_owned(),
        help,
    })
}

pub(super) fn too_deep(limit: usize) -> Fault {
    Fault::whole(
        format!("this pattern nests more than {limit} deep"),
        "flatten it, or raise the limit with `limits(nesting = …)`",
    )
}
