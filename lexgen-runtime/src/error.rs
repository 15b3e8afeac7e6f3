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
    /// The text matched a `reject` rule, or a rule whose callback refused it.
    #[default]
    Rejected,
    /// A `pop` found no mode pushed.
    UnmatchedPop,
    /// A `push` would pass the limit on the depth of modes, or a line the limit on the depth of indentation.
    TooDeep,
    /// A line is indented less than its block, but not as any enclosing block is.
    InconsistentDedent,
    /// Which block a line belongs to depends on how wide a tab is.
    AmbiguousTabs,
    /// A cursor cannot change its mode, since it has peeked past a callback and cannot restore the extras.
    PeekedCallback,
}

const PEEKED_CALLBACK: &str = "the callback of a peeked token has run, and extras of this type cannot be restored; \
    peek later, or call `drop_peeked` first to keep them as they are";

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
    flaw: Option<Flaw>,
    words: Wording,
}

/// There is room for a callback's message or for a label, and not for both.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Wording {
    Message(&'static str),
    Label(Option<&'static Label>),
}

impl Default for Wording {
    fn default() -> Self {
        Self::Label(None)
    }
}

/// What the derive knows of an error.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Label {
    /// The name of the variant.
    pub rule: Option<&'static str>,
    /// The grammar's own message, or for a failed parse the field's type.
    pub text: Option<&'static str>,
}

/// Why a parse failed, where no label says.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Flaw {
    Integer,
    Float,
    Char,
    Bool,
    Str,
    Literal(LiteralFlaw),
}

/// Why a function of `decode` failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum LiteralFlaw {
    NotUtf8,
    NoQuotes,
    #[cfg(feature = "alloc")]
    LoneQuote,
    NotOneCharacter,
    UnknownEscape,
    OctalEscape,
    #[cfg(feature = "alloc")]
    NoHexDigit,
    #[cfg(feature = "alloc")]
    NoByte,
    #[cfg(feature = "alloc")]
    UniversalName,
    #[cfg(feature = "alloc")]
    BasicCharacter,
    HexEscape,
    UnicodeEscape,
    NoSuchCharacter,
    LoneSurrogate,
    Digit,
    NoDigits,
    Float,
    OutOfRange,
    TooLong,
}

impl LiteralFlaw {
    pub(crate) fn message(self) -> &'static str {
        match self {
            Self::NotUtf8 => "the literal is not UTF-8",
            Self::NoQuotes => "the literal does not begin and end with a quote",
            #[cfg(feature = "alloc")]
            Self::LoneQuote => "a quote inside the literal must be doubled",
            Self::NotOneCharacter => "the literal must hold exactly one character",
            Self::UnknownEscape => "unknown escape",
            Self::OctalEscape => {
                r"`\0` before a digit is octal only in some languages; write `\x00`, or decode with `c_string`"
            }
            #[cfg(feature = "alloc")]
            Self::NoHexDigit => r"the escape `\x` needs a hexadecimal digit",
            #[cfg(feature = "alloc")]
            Self::NoByte => "the escape does not fit in a byte",
            #[cfg(feature = "alloc")]
            Self::UniversalName => r"the escape `\u` needs four hexadecimal digits, and `\U` eight",
            #[cfg(feature = "alloc")]
            Self::BasicCharacter => {
                r"in C, `\u` and `\U` cannot name a character below U+00A0, other than `$`, `@` and a backtick"
            }
            Self::HexEscape => r"the escape `\x` needs two hexadecimal digits",
            Self::UnicodeEscape => {
                r"the escape `\u` needs four hexadecimal digits, or one to six in braces"
            }
            Self::NoSuchCharacter => "the escape is past the last character, U+10FFFF",
            Self::LoneSurrogate => "the escape is half of a surrogate pair",
            Self::Digit => "invalid digit",
            Self::NoDigits => "the number has no digits",
            Self::Float => "invalid number",
            Self::OutOfRange => "the number does not fit in its type",
            Self::TooLong => "the number is too long",
        }
    }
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
    /// The same error, as one for a token that has not ended.
    #[cold]
    pub(crate) fn unterminated(self) -> Self {
        Self {
            kind: ErrorKind::Unterminated,
            ..self
        }
    }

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

    /// The same error with this label, unless it has one or a message.
    #[inline]
    pub(crate) fn labelled(mut self, label: Option<&'static Label>) -> Self {
        if let Wording::Label(own @ None) = &mut self.words {
            *own = label;
        }
        self
    }

    #[inline]
    pub(crate) fn at(self, span: Span) -> Self {
        Self { span, ..self }
    }

    #[inline]
    pub(crate) fn flawed(flaw: Flaw) -> Self {
        Self {
            flaw: Some(flaw),
            ..Self::new(ErrorKind::Parse)
        }
    }

    /// The same error at `token`, unless it is a literal's and already points inside that.
    #[inline]
    pub(crate) fn in_token(self, token: Span) -> Self {
        let is_inside = matches!(self.flaw, Some(Flaw::Literal(_)))
            && !self.span.is_empty()
            && token.start <= self.span.start
            && self.span.end <= token.end;
        if is_inside { self } else { self.at(token) }
    }

    /// What is wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The text that the error stands for. For a function of [`decode`](crate::decode), it is the wrong part of that.
    pub fn span(&self) -> Span {
        self.span.clone()
    }

    /// The character that stopped the machine: the unexpected one, or the one just after an
    /// unterminated token. `None` at the end of the input, at invalid UTF-8 and for the other kinds.
    pub fn character(&self) -> Option<char> {
        self.stopper.character
    }

    /// The name of the variant whose match was under way, if only one was.
    ///
    /// It is `None` for an unexpected character, a `reject` rule and a skip, and where a callback gave its own message.
    ///
    /// ```
    /// #[derive(lexgen::Lexer, Debug)]
    /// enum Token {
    ///     #[token("!=")]
    ///     NotEqual,
    /// }
    /// let error = Token::lexer("!").next().unwrap().unwrap_err();
    /// assert_eq!(error.rule(), Some("NotEqual"));
    /// ```
    pub fn rule(&self) -> Option<&'static str> {
        match self.words {
            Wording::Label(label) => label?.rule,
            Wording::Message(_) => None,
        }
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
            flaw,
            words,
            ..
        } = self.0;
        let text = match words {
            Wording::Message(message) => return f.write_str(message),
            Wording::Label(label) => label.and_then(|label| label.text),
        };
        let rule = |before| Name(before, self.0.rule());
        if let Some(Flaw::Literal(flaw)) = flaw {
            return match (flaw, text) {
                (LiteralFlaw::OutOfRange, Some(wanted)) => {
                    write!(f, "the number does not fit in `{wanted}`")
                }
                _ => f.write_str(flaw.message()),
            };
        }
        match (kind, text) {
            (ErrorKind::Parse, Some(ty)) => {
                write!(f, "cannot parse the token as `{ty}`{}", rule(" for "))
            }
            (ErrorKind::Parse, None) => {
                let wanted = flaw.map_or("its type", Flaw::wanted);
                write!(f, "cannot parse the token as {wanted}{}", rule(" for "))
            }
            (_, Some(message)) => f.write_str(message),
            (ErrorKind::UnexpectedCharacter, _) => write!(f, "unexpected {stopper}"),
            (ErrorKind::Unterminated, _) => write!(
                f,
                "unterminated token{} (cut short by {stopper})",
                rule(" ")
            ),
            (ErrorKind::Rejected, _) => write!(f, "invalid token{}", rule(" ")),
            (ErrorKind::UnmatchedPop, _) => {
                write!(f, "closing token{} with nothing open", rule(" "))
            }
            (ErrorKind::InconsistentDedent, _) => {
                f.write_str("this dedent does not match the indentation of any enclosing block")
            }
            (ErrorKind::AmbiguousTabs, _) => {
                f.write_str("this indentation mixes tabs and spaces differently from its block")
            }
            (ErrorKind::PeekedCallback, _) => f.write_str(PEEKED_CALLBACK),
            (ErrorKind::TooDeep, _) => write!(
                f,
                "nesting deeper than the lexer's `mode_depth` limit{}",
                rule(" at ")
            ),
        }
    }
}

/// Some words and then a rule's name, if there is one.
struct Name(&'static str, Option<&'static str>);

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self(before, Some(name)) => write!(f, "{before}`{name}`"),
            Self(_, None) => Ok(()),
        }
    }
}

impl Flaw {
    fn wanted(self) -> &'static str {
        match self {
            Self::Integer => "an integer",
            Self::Float => "a float",
            Self::Char => "a character",
            Self::Bool => "`true` or `false`",
            Self::Str => "UTF-8",
            Self::Literal(_) => "a literal",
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
            words: Wording::Message(message),
            ..Self::default()
        }
    }
}

/// So that a callback can return `Err(ErrorKind::Unterminated)`. The lexer fills in the span.
impl From<ErrorKind> for Error {
    fn from(kind: ErrorKind) -> Self {
        // Nothing stopped the machine, so the message must not say what did.
        let words = match kind {
            ErrorKind::UnexpectedCharacter => Wording::Message("unexpected character"),
            ErrorKind::Unterminated => Wording::Message("unterminated token"),
            _ => Wording::default(),
        };
        Self {
            words,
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
    ($($error:ty => $flaw:ident,)*) => {$(
        /// So that a callback can return the result of a parse. The lexer fills in the span.
        impl From<$error> for Error {
            fn from(_: $error) -> Self {
                Self::flawed(Flaw::$flaw)
            }
        }
    )*};
}

from_parse_errors! {
    core::num::ParseIntError => Integer,
    core::num::ParseFloatError => Float,
    core::char::ParseCharError => Char,
    core::str::ParseBoolError => Bool,
    core::str::Utf8Error => Str,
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
    #[cfg(feature = "alloc")]
    PeekedCallback,
}

impl fmt::Display for InvalidOffset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.0 {
            Reason::NoSuchPlace => "the offset is out of range or inside a character",
            Reason::InsideCharacter => "the token would end inside a character",
            Reason::EmptiesToken => "the token would be empty; it must keep at least one character",
            #[cfg(feature = "alloc")]
            Reason::PeekedCallback => PEEKED_CALLBACK,
        })
    }
}

impl core::error::Error for InvalidOffset {}
