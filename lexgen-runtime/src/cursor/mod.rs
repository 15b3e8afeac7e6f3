//! The [`Cursor`]: tokens for a parser, at the speed of the lanes.

mod later;
mod mark;
mod modes;
pub(crate) mod peeked;
mod spanned;

use core::fmt;

use peeked::{Ahead, Peeked};
pub use spanned::SpannedCursor;

#[cfg(not(feature = "std"))]
use crate::lexer::next::Scanning as Matches;
use crate::vector::rarely;
#[cfg(feature = "std")]
use crate::{Engine, find::lanes::Settings, lexer::matches::Matches};
use crate::{Lex, Lexer, Source, Span};

/// The tokens of a source, for a parser. It yields exactly what [`Lexer`] yields, and looks ahead without lexing twice.
/// For a parser that is written by hand, [`ParseCursor`](crate::ParseCursor) adds `at`, `eat` and `expect`.
///
/// *Needs the feature `alloc`.*
///
/// It finds matches a block at a time, in under a megabyte whatever the source's length. A token is made, and
/// its callback is run, when it is first peeked or taken: once, and in order.
///
/// ```
/// use lexgen::{Cursor, Lexer};
///
/// #[derive(Lexer, Debug, PartialEq)]
/// #[lexer(skip " +")]
/// enum Token<'s> {
///     #[regex("[a-z]+")]
///     Name(&'s str),
///     #[token("(")]
///     Open,
/// }
///
/// let mut cursor = Cursor::<Token>::new("print (x");
/// assert_eq!(cursor.peek_nth(1), Some(&Ok(Token::Open)));
/// assert_eq!(cursor.next(), Some(Ok(Token::Name("print"))));
/// assert_eq!((cursor.span(), cursor.slice()), (0..5, "print"));
/// assert_eq!(cursor.peek_span(), Some(6..7));
/// ```
pub struct Cursor<'s, T: Lex<'s>> {
    /// Its current token is the last that was peeked or taken.
    pub(crate) lexer: Lexer<'s, T>,
    pub(crate) finder: Matches,
    pub(crate) peeked: Peeked<'s, T>,
}

impl<'s, T: Lex<'s>> Cursor<'s, T> {
    /// A cursor at the start of `source`. To start with extras, in a mode or at an offset, set up a [`Lexer`] and
    /// use `Cursor::from`.
    #[inline]
    pub fn new(source: &'s T::Source) -> Self
    where
        T::Extras: Default,
    {
        Lexer::new(source).into()
    }

    /// `Cursor::from`, with no engine faster than `limit`.
    ///
    /// *Needs the feature `std`.*
    #[cfg(feature = "std")]
    #[inline]
    pub fn with_engine(lexer: Lexer<'s, T>, limit: Engine) -> Self {
        Self::with_finder(Matches::postponed(&lexer, Settings::up_to(limit)), lexer)
    }

    /// For tests: uses the lanes whether or not they pay.
    #[cfg(feature = "std")]
    #[doc(hidden)]
    pub fn __forcing(lexer: Lexer<'s, T>, limit: Engine) -> Self {
        Self::with_finder(Matches::postponed(&lexer, Settings::forcing(limit)), lexer)
    }

    /// A cursor with this one's engine, for another lexer.
    pub(crate) fn with_lexer(&self, lexer: Lexer<'s, T>) -> Self {
        #[cfg(feature = "std")]
        return Self::with_finder(self.finder.for_clone(&lexer), lexer);
        #[cfg(not(feature = "std"))]
        return lexer.into();
    }

    #[inline]
    fn with_finder(finder: Matches, lexer: Lexer<'s, T>) -> Self {
        lexer.watcher.note_place();
        Self {
            finder,
            peeked: Peeked::new(&lexer),
            lexer,
        }
    }

    /// Where the token is that was last taken. Peeking does not change it. After the last token, it is empty and at
    /// the end.
    #[inline]
    pub fn span(&self) -> Span {
        match self.peeked.mark() {
            Some(mark) => mark.place.span(),
            None => self.lexer.token_span(),
        }
    }

    /// The text of the token that was last taken.
    #[inline]
    pub fn slice(&self) -> <T::Source as Source>::Slice<'s> {
        match self.peeked.mark() {
            Some(mark) => mark.place.slice(),
            None => self.lexer.slice(),
        }
    }

    /// The whole source.
    #[inline]
    pub fn source(&self) -> &'s T::Source {
        self.lexer.source()
    }

    /// The state that callbacks share. Those of peeked tokens have already run.
    #[inline]
    pub fn extras(&self) -> &T::Extras {
        &self.lexer.extras
    }

    /// The extras, to change. This drops the peeked tokens, and gives the extras as they were after the last token taken.
    ///
    /// Extras that own memory, such as a `Vec`, cannot be restored. The peeked tokens are then kept, and do not see the
    /// change unless you call [`drop_peeked`](Self::drop_peeked).
    #[inline]
    pub fn extras_mut(&mut self) -> &mut T::Extras {
        self.undo_callbacks();
        &mut self.lexer.extras
    }

    /// Drops the peeked items if they have copies of the extras, which a change would outdate.
    #[inline]
    pub(crate) fn undo_callbacks(&mut self) {
        if T::__COPY_EXTRAS.is_some() && self.peeked.ahead == Ahead::ITEMS {
            self.drop_peeked();
        }
    }

    /// The lexer, just after the token that was last taken. It calls [`drop_peeked`](Self::drop_peeked).
    pub fn into_lexer(mut self) -> Lexer<'s, T> {
        self.drop_peeked();
        self.lexer
    }
}

impl<'s, T: Lex<'s>> From<Lexer<'s, T>> for Cursor<'s, T> {
    /// A cursor that goes on from where `lexer` is.
    #[inline]
    fn from(lexer: Lexer<'s, T>) -> Self {
        #[cfg(feature = "std")]
        return Self::with_engine(lexer, Engine::Avx512);
        #[cfg(not(feature = "std"))]
        return Self::with_finder(Matches, lexer);
    }
}

impl<'s, T: Lex<'s>> Iterator for Cursor<'s, T> {
    type Item = Result<T, T::Error>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        if self.peeked.ahead != Ahead::NOTHING {
            rarely();
            return self.peeked.take_first();
        }
        self.lexer.next_item(&mut self.finder)
    }
}

impl<'s, T: Lex<'s>> fmt::Debug for Cursor<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cursor")
            .field("span", &self.span())
            .finish_non_exhaustive()
    }
}
