//! The [`Lexer`]: its state, and what callers can ask of it.

mod advance;
pub mod internal;
pub(crate) mod modes;
mod rewind;
mod spanned;

use core::fmt;

#[cfg(feature = "alloc")]
pub(crate) use advance::{Pause, Waiting};
pub use rewind::Checkpoint;
pub use spanned::SpannedIter;

use crate::machine::memo::Memo;
use crate::{Lex, Source, Span};
use modes::Modes;

/// An iterator over the tokens of a source. It allocates nothing.
///
/// ```
/// use lexgen::Lexer;
///
/// #[derive(Lexer, Debug, PartialEq)]
/// #[lexer(skip " +")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
/// }
///
/// let mut lexer = Token::lexer(" one two");
/// assert_eq!(lexer.next(), Some(Ok(Token::Word)));
/// assert_eq!((lexer.span(), lexer.slice(), lexer.remainder()), (1..4, "one", " two"));
/// ```
pub struct Lexer<'s, T: Lex<'s>> {
    /// The state that callbacks share.
    pub extras: T::Extras,
    pub(crate) source: &'s T::Source,
    /// The current token, as offsets in `source`.
    pub(crate) start: usize,
    pub(crate) end: usize,
    /// The offset of `source` in the whole input. It is 0 except in a stream.
    pub(crate) base: usize,
    /// Whether more input may follow `source`.
    pub(crate) partial: bool,
    pub(crate) modes: T::__Modes,
    pub(crate) memo: T::__Memo,
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// A lexer over `source`. `Token::lexer(source)` is the same.
    #[inline]
    pub fn new(source: &'s T::Source) -> Self
    where
        T::Extras: Default,
    {
        Self::with_extras(source, T::Extras::default())
    }

    /// A lexer over `source` that starts with these extras.
    #[inline]
    pub fn with_extras(source: &'s T::Source, extras: T::Extras) -> Self {
        Self { extras, source, start: 0, end: 0, base: 0, partial: false, modes: Modes::START, memo: Memo::EMPTY }
    }

    /// A lexer over the beginning of an input. It yields `None` at the first token that more input
    /// could change, and [`remainder`](Self::remainder) then starts with that token.
    pub fn new_partial(source: &'s T::Source) -> Self
    where
        T::Extras: Default,
    {
        Self::partial_with_extras(source, T::Extras::default())
    }

    /// [`new_partial`](Self::new_partial), starting with these extras.
    pub fn partial_with_extras(source: &'s T::Source, extras: T::Extras) -> Self {
        Self { partial: true, ..Self::with_extras(source, extras) }
    }

    /// The whole source. In a stream's callback, it is only the part that is still buffered.
    #[inline]
    pub fn source(&self) -> &'s T::Source {
        self.source
    }

    /// Where the current token is. After the last token, it is empty and at the end.
    #[inline]
    pub fn span(&self) -> Span {
        self.base + self.start..self.base + self.end
    }

    #[doc(hidden)]
    #[deprecated = "use `span`; this name is here for programs written against logos"]
    pub fn range(&self) -> Span {
        self.span()
    }

    /// The text of the current token.
    #[inline]
    pub fn slice(&self) -> <T::Source as Source>::Slice<'s> {
        self.part(self.start..self.end)
    }

    /// The text after the current token.
    #[inline]
    pub fn remainder(&self) -> <T::Source as Source>::Slice<'s> {
        self.part(self.end..self.source.len())
    }

    #[inline]
    pub(crate) fn part(&self, range: Span) -> <T::Source as Source>::Slice<'s> {
        self.source.slice(range).expect("a lexer stops only between characters")
    }

    /// Extends the current token by `n` bytes.
    ///
    /// # Panics
    ///
    /// If the token would pass the end of the source or end inside a character. The lexer then stays
    /// as it was.
    #[inline]
    #[track_caller]
    pub fn bump(&mut self, n: usize) {
        let end = self.end.checked_add(n).filter(|&end| self.source.is_boundary(end));
        self.end = end.expect("cannot bump the token past the end of the source or into a character");
    }

    /// An iterator that yields each token with its span.
    #[inline]
    pub fn spanned(self) -> SpannedIter<'s, T> {
        SpannedIter(self)
    }

    /// A lexer for other tokens, at the same place and in their first mode.
    #[inline]
    pub fn morph<U>(self) -> Lexer<'s, U>
    where
        U: Lex<'s, Source = T::Source>,
        T::Extras: Into<U::Extras>,
    {
        self.morph_map_extras(Into::into)
    }

    /// [`morph`](Self::morph), with new extras.
    pub fn morph_with_extras<U: Lex<'s, Source = T::Source>>(self, extras: U::Extras) -> Lexer<'s, U> {
        self.morph_map_extras(|_| extras)
    }

    /// [`morph`](Self::morph), with default extras.
    pub fn morph_default_extras<U>(self) -> Lexer<'s, U>
    where
        U: Lex<'s, Source = T::Source>,
        U::Extras: Default,
    {
        self.morph_with_extras(U::Extras::default())
    }

    /// [`morph`](Self::morph), with extras made from the present ones.
    #[inline]
    pub fn morph_map_extras<U, F>(self, map: F) -> Lexer<'s, U>
    where
        U: Lex<'s, Source = T::Source>,
        F: FnOnce(T::Extras) -> U::Extras,
    {
        let Self { extras, source, start, end, base, partial, .. } = self;
        Lexer { start, end, base, partial, ..Lexer::with_extras(source, map(extras)) }
    }
}

impl<'s, T: Lex<'s>> Iterator for Lexer<'s, T> {
    type Item = Result<T, T::Error>;

    /// In a release build, each place that calls this gets its own copy of the scanner, since a shared one
    /// would cost a loop a third of its speed. A parser keeps its build short by calling it from one method.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        self.advance()
    }
}

impl<'s, T: Lex<'s, Extras: Clone>> Clone for Lexer<'s, T> {
    #[inline]
    fn clone(&self) -> Self {
        Self { extras: self.extras.clone(), ..*self }
    }
}

impl<'s, T: Lex<'s, Source: fmt::Debug, Extras: fmt::Debug>> fmt::Debug for Lexer<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexer").field("source", &self.source).field("extras", &self.extras).finish_non_exhaustive()
    }
}
