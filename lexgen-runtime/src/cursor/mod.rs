//! The [`Cursor`]: tokens for a parser, at the speed of the lanes.

#[cfg(feature = "std")]
mod braun_tree;
mod checkpoint;
#[cfg(feature = "std")]
mod lanes;
mod peeked;
mod place;
#[cfg(feature = "std")]
mod queue;
mod spanned;

// Sharing needs a lock. Without one, a checkpoint copies the whole queue.
#[cfg(not(feature = "std"))]
pub(crate) use alloc::collections::VecDeque as Queue;
use core::fmt;

pub use checkpoint::CursorCheckpoint;
use peeked::{Made, Peeked};
pub(crate) use place::Place;
#[cfg(feature = "std")]
pub(crate) use queue::Queue;
pub use spanned::SpannedCursor;

use crate::lexer::flags;
use crate::lexer::modes::Modes;
use crate::traits::Item;
use crate::vector::rarely;
use crate::{Error, Grammar, HasFlags, InvalidOffset, Lex, Lexer, Source, Span};
#[cfg(feature = "std")]
use crate::{find::lanes::Settings, lexer::matches::Matches};

/// The tokens of a source, for a parser. It yields exactly what [`Lexer`] yields, and looks ahead without lexing twice.
/// For a parser that is written by hand, [`ParseCursor`](crate::ParseCursor) adds `at`, `eat` and `expect`.
///
/// *Needs the feature `alloc`.*
///
/// It finds matches a block at a time, in a few hundred kilobytes whatever the source's length. A token is made, and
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
    /// It is after the last token that was made.
    pub(crate) lexer: Lexer<'s, T>,
    #[cfg(feature = "std")]
    matches: Matches,
    peeked: Peeked<'s, T>,
    /// That of the last token that was taken.
    span: Span,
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

    #[inline]
    fn with_settings(lexer: Lexer<'s, T>, #[cfg(feature = "std")] settings: Settings) -> Self {
        lexer.watcher.note_place();
        Self {
            #[cfg(feature = "std")]
            matches: Matches::new(&lexer, settings),
            peeked: Peeked::new(&lexer),
            span: lexer.token_span(),
            lexer,
        }
    }

    /// What the lexer yields next. Its span goes to the `place` for that.
    #[cfg(not(feature = "std"))]
    #[inline(always)]
    fn next_item(&mut self, place: impl FnOnce(&mut Self) -> &mut Span) -> Option<Item<'s, T>> {
        let item = self.lexer.next();
        *place(self) = self.lexer.token_span();
        item
    }

    /// Leaves the next token in `slot`, after giving any errors before it to `on_error`.
    #[cfg(not(feature = "std"))]
    pub(crate) fn next_token(
        &mut self,
        slot: &mut Option<T>,
        on_error: impl FnMut(T::Error, Span),
    ) -> Option<T> {
        self.pass_errors(slot, on_error);
        None
    }

    /// The plain form of `next_token`, which also serves when tokens have been peeked.
    #[inline(never)]
    fn pass_errors(&mut self, slot: &mut Option<T>, mut on_error: impl FnMut(T::Error, Span)) {
        while let Some(item) = self.next() {
            match item {
                Ok(token) => return *slot = Some(token),
                Err(error) => on_error(error, self.span()),
            }
        }
    }

    /// The token that [`next`](Iterator::next) will yield.
    #[inline]
    pub fn peek(&mut self) -> Option<&Item<'s, T>> {
        if self.peeked.len() == 0 {
            self.make_one();
        }
        self.peeked.first()?.item.as_ref()
    }

    /// The token that comes `n` after that one. All tokens up to it are kept until they are taken.
    #[inline]
    pub fn peek_nth(&mut self, n: usize) -> Option<&Item<'s, T>> {
        if self.peeked.len() <= n {
            self.make_until(n);
        }
        self.peeked.get_mut(n)?.item.as_ref()
    }

    /// Where the token is that [`peek`](Self::peek) gives.
    #[inline]
    pub fn peek_span(&mut self) -> Option<Span> {
        self.peek()?;
        Some(copy_span(&self.peeked.first.span))
    }

    #[inline(always)]
    fn make_one(&mut self) {
        if self.peeked.len() == 0 {
            self.peeked.first.before.set(&self.lexer);
            self.peeked.first.item = self.next_item(|cursor| &mut cursor.peeked.first.span);
        } else {
            let before = Place::of(&self.lexer);
            let taken = self.span();
            let item = self.next_item(|cursor| &mut cursor.span);
            let span = self.span();
            self.span = taken;
            self.peeked.rest.push_back(Made { item, span, before });
        }
        self.peeked.len += 1;
    }

    fn make_until(&mut self, n: usize) {
        while self.peeked.len() <= n {
            let last = self.peeked.get_mut(self.peeked.len().saturating_sub(1));
            if last.is_some_and(|last| last.item.is_none()) {
                return;
            }
            self.make_one();
        }
    }

    /// Where the token is that was last taken. Peeking does not change it. After the last token, it is empty and at
    /// the end.
    #[inline]
    pub fn span(&self) -> Span {
        copy_span(&self.span)
    }

    /// The text of the token that was last taken.
    #[inline]
    pub fn slice(&self) -> <T::Source as Source>::Slice<'s> {
        match self.peeked.first() {
            Some(made) => made.before.slice(),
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

    /// [`extras`](Self::extras), to change. Tokens that were already peeked do not see the change, unless you
    /// call [`drop_peeked`](Self::drop_peeked).
    #[inline]
    pub fn extras_mut(&mut self) -> &mut T::Extras {
        &mut self.lexer.extras
    }

    /// The lexer, just after the token that was last taken. Peeked tokens are dropped, and it reads their text again.
    pub fn into_lexer(mut self) -> Lexer<'s, T> {
        self.drop_peeked();
        self.lexer
    }

    /// Drops the peeked tokens, so that their text is read again and their callbacks run again. The extras stay as they
    /// are. Call it after a change to the extras that those callbacks must see, such as a new type name in C.
    pub fn drop_peeked(&mut self) {
        if let Some(first) = self.peeked.first() {
            self.return_to(&first.before.clone());
        }
    }

    /// Notes where the lexer was just after the token that was last taken.
    #[inline(always)]
    pub(crate) fn mark(&self, place: &mut Place<'s, T>) {
        match self.peeked.first() {
            None => place.set(&self.lexer),
            Some(first) => {
                rarely();
                *place = first.before.clone();
            }
        }
    }

    /// Makes the token at `place` the last that was taken.
    pub(crate) fn return_to(&mut self, place: &Place<'s, T>) {
        self.span = place.restore(&mut self.lexer);
        #[cfg(feature = "std")]
        self.matches.find_again(&self.lexer);
        // This comes last, since to drop a token may panic.
        self.peeked.clear();
    }

    /// Takes the last `n` bytes off the token that was last taken, to be read again. This splits `>>` into two. The
    /// peeked tokens are dropped.
    ///
    /// # Errors
    ///
    /// As [`Lexer::give_back`]. Nothing has then changed.
    pub fn give_back(&mut self, n: usize) -> Result<(), InvalidOffset> {
        let mut place = Place::of(&self.lexer);
        self.mark(&mut place);
        place.give_back(n)?;
        self.return_to(&place);
        Ok(())
    }

    pub(crate) fn modes(&self) -> &T::__Modes {
        let first = self.peeked.first();
        first.map_or(&self.lexer.modes, |first| &first.before.modes)
    }
}

/// The two ends were stored one by one. The `min` changes nothing, but keeps them from being read at once, which would
/// stall the processor.
#[inline(always)]
pub(crate) fn copy_span(span: &Span) -> Span {
    span.start.min(span.end)..span.end
}

/// Each of these acts just after the token that was last taken. One that changes the mode drops the peeked tokens,
/// whose text is then read again, and whose callbacks run again.
impl<'s, T: Grammar<'s>> Cursor<'s, T> {
    /// The mode in which the next token is read.
    pub fn mode(&self) -> T::Mode {
        T::__MODES[usize::from(self.modes().current())]
    }

    /// Changes the mode, as `switch` does. If that is the mode already, the peeked tokens are kept.
    pub fn set_mode(&mut self, mode: T::Mode) {
        if mode != self.mode() {
            self.drop_peeked();
            self.lexer.set_mode(mode);
        }
    }

    /// As [`Lexer::close_brackets`].
    pub fn close_brackets(&mut self) {
        self.drop_peeked();
        self.lexer.close_brackets();
    }

    /// Enters a mode, as `push` does.
    ///
    /// # Errors
    ///
    /// As [`Lexer::push_mode`].
    pub fn push_mode(&mut self, mode: T::Mode) -> Result<(), Error> {
        self.drop_peeked();
        self.lexer.push_mode(mode)
    }

    /// Returns to the mode before the last push, as `pop` does.
    ///
    /// # Errors
    ///
    /// As [`Lexer::pop_mode`].
    pub fn pop_mode(&mut self) -> Result<(), Error> {
        self.drop_peeked();
        self.lexer.pop_mode()
    }
}

impl<'s, T: Lex<'s> + HasFlags> Cursor<'s, T> {
    /// Whether a flag is on just after the token that was last taken.
    pub fn flag(&self, flag: T::Flag) -> bool {
        flags::get::<T>(self.modes(), flag)
    }

    /// Turns a flag on or off there. If that changes it, the peeked tokens are dropped, as for a change of mode.
    pub fn set_flag(&mut self, flag: T::Flag, on: bool) {
        if on != self.flag(flag) {
            self.drop_peeked();
            self.lexer.set_flag(flag, on);
        }
    }
}

impl<'s, T: Lex<'s>> From<Lexer<'s, T>> for Cursor<'s, T> {
    /// A cursor that goes on from where `lexer` is.
    #[inline]
    fn from(lexer: Lexer<'s, T>) -> Self {
        Self::with_settings(
            lexer,
            #[cfg(feature = "std")]
            Settings::DEFAULT,
        )
    }
}

impl<'s, T: Lex<'s>> Iterator for Cursor<'s, T> {
    type Item = Result<T, T::Error>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        if self.peeked.len() > 0 {
            rarely();
            self.span = copy_span(&self.peeked.first.span);
            return self.peeked.pop();
        }
        self.next_item(|cursor| &mut cursor.span)
    }
}

impl<'s, T: Lex<'s>> fmt::Debug for Cursor<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cursor")
            .field("span", &self.span())
            .field("peeked", &self.peeked.len())
            .finish_non_exhaustive()
    }
}
