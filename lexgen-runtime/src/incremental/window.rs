//! A part of the text in one piece, which is what a lexer needs.

use super::chunks::Chunks;
use crate::{Source, Span, StreamSource};

/// Assertions look back one character. With this much, a token is at offset 3 of a window only if it is in the text too,
/// which is all that tells a byte-order mark from a later U+FEFF.
const LOOK_BACK: usize = 4;

pub(super) struct Window<'t, S: StreamSource + ?Sized> {
    /// Its offset in the text.
    pub(super) base: usize,
    content: WindowText<'t, S>,
}

enum WindowText<'t, S: StreamSource + ?Sized> {
    Chunk(&'t S),
    Copy(S::Owned),
}

impl<'t, S: StreamSource + ?Sized> Window<'t, S> {
    pub(super) fn empty() -> Self {
        Self {
            base: 0,
            content: WindowText::Copy(S::Owned::default()),
        }
    }

    /// A window with the characters of `span`, and one before them. It is a chunk of the text if one has all that,
    /// so a string is never copied.
    pub(super) fn over(text: &Chunks<'t, S>, span: Span) -> Self {
        if text.len() == 0 {
            return Self::empty();
        }
        let mut start = span.start.saturating_sub(LOOK_BACK);
        let mut end = span.end.min(text.len());
        let (chunk, base) = text.at(start);
        if base + chunk.len() >= end {
            return Self {
                base,
                content: WindowText::Chunk(chunk),
            };
        }
        while !text.is_boundary(start) {
            start -= 1;
        }
        while !text.is_boundary(end) {
            end += 1;
        }
        let mut copy = S::with_capacity(end - start);
        text.for_each(start..end, |chunk, part| chunk.copy_part(part, &mut copy));
        Self {
            base: start,
            content: WindowText::Copy(copy),
        }
    }

    pub(super) fn source(&self) -> &S {
        match &self.content {
            WindowText::Chunk(chunk) => chunk,
            WindowText::Copy(copy) => copy,
        }
    }

    pub(super) fn end(&self) -> usize {
        self.base + Source::len(self.source())
    }
}
