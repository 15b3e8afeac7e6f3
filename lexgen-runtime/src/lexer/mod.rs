//! The [`Lexer`]: its state, and what callers can ask of it.

pub(crate) mod blocks;
#[cfg(feature = "alloc")]
pub(crate) mod changes;
mod delegate;
pub(crate) mod flags;
pub(crate) mod gather;
#[cfg(feature = "std")]
mod guesses;
pub(crate) mod history;
pub mod internal;
mod layout;
#[cfg(feature = "std")]
pub(crate) mod matches;
pub(crate) mod modes;
pub(crate) mod next;
pub(crate) mod rewind;
mod shared_bool;
mod spanned;
mod step;
pub(crate) mod watcher;

use core::fmt;

pub use spanned::SpannedIter;
pub use step::Outcome;

use crate::find::memo::Memo;
use crate::machine::Ends;
use crate::{Grammar, Lex, Source, Span};
use modes::Modes;
use watcher::Watcher;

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
    ///
    /// Invariant: `start <= end <= source.len()`, and in a `str` neither is inside a character. A release build slices by
    /// them with no check. Debug builds check every slice, as `forbid_unsafe` does. Each writer upholds it so:
    ///
    /// - The scanner and the table walk start at `end`, and accept only after a whole character. For a `str`, the
    ///   compiler refuses any pattern that can match other bytes than UTF-8.
    /// - Extensions stop after a closer or a delimiter, which is whole characters too, or at the end of the source.
    /// - Lanes end a guess only before the first byte of a character. `Matches` takes a guess only where it starts at
    ///   `end`, and only while the lexer has the `View` of the source that the lanes have read.
    /// - `bump`, `give_back`, `seek` and `rewind` check the offsets that they are given.
    /// - A callback can replace its lexer. So whoever carries an offset past one compares the `View` first.
    /// - A stream and an `Incremental` make a new lexer for each buffer, at an offset that they have checked.
    pub(crate) token: Ends,
    /// The offset of `source` in the whole input. It is 0 except in a stream, or in a part of a rope.
    pub(crate) base: usize,
    /// Whether more input may follow `source`.
    pub(crate) partial: bool,
    /// Whether a match has ended in an error since this was cleared. A catch-all variant would hide that.
    pub(crate) has_failed: bool,
    /// How many callbacks have run, if the lexer [`HAS_HEAVY_EXTRAS`](Self::HAS_HEAVY_EXTRAS).
    pub(crate) callback_count: u32,
    pub(crate) watcher: Watcher<'s>,
    pub(crate) modes: T::__Modes,
    pub(crate) memo: T::__Memo,
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// Whether callbacks may change the extras, and a cursor cannot afford to copy those for each token that it peeks.
    pub(crate) const HAS_HEAVY_EXTRAS: bool = !T::__MACHINE.may_change_extras.is_empty()
        && T::__COPY_EXTRAS.is_none()
        && size_of::<T::Extras>() > 0;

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
        Self {
            extras,
            source,
            token: Ends::new(0, 0),
            base: 0,
            partial: false,
            has_failed: false,
            callback_count: 0,
            watcher: Watcher::NONE,
            modes: Modes::START,
            memo: Memo::EMPTY,
        }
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
        Self {
            partial: true,
            ..Self::with_extras(source, extras)
        }
    }

    /// The whole source.
    ///
    /// In a stream's callback it is only the part that is still buffered, so a [`span`](Self::span) is no
    /// index into it. [`slice_at`](Self::slice_at) takes one there too.
    #[inline]
    pub fn source(&self) -> &'s T::Source {
        self.watcher.note_everything();
        self.source
    }

    /// Where the current token is. After the last token, it is empty and at the end.
    #[inline]
    pub fn span(&self) -> Span {
        self.watcher.note_place();
        self.token_span()
    }

    /// [`span`](Self::span), for a caller that is no callback, or that has told the watcher.
    #[inline(always)]
    pub(crate) fn token_span(&self) -> Span {
        self.base + self.token.start..self.base + self.token.end
    }

    #[doc(hidden)]
    #[deprecated = "use `span`; this name is here for programs written against logos"]
    pub fn range(&self) -> Span {
        self.span()
    }

    /// The text of the current token.
    #[inline]
    pub fn slice(&self) -> <T::Source as Source>::Slice<'s> {
        self.between_ends(self.token.start..self.token.end)
    }

    /// The text after the current token.
    #[inline]
    pub fn remainder(&self) -> <T::Source as Source>::Slice<'s> {
        self.watcher.note_remainder();
        self.between_ends(self.token.end..self.source.len())
    }

    /// The text at `range`, each of whose ends is an end of the token or of the source.
    #[inline(always)]
    fn between_ends(&self, range: Span) -> <T::Source as Source>::Slice<'s> {
        #[cfg(not(any(feature = "forbid_unsafe", debug_assertions)))]
        #[allow(unsafe_code)]
        // SAFETY: by the invariant on `Lexer::token`, both ends are in order, in bounds, and between characters.
        return unsafe { self.source.__slice_unchecked(range) };
        #[cfg(any(feature = "forbid_unsafe", debug_assertions))]
        return self.part(range);
    }

    #[inline]
    pub(crate) fn part(&self, range: Span) -> <T::Source as Source>::Slice<'s> {
        self.source
            .slice(range)
            .expect("a lexer stops only between characters")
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
        let end = self
            .token
            .end
            .checked_add(n)
            .filter(|&end| self.source.is_boundary(end));
        self.token.end =
            end.expect("cannot bump the token past the end of the source or into a character");
    }

    /// An iterator that yields each token with its span.
    #[inline]
    pub fn spanned(self) -> SpannedIter<'s, T> {
        self.watcher.note_place();
        SpannedIter(self)
    }

    /// A lexer for other tokens, at the same place and in their first mode.
    ///
    /// It forgets what failed attempts have proved about the text ahead. So a loop that morphs there and back can take
    /// quadratic time, as on many comments that are never closed. Modes do not.
    #[inline]
    pub fn morph<U>(self) -> Lexer<'s, U>
    where
        U: Lex<'s, Source = T::Source>,
        T::Extras: Into<U::Extras>,
    {
        self.morph_map_extras(Into::into)
    }

    /// [`morph`](Self::morph), with new extras.
    pub fn morph_with_extras<U: Lex<'s, Source = T::Source>>(
        self,
        extras: U::Extras,
    ) -> Lexer<'s, U> {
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
        let Self {
            extras,
            source,
            token,
            base,
            partial,
            watcher,
            ..
        } = self;
        Lexer {
            token,
            base,
            partial,
            watcher,
            ..Lexer::with_extras(source, map(extras))
        }
    }
}

impl<'s, T: Grammar<'s>> Lexer<'s, T> {
    /// The text at `span`, which counts from the start of the whole input as [`span`](Self::span) does.
    /// `None` if that passes the end or splits a character, or if a stream no longer has the text.
    ///
    /// ```
    /// use lexgen::Lexer;
    ///
    /// fn inside(lexer: &mut Lexer<Token>) -> Option<String> {
    ///     let span = lexer.span();
    ///     Some(lexer.slice_at(span.start + 1..span.end - 1)?.to_owned())
    /// }
    ///
    /// #[derive(Lexer, Debug, PartialEq)]
    /// enum Token {
    ///     #[regex("<[a-z]*>", inside)]
    ///     Tag(String),
    /// }
    /// assert_eq!(Token::lexer("<a><b>").last(), Some(Ok(Token::Tag("b".to_owned()))));
    /// ```
    #[inline]
    pub fn slice_at(&self, span: Span) -> Option<<T::Source as Source>::Slice<'s>> {
        self.watcher.note_everything();
        self.source
            .slice(span.start.checked_sub(self.base)?..span.end.checked_sub(self.base)?)
    }
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// What it reads. A callback changes that only by replacing the lexer.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn view(&self) -> View {
        let bytes = self.source.__bytes();
        View {
            address: bytes.as_ptr().addr(),
            len: bytes.len(),
            base: self.base,
            partial: self.partial,
        }
    }
}

/// See [`Lexer::view`].
#[cfg(feature = "alloc")]
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct View {
    address: usize,
    len: usize,
    base: usize,
    partial: bool,
}

#[cfg(feature = "std")]
impl View {
    /// That of no lexer.
    const NONE: Self = Self {
        address: 0,
        len: 0,
        base: 0,
        partial: false,
    };
}

impl<'s, T: Lex<'s, Extras: Clone>> Clone for Lexer<'s, T> {
    #[inline]
    fn clone(&self) -> Self {
        // A clone can take tokens unseen.
        self.watcher.note_remainder();
        Self {
            extras: self.extras.clone(),
            token: self.token.clone(),
            ..*self
        }
    }

    /// It copies only the modes in use.
    #[inline]
    fn clone_from(&mut self, other: &Self) {
        other.watcher.note_remainder();
        // First, since it may panic, and the source and the token must change together.
        self.extras.clone_from(&other.extras);
        self.source = other.source;
        self.token = other.token.clone();
        self.base = other.base;
        self.partial = other.partial;
        self.has_failed = other.has_failed;
        self.callback_count = other.callback_count;
        self.watcher = other.watcher;
        self.modes.copy_from(&other.modes);
        self.memo = other.memo;
    }
}

impl<'s, T: Lex<'s, Source: fmt::Debug, Extras: fmt::Debug>> fmt::Debug for Lexer<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexer")
            .field("source", &self.source())
            .field("extras", &self.extras)
            .finish_non_exhaustive()
    }
}
