//! The [`ParseCursor`]: what a parser that is written by hand asks of its tokens.

pub(crate) mod errors;
mod expect;
mod look;
mod modes;
mod next;
mod unexpected;

use alloc::vec::Vec;
use core::fmt;

use errors::Errors;
use look::Visible;
use next::Next;
pub use unexpected::Unexpected;

use crate::{Cursor, HasKind, KindSet, Lex, Lexer, Source, Span};

/// The tokens of a source, for a parser that is written by hand. The enum needs the option `kinds`.
///
/// *Needs the feature `alloc`.*
///
/// It shows the parser neither [trivia](Self::trivia) nor [lexical errors](Self::errors). It remembers each kind that
/// was tried since the last token was taken, so that an error can list them.
///
/// ```
/// use lexgen::{Lexer, ParseCursor, Unexpected};
///
/// #[derive(Lexer, Debug)]
/// #[lexer(kinds = Kind, skip " +")]
/// enum Token<'s> {
///     #[regex("[a-z]+")] #[lexer(describe = "identifier")] Name(&'s str),
///     #[token(",")] Comma,
///     #[token("(")] Open,
///     #[token(")")] Close,
/// }
///
/// fn parameters<'s>(input: &mut ParseCursor<'s, Token<'s>>) -> Result<Vec<&'s str>, Unexpected<Kind>> {
///     let mut names = Vec::new();
///     input.expect(Kind::Open)?;
///     while let Some(Token::Name(name)) = input.eat(Kind::Name) {
///         names.push(name);
///         if input.eat(Kind::Comma).is_none() {
///             break;
///         }
///     }
///     input.expect(Kind::Close)?;
///     Ok(names)
/// }
///
/// let parse = |text| ParseCursor::new(text).parse(parameters).map_err(|error| error.to_string());
/// assert_eq!(parse("(a, b)"), Ok(vec!["a", "b"]));
/// assert_eq!(parse("(a b)").unwrap_err(), "expected `,` or `)`, found identifier");
/// assert_eq!(parse("(a?)").unwrap_err(), "unexpected character '?'");
/// ```
pub struct ParseCursor<'s, T: Lex<'s> + HasKind> {
    /// Its mark is at the last token taken. The trivia and errors between that and the next have been moved out of it.
    pub(crate) cursor: Cursor<'s, T>,
    next: Next,
    /// The next token, if it has been made. It has been moved out of the cursor too.
    pub(crate) made: Option<T>,
    /// Room for a simple token that [`peek`](Self::peek) lends.
    lent: Option<T>,
    pub(crate) tried: KindSet<T::Kind>,
    /// The trivia before it.
    pub(crate) trivia: Vec<(T, Span)>,
    pub(crate) errors: Errors<T::Error>,
    /// How many of the errors lie between the two tokens.
    pub(crate) errors_ahead: usize,
    visible: Visible,
    /// Whether the parser has ever changed how the text ahead is read.
    is_steered: bool,
}

impl<'s, T: Lex<'s> + HasKind> ParseCursor<'s, T> {
    /// A cursor at the start of `source`. To start with extras, in a mode or at an offset, set up a [`Lexer`] and use
    /// `ParseCursor::from`.
    #[inline]
    pub fn new(source: &'s T::Source) -> Self
    where
        T::Extras: Default,
    {
        Cursor::new(source).into()
    }

    /// The lexical errors that have been passed: those before the last token that was taken, or before the next if the
    /// parser has looked at that. A rewind or a change of mode takes back those whose text is read again.
    pub fn errors(&self) -> &[T::Error] {
        self.errors.errors()
    }

    /// The text that each of those stands for. It is for an error type that has no span of its own.
    pub fn error_spans(&self) -> &[Span] {
        self.errors.spans()
    }

    /// Where the token is that was last taken. Peeking does not change it.
    #[inline]
    pub fn span(&self) -> Span {
        self.cursor.span()
    }

    /// The text of the token that was last taken.
    #[inline]
    pub fn slice(&self) -> <T::Source as Source>::Slice<'s> {
        self.cursor.slice()
    }

    /// The whole source.
    #[inline]
    pub fn source(&self) -> &'s T::Source {
        self.cursor.source()
    }

    /// The state that callbacks share. Those of peeked tokens have already run.
    #[inline]
    pub fn extras(&self) -> &T::Extras {
        self.cursor.extras()
    }
}

impl<'s, T: Lex<'s> + HasKind> From<Cursor<'s, T>> for ParseCursor<'s, T> {
    #[inline]
    fn from(cursor: Cursor<'s, T>) -> Self {
        Self {
            cursor,
            next: Next::UNKNOWN,
            made: None,
            lent: None,
            tried: KindSet::EMPTY,
            trivia: Vec::new(),
            errors: Errors::new(),
            errors_ahead: 0,
            visible: Visible::default(),
            is_steered: false,
        }
    }
}

impl<'s, T: Lex<'s> + HasKind> From<Lexer<'s, T>> for ParseCursor<'s, T> {
    #[inline]
    fn from(lexer: Lexer<'s, T>) -> Self {
        Cursor::from(lexer).into()
    }
}

/// It takes the next token, whatever its kind.
impl<'s, T: Lex<'s> + HasKind> Iterator for ParseCursor<'s, T> {
    type Item = T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<T> {
        self.peek_kind()?;
        self.take_next()
    }
}

impl<'s, T: Lex<'s> + HasKind> fmt::Debug for ParseCursor<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ParseCursor")
            .field("span", &self.span())
            .field("tried", &self.tried)
            .field("errors", &self.errors.len())
            .finish_non_exhaustive()
    }
}
