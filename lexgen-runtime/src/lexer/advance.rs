//! One step of a lexer: find a match, then act on it.
//!
//! The generated scanner finds nearly every match. It hands the rest to the table walk.

use core::ops::ControlFlow::{self, Break, Continue};

use super::modes::Modes;
use crate::action::Outcome;
use crate::error::Stopper;
use crate::machine::memo::Memo;
use crate::machine::nested::{Balance, Balanced};
use crate::machine::walk::Walk;
use crate::machine::{Found, Input, rarely};
use crate::source::{BYTE_ORDER_MARK, first_char};
use crate::{Error, ErrorKind, Lex, Lexer, Source};

/// Where a stream keeps the match that waits for more input, so that none of it is scanned twice.
#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "alloc"), allow(dead_code))]
pub(crate) struct Pause<M> {
    pub(crate) waiting: Option<Waiting<M>>,
    /// How many bytes must follow a match before its callback may run.
    pub(crate) window: usize,
    /// Set when a callback took all the input that there was, so it may have wanted more.
    pub(crate) outrun: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Waiting<M> {
    Walk(Walk<M>),
    Closer(Found, Balance),
    Window(Found),
}

#[cfg(feature = "alloc")]
impl<M: Memo> Pause<M> {
    /// Follows the buffer when it drops its first `dropped` bytes.
    pub(crate) fn shift(&mut self, dropped: usize) {
        match &mut self.waiting {
            Some(Waiting::Walk(walk)) => walk.shift(dropped),
            Some(Waiting::Closer(found, _) | Waiting::Window(found)) => {
                (found.start, found.end) = (found.start - dropped, found.end - dropped);
            }
            None => {}
        }
    }
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    #[inline(always)]
    pub(crate) fn advance(&mut self) -> Option<Result<T, T::Error>> {
        loop {
            if let Break(item) = self.conclude(self.scan_from(self.end), None) {
                return item;
            }
        }
    }

    /// What the scanner finds at `from`.
    #[inline(always)]
    pub(crate) fn scan_from(&self, from: usize) -> Found {
        if self.memo.is_wary(from) {
            Found::walk(from)
        } else {
            T::__scan(self.source.__bytes(), from, self.modes.current(), &self.partial)
        }
    }

    /// Moves past `found`, and gives what the iterator yields for it, unless it is skipped.
    #[inline(always)]
    pub(crate) fn conclude(
        &mut self,
        mut found: Found,
        mut pause: Option<&mut Pause<T::__Memo>>,
    ) -> ControlFlow<Option<Result<T, T::Error>>> {
        if found.action >= T::__MACHINE.plain_actions {
            self.complete(&mut found, pause.as_deref_mut());
        }
        (self.start, self.end) = (found.start, found.end);
        if found.action < T::__MACHINE.plain_actions {
            return Break(T::__plain::<false>(found.action).map(Ok));
        }
        if found.action == Found::END || found.action == Found::NO_MATCH && self.may_become_byte_order_mark() {
            self.end = found.start;
            return Break(None);
        }

        let mut watched = None;
        if let Some(pause) = pause.filter(|_| self.partial && T::__MACHINE.calls_back(found.action)) {
            if self.source.len() - found.end < pause.window {
                (self.end, pause.waiting) = (found.start, Some(Waiting::Window(found)));
                return Break(None);
            }
            watched = Some(pause);
        }
        let item = self.act(found);
        if let Some(pause) = watched.filter(|_| self.end > found.end && self.end == self.source.len()) {
            pause.outrun = true;
            return Break(None);
        }
        if item.is_some() { Break(item) } else { Continue(()) }
    }

    /// Does what the scanner left undone: the walk, or the search for a closer.
    #[inline(always)]
    fn complete(&mut self, found: &mut Found, pause: Option<&mut Pause<T::__Memo>>) {
        // The copies, here and below, keep the addresses of the lexer and of `found` from escaping, so
        // that both can live in registers.
        let (input, start) = (self.input(), found.start);
        let Found { end, action, .. } = if found.action == Found::WALK {
            let mut memo = self.memo;
            let walked = walk::<T>(input, start, self.modes.current(), &mut memo, pause);
            self.memo = memo;
            walked
        } else if T::__MACHINE.is_nested(found.action) {
            close::<T>(input, Found::new(start, found.end, found.action), Balance::OPEN, pause)
        } else {
            return;
        };
        (found.end, found.action) = (end, action);
    }

    /// What the current match yields, if it is not skipped. Its action is not a plain one.
    #[inline(always)]
    pub(crate) fn act(&mut self, found: Found) -> Option<Result<T, T::Error>> {
        let outcome = match found.action {
            Found::SKIP => return None,
            Found::NO_MATCH => {
                rarely();

                let at_start = T::__MACHINE.skips_byte_order_mark && self.base + found.start == 0;
                if at_start && self.source.__bytes().starts_with(BYTE_ORDER_MARK) {
                    self.end = BYTE_ORDER_MARK.len();
                    return None;
                }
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

    /// Whether the input so far is the first bytes of a mark that would be skipped.
    #[inline(always)]
    fn may_become_byte_order_mark(&self) -> bool {
        let at_start = T::__MACHINE.skips_byte_order_mark && self.base + self.start == 0;
        self.partial && at_start && matches!(self.source.__bytes(), [0xEF] | [0xEF, 0xBB])
    }

    #[inline(always)]
    pub(crate) fn input(&self) -> Input<'s> {
        Input { bytes: self.source.__bytes(), partial: self.partial }
    }
}

/// Some grammars leave all other text to errors, so one at an ASCII character makes no call.
#[inline(always)]
fn no_match(bytes: &[u8], found: Found, utf8: bool) -> Error {
    let stopper = match bytes.get(found.end) {
        Some(&byte @ ..0x80) => Stopper::Char(byte.into()),
        Some(&byte) => {
            utf8.then(|| first_char(&bytes[found.end..])).flatten().map_or(Stopper::Byte(byte), Stopper::Char)
        }
        None => Stopper::End,
    };
    let began = found.end > found.start;
    Error::stopped(if began { ErrorKind::Unterminated } else { ErrorKind::UnexpectedCharacter }, stopper)
}

/// The match at `start` by the table walk, or the one that was waiting.
#[cold]
#[inline(never)]
fn walk<'s, T: Lex<'s>>(
    input: Input<'_>,
    start: usize,
    mode: u8,
    memo: &mut T::__Memo,
    mut pause: Option<&mut Pause<T::__Memo>>,
) -> Found {
    let mut walk = match pause.as_mut().and_then(|pause| pause.waiting.take()) {
        Some(Waiting::Window(found)) => return found,
        Some(Waiting::Closer(opener, balance)) => return close::<T>(input, opener, balance, pause),
        Some(Waiting::Walk(walk)) => walk,
        None if start == input.bytes.len() => return Found::end(start),
        None => Walk::new(T::__MACHINE, start, mode, memo),
    };
    match walk.run(T::__MACHINE, input, memo) {
        Some(found) if T::__MACHINE.is_nested(found.action) => close::<T>(input, found, Balance::OPEN, pause),
        Some(found) => found,
        None => wait(start, pause, Waiting::Walk(walk)),
    }
}

/// Extends the match of an opener to its balancing closer.
#[inline]
fn close<'s, T: Lex<'s>>(
    input: Input<'_>,
    opener: Found,
    from: Balance,
    pause: Option<&mut Pause<T::__Memo>>,
) -> Found {
    match from.run(T::__MACHINE.nested_for(opener.action), &input.bytes[opener.end..], input.partial) {
        Balanced::After(length) => Found { end: opener.end + length, ..opener },
        Balanced::NotYet(balance) if input.partial => wait(opener.start, pause, Waiting::Closer(opener, balance)),
        Balanced::NotYet(_) => Found::no_match(opener.start, input.bytes.len()),
    }
}

fn wait<M>(start: usize, pause: Option<&mut Pause<M>>, waiting: Waiting<M>) -> Found {
    if let Some(pause) = pause {
        pause.waiting = Some(waiting);
    }
    Found::end(start)
}
