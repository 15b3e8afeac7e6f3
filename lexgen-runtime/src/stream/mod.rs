//! Lexing input that comes in chunks.

mod batch;
mod buffer;
mod error;
#[cfg(feature = "std")]
mod read;

use core::fmt;

pub use batch::Batch;
pub use error::StreamError;
#[cfg(feature = "std")]
pub use read::ReadTokens;

use crate::lexer::Pause;
use crate::lexer::modes::Modes;
use crate::machine::memo::{Known, Memo};
use crate::{ColumnUnit, Grammar, Lex, Lexer, Position};
use buffer::{Buffer, Buffered};

/// A lexer for input that comes in chunks. The tokens are the same however the input is cut, and
/// spans count from the start of the whole input.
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
pub struct Stream<T: Grammar<'static, Source: Buffered>> {
    buffer: Buffer<T::Source>,
    carry: Carry<T::Extras, T::__Modes, T::__Memo>,
    #[cfg(feature = "std")]
    chunk: alloc::vec::Vec<u8>,
}

/// What passes from one [`Batch`] to the next.
struct Carry<X, S, M> {
    /// Lent to the batch while there is one.
    extras: Option<X>,
    /// Where in the buffer the next token starts.
    next: usize,
    modes: S,
    memo: M,
    pause: Pause<M>,
    limit: usize,
    phase: Phase,
}

enum Phase {
    Open,
    /// All input is in the buffer.
    Finished,
    /// No more input will come, and the error follows the tokens that are left.
    Failing(StreamError),
    /// The last token or the error has been yielded.
    Over,
}

impl<T: Grammar<'static, Source: Buffered>> Stream<T> {
    /// A stream with no input yet.
    pub fn new() -> Self
    where
        T::Extras: Default,
    {
        Self::with_extras(T::Extras::default())
    }

    /// A stream that starts with these extras.
    pub fn with_extras(extras: T::Extras) -> Self {
        let pause = Pause { waiting: None, window: 64 << 10, outrun: false };
        let (modes, memo) = (Modes::START, Memo::EMPTY);
        Self {
            buffer: Buffer::new(),
            carry: Carry { extras: Some(extras), next: 0, modes, memo, pause, limit: 16 << 20, phase: Phase::Open },
            #[cfg(feature = "std")]
            chunk: alloc::vec::Vec::new(),
        }
    }

    /// Sets the most bytes that one token, or one attempt at a token, may take. It is 16 MiB at first.
    /// Past it comes [`StreamError::TooLong`]. The buffer stays within about twice this, plus a chunk.
    #[must_use]
    pub fn limit(mut self, bytes: usize) -> Self {
        self.carry.limit = bytes;
        self
    }

    /// Sets how much of [`Lexer::remainder`] a callback is sure to see. It is 64 KiB at first.
    ///
    /// A match with a callback waits until that many bytes follow it, or the input ends. If no
    /// callback reads ahead, 0 gives each token as early as it can be known.
    #[must_use]
    pub fn callback_window(mut self, bytes: usize) -> Self {
        self.carry.pause.window = bytes;
        self
    }

    /// Adds a chunk of input. It may end inside a character.
    ///
    /// # Panics
    ///
    /// If it is called after [`finish`](Self::finish).
    #[track_caller]
    pub fn push(&mut self, chunk: impl AsRef<[u8]>) {
        assert!(!self.buffer.is_closed(), "input was pushed into a stream after `finish`");
        if !matches!(self.carry.phase, Phase::Open) {
            return;
        }
        let dropped = self.buffer.forget_before(self.carry.next);
        self.carry.next -= dropped;
        self.carry.pause.shift(dropped);
        Known(self.carry.memo.as_mut()).shift(dropped);
        if let Err(error) = self.buffer.append(chunk.as_ref()) {
            self.fail(error);
        }
    }

    /// Says that the input has ended, so that [`tokens`](Self::tokens) gives all that is left.
    pub fn finish(&mut self) {
        match (self.buffer.close(), &self.carry.phase) {
            (Ok(()), Phase::Open) => self.carry.phase = Phase::Finished,
            (Err(error), Phase::Open) => self.fail(error),
            _ => {}
        }
    }

    fn fail(&mut self, error: StreamError) {
        self.carry.pause.window = 0;
        self.carry.phase = Phase::Failing(error);
    }

    /// The tokens that the input so far decides. They may borrow from the stream.
    ///
    /// An `Err` item is the last that the stream gives.
    pub fn tokens<'a>(&'a mut self) -> Batch<'a, T::__Borrowing<'a>>
    where
        T::__Borrowing<'a>: Lex<'a, Source = T::Source, Extras = T::Extras, __Modes = T::__Modes, __Memo = T::__Memo>,
    {
        let (source, base, lines) = self.buffer.parts();
        let Carry { next, modes, memo, .. } = self.carry;
        let partial = !matches!(self.carry.phase, Phase::Finished);
        let extras = self.carry.extras.take_if(|_| !matches!(self.carry.phase, Phase::Over));
        let lexer = extras.map(|extras| Lexer { extras, source, start: next, end: next, base, partial, modes, memo });
        Batch::new(lexer, &mut self.carry, lines)
    }

    /// The line and column of an offset. It is known for the tokens yielded since the last chunk came.
    pub fn position(&mut self, offset: usize, unit: ColumnUnit) -> Option<Position> {
        self.buffer.parts().2.position(offset, unit)
    }

    /// The state that callbacks share.
    ///
    /// # Panics
    ///
    /// If a [`Batch`] was leaked, and took the extras with it.
    pub fn extras(&self) -> &T::Extras {
        self.carry.extras.as_ref().expect("a leaked batch holds the extras")
    }

    /// [`extras`](Self::extras), to change.
    ///
    /// # Panics
    ///
    /// As `extras` does.
    pub fn extras_mut(&mut self) -> &mut T::Extras {
        self.carry.extras.as_mut().expect("a leaked batch holds the extras")
    }

    /// As [`Lexer::open_mode`]: after the last token, whether the input ended inside a mode.
    pub fn open_mode(&self) -> Option<T::Mode> {
        self.carry.modes.open().map(|mode| T::__MODES[usize::from(mode)])
    }
}

impl<T: Grammar<'static, Source: Buffered, Extras: Default>> Default for Stream<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Grammar<'static, Source: Buffered>> fmt::Debug for Stream<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").field("received", &self.buffer.received()).finish_non_exhaustive()
    }
}
