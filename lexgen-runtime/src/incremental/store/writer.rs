//! Packs segments into blocks.

use alloc::vec::Vec;

use super::record::Changes;
use super::{Extent, Record, RecordBlock, RecordReader};
use crate::incremental::owned::{LexOwned, OwnedItem};
use crate::incremental::tree::Summary;
use crate::lexer::changes;
use crate::lexer::modes::Modes;

/// The segments in a block. An edit copies a block or two, and each block costs about 200 bytes of its own.
const USUAL_STEPS: usize = if cfg!(feature = "__testing") { 8 } else { 128 };
/// Each block starts with the whole mode stack. So a block takes one segment for this many modes on the stack, if that
/// is more than usual, and memory stays in proportion to the text.
const MODES_PER_STEP: usize = 4;

pub(crate) struct Writer<T: LexOwned> {
    /// The modes after the last segment.
    pub(crate) modes: T::__OwnedModes,
    blocks: Vec<RecordBlock<T>>,
    /// The rest are the parts of the block that is being filled.
    extent: Extent,
    segments: usize,
    records: Vec<u8>,
    tokens: Vec<T>,
    errors: Vec<T::OwnedError>,
    /// It is never empty.
    extras: Vec<T::OwnedExtras>,
}

impl<T: LexOwned> Writer<T> {
    /// A writer for the segments that follow this state.
    pub(crate) fn new(modes: T::__OwnedModes, extras: T::OwnedExtras) -> Self {
        let mut writer = Self {
            modes,
            blocks: Vec::new(),
            extent: Extent::default(),
            segments: 0,
            records: Vec::with_capacity(USUAL_STEPS * 8),
            tokens: Vec::with_capacity(USUAL_STEPS * 3 / 2),
            errors: Vec::new(),
            extras: Vec::new(),
        };
        writer.open_block(extras);
        writer
    }

    /// The extras after the last segment.
    #[inline(always)]
    pub(crate) fn extras(&self) -> &T::OwnedExtras {
        &self.extras[self.extras.len() - 1]
    }

    /// Whether the last block is too small to stand alone.
    pub(crate) fn needs_more_segments(&self) -> bool {
        self.segments < self.fewest_segments()
    }

    #[inline(always)]
    fn usual_segments(&self) -> usize {
        let blocks = self.modes.blocks().map_or(0, |blocks| blocks.line.depth);
        USUAL_STEPS.max((self.modes.depth() + blocks) / MODES_PER_STEP)
    }

    #[inline(always)]
    fn fewest_segments(&self) -> usize {
        self.usual_segments() / 2
    }

    /// Adds a segment that was just lexed, and left this state. Unless it `ran_code`, only the context can have changed.
    #[inline(always)]
    pub(crate) fn push(
        &mut self,
        record: Record,
        item: Option<OwnedItem<T>>,
        modes: &T::__OwnedModes,
        extras: &T::OwnedExtras,
        ran_code: bool,
    ) {
        if self.segments >= self.usual_segments() {
            self.start_another_block();
        }
        let changes = Changes {
            modes: ran_code && !changes::same_stack(&self.modes, modes),
            extras: ran_code && self.extras() != extras,
        };
        self.append(record, item, modes, extras, changes);
    }

    /// Adds the next segment of `reader`'s block, before which the state must be the writer's.
    ///
    /// It starts no block that the rest of the reader's would leave too small. That would have to take in the next
    /// block, and so on to the end of the text.
    #[inline]
    pub(crate) fn copy_segment(&mut self, reader: &mut RecordReader<'_, T>) {
        if self.segments >= self.usual_segments() && reader.steps_left() >= self.fewest_segments() {
            self.start_another_block();
        }
        let segment = reader.segment();
        let item = segment.item.map(|item| item.cloned().map_err(Clone::clone));
        self.append(
            segment.record,
            item,
            &reader.modes,
            reader.extras(),
            segment.changes,
        );
    }

    pub(crate) fn finish(mut self) -> Vec<RecordBlock<T>> {
        self.close_block();
        self.blocks
    }

    #[inline(always)]
    fn append(
        &mut self,
        record: Record,
        item: Option<OwnedItem<T>>,
        modes: &T::__OwnedModes,
        extras: &T::OwnedExtras,
        changes: Changes,
    ) {
        self.segments += 1;
        self.extent = self.extent.then(record.extent());
        record.write(changes, &mut self.records);
        changes::write_context(modes, &mut self.records);
        if changes.modes {
            let change_start = self.records.len();
            changes::write_modes(&self.modes, modes, &mut self.records);
            // To apply the change costs less than to copy the room for a deep stack.
            changes::read_modes(&mut self.modes, &mut &self.records[change_start..]);
        }
        if let Some(history) = self.modes.history_mut() {
            history.context = modes.history().context;
        }
        if changes.extras {
            self.extras.push(extras.clone());
        }
        match item {
            Some(Ok(token)) => self.tokens.push(token),
            Some(Err(error)) => self.errors.push(error),
            None => {}
        }
    }

    #[inline(never)]
    fn start_another_block(&mut self) {
        let extras = self.extras().clone();
        self.close_block();
        self.open_block(extras);
    }

    fn open_block(&mut self, extras: T::OwnedExtras) {
        changes::write_context(&self.modes, &mut self.records);
        changes::write_modes(&Modes::START, &self.modes, &mut self.records);
        self.extras.push(extras);
    }

    /// The parts are drained and not taken, so that the block's have no spare room and the writer's keep theirs.
    fn close_block(&mut self) {
        self.blocks.push(RecordBlock {
            extent: core::mem::take(&mut self.extent),
            segments: core::mem::take(&mut self.segments),
            records: drain_exactly(&mut self.records),
            tokens: drain_exactly(&mut self.tokens),
            errors: drain_exactly(&mut self.errors),
            extras: drain_exactly(&mut self.extras),
        });
    }
}

fn drain_exactly<X>(items: &mut Vec<X>) -> alloc::boxed::Box<[X]> {
    let mut exact = Vec::with_capacity(items.len());
    exact.append(items);
    exact.into_boxed_slice()
}
