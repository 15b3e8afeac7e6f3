//! What a parse cursor reads from: a [`Cursor`] here, or a layout.

use core::fmt::Debug;

use super::errors::Errors;
use super::{ExtrasOf, ParseCursor, SourceOf};
use crate::cursor::Place;
use crate::{Cursor, CursorCheckpoint, HasKind, Lex, Lexer, Source, Span};

/// What a [`ParseCursor`] can yield: an enum with the option `kinds`, or a [`Layout`](crate::Layout) of one.
#[diagnostic::on_unimplemented(
    message = "a `ParseCursor` cannot yield `{Self}`",
    note = "derive `Lexer` for the enum, and give it the option `#[lexer(kinds = Kind)]`"
)]
pub trait ParseToken<'s>: HasKind + Sized {
    /// The enum with the derive.
    type Lexed: Lex<'s>;

    /// Its error type, or a [`LayoutError`](crate::LayoutError) of that.
    type LexicalError: Clone + Debug;

    #[doc(hidden)]
    type __Input: TokenSource<'s, Self>;
}

pub trait TokenSource<'s, T: ParseToken<'s>> {
    /// What it takes to drop a peeked token.
    type Mark: Clone;
    type Checkpoint;

    /// Reads the next token, and adds any errors before it to `errors`. It returns the token, or else leaves it in
    /// `slot`, which must be empty. At the end it does neither.
    fn read(&mut self, slot: &mut Option<T>, errors: &mut Errors<T::LexicalError>) -> Option<T>;

    /// The kind of the next item, if that is a token which the parser sees, and this can tell without reading it.
    #[inline(always)]
    fn preview_kind(&self) -> Option<T::Kind> {
        None
    }

    /// Reads the token whose kind `preview_kind` has just given. An input that gives none is never asked.
    #[inline(always)]
    fn take_previewed(&mut self) -> Option<T> {
        None
    }

    fn new_mark(&self) -> Self::Mark;

    fn mark(&self, mark: &mut Self::Mark);

    /// That of the last item.
    fn span(&self) -> Span;

    /// The text of the parser's last token, which is at `span`. There is a `mark` if the input has gone on since.
    fn slice(
        &self,
        mark: Option<&Self::Mark>,
        span: Span,
    ) -> <SourceOf<'s, T> as Source>::Slice<'s>;

    /// Whether `token`, which was the last item, is hidden from the parser.
    fn took_trivia(&self, token: &T) -> bool;

    /// The item that comes `n` after the next, if there is one. It is `Some(None)` if that is hidden from the parser.
    fn peek_nth(&mut self, n: usize) -> Option<Option<&T>>;

    fn lexer(&self) -> &Lexer<'s, T::Lexed>;

    fn extras_mut(&mut self) -> &mut ExtrasOf<'s, T>;
}

/// An input whose tokens and extras can be cloned.
#[diagnostic::on_unimplemented(
    message = "a checkpoint must clone `{T}` and the lexer's extras",
    note = "derive `Clone` for both"
)]
pub trait Rewind<'s, T: ParseToken<'s>>: TokenSource<'s, T, Checkpoint: Clone> + Clone {
    fn checkpoint(&self) -> Self::Checkpoint;

    fn rewind(&mut self, checkpoint: &Self::Checkpoint);
}

#[diagnostic::do_not_recommend]
impl<'s, T: Lex<'s> + HasKind> ParseToken<'s> for T {
    type Lexed = T;
    type LexicalError = T::Error;
    type __Input = Cursor<'s, T>;
}

impl<'s, T: Lex<'s> + HasKind> TokenSource<'s, T> for Cursor<'s, T> {
    type Mark = Place<'s, T>;
    type Checkpoint = CursorCheckpoint<'s, T>;

    #[inline(always)]
    fn read(&mut self, slot: &mut Option<T>, errors: &mut Errors<T::Error>) -> Option<T> {
        self.next_token(slot, |error, span| errors.push(error, span))
    }

    #[cfg(feature = "std")]
    #[inline(always)]
    fn preview_kind(&self) -> Option<T::Kind> {
        let token = self.preview()?;
        (!token.__is_trivia()).then(|| token.kind())
    }

    #[cfg(feature = "std")]
    #[inline(always)]
    fn take_previewed(&mut self) -> Option<T> {
        Cursor::take_previewed(self)
    }

    #[inline]
    fn new_mark(&self) -> Place<'s, T> {
        Place::of(&self.lexer)
    }

    #[inline(always)]
    fn mark(&self, mark: &mut Place<'s, T>) {
        Cursor::mark(self, mark);
    }

    #[inline(always)]
    fn span(&self) -> Span {
        Cursor::span(self)
    }

    #[inline]
    fn slice(&self, mark: Option<&Place<'s, T>>, _: Span) -> <T::Source as Source>::Slice<'s> {
        mark.map_or_else(|| Cursor::slice(self), Place::slice)
    }

    #[inline(always)]
    fn took_trivia(&self, token: &T) -> bool {
        token.__is_trivia()
    }

    #[inline]
    fn peek_nth(&mut self, n: usize) -> Option<Option<&T>> {
        let token = Cursor::peek_nth(self, n)?.as_ref().ok();
        Some(token.filter(|token| !token.__is_trivia()))
    }

    #[inline]
    fn lexer(&self) -> &Lexer<'s, T> {
        &self.lexer
    }

    #[inline]
    fn extras_mut(&mut self) -> &mut T::Extras {
        Cursor::extras_mut(self)
    }
}

impl<'s, T: Lex<'s, Extras: Clone> + HasKind + Clone> Rewind<'s, T> for Cursor<'s, T> {
    fn checkpoint(&self) -> CursorCheckpoint<'s, T> {
        Cursor::checkpoint(self)
    }

    fn rewind(&mut self, checkpoint: &CursorCheckpoint<'s, T>) {
        Cursor::rewind(self, checkpoint);
    }
}

impl<'s, T: Lex<'s> + HasKind> ParseCursor<'s, T> {
    /// A cursor at the start of `source`. To start with extras, in a mode or at an offset, set up a [`Lexer`] and use
    /// `ParseCursor::from`.
    #[inline]
    pub fn new(source: &'s T::Source) -> Self
    where
        T::Extras: Default,
    {
        Self::over(Cursor::new(source))
    }
}

impl<'s, T: Lex<'s> + HasKind> From<Cursor<'s, T>> for ParseCursor<'s, T> {
    #[inline]
    fn from(cursor: Cursor<'s, T>) -> Self {
        Self::over(cursor)
    }
}

impl<'s, T: Lex<'s> + HasKind> From<Lexer<'s, T>> for ParseCursor<'s, T> {
    #[inline]
    fn from(lexer: Lexer<'s, T>) -> Self {
        Self::over(lexer.into())
    }
}
