//! Finding the next token that the parser sees, and taking it.
//!
//! A simple match tells its kind by its action, so the lexer stops there, and the token is made only when it is taken. Any
//! other match must run its code first. The next match is found as soon as a token is taken, so that a look is a load. But
//! a callback runs, and an error is passed, only when the parser looks.

use super::ParseCursor;
use crate::cursor::peeked::Ahead;
use crate::lexer::next::Finder;
use crate::machine::Action;
use crate::{Cursor, HasKind, KindSet, Lex, TokenKind};

/// The index of the next token's kind, or that there is none to tell yet.
#[derive(Clone, Copy)]
pub(super) struct Next(usize);

impl Next {
    pub(super) const UNKNOWN: Self = Self(usize::MAX);

    #[inline(always)]
    fn of(kind: impl TokenKind) -> Self {
        Self(kind.__index())
    }

    #[inline(always)]
    pub(super) fn kind<K: TokenKind>(self) -> Option<K> {
        K::__from_index(self.0)
    }
}

impl<'s, T: Lex<'s> + HasKind> ParseCursor<'s, T> {
    /// Takes the token whose kind is known.
    #[inline(always)]
    pub(super) fn take_next(&mut self) -> Option<T> {
        let Some(action) = self.cursor.peeked.ahead.simple_action(T::__MACHINE) else {
            let token = self.made.take();
            self.advance_from_made();
            return token;
        };
        let token = self.cursor.lexer.simple_token(action);
        self.advance();
        token
    }

    /// Goes on from a simple match that has been taken. For a simple guess of the lanes it calls nothing.
    #[inline(never)]
    fn advance(&mut self) {
        let Cursor {
            lexer,
            finder,
            peeked,
        } = &mut self.cursor;
        peeked.mark.advance(lexer);
        self.tried = KindSet::EMPTY;
        if T::__HAS_TRIVIA {
            self.trivia.clear();
        }
        match lexer.next_guess(finder) {
            Some(action) if self.stop_at(action) => {}
            Some(action) => self.find_past_trivia(Some(action)),
            // In a mode that the parser is about to leave, one match could read the whole input.
            None if T::__MACHINE.starts.len() > 1 && self.is_steered => {
                self.cursor.peeked.ahead = Ahead::NOTHING;
                self.next = Next::UNKNOWN;
            }
            None => self.find_next(),
        }
    }

    /// Goes on from a token that was made beforehand.
    #[inline(never)]
    fn advance_from_made(&mut self) {
        self.errors_ahead = 0;
        if self.cursor.peeked.move_up() {
            self.tried = KindSet::EMPTY;
            self.trivia.clear();
            self.next = Next::UNKNOWN;
        } else {
            self.cursor.mark_here();
            self.advance();
        }
    }

    /// Makes the current match the next token, if it is simple and no trivia.
    #[inline(always)]
    fn stop_at(&mut self, action: Action) -> bool {
        let Some(&Some(kind)) = T::__SIMPLE_KINDS.get(usize::from(action.0)) else {
            return false;
        };
        self.cursor.peeked.ahead = Ahead::at_match(action);
        self.next = Next::of(kind);
        true
    }

    #[inline(never)]
    fn find_next(&mut self) {
        let found = self.cursor.lexer.next_action(&mut self.cursor.finder);
        if !found.is_some_and(|action| self.stop_at(action)) {
            self.find_past_trivia(found);
        }
    }

    /// Goes on from any current match to one that is not simple trivia.
    #[inline(never)]
    fn find_past_trivia(&mut self, mut found: Option<Action>) {
        loop {
            let Cursor { lexer, finder, .. } = &mut self.cursor;
            let action = found.unwrap_or_else(|| lexer.find_laid_out(finder));
            if self.stop_at(action) {
                return;
            }
            let Cursor {
                lexer,
                finder,
                peeked,
            } = &mut self.cursor;
            if !T::__HAS_TRIVIA || !T::__MACHINE.is_simple(action) {
                peeked.ahead = Ahead::at_match(action);
                self.next = Next::UNKNOWN;
                if !T::__MACHINE.has_callbacks {
                    self.make_match();
                }
                return;
            }
            let trivia = lexer.simple_token(action);
            self.trivia
                .extend(trivia.map(|trivia| (trivia, lexer.token_span())));
            found = lexer.next_guess(finder);
        }
    }

    /// Runs the code of the match at which the lexer has stopped, if it has. Unless that gives a token for the parser, the
    /// next item becomes the cursor's first.
    // PERF: a token that is copied out of a `Result` stalls the processor. The `parses` suite shows it on JSON.
    #[inline(never)]
    pub(super) fn make_match(&mut self) {
        let Cursor {
            lexer,
            finder,
            peeked,
        } = &mut self.cursor;
        let Some(action) = peeked.ahead.action() else {
            return;
        };
        peeked.mark.copy_extras(lexer);
        // A callback may panic, and must not run again then.
        peeked.ahead = Ahead::NOTHING;
        match action {
            _ if action == Action::END || T::__MACHINE.has_more && lexer.partial => {
                lexer.step_until_item(finder, Some(action), &mut peeked.first)
            }
            _ => match finder.step(lexer, action) {
                Some(Ok(token)) if !token.__is_trivia() => {
                    self.next = Next::of(token.kind());
                    self.made = Some(token);
                }
                Some(hidden) => peeked.first = Some(hidden),
                None => lexer.step_until_item(finder, None, &mut peeked.first),
            },
        }
        peeked.ahead = Ahead::ITEMS;
    }

    /// Finds the next token's kind, whatever code must run for that, and passes any errors.
    #[cold]
    #[inline(never)]
    pub(super) fn look(&mut self) -> Option<T::Kind> {
        if self.cursor.peeked.ahead == Ahead::NOTHING {
            self.cursor.mark_here();
            self.find_next();
        }
        if let Some(kind) = self.next.kind() {
            return Some(kind);
        }
        self.make_match();
        while self.made.is_none() {
            let span = self.cursor.first_span();
            match self.cursor.peeked.first.take()? {
                Ok(token) if !token.__is_trivia() => {
                    self.made = Some(token);
                    break;
                }
                Ok(trivia) => self.trivia.push((trivia, span)),
                Err(error) => {
                    self.errors.push(error, span);
                    self.errors_ahead += 1;
                }
            }
            self.cursor.replace_first();
        }
        self.next = Next::of(self.made.as_ref()?.kind());
        self.next.kind()
    }

    /// Forgets all that lies after the last token taken, if the cursor has dropped that.
    pub(crate) fn follow_cursor(&mut self) {
        if self.cursor.peeked.ahead == Ahead::NOTHING {
            self.next = Next::UNKNOWN;
            self.made = None;
            self.visible.clear();
            self.errors
                .truncate(self.errors.len() - core::mem::take(&mut self.errors_ahead));
            self.trivia.clear();
        }
    }
}
