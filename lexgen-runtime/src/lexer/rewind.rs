//! Looking ahead and moving about.
//!
//! These methods need [`Grammar`], which `derive(Logos)` does not implement. Programs written for
//! logos often add a `peek` of their own through a trait, and an inherent one would shadow it.

use super::history::Ending;
use super::modes::Modes;
use crate::error::Reason;
use crate::{Grammar, InvalidOffset, Lexer, Source, Span};

impl<'s, T: Grammar<'s, Extras: Clone>> Lexer<'s, T> {
    /// The token that [`next`](Iterator::next) will yield. The lexer's span, modes and extras stay as
    /// they are: callbacks run on a clone, and again when the token is taken.
    ///
    /// Each call clones the extras. Keep a large value, such as an interner, behind a reference or an `Rc`.
    #[inline]
    pub fn peek(&self) -> Option<Result<T, T::Error>> {
        self.clone().next()
    }

    /// [`peek`](Self::peek), with the token's span.
    #[inline]
    pub fn peek_spanned(&self) -> Option<(Result<T, T::Error>, Span)> {
        self.clone().spanned().next()
    }
}

impl<'s, T: Grammar<'s>> Lexer<'s, T> {
    /// Takes the last `n` bytes off the current token, to be read again. This splits `>>` into two.
    ///
    /// # Errors
    ///
    /// If that would split a character or leave the token empty, which could make lexing endless.
    pub fn give_back(&mut self, n: usize) -> Result<(), InvalidOffset> {
        self.token.end = shortened(self.source, self.token.start..self.token.end, n)?;
        Ok(())
    }

    /// Makes the next token start at `offset`. Spans still count from the start of the source, and
    /// assertions still see the text before `offset`. The modes and the previous token stay as they are.
    ///
    /// # Errors
    ///
    /// If `offset` is past the end or inside a character.
    pub fn seek(&mut self, offset: usize) -> Result<(), InvalidOffset> {
        self.watcher.note_everything();
        let offset = offset
            .checked_sub(self.base)
            .filter(|&offset| self.source.is_boundary(offset));
        self.token.end = offset.ok_or(InvalidOffset(Reason::NoSuchPlace))?;
        self.token.start = self.token.end;
        if let Some(history) = self.modes.history_mut() {
            history.ending = Ending::Nothing;
        }
        Ok(())
    }
}

/// Where `token` ends once it has given back `n` bytes.
#[inline]
pub(crate) fn shortened(
    source: &(impl Source + ?Sized),
    token: Span,
    n: usize,
) -> Result<usize, InvalidOffset> {
    if n >= token.len() {
        return Err(InvalidOffset(Reason::EmptiesToken));
    }
    if !source.is_boundary(token.end - n) {
        return Err(InvalidOffset(Reason::InsideCharacter));
    }
    Ok(token.end - n)
}
