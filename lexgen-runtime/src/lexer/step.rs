//! Turning a match into a token: fields, callbacks, moves and errors.
//!
//! The iterator, `tokenize` and streams differ only in where their matches come from. Each of them gives
//! its matches to [`Lexer::step`].

use crate::error::Stopper;
use crate::machine::Found;
use crate::source::first_char;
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
    /// An action that is not plain may run a callback, which can do anything to the lexer: move it, change
    /// its mode, replace it or panic. So a match that was found before this call may not be used after it,
    /// unless the caller has checked that the lexer is where that match assumes.
    #[inline(always)]
    pub(crate) fn step(&mut self, found: Found) -> Option<Result<T, T::Error>> {
        self.start = found.start;
        self.end = found.end;
        if found.action < T::__MACHINE.plain_actions {
            return T::__plain::<false>(found.action).map(Ok);
        }
        let outcome = match found.action {
            Found::SKIP => return None,
            Found::NO_MATCH => {
                rarely();
                self.end = self.source.find_boundary(found.end.max(found.start + 1));
                Outcome::Fault(no_match(self.source.__bytes(), found, T::__MACHINE.utf8))
            }
            action => T::__act(self, action),
        };
        let error = match outcome {
            Outcome::Emit(token) => return Some(Ok(token)),
            Outcome::Skip => return None,
            Outcome::Fault(error) => T::__error(self, error.at(self.span())),
            Outcome::Fail(error) => error,
        };
        Some(T::__fail(self, error))
    }
}

/// Some grammars leave all other text to errors, so one at an ASCII character makes no call.
#[inline(always)]
fn no_match(bytes: &[u8], found: Found, utf8: bool) -> Error {
    let stopper = match bytes.get(found.end) {
        Some(&byte @ ..0x80) => Stopper::Char(byte.into()),
        Some(&byte) if utf8 => {
            first_char(&bytes[found.end..]).map_or(Stopper::Byte(byte), Stopper::Char)
        }
        Some(&byte) => Stopper::Byte(byte),
        None => Stopper::End,
    };
    let began = found.end > found.start;
    Error::stopped(
        if began {
            ErrorKind::Unterminated
        } else {
            ErrorKind::UnexpectedCharacter
        },
        stopper,
    )
}
