//! Reads a [`Text`] during one call.

use core::cell::Cell;

use super::Text;
use crate::{Source, Span};

pub(super) struct Chunks<'t, S: ?Sized> {
    text: &'t dyn Text<S>,
    len: usize,
    /// The last chunk and its start. An edit reads many times near one place, and a rope would search for each.
    last: Cell<Option<(&'t S, usize)>>,
}

impl<'t, S: Source + ?Sized> Chunks<'t, S> {
    pub(super) fn new(text: &'t dyn Text<S>) -> Self {
        Self {
            text,
            len: text.byte_len(),
            last: Cell::new(None),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// [`Text::chunk_at`], checked. A chunk that lacks its byte would make a loop over the chunks endless.
    pub(super) fn at(&self, offset: usize) -> (&'t S, usize) {
        if let Some((chunk, start)) = self.last.get()
            && (start..start + chunk.len()).contains(&offset)
        {
            return (chunk, start);
        }
        let (chunk, start) = self.text.chunk_at(offset);
        let end = start.saturating_add(chunk.len());
        assert!(
            start <= offset && offset < end && end <= self.len,
            "`Text::chunk_at({offset})` gave the chunk at {start}..{end}, which lacks that byte or passes the end"
        );
        self.last.set(Some((chunk, start)));
        (chunk, start)
    }

    pub(super) fn byte_at(&self, offset: usize) -> Option<u8> {
        if offset >= self.len {
            return None;
        }
        let (chunk, start) = self.at(offset);
        Some(chunk.__bytes()[offset - start])
    }

    /// Whether the text can be sliced at `offset`. Bytes can be anywhere.
    pub(super) fn is_boundary(&self, offset: usize) -> bool {
        if offset >= self.len {
            return offset == self.len;
        }
        let (chunk, start) = self.at(offset);
        chunk.is_boundary(offset - start)
    }

    /// Gives `take` each chunk that has a part of `span`, and where in the chunk that part is.
    pub(super) fn for_each(&self, span: Span, mut take: impl FnMut(&'t S, Span)) {
        let mut offset = span.start;
        while offset < span.end {
            let (chunk, start) = self.at(offset);
            let end = span.end.min(start + chunk.len());
            take(chunk, offset - start..end - start);
            offset = end;
        }
    }
}
