//! The tokens that a stream can give before it needs another chunk.

use core::fmt;

use super::buffer::BufferLines;
use super::carry::{Carry, Phase, Waiting};
use super::{StreamError, limit};
use crate::find::Search;
use crate::lexer::View;
#[cfg(feature = "std")]
use crate::lexer::matches::Matches;
use crate::lexer::next::Finder;
#[cfg(not(feature = "std"))]
use crate::lexer::next::Scanning as Matches;
use crate::lexer::watcher::Shown;
use crate::machine::{Action, Found};
use crate::traits::Item;
use crate::{ColumnUnit, Lex, Lexer, Position, Source, Span};

type StreamItem<'a, T> = Result<(Item<'a, T>, Span), StreamError>;

type CarryOf<'a, T> =
    Carry<<T as Lex<'a>>::Extras, <T as Lex<'a>>::__Modes, <T as Lex<'a>>::__Memo>;

/// The iterator that [`Stream::tokens`](super::Stream::tokens) returns. Tokens that it has not
/// yielded when it is dropped stay in the stream.
pub struct Batch<'a, T: Lex<'a>> {
    lexer: Option<Lexer<'a, T>>,
    /// It finds the matches while the batch [is plain](Self::is_plain).
    finder: Matches,
    /// What the lexer was given to read.
    view: Option<View>,
    /// Whether the next token needs none of the stream's checks, if it is simple: none waits, and none can pass the limit.
    is_plain: bool,
    /// Where the latest match with a callback starts, in the whole input.
    callback_offset: usize,
    carry: &'a mut CarryOf<'a, T>,
    shown: &'a Shown,
    lines: BufferLines<'a>,
}

impl<'a, T: Lex<'a>> Batch<'a, T> {
    pub(super) fn new(
        lexer: Option<Lexer<'a, T>>,
        finder: Matches,
        carry: &'a mut CarryOf<'a, T>,
        shown: &'a Shown,
        lines: BufferLines<'a>,
    ) -> Self {
        Self {
            view: lexer.as_ref().map(Lexer::view),
            lexer,
            finder,
            is_plain: false,
            callback_offset: 0,
            carry,
            shown,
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

    /// Gives the lexer's state back to the stream, unless a callback has replaced the source: offsets in another source
    /// could split a character of this one. Every way out of a batch comes through here, a panic too.
    fn hand_back(&mut self) {
        let Some(lexer) = self.lexer.take() else {
            return;
        };
        if Some(lexer.view()) == self.view {
            self.carry.next = lexer.token.end;
            self.carry.memo = lexer.memo;
        } else {
            self.carry.phase = Phase::Failed(StreamError::SourceReplaced {
                offset: self.callback_offset,
            });
        }
        self.carry.modes = lexer.modes;
        self.carry.extras = Some(lexer.extras);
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
        self.carry.run_out();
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
        self.carry.phase = Phase::Failed(error);
    }

    /// Gives `next` the next item. `laid_out` is the action of the current match, if that has been found and laid out.
    ///
    /// The item is no return value, since the caller's own would then have to be in memory.
    #[inline(never)]
    fn step_until_item(
        &mut self,
        mut laid_out: Option<Action>,
        next: &mut Option<StreamItem<'a, T>>,
    ) {
        let mut paused_at = None;
        if core::mem::take(&mut self.is_plain)
            && let Some(lexer) = &mut self.lexer
        {
            laid_out = laid_out.or_else(|| Some(lexer.find_and_lay_out(&mut self.finder)));
            paused_at = self.finder.pause(lexer);
        }
        *next = match self.next_token(laid_out) {
            Some(token) => Some(Ok(token)),
            None => self.carry.take_error().map(Err),
        };
        if let Some(lexer) = &self.lexer {
            self.finder.resume(lexer, paused_at);
            self.is_plain = self.carry.waiting.is_none() && lexer.source.len() <= self.carry.limit;
        }
    }

    /// The next token, or `None` once the batch has ended.
    #[inline(always)]
    fn next_token(&mut self, mut laid_out: Option<Action>) -> Option<(Item<'a, T>, Span)> {
        let lexer = self.lexer.as_mut()?;
        // The caller may have caught a panic from a callback that had replaced the lexer.
        if T::__MACHINE.has_callbacks && Some(lexer.view()) != self.view {
            self.hand_back();
            return None;
        }
        let mut from = lexer.token.end;
        let mut checked = from;
        let action = match (laid_out, &self.carry.waiting) {
            (Some(action), _) => action,
            (None, None) => lexer.scan_by_call(),
            (None, Some(_)) => resume(lexer, self.carry, &mut checked),
        };
        let mut found = lexer.current_match(action);
        let item = loop {
            // A newline that is due comes whatever follows it.
            if !lexer.is_newline_due()
                && let Some(offset) = limit::first_too_long(lexer, checked, self.carry.limit)
            {
                self.too_long(offset);
                return None;
            }
            let start = lexer.start_of(found.start);
            if start < found.start
                && found.action != Action::END
                && found.end - start > self.carry.limit
                && found.action != Action::SKIP
            {
                let offset = lexer.base + start;
                self.too_long(offset);
                return None;
            }
            let action = laid_out
                .take()
                .unwrap_or_else(|| lexer.lay_out(from, found.action));
            found = lexer.current_match(action);
            if T::__MACHINE.is_simple(found.action) {
                break lexer.step(found)?;
            }
            if found.action == Action::END {
                lexer.stop_at(found);
                if let Some(token) = lexer.end_token() {
                    break Ok(token);
                }
                wait_for_match(lexer, self.carry);
                self.run_out();
                return None;
            }
            let item = if !T::__MACHINE.has_callbacks {
                lexer.step(found)
            } else if T::__MACHINE.may_read_ahead(found.action)
                && matches!(self.carry.phase, Phase::Open)
                && lacks_window(lexer, self.carry, found)
            {
                let opener_end = lexer.token.opener_end;
                self.carry.waiting = Some(Waiting::ForWindow { found, opener_end });
                lexer.stop_at(found);
                self.run_out();
                return None;
            } else {
                self.callback_offset = lexer.base + found.start;
                match watched_step(lexer, self.carry, self.shown, found) {
                    Ok(item) => item,
                    Err(error) => {
                        self.fail(error);
                        return None;
                    }
                }
            };
            match item {
                Some(item) => break item,
                None => {
                    from = lexer.token.end;
                    checked = from;
                    let action = lexer.scan_by_call();
                    found = lexer.current_match(action);
                }
            }
        };
        Some((item, lexer.token_span()))
    }
}

impl<'a, T: Lex<'a>> Iterator for Batch<'a, T> {
    type Item = Result<(Result<T, T::Error>, Span), StreamError>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        let mut laid_out = None;
        if self.is_plain
            && let Some(lexer) = &mut self.lexer
        {
            laid_out = lexer.next_action(&mut self.finder);
            if let Some(action) = laid_out.filter(|&action| T::__MACHINE.is_simple(action)) {
                let token = lexer.simple_token(action)?;
                return Some(Ok((Ok(token), lexer.token_span())));
            }
        }
        let mut next = None;
        self.step_until_item(laid_out, &mut next);
        next
    }
}

#[inline(always)]
fn lacks_window<'a, T: Lex<'a>>(
    lexer: &Lexer<'a, T>,
    carry: &CarryOf<'a, T>,
    found: Found,
) -> bool {
    lexer.partial && lexer.source.len() - found.end < carry.awaited()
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
/// `checked` is moved past a match that has been held to the limit.
#[cold]
fn resume<'a, T: Lex<'a>>(
    lexer: &mut Lexer<'a, T>,
    carry: &mut CarryOf<'a, T>,
    checked: &mut usize,
) -> Action {
    let input = lexer.input();
    let found = match &mut carry.waiting {
        Some(Waiting::Undecided(search)) => {
            let found = search.run(T::__MACHINE, input, &mut lexer.memo);
            lexer.token.opener_end = search.opener_end().unwrap_or(0);
            if found.is_some() {
                lexer.token.furthest = search.furthest();
            }
            found
        }
        Some(Waiting::ForWindow { found, opener_end }) => {
            lexer.token.opener_end = *opener_end;
            *checked = found.end;
            Some(*found)
        }
        None => None,
    };
    // The scanner can pass over tests that the search must answer, so it has the last word on the limit.
    let is_overdue = input.bytes.len() - lexer.token.end > carry.limit;
    if found.is_some() || is_overdue {
        carry.waiting = None;
    }
    if found.is_none() && is_overdue {
        return lexer.scan_by_call();
    }
    let found = found.unwrap_or(Found::end(lexer.token.end));
    lexer.token.set(found.start, found.end);
    found.action
}

/// The step for a match that may run a callback. It fails unless the callback has seen all that it would in the whole
/// input. A closure that the derive took for harmless is watched like any other.
#[inline]
fn watched_step<'a, T: Lex<'a>>(
    lexer: &mut Lexer<'a, T>,
    carry: &mut CarryOf<'a, T>,
    shown: &'a Shown,
    found: Found,
) -> Result<Option<Item<'a, T>>, StreamError> {
    let view = lexer.view();
    let offset = lexer.base + found.start;
    let start = lexer.start_of(found.start);
    lexer.watcher = shown.watch();
    let item = lexer.step(found);
    shown.close(lexer.watcher);
    if lexer.view() != view {
        return Err(StreamError::SourceReplaced { offset });
    }
    let looked_ahead = shown.remainder() || lexer.token.start != start;
    if lexer.partial && looked_ahead {
        if lacks_window(lexer, carry, found) {
            // After a failure the window will never come, and that failure is the cause.
            carry.run_out();
        }
        // Only a promise tells how far a callback has read, and it holds only for one that has waited.
        let taken = lexer.token.end.saturating_sub(found.end);
        let has_waited =
            T::__MACHINE.may_read_ahead(found.action) && !lacks_window(lexer, carry, found);
        let is_within = carry.promised_window.is_some_and(|window| taken <= window);
        if !has_waited || !is_within || shown.cut() {
            let window = carry.window();
            return Err(carry
                .take_error()
                .unwrap_or(StreamError::CallbackOutran { offset, window }));
        }
    }
    if lexer.token.end > found.end && lexer.token.end - lexer.token.start > carry.limit {
        let limit = carry.limit;
        return Err(StreamError::TooLong { offset, limit });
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
