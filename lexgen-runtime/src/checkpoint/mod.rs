//! Going back, for a parser that tries one reading and then another. A lexer and both cursors have the same checkpoint.

#[cfg(feature = "alloc")]
mod cursors;

use core::fmt;

use crate::{Grammar, Lex, Lexer};

/// The place, modes and extras of a lexer or a cursor at one moment. See [`Lexer::checkpoint`].
pub struct Checkpoint<'s, T: Lex<'s>> {
    lexer: Lexer<'s, T>,
    #[cfg(feature = "alloc")]
    cursor: cursors::Saved<'s, T>,
}

impl<'s, T: Lex<'s>> Checkpoint<'s, T> {
    #[inline]
    fn of(lexer: Lexer<'s, T>) -> Self {
        Self {
            lexer,
            #[cfg(feature = "alloc")]
            cursor: cursors::Saved::NOTHING,
        }
    }
}

impl<'s, T: Grammar<'s, Extras: Clone>> Lexer<'s, T> {
    /// Saves the lexer's state, for [`rewind`](Self::rewind).
    ///
    /// This clones the extras, and so does each rewind. Keep a large value, such as an interner, behind a reference
    /// or an `Rc`.
    ///
    /// ```
    /// # #[derive(lexgen::Lexer)]
    /// # enum Token { #[regex("[a-z]")] Letter }
    /// let mut lexer = Token::lexer("abc");
    /// lexer.next();
    /// let after_a = lexer.checkpoint();
    /// lexer.next();
    /// lexer.rewind(&after_a);
    /// assert_eq!(lexer.slice(), "a");
    /// ```
    #[inline]
    pub fn checkpoint(&self) -> Checkpoint<'s, T> {
        Checkpoint::of(self.clone())
    }

    /// Goes back, or forward, to a saved state.
    #[inline]
    pub fn rewind(&mut self, checkpoint: &Checkpoint<'s, T>) {
        self.clone_from(&checkpoint.lexer);
        #[cfg(feature = "alloc")]
        checkpoint.cursor.drop_peeked(self);
    }
}

impl<'s, T: Lex<'s, Extras: Clone>> Clone for Checkpoint<'s, T> {
    fn clone(&self) -> Self {
        Self {
            lexer: self.lexer.clone(),
            #[cfg(feature = "alloc")]
            cursor: self.cursor.clone(),
        }
    }
}

impl<'s, T: Lex<'s>> fmt::Debug for Checkpoint<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Checkpoint").finish_non_exhaustive()
    }
}
