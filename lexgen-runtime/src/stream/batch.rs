//! The tokens that a stream can give before it needs another chunk.

use core::fmt;

use super::StreamError;
use super::buffer::BufferLines;
use super::carry::{Carry, Phase, Waiting};
use crate::find::Search;
use crate::lexer::modes::Modes;
use crate::machine::{Found, Input};
use crate::{ColumnUnit, Lex, Lexer, Position, Source, Span};

type CarryOf<'a, T> =
    Carry<<T as Lex<'a>>::Extras, <T as Lex<'a>>::__Modes, <T as Lex<'a>>::__Memo>;
type Item<'a, T> = Result<T, <T as Lex<'a>>::Error>;

/// The iterator that [`Stream::tokens`](super::Stream::tokens) returns. Tokens that it has not
/// yielded when it is dropped stay in the stream.
pub struct Batch<'a, T: Lex<'a>> {
    lexer: Option<Lexer<'a, T>>,
    carry: &'a mut CarryOf<'a, T>,
    lines: BufferLines<'a>,
}

impl<'a, T: Lex<'a>> Batch<'a, T> {
    pub(super) fn new(
        lexer: Option<Lexer<'a, T>>,
        carry: &'a mut CarryOf<'a, T>,
        lines: BufferLines<'a>,
    ) -> Self {
        Self {
            lexer,
            carry,
            lines,
        }
    }

    /// The text of the token that was yielded last, until the batch runs out.
    pub fn slice(&self) -> Option<<T::Source as Source>::Slice<'a>> {
        self.lexer.as_ref().map(Lexer::slice)
    }

    /// The line and column of an offset in any token of this batch.
    pub fn position(&mut self, offset: usize, unit: ColumnUnit) -> Option<Position> {
        self.lines.position(offset, unit)
    }

    fn hand_back(&mut self) {
        if let Some(lexer) = self.lexer.take() {
            self.carry.extras = Some(lexer.extras);
            self.carry.next = lexer.token.end;
            self.carry.modes = lexer.modes;
            self.carry.memo = lexer.memo;
        }
    }

    /// Ends the batch where its lexer has no more tokens, and gives the error that comes there, if any.
    #[cold]
    fn run_out(&mut self) -> Option<StreamError> {
        let lexer = self.lexer.as_ref()?;
        let undecided = lexer.source.len() - lexer.token.end;
        if matches!(self.carry.waiting, Some(Waiting::Undecided(_))) && undecided > self.carry.limit
        {
            return Some(self.too_long(lexer.span().start));
        }
        self.hand_back();
        self.carry.run_out()
    }

    #[cold]
    fn too_long(&mut self, offset: usize) -> StreamError {
        self.fail(StreamError::TooLong {
            offset,
            limit: self.carry.limit,
        })
    }

    /// Ends the stream.
    #[cold]
    fn fail(&mut self, error: StreamError) -> StreamError {
        self.hand_back();
        self.carry.phase = Phase::Over;
        error
    }
}

impl<'a, T: Lex<'a>> Iterator for Batch<'a, T> {
    type Item = Result<(Result<T, T::Error>, Span), StreamError>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let lexer = self.lexer.as_mut()?;
        loop {
            let found = if self.carry.waiting.is_none() {
                lexer.next_match()
            } else {
                resume(lexer, self.carry)
            };
            if found.action == Found::END {
                wait_for_match(lexer, self.carry, found);
                return self.run_out().map(Err);
            }
            let item = if !may_read_ahead::<T>(found.action) {
                lexer.step(found)
            } else if matches!(self.carry.phase, Phase::Open)
                && lacks_window(lexer, self.carry, found)
            {
                lexer.stop_at(found);
                self.carry.waiting = Some(Waiting::ForWindow(found));
                return self.run_out().map(Err);
            } else {
                match watched_step(lexer, self.carry, found) {
                    Ok(item) => item,
                    Err(error) => return Some(Err(self.fail(error))),
                }
            };
            let Some(item) = item else { continue };
            let span = lexer.span();
            if lexer.token.end - lexer.token.start > self.carry.limit {
                return Some(Err(self.too_long(span.start)));
            }
            return Some(Ok((item, span)));
        }
    }
}

/// Whether the step for `action` may run a callback that reads past the match. Any action with code may end
/// in an error.
#[inline(always)]
fn may_read_ahead<'a, T: Lex<'a>>(action: u16) -> bool {
    let machine = T::__MACHINE;
    let may_fail = action >= machine.simple_actions && action != Found::SKIP;
    machine.reading_ahead.contains(&action) || machine.errors_read_ahead && may_fail
}

#[inline(always)]
fn lacks_window<'a, T: Lex<'a>>(
    lexer: &Lexer<'a, T>,
    carry: &CarryOf<'a, T>,
    found: Found,
) -> bool {
    lexer.partial && lexer.source.len() - found.end < carry.window()
}

/// Stops the lexer at `end`, and keeps a search for the match there, if any text is left.
#[cold]
fn wait_for_match<'a, T: Lex<'a>>(
    lexer: &mut Lexer<'a, T>,
    carry: &mut CarryOf<'a, T>,
    end: Found,
) {
    lexer.stop_at(end);
    if carry.waiting.is_none() && lexer.token.end < lexer.source.len() {
        let search = Search::new(
            T::__MACHINE,
            lexer.token.end,
            lexer.modes.current(),
            &lexer.memo,
        );
        carry.waiting = Some(Waiting::Undecided(search));
    }
}

/// The match that was waiting. One that is still undecided goes on waiting.
#[cold]
fn resume<'a, T: Lex<'a>>(lexer: &mut Lexer<'a, T>, carry: &mut CarryOf<'a, T>) -> Found {
    let input = Input {
        bytes: lexer.source.__bytes(),
        partial: lexer.partial,
    };
    let found = match &mut carry.waiting {
        Some(Waiting::Undecided(search)) => search.run(T::__MACHINE, input, &mut lexer.memo),
        Some(Waiting::ForWindow(found)) => Some(*found),
        None => None,
    };
    if found.is_some() {
        carry.waiting = None;
    }
    found.unwrap_or(Found::end(lexer.token.end))
}

/// The step for a match whose callback may read ahead. It fails where the callback shows that the whole input
/// might have given another token.
#[inline]
fn watched_step<'a, T: Lex<'a>>(
    lexer: &mut Lexer<'a, T>,
    carry: &mut CarryOf<'a, T>,
    found: Found,
) -> Result<Option<Item<'a, T>>, StreamError> {
    let view = lexer.view();
    let offset = lexer.base + found.start;
    *lexer.showed_remainder.get_mut() = false;
    let item = lexer.step(found);
    if lexer.view() != view {
        return Err(StreamError::SourceReplaced { offset });
    }
    if !lexer.partial {
        return Ok(item);
    }
    let looked_ahead = *lexer.showed_remainder.get_mut() || lexer.token.start != found.start;
    // After a failure the window will never come. The token stands if the callback had no need of it.
    if looked_ahead
        && lacks_window(lexer, carry, found)
        && let Some(error) = carry.run_out()
    {
        return Err(error);
    }
    let took_everything = lexer.token.end > found.end && lexer.token.end == lexer.source.len();
    let refused =
        T::__MACHINE.reading_ahead.contains(&found.action) && matches!(item, Some(Err(_)));
    let searched_in_vain = looked_ahead && refused && lexer.token.end == found.end;
    if took_everything || searched_in_vain && carry.promised_window.is_none() {
        return Err(StreamError::CallbackOutran {
            offset,
            window: carry.window(),
        });
    }
    Ok(item)
}

impl<'a, T: Lex<'a>> Drop for Batch<'a, T> {
    #[inline]
    fn drop(&mut self) {
        self.hand_back();
    }
}

impl<'a, T: Lex<'a>> fmt::Debug for Batch<'a, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Batch")
            .field("span", &self.lexer.as_ref().map(Lexer::span))
            .finish_non_exhaustive()
    }
}
