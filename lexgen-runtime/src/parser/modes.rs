//! What changes how the text after the last taken token is read: modes, flags, and giving back.

use core::mem;

use super::{ParseCursor, PeekState};
use crate::lexer::flags;
use crate::lexer::modes::Modes;
use crate::{Error, Grammar, HasFlags, HasKind, InvalidOffset, Lex};

impl<'s, T: Lex<'s> + HasKind> ParseCursor<'s, T> {
    /// As [`Cursor::drop_peeked`]. The errors and trivia after the last token that was taken are dropped too.
    pub fn drop_peeked(&mut self) {
        let peeked = mem::replace(&mut self.state.peeked, PeekState::Nothing);
        if peeked == PeekState::Token {
            self.input.return_to(&self.state.mark);
            self.errors.truncate(self.state.error_count);
            self.state.token = None;
        }
        self.input.drop_peeked();
    }

    /// As [`Cursor::give_back`].
    ///
    /// ```
    /// # #[derive(lexgen::Lexer)]
    /// # #[lexer(kinds = Kind)]
    /// # enum Token { #[token(">")] Greater, #[token(">>")] ShiftRight }
    /// let mut input = lexgen::ParseCursor::<Token>::new(">>");
    /// if input.eat(Kind::ShiftRight).is_some() {
    ///     input.give_back(1).unwrap();
    /// }
    /// assert_eq!((input.span(), input.peek_kind()), (0..1, Some(Kind::Greater)));
    /// ```
    ///
    /// # Errors
    ///
    /// If that would split a character or leave the token empty. Nothing has then changed.
    pub fn give_back(&mut self, n: usize) -> Result<(), InvalidOffset> {
        if self.state.peeked == PeekState::Token {
            self.state.mark.give_back(n)?;
        } else {
            self.input.give_back(n)?;
        }
        self.drop_peeked();
        Ok(())
    }

    fn modes(&self) -> &T::__Modes {
        if self.state.peeked == PeekState::Token {
            &self.state.mark.modes
        } else {
            self.input.modes()
        }
    }
}

/// Each of these acts just after the token that was last taken, as those of a [`Cursor`] do.
impl<'s, T: Grammar<'s> + HasKind> ParseCursor<'s, T> {
    /// The mode in which the text after that token is read.
    pub fn mode(&self) -> T::Mode {
        T::__MODES[usize::from(self.modes().current())]
    }

    /// Changes the mode, as `switch` does. If that is the mode already, the peeked tokens are kept.
    pub fn set_mode(&mut self, mode: T::Mode) {
        if mode != self.mode() {
            self.drop_peeked();
            self.input.set_mode(mode);
        }
    }

    /// As [`Lexer::close_brackets`](crate::Lexer::close_brackets).
    pub fn close_brackets(&mut self) {
        self.drop_peeked();
        self.input.close_brackets();
    }

    /// Enters a mode, as `push` does.
    ///
    /// # Errors
    ///
    /// As [`Lexer::push_mode`](crate::Lexer::push_mode).
    pub fn push_mode(&mut self, mode: T::Mode) -> Result<(), Error> {
        self.drop_peeked();
        self.input.push_mode(mode)
    }

    /// Returns to the mode before the last push, as `pop` does.
    ///
    /// # Errors
    ///
    /// As [`Lexer::pop_mode`](crate::Lexer::pop_mode).
    pub fn pop_mode(&mut self) -> Result<(), Error> {
        self.drop_peeked();
        self.input.pop_mode()
    }
}

impl<'s, T: Lex<'s> + HasKind + HasFlags> ParseCursor<'s, T> {
    /// Whether a flag is on just after the token that was last taken.
    pub fn flag(&self, flag: T::Flag) -> bool {
        flags::get::<T>(self.modes(), flag)
    }

    /// Turns a flag on or off there. If that changes it, the peeked tokens are dropped, as for a change of mode.
    pub fn set_flag(&mut self, flag: T::Flag, on: bool) {
        if on != self.flag(flag) {
            self.drop_peeked();
            self.input.set_flag(flag, on);
        }
    }
}
