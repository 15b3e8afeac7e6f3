//! The error of a parser that found the wrong token.

use alloc::boxed::Box;
use alloc::string::String;
use core::fmt;

use crate::kind::set::write_choices;
use crate::{KindSet, Span, TokenKind};

const END: &str = "the end of the input";
/// A message quotes at most this many characters of a token.
const MOST_QUOTED: usize = 40;

/// A token, a lexical error or the end of the input, where the parser wanted something else.
///
/// It is displayed as ``expected `,` or `)`, found identifier``, or as the lexical error's message.
// It is boxed so that a parser's `Result` stays small.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Unexpected<K: TokenKind>(pub(super) Box<Report<K>>);

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Report<K: TokenKind> {
    expected: KindSet<K>,
    pub(super) expects_end: bool,
    /// The parser's own word for what it expected.
    pub(super) what: Option<String>,
    pub(super) found: Option<K>,
    /// What to call that, if not by its kind.
    pub(super) spelling: Option<String>,
    pub(super) lexical_message: Option<String>,
    pub(super) span: Span,
}

impl<K: TokenKind> Report<K> {
    pub(super) fn new(expected: KindSet<K>, span: Span) -> Self {
        Self {
            expected,
            expects_end: false,
            what: None,
            found: None,
            spelling: None,
            lexical_message: None,
            span,
        }
    }
}

/// `text` in quotes, if its kind is described by quoting some other text.
pub(super) fn spelling(kind: impl TokenKind, text: &[u8]) -> Option<String> {
    let quoted = kind.__description().strip_prefix('`')?.strip_suffix('`')?;
    if text.is_empty() || text == quoted.as_bytes() {
        return None;
    }
    let mut spelling = String::from('`');
    let text = String::from_utf8_lossy(&text[..text.len().min(4 * (MOST_QUOTED + 1))]);
    for (count, character) in text.chars().enumerate() {
        match character {
            _ if count == MOST_QUOTED => return Some(spelling + "…`"),
            '"' | '\'' | '\\' => spelling.push(character),
            _ => spelling.extend(character.escape_debug()),
        }
    }
    Some(spelling + "`")
}

impl<K: TokenKind> Unexpected<K> {
    /// The kinds that were tried at this place.
    pub fn expected(&self) -> KindSet<K> {
        self.0.expected
    }

    /// The kind of the token. It is `None` at the end of the input, and for a lexical error.
    pub fn found(&self) -> Option<K> {
        self.0.found
    }

    /// Whether it stands for a lexical error, which [`errors`](crate::ParseCursor::errors) lists too. With the default
    /// error type it has that error's message, and with any other it says "invalid token".
    pub fn is_lexical(&self) -> bool {
        self.0.lexical_message.is_some()
    }

    /// Where the token or the lexical error is. At the end of the input it is empty, and just after the last token.
    pub fn span(&self) -> Span {
        self.0.span.clone()
    }
}

impl<K: TokenKind> fmt::Display for Unexpected<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let report = &*self.0;
        if let Some(message) = &report.lexical_message {
            return f.write_str(message);
        }
        let found = report
            .spelling
            .as_deref()
            .or(report.found.map(K::__description));
        if let Some(what) = &report.what {
            write!(f, "expected {what}")?;
        } else if report.expected.is_empty() && !report.expects_end {
            return write!(f, "unexpected {}", found.unwrap_or("end of the input"));
        } else {
            f.write_str("expected ")?;
            let end = report.expects_end.then_some(END);
            write_choices(f, report.expected.descriptions().chain(end))?;
        }
        write!(f, ", found {}", found.unwrap_or(END))
    }
}

impl<K: TokenKind> fmt::Debug for Unexpected<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Unexpected")
            .field("span", &self.span())
            .field("message", &format_args!("{self}"))
            .finish_non_exhaustive()
    }
}

impl<K: TokenKind> core::error::Error for Unexpected<K> {}
