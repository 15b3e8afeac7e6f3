//! The tokens that a stream can give before it needs another chunk.

use core::fmt;

use super::StreamError;
use super::buffer::BufferLines;
use super::carry::{Carry, Phase, Waiting};
use crate::find::Search;
use crate::lexer::shown::Shown;
use crate::machine::{Action, Found, Input};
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
    /// The error that ends the batch. It waits here, because one that a call returned would drag every item through
    /// memory.
    error: Option<StreamError>,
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
            error: None,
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

    /// Ends the batch where its lexer has no more tokens, with the error that comes there, if any.
    #[cold]
    fn run_out(&mut self) {
        let Some(lexer) = &self.lexer else { return };
        let undecided = lexer.source.len() - lexer.token.end;
        if matches!(self.carry.waiting, Some(Waiting::Undecided(_))) && undecided > self.carry.limit
        {
            return self.too_long(lexer.token_span().start);
        }
        self.hand_back();
        self.error = self.carry.run_out();
    }

    #[cold]
    fn too_long(&mut self, offset: usize) {
        self.fail(StreamError::TooLong {
            offset,
            limit: self.carry.limit,
        });
    }

    /// Ends the stream.
    #[cold]
    fn fail(&mut self, error: StreamError) {
        self.hand_back();
        self.carry.phase = Phase::Over;
        self.error = Some(error);
    }

    /// The next token, or `None` once the batch has ended.
    #[inline(always)]
    fn next_token(&mut self) -> Option<(Item<'a, T>, Span)> {
        let lexer = self.lexer.as_mut()?;
        let mut found = match self.carry.waiting {
            None => lexer.next_match(),
            Some(_) => {
                let action = resume(lexer, self.carry);
                lexer.current_match(action)
            }
        };
        let item = loop {
            if T::__MACHINE.is_simple(found.action) {
                break lexer.step(found)?;
            }
            if found.action == Action::END {
                lexer.stop_at(found);
                if matches!(self.carry.phase, Phase::Finished(None))
                    && let Some(token) = lexer.end_token()
                {
                    break Ok(token);
                }
                wait_for_match(lexer, self.carry);
                self.run_out();
                return None;
            }
            let item = if !T::__MACHINE.may_read_ahead(found.action) {
                lexer.step(found)
            } else if matches!(self.carry.phase, Phase::Open)
                && lacks_window(lexer, self.carry, found)
            {
                lexer.stop_at(found);
                self.carry.waiting = Some(Waiting::ForWindow(found));
                self.run_out();
                return None;
            } else {
                match watched_step(lexer, self.carry, found) {
                    Ok(item) => item,
                    Err(error) => {
                        self.fail(error);
                        return None;
                    }
                }
            };
            match item {
                Some(item) => break item,
                None => found = lexer.next_match_by_scanner(),
            }
        };
        let span = lexer.token_span();
        if lexer.token.end - lexer.token.start > self.carry.limit {
            self.too_long(span.start);
            return None;
        }
        Some((item, span))
    }
}

impl<'a, T: Lex<'a>> Iterator for Batch<'a, T> {
    type Item = Result<(Result<T, T::Error>, Span), StreamError>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        match self.next_token() {
            Some(token) => Some(Ok(token)),
            None => self.error.take().map(Err),
        }
    }
}

#[inline(always)]
fn lacks_window<'a, T: Lex<'a>>(
    lexer: &Lexer<'a, T>,
    carry: &CarryOf<'a, T>,
    found: Found,
) -> bool {
    lexer.partial && lexer.source.len() - found.end < carry.window()
}

/// Keeps a search for the match at which the lexer has stopped, if any text is left.
#[cold]
fn wait_for_match<'a, T: Lex<'a>>(lexer: &Lexer<'a, T>, carry: &mut CarryOf<'a, T>) {
    if carry.waiting.is_none() && lexer.token.end < lexer.source.len() {
        let search = Search::new(
            T::__MACHINE,
            lexer.token.end,
            lexer.machine_mode(),
            &lexer.memo,
        );
        carry.waiting = Some(Waiting::Undecided(search));
    }
}

/// Moves the lexer to the match that was waiting, and gives its action. One that is still undecided goes on waiting.
#[cold]
fn resume<'a, T: Lex<'a>>(lexer: &mut Lexer<'a, T>, carry: &mut CarryOf<'a, T>) -> Action {
    let input = Input {
        bytes: lexer.source.__bytes(),
        partial: lexer.partial,
    };
    let found = match &mut carry.waiting {
        Some(Waiting::Undecided(search)) => {
            let found = search.run(T::__MACHINE, input, &mut lexer.memo);
            lexer.token.opener_end = search.opener_end().unwrap_or(0);
            found
        }
        Some(Waiting::ForWindow(found)) => Some(*found),
        None => None,
    };
    if found.is_some() {
        carry.waiting = None;
    }
    let found = found.unwrap_or(Found::end(lexer.token.end));
    lexer.token.set(found.start, found.end);
    found.action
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
    lexer.shown = Shown::nothing();
    let item = lexer.step(found);
    if lexer.view() != view {
        return Err(StreamError::SourceReplaced { offset });
    }
    if !lexer.partial {
        return Ok(item);
    }
    let looked_ahead = *lexer.shown.remainder.get_mut() || lexer.token.start != found.start;
    // After a failure the window will never come. The token stands if the callback had no need of it.
    if looked_ahead
        && lacks_window(lexer, carry, found)
        && let Some(error) = carry.run_out()
    {
        return Err(error);
    }
    let took_everything = lexer.token.end > found.end && lexer.token.end == lexer.source.len();
    let refused =
        T::__MACHINE.reading_ahead.contains(&found.action.0) && matches!(item, Some(Err(_)));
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
