//! The errors of a lexer.

use core::fmt;

use crate::Span;

/// Why the lexer gave an [`Error`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No rule starts with this character.
    UnexpectedCharacter,
    /// A token began, but the input ended or went on in a way that no rule allows.
    Unterminated,
    /// The text matched a rule, but could not be parsed into its field.
    Parse,
    /// The text matched a rule, but its callback refused it.
    #[default]
    Rejected,
    /// A `pop` found no mode pushed.
    UnmatchedPop,
    /// A `push` would pass the limit on the depth of modes.
    TooDeep,
}

/// The default error of `derive(Lexer)`: where the bad input is, and what is wrong with it.
///
/// ```
/// use lexgen::{ErrorKind, Lexer};
///
/// #[derive(Lexer, Debug)]
/// enum Token {
///     #[regex("[0-9]+")]
///     Byte(u8),
/// }
/// let errors: Vec<_> = Token::lexer("256?").filter_map(Result::err).collect();
/// assert_eq!((errors[0].kind(), errors[0].span()), (ErrorKind::Parse, 0..3));
/// assert_eq!(errors[1].to_string(), "unexpected character '?' at byte 3");
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Error {
    kind: ErrorKind,
    span: Span,
    stopper: Stopper,
    /// A callback's message, or what a failed parse was to give.
    text: Option<&'static str>,
}

/// What stopped the machine: a character, or else a byte, or else the end of the input. An enum of those would
/// make the error larger.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(Rust, packed(1))]
pub(crate) struct Stopper {
    pub(crate) character: Option<char>,
    pub(crate) byte: Option<u8>,
}

impl Error {
    #[inline]
    pub(crate) fn new(kind: ErrorKind) -> Self {
        Self {
            kind,
            ..Self::default()
        }
    }

    #[inline]
    pub(crate) fn stopped(kind: ErrorKind, stopper: Stopper) -> Self {
        Self {
            stopper,
            ..Self::new(kind)
        }
    }

    pub(crate) fn parse(wanted: &'static str) -> Self {
        Self {
            text: Some(wanted),
            ..Self::new(ErrorKind::Parse)
        }
    }

    #[inline]
    pub(crate) fn at(self, span: Span) -> Self {
        Self { span, ..self }
    }

    /// What is wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The text that the error stands for.
    pub fn span(&self) -> Span {
        self.span.clone()
    }

    /// The character that stopped the machine: the unexpected one, or the one just after an
    /// unterminated token. `None` at the end of the input, at invalid UTF-8 and for the other kinds.
    pub fn character(&self) -> Option<char> {
        self.stopper.character
    }

    /// The cause without the place, for a report that points at the place itself.
    pub fn message(&self) -> impl fmt::Display + use<> {
        Message(self.clone())
    }
}

struct Message(Error);

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Error {
            kind,
            stopper,
            text,
            ..
        } = self.0;
        if let Some(message) = text.filter(|_| kind != ErrorKind::Parse) {
            return f.write_str(message);
        }
        match kind {
            ErrorKind::UnexpectedCharacter => write!(f, "unexpected {stopper}"),
            ErrorKind::Unterminated => write!(f, "unterminated token (cut short by {stopper})"),
            ErrorKind::Parse => write!(
                f,
                "cannot parse the token as `{}`",
                text.unwrap_or("its type")
            ),
            ErrorKind::Rejected => f.write_str("invalid token"),
            ErrorKind::UnmatchedPop => f.write_str("closing token with nothing open"),
            ErrorKind::TooDeep => f.write_str("nesting deeper than the lexer's `mode_depth` limit"),
        }
    }
}

impl fmt::Display for Stopper {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.character, self.byte) {
            (Some(character), _) => write!(f, "character {character:?}"),
            (None, Some(byte)) => write!(f, "byte {byte:#04x}"),
            (None, None) => f.write_str("the end of the input"),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at byte {}", self.message(), self.span.start)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Error")
            .field("kind", &self.kind)
            .field("span", &self.span)
            .field("message", &format_args!("{}", self.message()))
            .finish()
    }
}

impl core::error::Error for Error {}

/// So that a callback can return `Err(())`. The lexer fills in the span.
impl From<()> for Error {
    fn from((): ()) -> Self {
        Self::default()
    }
}

/// So that a callback can return `Err("unfinished string")`. The kind is [`ErrorKind::Rejected`], and the lexer
/// fills in the span.
impl From<&'static str> for Error {
    fn from(message: &'static str) -> Self {
        Self {
            text: Some(message),
            ..Self::default()
        }
    }
}

/// So that a callback can return `Err(ErrorKind::Unterminated)`. The lexer fills in the span.
impl From<ErrorKind> for Error {
    fn from(kind: ErrorKind) -> Self {
        // Nothing stopped the machine, so the message must not say what did.
        let text = match kind {
            ErrorKind::UnexpectedCharacter => Some("unexpected character"),
            ErrorKind::Unterminated => Some("unterminated token"),
            _ => None,
        };
        Self {
            text,
            ..Self::new(kind)
        }
    }
}

impl From<core::convert::Infallible> for Error {
    fn from(never: core::convert::Infallible) -> Self {
        match never {}
    }
}

macro_rules! from_parse_errors {
    ($($error:ty => $wanted:literal,)*) => {$(
        /// So that a callback can return the result of a parse. The lexer fills in the span.
        impl From<$error> for Error {
            fn from(_: $error) -> Self {
                Self::parse($wanted)
            }
        }
    )*};
}

from_parse_errors! {
    core::num::ParseIntError => "integer",
    core::num::ParseFloatError => "float",
    core::char::ParseCharError => "char",
    core::str::ParseBoolError => "bool",
    core::str::Utf8Error => "str",
}

/// A lexer refused to move, and stayed as it was. The message says why.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct InvalidOffset(pub(crate) Reason);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Reason {
    NoSuchPlace,
    InsideCharacter,
    EmptiesToken,
}

impl fmt::Display for InvalidOffset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.0 {
            Reason::NoSuchPlace => "the offset is out of range or inside a character",
            Reason::InsideCharacter => "the token would end inside a character",
            Reason::EmptiesToken => "the token would be empty; it must keep at least one character",
        })
    }
}

impl core::error::Error for InvalidOffset {}
