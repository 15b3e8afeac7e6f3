//! The text that `more` rules have gathered, which becomes the start of the next token, error or skip.
//!
//! A `more` is an action that yields nothing, so the next match always goes through the step too. Plain skips may have
//! been passed before that match. They have then taken the gathered text, which shows in its not ending at the match.

use super::history::Ending;
use super::modes::Modes;
use crate::machine::{Action, Ends};
use crate::{Lex, Lexer, Source};

/// Offsets in the lexer's source.
#[derive(Clone, Copy, Debug)]
pub struct Gathered {
    start: usize,
    end: usize,
    /// Where the latest match to be stepped starts, without what was joined to it.
    own_start: usize,
}

impl Gathered {
    pub(crate) const NOTHING: Self = Self {
        start: 0,
        end: 0,
        own_start: 0,
    };

    pub(super) fn of(token: &Ends) -> Self {
        Self {
            start: token.start,
            end: token.end,
            own_start: 0,
        }
    }

    /// Where the token starts whose last match starts at `pos`.
    #[inline(always)]
    pub(crate) fn start_of(self, pos: usize) -> usize {
        if self.end == pos { self.start } else { pos }
    }

    /// Follows a stream's buffer when it drops its first `dropped` bytes. The next match is at `pos`.
    #[cfg(feature = "alloc")]
    pub(crate) fn shifted(self, pos: usize, dropped: usize) -> Self {
        Self {
            start: self.start_of(pos) - dropped,
            end: pos - dropped,
            own_start: 0,
        }
    }
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// [`Gathered::start_of`].
    #[inline(always)]
    pub(crate) fn start_of(&self, pos: usize) -> usize {
        if T::__MACHINE.has_more {
            self.modes.gathered().start_of(pos)
        } else {
            pos
        }
    }

    /// Whether gathered text ends at `pos`.
    #[inline(always)]
    pub(crate) fn is_gathering(&self, pos: usize) -> bool {
        self.start_of(pos) < pos
    }

    /// [`start_of`](Self::start_of), which uses the gathered text up.
    #[inline(always)]
    pub(super) fn join(&mut self, pos: usize) -> usize {
        if !T::__MACHINE.has_more {
            return pos;
        }
        let start = self.start_of(pos);
        self.modes.set_gathered(Gathered {
            own_start: pos,
            ..Gathered::NOTHING
        });
        // A reader can carry modes to another source, and slices trust this offset.
        if self.source.is_boundary(start) {
            start
        } else {
            pos
        }
    }

    /// Where the match starts that is being stepped.
    #[inline(always)]
    pub(crate) fn own_start(&self) -> usize {
        if T::__MACHINE.has_more {
            self.modes.gathered().own_start
        } else {
            self.token.start
        }
    }

    /// The action for gathered text at which the input has ended. It is the end's one error.
    #[inline(always)]
    pub(super) fn unfinished_gathering(&mut self) -> Option<Action> {
        if !self.is_gathering(self.token.start) || self.partial {
            return None;
        }
        self.modes.history_mut()?.ending = Ending::Error;
        Some(Action::NO_MATCH)
    }
}
