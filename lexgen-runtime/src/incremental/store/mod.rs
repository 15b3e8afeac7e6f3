//! What is kept of a lexing: a record of each segment, in blocks, in a tree.
//!
//! A *segment* is a token and the skips before it. A long run of skips is a segment with no token, and so is the end of
//! the text, unless a token marks it. The segments tile the text. Each record says how far its segment read and what
//! state it left, so that lexing can start again after any of them.

mod reader;
mod record;
mod writer;

use alloc::boxed::Box;

pub(super) use reader::RecordReader;
pub(super) use record::{Record, Yield};
pub(super) use writer::Writer;

use super::LexOwned;
use super::tree::{Leaf, Summary};
use crate::lexer::changes;
use crate::lexer::modes::Modes;

/// A summary of some neighbouring segments.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Extent {
    pub(super) bytes: usize,
    pub(super) tokens: usize,
    /// The furthest position at which any of them read, from the start of the first.
    pub(super) furthest: usize,
    /// Whether any of them saw its offset, or the text before it.
    pub(super) depends_on_place: bool,
}

impl Summary for Extent {
    #[inline]
    fn then(self, next: Self) -> Self {
        Self {
            bytes: self.bytes + next.bytes,
            tokens: self.tokens + next.tokens,
            furthest: self.furthest.max(self.bytes + next.furthest),
            depends_on_place: self.depends_on_place | next.depends_on_place,
        }
    }
}

/// Some neighbouring segments. It can be read with no other block.
#[derive(Clone)]
pub(super) struct RecordBlock<T: LexOwned> {
    extent: Extent,
    segments: usize,
    /// The modes before the first segment, and then the records.
    records: Box<[u8]>,
    tokens: Box<[T]>,
    errors: Box<[T::OwnedError]>,
    /// The extras before the first segment, and after each segment that changed them.
    extras: Box<[T::OwnedExtras]>,
}

impl<T: LexOwned> Leaf for RecordBlock<T> {
    type Summary = Extent;

    fn summary(&self) -> Extent {
        self.extent
    }
}

/// Whether a lexer does the same with either.
#[inline]
pub(super) fn same_modes<M: Modes>(a: &M, b: &M) -> bool {
    a.history() == b.history() && changes::same_stack(a, b)
}
