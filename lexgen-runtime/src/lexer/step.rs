//! Turning a match into a token: fields, callbacks, moves and errors.
//!
//! Every reader gives [`Lexer::step`] each match that is no simple token.

use super::gather::Gathered;
use super::modes::Modes;
use crate::error::Stopper;
use crate::machine::{Action, Found};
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
    /// The start of the next token, error or skip.
    More,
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
    ///
    /// The match must have been laid out.
    #[inline(always)]
    pub(crate) fn step(&mut self, found: Found) -> Option<Result<T, T::Error>> {
        self.token.start = self.join(found.start);
        self.token.end = found.end;
        if T::__MACHINE.is_simple(found.action) {
            return self.simple_token(found.action).map(Ok);
        }
        if found.action == Action::SKIP {
            return None;
        }
        let callback_count = self.callback_count;
        let mut item = self.run_action(found);
        if Self::HAS_HEAVY_EXTRAS && T::__MACHINE.may_change_extras(found.action) {
            self.callback_count = callback_count.wrapping_add(1);
        }
        if Self::HAS_LAYOUT {
            item = self.pass_made(item, found.start);
        }
        self.remember(item.as_ref()?.as_ref().ok());
        item
    }

    #[inline(always)]
    fn run_action(&mut self, found: Found) -> Option<Result<T, T::Error>> {
        let is_joined = T::__MACHINE.has_more && self.token.start < found.start;
        let outcome = match found.action {
            Action::NO_MATCH => {
                rarely();
                Outcome::Fault(self.no_match(found))
            }
            action => T::__act(self, action),
        };
        let outcome = match outcome {
            Outcome::Fault(error) if is_joined && found.start == self.source.len() => {
                Outcome::Fault(error.unterminated())
            }
            outcome => outcome,
        };
        let error = match outcome {
            Outcome::Emit(token) => return Some(Ok(token)),
            Outcome::Skip => return None,
            Outcome::More => {
                self.modes.set_gathered(Gathered::of(&self.token));
                return None;
            }
            Outcome::Fault(error) => T::__error(
                self,
                error
                    .in_token(self.token_span())
                    .labelled(T::__MACHINE.label_of(found.action)),
            ),
            Outcome::Fail(error) => T::__locate(self, error, found.action),
        };
        self.has_failed = true;
        Some(T::__fail(self, error))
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
        let stopper = self.stopper_at(found.end);
        if found.end == found.start && stopper.byte.is_some() {
            let width = stopper
                .character
                .filter(|_| T::__MACHINE.utf8)
                .map_or(1, char::len_utf8);
            self.token.end = found.start + width;
            return Error::stopped(ErrorKind::UnexpectedCharacter, stopper);
        }
        let beginnings = T::__MACHINE
            .beginnings
            .as_ref()
            .filter(|_| found.start < found.end);
        let label = beginnings.and_then(|beginnings| {
            beginnings.label(
                T::__MACHINE,
                self.source.__bytes(),
                found.start..found.end,
                self.machine_mode(),
            )
        });
        Error::stopped(ErrorKind::Unterminated, stopper).labelled(label)
    }

    /// What is at `pos`, which is not inside a character.
    #[inline(always)]
    pub(crate) fn stopper_at(&self, pos: usize) -> Stopper {
        let bytes = self.source.__bytes();
        Stopper {
            character: character_at(bytes, pos, T::__MACHINE.utf8),
            byte: bytes.get(pos).copied(),
        }
    }
}

#[inline]
fn character_at(bytes: &[u8], pos: usize, utf8: bool) -> Option<char> {
    match bytes.get(pos) {
        Some(&byte @ ..0x80) => Some(byte.into()),
        Some(_) if utf8 => wide_character(&bytes[pos..]),
        _ => None,
    }
}

#[inline(never)]
fn wide_character(bytes: &[u8]) -> Option<char> {
    first_char(bytes)
}
