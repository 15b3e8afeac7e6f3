//! Lexing input that comes in chunks.

mod batch;
mod buffer;
mod carry;
mod error;
mod limit;
#[cfg(feature = "std")]
mod read;

use core::fmt;

pub use batch::Batch;
pub use buffer::StreamSource;
pub use error::StreamError;
#[cfg(feature = "std")]
pub use read::ReadTokens;

use crate::lexer::flags;
use crate::lexer::history::Ending;
use crate::lexer::modes::Modes;
use crate::lexer::watcher::Shown;
use crate::machine::Ends;
use crate::{ColumnUnit, Grammar, HasFlags, Lexer, Position, Source};
#[cfg(feature = "std")]
use crate::{Engine, find::lanes::Settings, lexer::matches::Matches};
use buffer::Buffer;
use carry::{Carry, Phase};

/// A lexer for input that comes in chunks. The tokens are the same however the input is cut, and
/// spans count from the start of the whole input.
///
/// *Needs the feature `alloc`.*
///
/// ```
/// use lexgen::{Lexer, Stream};
///
/// #[derive(Lexer, Debug, PartialEq)]
/// #[lexer(skip " +")]
/// enum Token<'s> {
///     #[regex("[a-z]+")]
///     Word(&'s str),
/// }
///
/// let mut stream = Stream::<Token>::new();
/// stream.push("one tw");
/// assert_eq!(stream.tokens().next().unwrap()?, (Ok(Token::Word("one")), 0..3));
/// assert!(stream.tokens().next().is_none());
/// stream.push("o");
/// stream.finish();
/// assert_eq!(stream.tokens().next().unwrap()?, (Ok(Token::Word("two")), 4..7));
/// # Ok::<(), lexgen::StreamError>(())
/// ```
pub struct Stream<T: Grammar<'static, Source: StreamSource>> {
    buffer: Buffer<T::Source>,
    carry: Carry<T::Extras, T::__Modes, T::__Memo>,
    shown: Shown,
    #[cfg(feature = "std")]
    chunk: alloc::vec::Vec<u8>,
    #[cfg(feature = "std")]
    settings: Settings,
}

impl<T: Grammar<'static, Source: StreamSource>> Stream<T> {
    /// A stream with no input yet.
    pub fn new() -> Self
    where
        T::Extras: Default,
    {
        Self::with_extras(T::Extras::default())
    }

    /// A stream that starts with these extras.
    pub fn with_extras(extras: T::Extras) -> Self {
        Self {
            buffer: Buffer::new(),
            carry: Carry::new(extras),
            shown: Shown::default(),
            #[cfg(feature = "std")]
            chunk: alloc::vec::Vec::new(),
            #[cfg(feature = "std")]
            settings: Settings::up_to(Engine::Avx512),
        }
    }

    /// Sets the most bytes that one token or skip, or one attempt at one, may take. It is 16 MiB at first.
    /// Past it comes [`StreamError::TooLong`]. The buffer stays within about twice this, plus a chunk,
    /// and as much again for the [`callback_window`](Self::callback_window).
    #[must_use]
    pub fn limit(mut self, bytes: usize) -> Self {
        self.carry.limit = bytes;
        self
    }

    /// Promises that no callback reads more than this much of [`Lexer::remainder`].
    ///
    /// A match whose callback may read ahead waits until more than its window has come, or the input ends. With 0, each
    /// token comes as early as it can be known.
    ///
    /// With no promise, a stream cannot know how far a callback has read. It then waits for the [`limit`](Self::limit)
    /// and 64 KiB more, and fails with [`StreamError::CallbackOutran`] if the callback asks for the text ahead while the
    /// input is still longer than that.
    ///
    /// A closure that uses only the lexer's `slice`, `span`, `extras` and modes never waits.
    #[must_use]
    pub fn callback_window(mut self, bytes: usize) -> Self {
        self.carry.promised_window = Some(bytes);
        self
    }

    /// For tests: uses the lanes whether or not they pay.
    #[cfg(feature = "std")]
    #[doc(hidden)]
    #[must_use]
    pub fn __forcing(mut self, limit: Engine) -> Self {
        self.settings = Settings::forcing(limit);
        self
    }

    /// Adds a chunk of input. It may end inside a character.
    ///
    /// # Panics
    ///
    /// If it is called after [`finish`](Self::finish).
    #[track_caller]
    pub fn push(&mut self, chunk: impl AsRef<[u8]>) {
        assert!(
            !self.buffer.is_closed(),
            "input was pushed into a stream after `finish`"
        );
        if !matches!(self.carry.phase, Phase::Open) {
            return;
        }
        let start = self.carry.modes.gathered().start_of(self.carry.next);
        let dropped = self.buffer.forget_before(start);
        self.carry.shift(dropped);
        if let Err(error) = self.buffer.append(chunk.as_ref()) {
            self.fail(error);
        }
    }

    /// Says that the input has ended, so that [`tokens`](Self::tokens) gives all that is left.
    pub fn finish(&mut self) {
        match (self.buffer.close(), &self.carry.phase) {
            (Ok(()), Phase::Open) => self.carry.phase = Phase::Finished(None),
            (Err(error), Phase::Open) => self.fail(error),
            _ => {}
        }
    }

    fn fail(&mut self, error: StreamError) {
        // No token goes on through bytes that are not text, so there the text ends. After any other failure
        // the last token is unknown.
        if let StreamError::InvalidUtf8 { .. } = error {
            self.buffer.end_text();
            // The input has not ended, so nothing marks its end.
            if let Some(history) = self.carry.modes.history_mut() {
                history.ending = Ending::Token;
            }
            self.carry.phase = Phase::Finished(Some(error));
        } else {
            self.carry.phase = Phase::Broken(error);
        }
    }

    /// The tokens that the input so far decides. They may borrow from the stream.
    ///
    /// An `Err` item is the last that the stream gives.
    ///
    /// It does not compile for an enum whose extras borrow from the source, or that borrows and has a second
    /// lifetime or an open type parameter.
    pub fn tokens<'a>(&'a mut self) -> Batch<'a, T::Streamed<'a>> {
        const {
            assert!(
                T::__CAN_STREAM,
                "a stream cannot give this enum: its extras borrow from the source, or it borrows and has a second \
                 lifetime or an open type parameter"
            );
        }
        let (source, base, lines) = self.buffer.parts();
        let Carry {
            next, modes, memo, ..
        } = self.carry;
        let partial = !matches!(self.carry.phase, Phase::Finished(_));
        let has_ended = matches!(self.carry.phase, Phase::Failed(_) | Phase::Over);
        let extras = self.carry.extras.take_if(|_| !has_ended);
        // The lexer slices without a check.
        assert!(source.is_boundary(next));
        let lexer = extras.map(|extras| Lexer {
            token: Ends::new(next, next),
            base,
            partial,
            modes,
            memo,
            ..Lexer::with_extras(source, extras)
        });
        #[cfg(feature = "std")]
        let finder = match &lexer {
            Some(lexer) => Matches::postponed(lexer, self.settings),
            None => Matches::NONE,
        };
        #[cfg(not(feature = "std"))]
        let finder = crate::lexer::next::Scanning;
        Batch::new(lexer, finder, &mut self.carry, &self.shown, lines)
    }

    /// The line and column of an offset. It is known for the tokens yielded since the last chunk came.
    pub fn position(&mut self, offset: usize, unit: ColumnUnit) -> Option<Position> {
        let (_, _, mut lines) = self.buffer.parts();
        lines.position(offset, unit)
    }

    /// The state that callbacks share.
    ///
    /// # Panics
    ///
    /// If a [`Batch`] was leaked, and took the extras with it.
    pub fn extras(&self) -> &T::Extras {
        self.carry
            .extras
            .as_ref()
            .expect("a leaked batch holds the extras")
    }

    /// [`extras`](Self::extras), to change.
    ///
    /// # Panics
    ///
    /// As `extras` does.
    pub fn extras_mut(&mut self) -> &mut T::Extras {
        self.carry
            .extras
            .as_mut()
            .expect("a leaked batch holds the extras")
    }

    /// As [`Lexer::open_mode`]: after the last token, whether the input ended inside a mode.
    pub fn open_mode(&self) -> Option<T::Mode> {
        self.carry
            .modes
            .open()
            .map(|mode| T::__MODES[usize::from(mode)])
    }
}

impl<T: Grammar<'static, Source: StreamSource> + HasFlags> Stream<T> {
    /// Whether a flag is on after the last token that was yielded.
    pub fn flag(&self, flag: T::Flag) -> bool {
        flags::get::<T>(&self.carry.modes, flag)
    }

    /// Turns a flag on or off for the tokens that have not been yielded.
    pub fn set_flag(&mut self, flag: T::Flag, on: bool) {
        if on != self.flag(flag) {
            flags::set::<T>(&mut self.carry.modes, flag, on);
            self.carry.waiting = None;
        }
    }
}

impl<T: Grammar<'static, Source: StreamSource, Extras: Default>> Default for Stream<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Grammar<'static, Source: StreamSource>> fmt::Debug for Stream<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream")
            .field("received", &self.buffer.received())
            .finish_non_exhaustive()
    }
}
