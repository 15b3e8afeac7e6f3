//! The checkpoints of cursors.
//!
//! A cursor saves its lexer as that was after the last token taken, and nothing that it has peeked. Only if the extras
//! cannot be restored to that moment does it save the lexer as it is, with the peeked items.

use alloc::vec::Vec;

use super::Checkpoint;
use crate::cursor::peeked::{Ahead, Peeked};
use crate::kind::Words;
use crate::lexer::next::Finder;
use crate::parser::errors::{ErrorLink, Shared};
use crate::{Cursor, HasKind, Lex, Lexer, ParseCursor, Span};

/// What a cursor saves beside its lexer.
pub(super) struct Saved<'s, T: Lex<'s>> {
    kept: Option<Shared<Kept<'s, T>>>,
    errors: ErrorLink<T::Error>,
    tried: T::__KindWords,
    /// Whether a parser had looked past code, and so could see its errors and what it did to the extras.
    has_looked: bool,
}

/// All that lies between the last token taken and the saved lexer.
struct Kept<'s, T: Lex<'s>> {
    peeked: Peeked<'s, T>,
    /// What a parse cursor had moved out of that.
    passed: Option<Passed<T>>,
}

struct Passed<T> {
    trivia: Vec<(T, Span)>,
    errors_ahead: usize,
    made: Option<T>,
}

impl<'s, T: Lex<'s>> Saved<'s, T> {
    pub(super) const NOTHING: Self = Self {
        kept: None,
        errors: None,
        tried: Words::ZERO,
        has_looked: false,
    };

    /// Moves a clone of the saved lexer back to the last token taken.
    #[inline]
    pub(super) fn drop_peeked(&self, lexer: &mut Lexer<'s, T>) {
        if Lexer::<T>::HAS_HEAVY_EXTRAS
            && let Some(kept) = &self.kept
        {
            kept.peeked.mark.restore(lexer);
        }
    }
}

impl<'s, T: Lex<'s>> Clone for Saved<'s, T> {
    fn clone(&self) -> Self {
        Self {
            kept: self.kept.clone(),
            errors: self.errors.clone(),
            ..*self
        }
    }
}

impl<'s, T: Lex<'s, Extras: Clone> + Clone> Cursor<'s, T> {
    /// Saves the cursor's state, for [`rewind`](Self::rewind).
    ///
    /// It clones the extras, and so does each rewind. If those own memory, it also clones the peeked tokens. So keep a large
    /// value, such as an interner, behind a reference or an `Rc`.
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
    pub fn checkpoint(&self) -> Checkpoint<'s, T> {
        self.save(|| None)
    }

    /// Goes back, or forward, to a saved state. The tokens after it are made again, with the extras as they were.
    pub fn rewind(&mut self, checkpoint: &Checkpoint<'s, T>) {
        self.move_to(&checkpoint.lexer);
        self.resume(&checkpoint.cursor);
    }

    fn save(&self, passed: impl FnOnce() -> Option<Passed<T>>) -> Checkpoint<'s, T> {
        let mut checkpoint = Checkpoint::of(self.lexer.clone());
        if self.has_lost_extras() {
            checkpoint.cursor.kept = Some(Shared::new(Kept {
                peeked: self.peeked.clone(),
                passed: passed(),
            }));
        } else if let Some(mark) = self.peeked.mark() {
            mark.restore(&mut checkpoint.lexer);
        }
        checkpoint
    }

    fn move_to(&mut self, lexer: &Lexer<'s, T>) {
        self.lexer.clone_from(lexer);
        // This comes before any token is dropped or cloned, which may panic.
        self.finder.find_again(&self.lexer);
        self.peeked.clear();
    }

    fn resume(&mut self, saved: &Saved<'s, T>) {
        let Some(kept) = &saved.kept else { return };
        self.peeked = kept.peeked.clone();
        // Only a parse cursor has room for those items, so they must be read again.
        if kept.passed.is_some() {
            self.drop_peeked();
        }
    }
}

impl<'s, T: Lex<'s, Extras: Clone> + HasKind + Clone> ParseCursor<'s, T> {
    /// As [`Cursor::checkpoint`]. It also saves the errors, which it shares, and the kinds that were tried.
    pub fn checkpoint(&self) -> Checkpoint<'s, T> {
        let mut checkpoint = self.cursor.save(|| {
            Some(Passed {
                trivia: self.trivia.clone(),
                errors_ahead: self.errors_ahead,
                made: self.made.clone(),
            })
        });
        let saved = &mut checkpoint.cursor;
        let read_again = if saved.kept.is_some() {
            0
        } else {
            self.errors_ahead
        };
        saved.errors = self.errors.link(self.errors.len() - read_again);
        saved
            .tried
            .as_mut()
            .copy_from_slice(self.tried.words.as_ref());
        saved.has_looked = self.errors_ahead > 0
            || T::__MACHINE.has_callbacks && self.cursor.peeked.ahead == Ahead::ITEMS;
        checkpoint
    }

    /// Goes back, or forward, to a saved state.
    pub fn rewind(&mut self, checkpoint: &Checkpoint<'s, T>) {
        self.cursor.move_to(&checkpoint.lexer);
        self.follow_cursor();
        self.resume(&checkpoint.cursor);
    }

    fn resume(&mut self, saved: &Saved<'s, T>) {
        self.errors.restore(&saved.errors);
        self.tried
            .words
            .as_mut()
            .copy_from_slice(saved.tried.as_ref());
        if let Some(kept) = &saved.kept {
            self.cursor.peeked = kept.peeked.clone();
            if let Some(passed) = &kept.passed {
                self.trivia.clone_from(&passed.trivia);
                self.errors_ahead = passed.errors_ahead;
                self.made.clone_from(&passed.made);
            }
        } else if saved.has_looked {
            self.peek_kind();
        }
    }
}

/// A clone costs what a checkpoint does. It finds its own matches, with lanes only once it has gone some way.
impl<'s, T: Lex<'s, Extras: Clone> + Clone> Clone for Cursor<'s, T> {
    fn clone(&self) -> Self {
        let checkpoint = self.checkpoint();
        let mut clone = self.with_lexer(checkpoint.lexer);
        clone.resume(&checkpoint.cursor);
        clone
    }
}

/// Unlike a checkpoint, a clone copies the errors.
impl<'s, T: Lex<'s, Extras: Clone> + HasKind + Clone> Clone for ParseCursor<'s, T> {
    fn clone(&self) -> Self {
        let checkpoint = self.checkpoint();
        let mut clone = Self::from(self.cursor.with_lexer(checkpoint.lexer));
        clone.resume(&checkpoint.cursor);
        clone
    }
}
