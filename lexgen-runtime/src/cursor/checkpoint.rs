//! Going back, for a parser that tries one reading and then another.

use core::fmt;

use super::{Cursor, Peeked};
use crate::{Lex, Lexer, Span};

/// A cursor's place, modes, extras and peeked tokens at one moment. See [`Cursor::checkpoint`].
pub struct CursorCheckpoint<'s, T: Lex<'s>> {
    lexer: Lexer<'s, T>,
    peeked: Peeked<'s, T>,
    span: Span,
}

impl<'s, T: Lex<'s, Extras: Clone> + Clone> Cursor<'s, T> {
    /// Saves the cursor's state, for [`rewind`](Self::rewind). It shares the tokens that are peeked now, and holds no
    /// later ones, however far the cursor goes on.
    ///
    /// It clones the extras, and so does each rewind. Keep a large value, such as an interner, behind a reference or
    /// an `Rc`.
    ///
    /// ```
    /// # #[derive(lexgen::Lexer, Clone)]
    /// # enum Token { #[regex("[a-z]")] Letter }
    /// let mut cursor = lexgen::Cursor::<Token>::new("abc");
    /// cursor.next();
    /// let after_a = cursor.checkpoint();
    /// cursor.next();
    /// cursor.rewind(&after_a);
    /// assert_eq!(cursor.slice(), "a");
    /// ```
    pub fn checkpoint(&self) -> CursorCheckpoint<'s, T> {
        CursorCheckpoint {
            lexer: self.lexer.clone(),
            peeked: self.peeked.clone(),
            span: self.span.clone(),
        }
    }

    /// Goes back, or forward, to a saved state. The tokens after it are made again, with the extras as they were.
    pub fn rewind(&mut self, checkpoint: &CursorCheckpoint<'s, T>) {
        self.lexer.clone_from(&checkpoint.lexer);
        // This comes before any token is cloned, which may panic.
        #[cfg(feature = "std")]
        self.matches.find_again(&self.lexer);
        self.peeked.clone_from(&checkpoint.peeked);
        self.span = checkpoint.span.clone();
    }
}

/// A clone costs what a checkpoint does. It finds its own matches, with lanes only once it has gone some way.
impl<'s, T: Lex<'s, Extras: Clone> + Clone> Clone for Cursor<'s, T> {
    fn clone(&self) -> Self {
        Self {
            lexer: self.lexer.clone(),
            #[cfg(feature = "std")]
            matches: self.matches.for_clone(&self.lexer),
            peeked: self.peeked.clone(),
            span: self.span.clone(),
        }
    }
}

impl<'s, T: Lex<'s, Extras: Clone> + Clone> Clone for CursorCheckpoint<'s, T> {
    fn clone(&self) -> Self {
        Self {
            lexer: self.lexer.clone(),
            peeked: self.peeked.clone(),
            span: self.span.clone(),
        }
    }
}

impl<'s, T: Lex<'s>> fmt::Debug for CursorCheckpoint<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CursorCheckpoint").finish_non_exhaustive()
    }
}
