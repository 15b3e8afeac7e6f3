//! The cursor's methods that change how the text after the last taken token is read.

use super::ParseCursor;
use crate::{Cursor, Error, Grammar, HasFlags, HasKind, InvalidOffset, Lex};

impl<'s, T: Lex<'s> + HasKind> ParseCursor<'s, T> {
    fn change<R>(&mut self, change: impl FnOnce(&mut Cursor<'s, T>) -> R) -> R {
        let result = change(&mut self.cursor);
        self.is_steered = true;
        self.follow_cursor();
        result
    }

    /// As [`Cursor::extras_mut`].
    #[inline]
    pub fn extras_mut(&mut self) -> &mut T::Extras {
        self.change(Cursor::undo_callbacks);
        self.cursor.extras_mut()
    }

    /// As [`Cursor::drop_peeked`]. The errors and trivia after the last token that was taken are dropped too.
    pub fn drop_peeked(&mut self) {
        self.change(Cursor::drop_peeked);
    }

    /// As [`Cursor::give_back`].
    ///
    /// ```
    /// # #[derive(lexgen::Lexer, Debug, PartialEq)]
    /// # #[lexer(kinds = Kind)]
    /// # enum Token { #[token(">")] Greater, #[token(">>")] ShiftRight }
    /// let second = lexgen::ParseCursor::<Token>::new(">>").parse(|input| {
    ///     input.expect(Kind::ShiftRight)?;
    ///     input.give_back(1).unwrap();
    ///     input.expect(Kind::Greater)
    /// });
    /// assert_eq!(second, Ok(Token::Greater));
    /// ```
    ///
    /// # Errors
    ///
    /// As [`Cursor::give_back`].
    pub fn give_back(&mut self, n: usize) -> Result<(), InvalidOffset> {
        self.change(|cursor| cursor.give_back(n))
    }
}

/// Each of these acts just after the token that was last taken, as those of a [`Cursor`] do.
impl<'s, T: Grammar<'s> + HasKind> ParseCursor<'s, T> {
    /// The mode in which the text after that token is read.
    pub fn mode(&self) -> T::Mode {
        self.cursor.mode()
    }

    /// As [`Cursor::set_mode`].
    pub fn set_mode(&mut self, mode: T::Mode) {
        self.change(|cursor| cursor.set_mode(mode));
    }

    /// Enters a mode, as `push` does.
    ///
    /// # Errors
    ///
    /// As [`Cursor::push_mode`].
    pub fn push_mode(&mut self, mode: T::Mode) -> Result<(), Error> {
        self.change(|cursor| cursor.push_mode(mode))
    }

    /// Returns to the mode before the last push, as `pop` does.
    ///
    /// # Errors
    ///
    /// As [`Cursor::pop_mode`].
    pub fn pop_mode(&mut self) -> Result<(), Error> {
        self.change(Cursor::pop_mode)
    }

    /// As [`Lexer::close_brackets`](crate::Lexer::close_brackets).
    pub fn close_brackets(&mut self) {
        self.change(Cursor::close_brackets);
    }
}

impl<'s, T: Lex<'s> + HasKind + HasFlags> ParseCursor<'s, T> {
    /// Whether a flag is on just after the token that was last taken.
    pub fn flag(&self, flag: T::Flag) -> bool {
        self.cursor.flag(flag)
    }

    /// As [`Cursor::set_flag`].
    pub fn set_flag(&mut self, flag: T::Flag, on: bool) {
        self.change(|cursor| cursor.set_flag(flag, on));
    }
}
