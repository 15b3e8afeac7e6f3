//! Lexes one segment, and works out what its result depends on.

use core::any::Any;

use super::owned::{LexOwned, OwnedItem};
use super::store::{Record, Yield};
use crate::lexer::watcher::Shown;
use crate::machine::{Action, Found};
use crate::{Error, Lexer, Source};

/// Skips of this many bytes are a segment of their own, so that an edit need not read a long run of them again.
const LONG_GAP: usize = if cfg!(feature = "__testing") { 6 } else { 128 };

/// A segment that has been lexed. Its offsets are in the lexer's window.
pub(super) struct Segment<T: LexOwned> {
    start: usize,
    furthest: usize,
    depends_on_place: bool,
    /// Whether it ran an action that can change the modes or the extras. Any match can change a layout.
    pub(super) ran_code: bool,
    pub(super) item: Option<OwnedItem<T>>,
}

/// How a segment ended.
pub(super) enum SegmentEnd {
    /// The lexer is after it.
    Lexed,
    /// It is the last.
    EndOfText,
    /// A callback moved the lexer back to before the segment, or to another source.
    Left,
    /// It is void, since text past the window could change it.
    NeedsMoreText,
    /// It is void, since a callback must see all the text.
    NeedsWholeText,
}

/// What callbacks may read, and the record of what they do read.
#[derive(Clone, Copy)]
pub(super) struct Callbacks<'s> {
    /// How far past its token the user says that one reads.
    pub(super) promised_window: Option<usize>,
    pub(super) text_len: usize,
    pub(super) shown: &'s Shown,
}

impl<T: LexOwned> Segment<T> {
    #[inline(always)]
    pub(super) fn starting_at(start: usize) -> Self {
        Self {
            start,
            furthest: start,
            depends_on_place: false,
            ran_code: Lexer::<T>::HAS_LAYOUT,
            item: None,
        }
    }

    /// The one that stands for all the rest of the text, after a callback has left its place. Every edit touches it.
    pub(super) fn rest(start: usize, item: OwnedItem<T>) -> Self {
        Self {
            depends_on_place: true,
            item: Some(item),
            ..Self::starting_at(start)
        }
    }

    /// Lexes up to the end of the next token, or of a long gap.
    #[inline(always)]
    pub(super) fn lex<'s>(
        &mut self,
        lexer: &mut Lexer<'s, T>,
        callbacks: Callbacks<'s>,
    ) -> SegmentEnd {
        loop {
            let from = lexer.token.end;
            let action = lexer.next_match().action;
            let action = lexer.lay_out(from, action);
            let found = lexer.current_match(action);
            self.take_furthest(lexer);
            if T::__MACHINE.is_simple(found.action) {
                self.item = lexer.step(found);
                return SegmentEnd::Lexed;
            }
            match found.action {
                Action::SKIP => drop(lexer.step(found)),
                Action::END if lexer.partial => return SegmentEnd::NeedsMoreText,
                Action::END => {
                    self.item = lexer.step_at_end(found).map(Ok);
                    self.ran_code = true;
                    return SegmentEnd::EndOfText;
                }
                _ => match self.run_action(lexer, found, callbacks) {
                    SegmentEnd::Lexed => {}
                    outcome => return outcome,
                },
            }
            let is_long = lexer.token.end - self.start >= LONG_GAP;
            if self.item.is_some() || is_long && !lexer.is_gathering(lexer.token.end) {
                return SegmentEnd::Lexed;
            }
        }
    }

    /// The lexer's is taken back to 0, or one far attempt would be charged to every later segment.
    #[inline(always)]
    fn take_furthest(&mut self, lexer: &mut Lexer<'_, T>) {
        let furthest = core::mem::take(&mut lexer.token.furthest);
        self.furthest = self.furthest.max(furthest);
    }

    /// Runs an action with code, and watches what a callback is shown.
    #[inline(always)]
    fn run_action<'s>(
        &mut self,
        lexer: &mut Lexer<'s, T>,
        found: Found,
        callbacks: Callbacks<'s>,
    ) -> SegmentEnd {
        let has_whole_text = lexer.base == 0 && !lexer.partial;
        if T::__MACHINE.may_read_ahead(found.action) && !has_whole_text {
            let Some(window) = callbacks.promised_window else {
                return SegmentEnd::NeedsWholeText;
            };
            if lexer.partial && lexer.source.len() - found.end <= window {
                return SegmentEnd::NeedsMoreText;
            }
        }

        let view = lexer.view();
        let start = lexer.start_of(found.start);
        let shown = callbacks.shown;
        lexer.watcher = shown.watch();
        lexer.has_failed = false;
        self.ran_code = true;
        self.item = lexer.step(found);
        shown.close(lexer.watcher);
        // Empty moves, and the errors for the end of the input and for indentation, cannot come for ever.
        let is_addition = found.start == found.end && found.action != Action::NO_MATCH;
        let is_stuck = lexer.token.end <= self.start && !is_addition;
        if lexer.view() != view || lexer.token.start < self.start || is_stuck {
            return if has_whole_text {
                SegmentEnd::Left
            } else {
                SegmentEnd::NeedsWholeText
            };
        }

        // A callback that takes tokens from its lexer moves the start.
        let took_tokens = lexer.token.start != start;
        self.depends_on_place |= shown.place();
        self.furthest = self.furthest.max(found.end).max(lexer.token.end);
        if shown.remainder() || took_tokens {
            // The derive has taken this closure for one that cannot read ahead.
            if callbacks.promised_window.is_none() && !has_whole_text {
                return SegmentEnd::NeedsWholeText;
            }
            let end_of_text = callbacks.text_len - lexer.base;
            // A callback that fails may have searched all the text in vain.
            let read_until = match callbacks.promised_window {
                Some(window) if !lexer.has_failed => self.furthest.saturating_add(window),
                _ => end_of_text,
            };
            self.furthest = self.furthest.max(read_until.min(end_of_text));
        }
        self.take_furthest(lexer);
        if shown.cut() || lexer.partial && self.furthest >= lexer.source.len() {
            return SegmentEnd::NeedsMoreText;
        }
        SegmentEnd::Lexed
    }

    /// Its record. `lexer` must be where the segment left it.
    #[inline(always)]
    pub(super) fn record(&self, lexer: &Lexer<'_, T>) -> Record {
        let token = &lexer.token;
        Record {
            yields: match &self.item {
                Some(Ok(_)) => Yield::Token,
                Some(Err(error)) => match (error as &dyn Any).downcast_ref::<Error>() {
                    Some(error) if error.span() == lexer.token_span() => Yield::ErrorWithSpan,
                    _ => Yield::Error,
                },
                None => Yield::Nothing,
            },
            gap: token.start - self.start,
            len: token.end - token.start,
            overrun: self.furthest.saturating_sub(token.end),
            depends_on_place: self.depends_on_place,
        }
    }
}
