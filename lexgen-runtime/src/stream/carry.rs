//! What passes from one [`Batch`](super::Batch) to the next.

use super::StreamError;
use crate::find::Search;
use crate::find::memo::{Known, Memo};
use crate::lexer::modes::Modes;
use crate::machine::Found;

/// A callback may look this far past its token, as for a suffix, whatever the limit.
const PAST_THE_LIMIT: usize = 64 << 10;

pub(super) struct Carry<X, S, M> {
    /// Lent to the batch while there is one.
    pub(super) extras: Option<X>,
    /// Where in the buffer the next token starts. Like `memo` and `waiting`, it comes only from a lexer over the buffer.
    pub(super) next: usize,
    pub(super) modes: S,
    pub(super) memo: M,
    /// What is known of that token, so that none of it is scanned again for each chunk.
    pub(super) waiting: Option<Waiting<M>>,
    pub(super) limit: usize,
    /// How far the user says that callbacks read.
    pub(super) promised_window: Option<usize>,
    pub(super) phase: Phase,
}

/// A match that needs more input.
#[allow(clippy::large_enum_variant)] // A stream has one, and a box would allocate at each chunk.
pub(super) enum Waiting<M> {
    /// More input could change it.
    Undecided(Search<M>),
    /// Its callback's window has not come.
    ForWindow { found: Found, opener_end: usize },
}

pub(super) enum Phase {
    Open,
    /// All the text is in the buffer. An error follows its tokens if bytes that are not text ended it.
    Finished(Option<StreamError>),
    /// The rest of the text will never come. The error follows the tokens that do not depend on it.
    Broken(StreamError),
    /// Only the error is left. It waits here, because one that a call returned would drag every item through memory.
    Failed(StreamError),
    /// The last token or the error has been yielded.
    Over,
}

impl<X, S: Modes, M: Memo> Carry<X, S, M> {
    pub(super) fn new(extras: X) -> Self {
        Self {
            extras: Some(extras),
            next: 0,
            modes: S::START,
            memo: M::EMPTY,
            waiting: None,
            limit: 16 << 20,
            promised_window: None,
            phase: Phase::Open,
        }
    }

    /// How many bytes must follow a match before a callback that may read them runs. One past the window shows a
    /// callback that takes all that there is.
    pub(super) fn awaited(&self) -> usize {
        match self.promised_window {
            Some(window @ 1..) => window.saturating_add(1),
            _ => self.window(),
        }
    }

    /// How far past its match a callback may read.
    pub(super) fn window(&self) -> usize {
        self.promised_window
            .unwrap_or(self.limit.saturating_add(PAST_THE_LIMIT))
    }

    /// Follows the buffer when it drops its first `dropped` bytes.
    pub(super) fn shift(&mut self, dropped: usize) {
        self.modes
            .set_gathered(self.modes.gathered().shifted(self.next, dropped));
        self.next -= dropped;
        Known(self.memo.as_mut()).shift(dropped);
        match &mut self.waiting {
            Some(Waiting::Undecided(search)) => search.shift(dropped),
            Some(Waiting::ForWindow { found, opener_end }) => {
                found.shift(dropped);
                // It means nothing for a rule without `until`, and may then be anywhere.
                *opener_end = opener_end.saturating_sub(dropped);
            }
            None => {}
        }
    }

    /// Notes that the buffer has no more tokens.
    pub(super) fn run_out(&mut self) {
        self.phase = match core::mem::replace(&mut self.phase, Phase::Over) {
            Phase::Open => Phase::Open,
            Phase::Finished(None) | Phase::Over => Phase::Over,
            Phase::Finished(Some(error)) | Phase::Broken(error) | Phase::Failed(error) => {
                Phase::Failed(error)
            }
        };
    }

    /// The error that follows the last token, if that has been yielded.
    #[inline]
    pub(super) fn take_error(&mut self) -> Option<StreamError> {
        match core::mem::replace(&mut self.phase, Phase::Over) {
            Phase::Failed(error) => Some(error),
            phase => {
                self.phase = phase;
                None
            }
        }
    }
}
