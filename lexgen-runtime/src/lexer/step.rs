//! Turning a match into a token: fields, callbacks, moves and errors.
//!
//! The iterator, `tokenize` and streams differ only in where their matches come from. Each of them gives
//! its matches to [`Lexer::step`].

use crate::error::Stopper;
use crate::machine::{Action, Found};
use crate::source::{first_char, is_continuation};
use crate::vector::rarely;
use crate::{Error, ErrorKind, Lex, Lexer, Source};

/// What a rule's action makes of its match.
#[derive(Debug)]
pub enum Outcome<T, E> {
    /// A token.
    Emit(T),
    /// Nothing.
    Skip,
    /// An error of the lexer's own, which has no span yet.
    Fault(Error),
    /// An error that a callback returned.
    Fail(E),
}

impl<T, E> Outcome<T, E> {
    /// A token, or a fault.
    #[inline(always)]
    pub fn of(result: Result<T, Error>) -> Self {
        result.map_or_else(Outcome::Fault, Outcome::Emit)
    }
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// Makes `found` the current token, and gives what the lexer yields for it, unless it is skipped.
    ///
    /// An action that is not simple may run a callback, which can do anything to the lexer: move it, change
    /// its mode, replace it or panic. So a match that was found before this call may not be used after it,
    /// unless the caller has checked that the lexer is where that match assumes.
    #[inline(always)]
    pub(crate) fn step(&mut self, found: Found) -> Option<Result<T, T::Error>> {
        self.token.start = found.start;
        self.token.end = found.end;
        if T::__MACHINE.is_simple(found.action) {
            return self.simple_token(found.action).map(Ok);
        }
        let outcome = match found.action {
            Action::SKIP => return None,
            Action::NO_MATCH => {
                rarely();
                Outcome::Fault(self.no_match(found))
            }
            action => T::__act(self, action),
        };
        let error = match outcome {
            Outcome::Emit(token) => {
                self.remember(Some(&token));
                return Some(Ok(token));
            }
            Outcome::Skip => return None,
            Outcome::Fault(error) => T::__error(self, error.at(self.token_span())),
            Outcome::Fail(error) => error,
        };
        self.has_failed = true;
        let item = T::__fail(self, error);
        self.remember(item.as_ref().ok());
        Some(item)
    }

    /// The part of the step for a simple action, whose match is the current token.
    #[inline(always)]
    pub(crate) fn simple_token(&mut self, action: Action) -> Option<T> {
        self.remember_simple(action);
        T::__simple::<false>(self, action)
    }

    /// The step for [`Action::END`]. It gives the token for the end of the input, if one is due.
    #[inline(always)]
    pub(crate) fn step_at_end(&mut self, found: Found) -> Option<T> {
        self.stop_at(found);
        self.end_token()
    }

    /// Makes the current token empty, where `found` says that the tokens end.
    #[inline(always)]
    pub(crate) fn stop_at(&mut self, found: Found) {
        self.token.set(found.start, found.start);
        if self.partial {
            self.watcher.note_cut();
        }
    }

    /// The error for an attempt that was stuck at `found.end`. It takes at least one character.
    #[inline(always)]
    fn no_match(&mut self, found: Found) -> Error {
        let bytes = self.source.__bytes();
        let (end, character) = end_of_error(bytes, found.start, found.end, T::__MACHINE.utf8);
        self.token.end = end;
        let stopper = Stopper {
            character,
            byte: bytes.get(found.end).copied(),
        };
        let began = found.end > found.start;
        let kind = if began {
            ErrorKind::Unterminated
        } else {
            ErrorKind::UnexpectedCharacter
        };
        Error::stopped(kind, stopper)
    }
}

/// Where the error ends, and the character at `stuck`. A pair comes back in registers.
#[inline(never)]
fn end_of_error(bytes: &[u8], start: usize, stuck: usize, utf8: bool) -> (usize, Option<char>) {
    let mut end = stuck.max(start + 1);
    while utf8 && bytes.get(end).is_some_and(|&byte| is_continuation(byte)) {
        end += 1;
    }
    let character = match bytes.get(stuck) {
        Some(&byte @ ..0x80) => Some(byte.into()),
        Some(_) if utf8 => first_char(&bytes[stuck..]),
        _ => None,
    };
    (end, character)
}
