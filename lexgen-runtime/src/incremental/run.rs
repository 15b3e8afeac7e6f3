//! Lexes segment after segment from any place in a text, and moves its window along as it goes.

use super::chunks::Chunks;
use super::edit::{CALLBACK_LEFT, Edit, EditError};
use super::owned::LexOwned;
use super::segment::{Callbacks, Segment, SegmentEnd};
use super::store::{RecordReader, Writer, same_modes};
use super::window::Window;
use crate::find::memo::Memo;
use crate::lexer::watcher::Shown;
use crate::machine::Ends;
use crate::{Error, Lexer, Source, Span};

/// A window starts with the first size, and doubles up to the second. Only a long segment takes it further.
const FIRST_WINDOW: usize = if cfg!(feature = "__testing") { 4 } else { 256 };
const USUAL_WINDOW: usize = 64 << 10;

/// Where a run stopped.
pub(super) enum Stop {
    /// Where the old segments stand.
    Rejoined,
    EndOfText,
}

/// The segments from before an edit.
pub(super) struct OldSegments<'a, T: LexOwned> {
    pub(super) reader: RecordReader<'a, T>,
    pub(super) edit: Edit,
}

impl<T: LexOwned> OldSegments<'_, T> {
    /// Whether they stand from the new `offset` on, where the state is `new`'s. If so, the reader is left there.
    #[inline(always)]
    fn stand_from(&mut self, offset: usize, new: &Writer<T>) -> bool {
        let Some(old_offset) = self.edit.to_old(offset) else {
            return false;
        };
        let old = &mut self.reader;
        old.skip_to(old_offset);
        old.offset == old_offset
            && same_modes(&old.modes, &new.modes)
            && old
                .peek()
                .is_some_and(|next| !self.edit.touches(old_offset, next.extent()))
            && old.extras() == new.extras()
    }
}

/// It serves all the runs over one text, each of which starts after the one before.
pub(super) struct Runner<'a, 't, T: LexOwned> {
    text: &'a Chunks<'t, T::OwnedSource>,
    promised_window: Option<usize>,
    window: Window<'t, T::OwnedSource>,
    window_size: usize,
    /// It lasts as long as the window. Without it, many runs could each repeat one long failed attempt.
    memo: T::__OwnedMemo,
}

impl<'a, 't, T: LexOwned> Runner<'a, 't, T> {
    pub(super) fn new(
        text: &'a Chunks<'t, T::OwnedSource>,
        promised_window: Option<usize>,
    ) -> Self {
        Self {
            text,
            promised_window,
            window: Window::empty(),
            window_size: FIRST_WINDOW,
            memo: Memo::EMPTY,
        }
    }

    /// Lexes from the start of `likely`, in the writer's state, and adds each segment to `writer`. It stops where it
    /// rejoins the `old` segments, if there are any. `likely` is what the first segment will probably read.
    pub(super) fn run(
        &mut self,
        likely: Span,
        writer: &mut Writer<T>,
        mut old: Option<&mut OldSegments<'_, T>>,
    ) -> Result<Stop, EditError> {
        let callbacks = Callbacks {
            promised_window: self.promised_window,
            text_len: self.text.len(),
            shown: &Shown::default(),
        };
        let mut start = likely.start;
        if start >= self.window.end() {
            self.window_size = FIRST_WINDOW;
            self.move_window(start..likely.end + self.window_size);
        }
        loop {
            let base = self.window.base;
            let source = self.window.source();
            // The lexer slices without a check, so this must hold whatever text the caller has given.
            if !source.is_boundary(start - base) {
                return Err(EditError::OtherText { offset: start });
            }
            let mut lexer = Lexer::<T> {
                token: Ends::new(start - base, start - base),
                base,
                partial: self.window.end() < self.text.len(),
                modes: writer.modes,
                memo: self.memo,
                ..Lexer::with_extras(source, writer.extras().clone())
            };
            let needed = loop {
                let mut segment = Segment::starting_at(lexer.token.end);
                let is_last = match segment.lex(&mut lexer, callbacks) {
                    SegmentEnd::Lexed => false,
                    SegmentEnd::EndOfText => true,
                    SegmentEnd::Left => return Err(EditError::CallbackLeft { offset: start }),
                    SegmentEnd::NeedsWholeText => break 0..self.text.len(),
                    SegmentEnd::NeedsMoreText => {
                        self.window_size = USUAL_WINDOW.min(2 * self.window_size);
                        break self.next_window(start);
                    }
                };
                let record = segment.record(&lexer);
                writer.push(
                    record,
                    segment.item,
                    &lexer.modes,
                    &lexer.extras,
                    segment.ran_code,
                );
                if is_last {
                    return Ok(Stop::EndOfText);
                }
                start = base + lexer.token.end;
                if let Some(old) = &mut old
                    && old.stand_from(start, writer)
                {
                    self.memo = lexer.memo;
                    return Ok(Stop::Rejoined);
                }
            };
            drop(lexer);
            self.move_window(needed);
        }
    }

    /// The window for a segment from `start` that the present one could not decide.
    fn next_window(&self, start: usize) -> Span {
        let undecided = self.window.end() - start;
        if 2 * undecided <= self.window_size {
            return start..start + self.window_size;
        }
        // The segment starts again each time, so its windows must grow by a factor. They are counted down from the rest
        // of the text: a segment that takes all of that has then wasted only a seventh as much.
        let mut size = self.text.len() - start;
        while size / 8 >= 2 * undecided {
            size /= 8;
        }
        start..start + size
    }

    fn move_window(&mut self, span: Span) {
        self.window = Window::over(self.text, span);
        self.memo = Memo::EMPTY;
    }

    /// Lexes all the text. From where a callback leaves its place, it is one error.
    pub(super) fn run_over_all(&mut self, writer: &mut Writer<T>) {
        let Err(EditError::CallbackLeft { offset }) = self.run(0..0, writer, None) else {
            return;
        };
        // Only a callback that has all the text in its window gets that far.
        let source = self.window.source();
        let lexer_after = |extras| Lexer::<T> {
            token: Ends::new(offset, Source::len(source)),
            modes: writer.modes,
            ..Lexer::with_extras(source, extras)
        };
        let mut lexer = lexer_after(writer.extras().clone());
        let error = Error::from(CALLBACK_LEFT).at(lexer.token_span());
        let error = T::__error(&mut lexer, error);
        let lexer = lexer_after(lexer.extras);
        let rest = Segment::rest(offset, Err(error));
        writer.push(
            rest.record(&lexer),
            rest.item,
            &lexer.modes,
            &lexer.extras,
            true,
        );
    }
}
