//! Going back, for a parser that tries one reading and then another.

use core::fmt;

use super::errors::ErrorLink;
use super::input::{Rewind, TokenSource};
use super::{ParseCursor, ParseState, ParseToken, PeekState};

/// A parse cursor at one moment. See [`ParseCursor::checkpoint`].
pub struct ParseCheckpoint<'s, T: ParseToken<'s>> {
    input: <T::__Input as TokenSource<'s, T>>::Checkpoint,
    state: ParseState<'s, T>,
    errors: ErrorLink<T::LexicalError>,
}

impl<'s, T: ParseToken<'s, __Input: Rewind<'s, T>> + Clone> ParseCursor<'s, T> {
    /// Saves the place, the modes, the extras, the errors and the kinds that were tried, for
    /// [`rewind`](Self::rewind). The tokens and the extras must be `Clone`.
    ///
    /// It shares the errors. It clones the extras, and so does each rewind. Keep a large value, such as an interner,
    /// behind a reference or an `Rc`.
    pub fn checkpoint(&self) -> ParseCheckpoint<'s, T> {
        ParseCheckpoint {
            input: self.input.checkpoint(),
            state: self.copy_state(),
            errors: self.errors.last(),
        }
    }

    /// Goes back, or forward, to a saved state.
    pub fn rewind(&mut self, checkpoint: &ParseCheckpoint<'s, T>) {
        self.input.rewind(&checkpoint.input);
        self.state = checkpoint.state.clone();
        self.errors.restore(&checkpoint.errors);
    }

    fn copy_state(&self) -> ParseState<'s, T> {
        let mut state = self.state.clone();
        state.span = self.span();
        // An input that is cloned or rewound must find its guesses again.
        if state.peeked == PeekState::Kind {
            state.peeked = PeekState::Nothing;
        }
        state
    }
}

/// Unlike a checkpoint, a clone copies the errors.
impl<'s, T: ParseToken<'s, __Input: Rewind<'s, T>> + Clone> Clone for ParseCursor<'s, T> {
    fn clone(&self) -> Self {
        Self {
            input: self.input.clone(),
            state: self.copy_state(),
            errors: self.errors.clone(),
        }
    }
}

impl<'s, T: ParseToken<'s, __Input: Rewind<'s, T>> + Clone> Clone for ParseCheckpoint<'s, T> {
    fn clone(&self) -> Self {
        Self {
            input: self.input.clone(),
            state: self.state.clone(),
            errors: self.errors.clone(),
        }
    }
}

impl<'s, T: ParseToken<'s>> fmt::Debug for ParseCheckpoint<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ParseCheckpoint")
            .field("span", &self.state.span)
            .finish_non_exhaustive()
    }
}
