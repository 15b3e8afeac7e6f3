//! Reads a cursor's tokens from the lanes' guesses, where there are any.

use super::{Cursor, Item};
use crate::find::lanes::Settings;
use crate::{Engine, Lex, Lexer, Span};

impl<'s, T: Lex<'s>> Cursor<'s, T> {
    /// `Cursor::from`, with no engine faster than `limit`.
    ///
    /// *Needs the feature `std`.*
    #[inline]
    pub fn with_engine(lexer: Lexer<'s, T>, limit: Engine) -> Self {
        Self::with_settings(lexer, Settings::up_to(limit))
    }

    /// For tests: uses the lanes whether or not they pay.
    #[doc(hidden)]
    pub fn __forcing(lexer: Lexer<'s, T>, limit: Engine) -> Self {
        Self::with_settings(lexer, Settings::forcing(limit))
    }

    /// What the lexer yields next. As in its own `next`, a simple token is made inline.
    ///
    /// The span goes to its `place` before the two paths join. Only then does the compiler take each path straight to the
    /// caller's code for its kind of item.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn next_item(
        &mut self,
        place: impl FnOnce(&mut Self) -> &mut Span,
    ) -> Option<Item<'s, T>> {
        let item = self.lexer.next_item(&mut self.matches);
        *place(self) = self.lexer.token_span();
        item
    }

    /// The next token, after giving any errors before it to `on_error`. A simple token is returned. Any other is left in
    /// `slot`, which must be empty.
    ///
    /// So a token is never copied out of a `Result`. That is done in odd pieces, which stalls the processor.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next_token(
        &mut self,
        slot: &mut Option<T>,
        on_error: impl FnMut(T::Error, Span),
    ) -> Option<T> {
        self.pass_errors(slot, on_error);
        None
    }

    /// A token of the next one's variant, if the lanes have found that and it is simple and makes no move. Any text in
    /// it is that of the current token. Nothing changes, so a parser need not note where the lexer was.
    #[inline(always)]
    pub(crate) fn preview(&self) -> Option<T> {
        let action = self.matches.next_simple(&self.lexer)?;
        if self.peeked.len() > 0 || Lexer::<T>::HAS_LAYOUT {
            return None;
        }
        T::__simple::<false>(&self.lexer, action)
    }

    /// Takes the next token, for which `preview` has just given one.
    #[inline(always)]
    pub(crate) fn take_previewed(&mut self) -> Option<T> {
        // A user's `Clone` that panics during a rewind can make the preview stale, and slices trust a guess's span.
        let action = self.matches.next_simple(&self.lexer)?;
        let block = &mut self.matches.guide.as_mut()?.block;
        block.take(&mut self.lexer.token);
        self.span = self.lexer.token_span();
        self.lexer.simple_token(action)
    }
}
