//! Feeds a stream from an `io::Read`.

use std::fmt;
use std::io::{ErrorKind, Read};

use super::carry::Phase;
use super::{Stream, StreamError, StreamSource};
use crate::{Grammar, Lex, Span};

/// The room for a read starts at the first size, and grows to the second while reads fill it.
const FIRST_CHUNK: usize = 4 << 10;
const CHUNK: usize = 64 << 10;

impl<T: Grammar<'static, Source: StreamSource>> Stream<T> {
    /// Pushes the next chunk of `reader`, or finishes at its end. Returns whether to call
    /// [`tokens`](Self::tokens): `false` once the input was already over.
    ///
    /// *Needs the feature `std`.*
    ///
    /// ```
    /// # #[derive(lexgen::Lexer)]
    /// # #[lexer(skip " ")]
    /// # enum Token<'s> { #[regex("[a-z]+")] Word(&'s str) }
    /// let mut stream = lexgen::Stream::<Token>::new();
    /// let mut reader = "one two".as_bytes();
    /// let mut spans = Vec::new();
    /// while stream.read_from(&mut reader)? {
    ///     for item in stream.tokens() {
    ///         spans.push(item?.1);
    ///     }
    /// }
    /// assert_eq!(spans, [0..3, 4..7]);
    /// # Ok::<(), lexgen::StreamError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`StreamError::Io`]. The stream stays as it was, so the call can be tried again.
    pub fn read_from(&mut self, reader: &mut (impl Read + ?Sized)) -> Result<bool, StreamError> {
        if !matches!(self.carry.phase, Phase::Open) {
            return Ok(false);
        }
        let mut chunk = std::mem::take(&mut self.chunk);
        chunk.resize(chunk.len().max(FIRST_CHUNK), 0);
        loop {
            match reader.read(&mut chunk) {
                Ok(0) => self.finish(),
                Ok(length) => {
                    self.push(&chunk[..length]);
                    if length == chunk.len() {
                        chunk.resize(CHUNK.min(4 * length), 0);
                    }
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Err(error) => {
                    return Err(StreamError::Io {
                        offset: self.buffer.received(),
                        error,
                    });
                }
            }
            self.chunk = chunk;
            return Ok(true);
        }
    }

    /// An iterator over all tokens of `reader`, for an enum that borrows nothing from its input.
    /// [`read_from`](Self::read_from) is faster, and serves any enum.
    ///
    /// *Needs the feature `std`.*
    pub fn read<R: Read>(self, reader: R) -> ReadTokens<T, R> {
        ReadTokens {
            stream: self,
            reader,
        }
    }
}

/// The iterator that [`Stream::read`] returns. An `Err` item is the last.
///
/// *Needs the feature `std`.*
#[must_use = "nothing is read until this is iterated"]
pub struct ReadTokens<T: Grammar<'static, Source: StreamSource>, R> {
    stream: Stream<T>,
    reader: R,
}

impl<T: Grammar<'static, Source: StreamSource>, R: Read> Iterator for ReadTokens<T, R>
where
    for<'a> T::Streamed<'a>: Into<T> + Lex<'a, Error = T::Error>,
{
    type Item = Result<(Result<T, T::Error>, Span), StreamError>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(item) = self.stream.tokens().next() {
                return Some(item.map(|(token, span)| (token.map(Into::into), span)));
            }
            match self.stream.read_from(&mut self.reader) {
                Ok(true) => {}
                Ok(false) => return None,
                Err(error) => self.stream.fail(error),
            }
        }
    }
}

impl<T: Grammar<'static, Source: StreamSource>, R> fmt::Debug for ReadTokens<T, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ReadTokens").field(&self.stream).finish()
    }
}
