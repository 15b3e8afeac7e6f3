//! Reads segments in order, and follows the lexer's state through them.

use core::slice;

use super::record::Changes;
use super::{Record, RecordBlock, Yield};
use crate::Span;
use crate::incremental::LexOwned;
use crate::incremental::tree::{Located, Tree};
use crate::lexer::changes;
use crate::lexer::modes::Modes;

/// A place between two segments.
#[derive(Clone)]
pub(crate) struct RecordReader<'a, T: LexOwned> {
    tree: &'a Tree<RecordBlock<T>>,
    pub(crate) block_index: usize,
    /// The offset of the place, and the number of tokens before it.
    pub(crate) offset: usize,
    pub(crate) token_index: usize,
    pub(crate) modes: T::__OwnedModes,
    block_end: usize,
    /// The rest is what is left of the block.
    segments: usize,
    records: &'a [u8],
    tokens: slice::Iter<'a, T>,
    errors: slice::Iter<'a, T::OwnedError>,
    /// The first are the extras at the place.
    extras: &'a [T::OwnedExtras],
}

pub(crate) struct StoredSegment<'a, T: LexOwned> {
    pub(crate) record: Record,
    pub(crate) item: Option<Result<&'a T, &'a T::OwnedError>>,
    pub(crate) span: Span,
    pub(super) changes: Changes,
}

impl<'a, T: LexOwned> RecordReader<'a, T> {
    /// A reader at the start of a block of `tree`.
    pub(crate) fn new(
        tree: &'a Tree<RecordBlock<T>>,
        located: Located<'a, RecordBlock<T>>,
    ) -> Self {
        let block = located.leaf;
        let mut records = &block.records[..];
        let mut modes = Modes::START;
        changes::read_context(&mut modes, &mut records);
        changes::read_modes(&mut modes, &mut records);
        Self {
            tree,
            block_index: located.index,
            offset: located.before.bytes,
            token_index: located.before.tokens,
            modes,
            block_end: located.before.bytes + block.extent.bytes,
            segments: block.segments,
            records,
            tokens: block.tokens.iter(),
            errors: block.errors.iter(),
            extras: &block.extras,
        }
    }

    /// A reader in the block that has the token with this index, after the tokens before it.
    pub(crate) fn at_token(tree: &'a Tree<RecordBlock<T>>, index: usize) -> Self {
        let mut reader = Self::new(tree, tree.seek(|total| total.tokens > index));
        while reader.token_index < index && reader.segments > 0 {
            reader.segment();
        }
        reader
    }

    /// A reader after the last segment.
    pub(crate) fn at_end(tree: &'a Tree<RecordBlock<T>>) -> Self {
        let mut reader = Self::new(tree, tree.last());
        while reader.segments > 0 {
            reader.segment();
        }
        reader
    }

    #[inline(always)]
    pub(crate) fn extras(&self) -> &'a T::OwnedExtras {
        &self.extras[0]
    }

    /// The segments that are left in this block.
    #[inline(always)]
    pub(crate) fn steps_left(&self) -> usize {
        self.segments
    }

    /// The record of the next segment in this block.
    #[inline(always)]
    pub(crate) fn peek(&self) -> Option<Record> {
        if self.segments == 0 {
            return None;
        }
        let mut records = self.records;
        Some(Record::read(&mut records).0)
    }

    /// Moves over the next segment in this block, which must have one.
    #[inline(always)]
    pub(crate) fn segment(&mut self) -> StoredSegment<'a, T> {
        self.segments -= 1;
        let (record, changes) = Record::read(&mut self.records);
        changes::read_context(&mut self.modes, &mut self.records);
        if changes.modes {
            changes::read_modes(&mut self.modes, &mut self.records);
        }
        if changes.extras {
            self.extras = &self.extras[1..];
        }
        let item = match record.yields {
            Yield::Token => self.tokens.next().map(Ok),
            Yield::Error | Yield::ErrorWithSpan => self.errors.next().map(Err),
            Yield::Nothing => None,
        };
        let start = self.offset + record.gap;
        self.offset = start + record.len;
        self.token_index += record.extent().tokens;
        StoredSegment {
            record,
            item,
            span: start..self.offset,
            changes,
        }
    }

    /// Moves to the start of the next block, if there is one.
    pub(crate) fn next_block(&mut self) -> bool {
        let Some(next) = self.tree.get(self.block_index + 1) else {
            return false;
        };
        *self = Self::new(self.tree, next);
        true
    }

    /// Moves to the first segment that starts at or after `offset`, or else past the last segment.
    #[inline(always)]
    pub(crate) fn skip_to(&mut self, offset: usize) {
        if offset >= self.block_end {
            self.skip_to_block_of(offset);
        }
        while self.offset < offset && self.segments > 0 {
            self.segment();
        }
    }

    #[inline(never)]
    fn skip_to_block_of(&mut self, offset: usize) {
        let located = self.tree.seek(|total| total.bytes > offset);
        if located.index > self.block_index {
            *self = Self::new(self.tree, located);
        }
    }

    pub(crate) fn move_to_token(&mut self, index: usize) {
        *self = Self::at_token(self.tree, index);
    }
}
