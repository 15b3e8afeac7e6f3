//! The part of a stream's input that is still needed, checked as UTF-8 as it comes.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Deref;

use super::StreamError;
use crate::lines::{LineCursor, settle};
use crate::{ColumnUnit, Position, Source, Span};

/// A source that a [`Stream`](super::Stream) can collect: `str` or `[u8]`. Code that is generic over the
/// source names it as a bound. Other crates cannot implement it.
pub trait StreamSource: Source + Sealed + 'static {
    #[doc(hidden)]
    type Owned: Default + Deref<Target = Self>;

    /// Appends as much of `bytes` as is valid.
    #[doc(hidden)]
    fn append(owned: &mut Self::Owned, bytes: &[u8]) -> Result<(), Invalid>;

    #[doc(hidden)]
    fn drop_front(owned: &mut Self::Owned, count: usize);

    #[doc(hidden)]
    fn with_capacity(bytes: usize) -> Self::Owned;

    #[doc(hidden)]
    fn copy_part(&self, part: Span, to: &mut Self::Owned);
}

/// Other crates cannot name it.
pub trait Sealed {}

impl Sealed for str {}
impl Sealed for [u8] {}

/// Why not all of a chunk was appended.
pub enum Invalid {
    /// The bytes from this offset on could still become a character.
    Unfinished(usize),
    NotText,
}

impl StreamSource for str {
    type Owned = String;

    fn append(owned: &mut String, bytes: &[u8]) -> Result<(), Invalid> {
        // A chunk often ends inside a character. Checking the end apart spares checking all of it twice.
        let last_start = settle(bytes, bytes.len().saturating_sub(1), ColumnUnit::Chars);
        for range in [0..last_start, last_start..bytes.len()] {
            let part = &bytes[range.clone()];
            match core::str::from_utf8(part) {
                Ok(text) => owned.push_str(text),
                Err(error) => {
                    owned.extend(part.utf8_chunks().next().map(|chunk| chunk.valid()));
                    if range.end == bytes.len() && error.error_len().is_none() {
                        return Err(Invalid::Unfinished(range.start + error.valid_up_to()));
                    }
                    return Err(Invalid::NotText);
                }
            }
        }
        Ok(())
    }

    fn drop_front(owned: &mut String, count: usize) {
        owned.drain(..count);
    }

    fn with_capacity(bytes: usize) -> String {
        String::with_capacity(bytes)
    }

    fn copy_part(&self, part: Span, to: &mut String) {
        to.push_str(&self[part]);
    }
}

impl StreamSource for [u8] {
    type Owned = Vec<u8>;

    fn append(owned: &mut Vec<u8>, bytes: &[u8]) -> Result<(), Invalid> {
        owned.extend_from_slice(bytes);
        Ok(())
    }

    fn drop_front(owned: &mut Vec<u8>, count: usize) {
        owned.drain(..count);
    }

    fn with_capacity(bytes: usize) -> Vec<u8> {
        Vec::with_capacity(bytes)
    }

    fn copy_part(&self, part: Span, to: &mut Vec<u8>) {
        to.extend_from_slice(&self[part]);
    }
}

pub(super) struct Buffer<S: StreamSource + ?Sized> {
    text: S::Owned,
    /// The first bytes of a character whose rest has not come.
    unfinished: Vec<u8>,
    /// Where `text` starts in the whole input.
    first: LineCursor,
    /// The last position that was asked for.
    latest: LineCursor,
    closed: bool,
    has_ended: bool,
}

impl<S: StreamSource + ?Sized> Buffer<S> {
    /// Assertions look back one character.
    const CONTEXT: usize = 4;

    pub(super) fn new() -> Self {
        Self {
            text: S::Owned::default(),
            unfinished: Vec::new(),
            first: LineCursor::default(),
            latest: LineCursor::default(),
            closed: false,
            has_ended: false,
        }
    }

    /// The number of bytes that have come.
    pub(super) fn received(&self) -> usize {
        self.first.offset + (*self.text).len() + self.unfinished.len()
    }

    pub(super) fn append(&mut self, mut chunk: &[u8]) -> Result<(), StreamError> {
        if self.received().checked_add(chunk.len()).is_none() {
            return Err(StreamError::OffsetOverflow);
        }
        while !self.unfinished.is_empty()
            && let [byte, rest @ ..] = chunk
        {
            let mut character = core::mem::take(&mut self.unfinished);
            character.push(*byte);
            self.append_whole(&character)?;
            chunk = rest;
        }
        self.append_whole(chunk)
    }

    fn append_whole(&mut self, bytes: &[u8]) -> Result<(), StreamError> {
        match S::append(&mut self.text, bytes) {
            Ok(()) => {}
            Err(Invalid::Unfinished(valid)) => self.unfinished.extend_from_slice(&bytes[valid..]),
            Err(Invalid::NotText) => {
                return Err(StreamError::InvalidUtf8 {
                    offset: self.received(),
                });
            }
        }
        Ok(())
    }

    pub(super) fn close(&mut self) -> Result<(), StreamError> {
        self.closed = true;
        match self.unfinished.len() {
            0 => Ok(()),
            length => Err(StreamError::InvalidUtf8 {
                offset: self.received() - length,
            }),
        }
    }

    /// Says that no text will follow, though chunks may.
    pub(super) fn end_text(&mut self) {
        self.has_ended = true;
    }

    pub(super) fn is_closed(&self) -> bool {
        self.closed
    }

    /// Drops text before `needed` if that pays, and returns how much it dropped.
    pub(super) fn forget_before(&mut self, needed: usize) -> usize {
        let bytes = (*self.text).__bytes();
        let count = settle(
            bytes,
            needed.saturating_sub(Self::CONTEXT),
            ColumnUnit::Chars,
        );
        // Moving what is left must cost no more than reading what goes did, or time is quadratic.
        if count == 0 || count < bytes.len() - count {
            return 0;
        }
        let base = self.first.offset;
        if self.latest.offset <= base + count {
            self.latest.advance(bytes, base, base + count);
            self.first = self.latest;
        } else {
            self.first.advance(bytes, base, base + count);
        }
        S::drop_front(&mut self.text, count);
        count
    }

    /// The text, its offset in the whole input, and its lines.
    pub(super) fn parts(&mut self) -> (&S, usize, BufferLines<'_>) {
        let lines = BufferLines {
            bytes: (*self.text).__bytes(),
            first: &self.first,
            latest: &mut self.latest,
            closed: self.closed || self.has_ended,
        };
        (&self.text, self.first.offset, lines)
    }
}

pub(super) struct BufferLines<'a> {
    bytes: &'a [u8],
    first: &'a LineCursor,
    latest: &'a mut LineCursor,
    closed: bool,
}

impl BufferLines<'_> {
    pub(super) fn position(&mut self, offset: usize, unit: ColumnUnit) -> Option<Position> {
        let base = self.first.offset;
        let index = offset
            .checked_sub(base)
            .filter(|&index| index <= self.bytes.len())?;
        // Whether a last CR ends its line depends on the byte after it.
        if index == self.bytes.len() && !self.closed && self.bytes.ends_with(b"\r") {
            return None;
        }
        let offset = base + settle(self.bytes, index, unit);
        self.latest.move_to(self.bytes, self.first, offset);
        Some(self.latest.position(unit))
    }
}
