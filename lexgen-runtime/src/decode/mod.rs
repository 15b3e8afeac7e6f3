//! Functions that turn a literal's text into its value. Give one to a rule as its `value`.
//!
//! ```
//! # #[cfg(feature = "alloc")] {
//! use std::borrow::Cow;
//! use lexgen::{Lexer, decode};
//!
//! #[derive(Lexer, Debug, PartialEq)]
//! #[lexer(skip " +")]
//! enum Token<'s> {
//!     #[regex("[0-9][0-9a-z_]*", value = decode::integer)]
//!     Number(u16),
//!     #[regex(r#""([^"\\]|\\.)*""#, value = decode::string)]
//!     Text(Cow<'s, str>),
//! }
//!
//! let mut lexer = Token::lexer(r#"0xff_ff "a\tb" "a\qb""#);
//! assert_eq!(lexer.next(), Some(Ok(Token::Number(65535))));
//! assert_eq!(lexer.next(), Some(Ok(Token::Text("a\tb".into()))));
//!
//! // The error points at the escape, and stands for the whole token.
//! let error = lexer.next().unwrap().unwrap_err();
//! assert_eq!((error.span(), lexer.span()), (17..19, 15..21));
//! # }
//! ```
//!
//! Each takes `&str` or `&[u8]`. They never panic.

#[cfg(feature = "alloc")]
mod c;
mod escape;
mod number;
mod quoted;

use core::fmt;

#[cfg(feature = "alloc")]
pub use c::c_string;
pub(crate) use number::overflowed;
pub use number::{Float, Integer, float, integer};
pub use quoted::character;
#[cfg(feature = "alloc")]
pub use quoted::{doubled_quotes, string};

use crate::error::{Flaw, LiteralFlaw};
use crate::source::first_char;
use crate::{Source, Span};

/// What is wrong with a literal, and where.
///
/// A rule's `value` turns it into a [`lexgen::Error`](crate::Error) at that place in the source. In a callback it
/// converts to one for the whole token.
#[derive(Clone)]
pub struct Error {
    flaw: LiteralFlaw,
    span: Span,
    /// Where the text was in memory. A closure may have cut it from the middle of its token.
    address: usize,
}

impl Error {
    #[cold]
    fn new(flaw: LiteralFlaw, text: &[u8], span: Span) -> Self {
        Self {
            flaw,
            span,
            address: text.as_ptr().addr(),
        }
    }

    #[cold]
    fn whole(flaw: LiteralFlaw, text: &[u8]) -> Self {
        Self::new(flaw, text, 0..text.len())
    }

    #[cold]
    fn at_character(flaw: LiteralFlaw, text: &[u8], start: usize) -> Self {
        let width = first_char(&text[start..]).map_or(1, char::len_utf8);
        Self::new(flaw, text, start..start + width)
    }

    /// The wrong part of the text that the function was given.
    pub fn span(&self) -> Span {
        self.span.clone()
    }

    /// The wrong part of `token`, if the function was given a part of that.
    pub(crate) fn span_in(&self, token: &[u8]) -> Option<Span> {
        let offset = self.address.checked_sub(token.as_ptr().addr())?;
        let end = offset.checked_add(self.span.end)?;
        (end <= token.len()).then(|| offset + self.span.start..end)
    }
}

#[inline]
fn as_text(source: &(impl Source + ?Sized)) -> Result<&str, Error> {
    source.__text().map_err(|error| {
        Error::at_character(LiteralFlaw::NotUtf8, source.__bytes(), error.valid_up_to())
    })
}

impl From<Error> for crate::Error {
    fn from(error: Error) -> Self {
        Self::flawed(Flaw::Literal(error.flaw))
    }
}

impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        self.flaw == other.flaw && self.span == other.span
    }
}

impl Eq for Error {}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.flaw.message())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Error")
            .field("span", &self.span)
            .field("message", &self.flaw.message())
            .finish()
    }
}

impl core::error::Error for Error {}
