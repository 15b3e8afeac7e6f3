//! The error of a parser that found the wrong token.

use core::fmt;

use crate::kind::set::write_choices;
use crate::{KindSet, Span, TokenKind};

const END: &str = "the end of the input";

/// A token, or the end of the input, where the parser wanted something else.
///
/// It is displayed as ``expected `,` or `)`, found identifier``. That names kinds, and has none of the source's text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Unexpected<K: TokenKind> {
    expected: KindSet<K>,
    expects_end: bool,
    found: Option<K>,
    span: Span,
}

impl<K: TokenKind> Unexpected<K> {
    pub(super) fn new(expected: KindSet<K>, found: Option<K>, span: Span) -> Self {
        Self {
            expected,
            expects_end: false,
            found,
            span,
        }
    }

    pub(super) fn or_end(self) -> Self {
        Self {
            expects_end: true,
            ..self
        }
    }

    /// The kinds that were tried at this place.
    pub fn expected(&self) -> KindSet<K> {
        self.expected
    }

    /// The kind of the token, or `None` at the end of the input.
    pub fn found(&self) -> Option<K> {
        self.found
    }

    /// Where the token is. At the end of the input it is empty.
    pub fn span(&self) -> Span {
        self.span.clone()
    }
}

impl<K: TokenKind> fmt::Display for Unexpected<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let found = self.found.map(K::__description);
        if self.expected.is_empty() && !self.expects_end {
            return write!(f, "unexpected {}", found.unwrap_or("end of the input"));
        }
        f.write_str("expected ")?;
        let end = self.expects_end.then_some(END);
        write_choices(f, self.expected.descriptions().chain(end))?;
        write!(f, ", found {}", found.unwrap_or(END))
    }
}

impl<K: TokenKind> core::error::Error for Unexpected<K> {}
