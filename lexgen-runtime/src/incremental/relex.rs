//! Lexes again the segments that an edit touches.
//!
//! Invariant: a segment is a function of the state before it and of the text that it read, from one character before
//! its start to the character at its furthest position. So a segment that the edit does not touch stands, provided that
//! the new lexing arrives at its start in its state. A *run* therefore starts at a segment that is touched, and stops at
//! the first segment for which all that holds.
//!
//! Take the rules `[0-9]+`, `[0-9]+\.[0-9]+` and `\.`, and the text `7 1.x 2`. The segment for `1` read as far as the
//! `x`, in the hope of a digit. So an edit that makes the `x` a `5` touches the segments for `1`, `.` and `x`. It also
//! touches that for `2`, which starts right after the edit, where an assertion could see it. The run starts after the
//! `7`, lexes `1.5` and `2`, and stops there.
//!
//! Most edits need one run. There are more if a far attempt reached the edit, or if later tokens hold their offsets.

use alloc::vec::Vec;
use core::ops::Range;

use super::edit::Edit;
use super::run::{OldSegments, Runner, Stop};
use super::store::{RecordBlock, RecordReader, Writer};
use super::tree::Tree;
use super::{EditError, LexOwned};

/// All that an edit changes. It is made without touching the old segments, so an error or a panic loses nothing.
pub(super) struct Patch<T: LexOwned> {
    /// In the order of the text.
    pub(super) splices: Vec<Splice<T>>,
    /// The old tokens from the start of the first run to the end of the last.
    pub(super) old_tokens: Range<usize>,
}

pub(super) struct Splice<T: LexOwned> {
    pub(super) old_blocks: Range<usize>,
    pub(super) new_blocks: Vec<RecordBlock<T>>,
}

pub(super) fn relex<T: LexOwned>(
    old: &Tree<RecordBlock<T>>,
    edit: Edit,
    runner: &mut Runner<'_, '_, T>,
) -> Result<Patch<T>, EditError> {
    let mut patch = Patch {
        splices: Vec::new(),
        old_tokens: old.summary().tokens..0,
    };
    let mut next_block = 0;
    while let Some(first) = old.find_from(next_block, |before, own| edit.touches(before.bytes, own))
    {
        let first_block = first.index;
        let mut reader = RecordReader::new(old, first);
        let mut writer = Writer::new(reader.modes, reader.extras().clone());
        loop {
            let Some(record) = reader.peek() else {
                if writer.needs_more_segments() && reader.next_block() {
                    continue;
                }
                break;
            };
            if !edit.touches(reader.offset, record.extent()) {
                writer.copy_segment(&mut reader);
                continue;
            }
            patch.old_tokens.start = patch.old_tokens.start.min(reader.token_index);
            let old_end = reader.offset + record.extent().furthest;
            let likely = edit.to_new(reader.offset)..edit.to_new(old_end.max(edit.old_end));
            let mut old_segments = OldSegments { reader, edit };
            reader = match runner.run(likely, &mut writer, Some(&mut old_segments))? {
                Stop::Rejoined => old_segments.reader,
                Stop::EndOfText => RecordReader::at_end(old),
            };
            patch.old_tokens.end = reader.token_index;
        }
        next_block = reader.block_index + 1;
        patch.splices.push(Splice {
            old_blocks: first_block..next_block,
            new_blocks: writer.finish(),
        });
    }
    Ok(patch)
}
