//! Packs steps into blocks.

use alloc::vec::Vec;

use super::record::{self, Changes};
use super::{Block, Extent, Reader, Record};
use crate::incremental::owned::{Item, LexOwned};
use crate::incremental::tree::Summary;
use crate::lexer::modes::Modes;

/// The steps in a block. An edit copies a block or two, and each block costs about 200 bytes of its own.
const USUAL_STEPS: usize = if cfg!(feature = "__testing") { 8 } else { 64 };
/// Each block starts with the whole mode stack. So a block takes one step for this many modes on the stack, if that
/// is more than usual, and memory stays in proportion to the text.
const MODES_PER_STEP: usize = 4;

pub(crate) struct Writer<T: LexOwned> {
    /// The modes after the last step.
    pub(crate) modes: T::__OwnedModes,
    blocks: Vec<Block<T>>,
    /// The rest are the parts of the block that is being filled.
    extent: Extent,
    steps: usize,
    records: Vec<u8>,
    tokens: Vec<T>,
    errors: Vec<T::OwnedError>,
    /// It is never empty.
    extras: Vec<T::OwnedExtras>,
}

impl<T: LexOwned> Writer<T> {
    /// A writer for the steps that follow this state.
    pub(crate) fn new(modes: T::__OwnedModes, extras: T::OwnedExtras) -> Self {
        let mut writer = Self {
            modes,
            blocks: Vec::new(),
            extent: Extent::default(),
            steps: 0,
            records: Vec::with_capacity(USUAL_STEPS * 8),
            tokens: Vec::with_capacity(USUAL_STEPS * 3 / 2),
            errors: Vec::new(),
            extras: Vec::new(),
        };
        writer.open_block(extras);
        writer
    }

    /// The extras after the last step.
    #[inline(always)]
    pub(crate) fn extras(&self) -> &T::OwnedExtras {
        &self.extras[self.extras.len() - 1]
    }

    /// Whether the last block is too small to stand alone.
    pub(crate) fn needs_more_steps(&self) -> bool {
        self.steps < self.fewest_steps()
    }

    #[inline(always)]
    fn usual_steps(&self) -> usize {
        USUAL_STEPS.max(self.modes.depth() / MODES_PER_STEP)
    }

    #[inline(always)]
    fn fewest_steps(&self) -> usize {
        self.usual_steps() / 2
    }

    /// Adds a step that was just lexed, and left this state. Unless it `ran_code`, only the context can have changed.
    #[inline(always)]
    pub(crate) fn push(
        &mut self,
        record: Record,
        item: Option<Item<T>>,
        modes: &T::__OwnedModes,
        extras: &T::OwnedExtras,
        ran_code: bool,
    ) {
        if self.steps >= self.usual_steps() {
            self.start_another_block();
        }
        let changes = Changes {
            modes: ran_code && !record::same_stack(&self.modes, modes),
            extras: ran_code && self.extras() != extras,
        };
        self.append(record, item, modes, extras, changes);
    }

    /// Adds the next step of `reader`'s block, before which the state must be the writer's.
    ///
    /// It starts no block that the rest of the reader's would leave too small. That would have to take in the next
    /// block, and so on to the end of the text.
    #[inline]
    pub(crate) fn copy_step(&mut self, reader: &mut Reader<'_, T>) {
        if self.steps >= self.usual_steps() && reader.steps_left() >= self.fewest_steps() {
            self.start_another_block();
        }
        let step = reader.step();
        let item = step.item.map(|item| item.cloned().map_err(Clone::clone));
        self.append(
            step.record,
            item,
            &reader.modes,
            reader.extras(),
            step.changes,
        );
    }

    pub(crate) fn finish(mut self) -> Vec<Block<T>> {
        self.close_block();
        self.blocks
    }

    #[inline(always)]
    fn append(
        &mut self,
        record: Record,
        item: Option<Item<T>>,
        modes: &T::__OwnedModes,
        extras: &T::OwnedExtras,
        changes: Changes,
    ) {
        self.steps += 1;
        self.extent = self.extent.then(record.extent());
        record.write(changes, &mut self.records);
        record::write_context(modes, &mut self.records);
        if changes.modes {
            let change_start = self.records.len();
            record::write_modes(&self.modes, modes, &mut self.records);
            // To apply the change costs less than to copy the room for a deep stack.
            record::read_modes(&mut self.modes, &mut &self.records[change_start..]);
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
        record::write_context(&self.modes, &mut self.records);
        record::write_modes(&Modes::START, &self.modes, &mut self.records);
        self.extras.push(extras);
    }

    /// The parts are drained and not taken, so that the block's have no spare room and the writer's keep theirs.
    fn close_block(&mut self) {
        self.blocks.push(Block {
            extent: core::mem::take(&mut self.extent),
            steps: core::mem::take(&mut self.steps),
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
