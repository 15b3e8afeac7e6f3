//! Cuts a block into lanes and walks them, leaving a trace of the state after each byte.
//!
//! Each token in the trace was walked from its first byte to its last, or else ends in [`LOST`].

use lexgen_tables::lanes::{BEGINS, LOST};

use super::table::{STRIDE, Table};
use crate::vector::permute::{LANES, LaneStretch, Permuter, TILE};
use crate::vector::{prefetch, word_at};

/// The most bytes in one of eight lanes. A power of two would put them all in the same lines of the cache.
const EIGHTH: usize = 3968;
const BURST: usize = 4;

/// The most and the least bytes in a block. Its length is a multiple of [`LANES`].
pub(super) const MOST: usize = 8 * EIGHTH;
pub(super) const LEAST: usize = LANES * TILE;
/// This many bytes after a block are read too.
pub(super) const MARGIN: usize = TILE;

/// A way to walk a table.
#[derive(Clone, Copy)]
pub(super) enum LaneWalker<'t> {
    /// Eight lanes in ordinary registers, which hide each other's latency.
    Scalar(&'t Table),
    /// 64 lanes in one vector.
    Vector(&'t Permuter),
}

impl LaneWalker<'_> {
    /// `text` is a block and its margin, and `next` is the input after the block. `scratch` has room for a block.
    pub(super) fn walk(self, text: &[u8], next: &[u8], scratch: &mut [u8], trace: &mut [u8]) {
        match self {
            Self::Scalar(table) => {
                by_eight(table, &text[..text.len() - MARGIN], next, scratch, trace)
            }
            Self::Vector(permuter) => by_vector(permuter, text, next, trace),
        }
    }
}

/// The lanes of a short block are moved apart for the walk, and their traces together after it.
fn by_eight(table: &Table, text: &[u8], next: &[u8], scratch: &mut [u8], trace: &mut [u8]) {
    let lane_len = text.len() / 8;
    if lane_len == EIGHTH {
        walk_eighths(table, text, lane_len, next, trace);
    } else {
        for (place, lane) in scratch.chunks_mut(EIGHTH).zip(text.chunks(lane_len)) {
            place[..lane_len].copy_from_slice(lane);
        }
        walk_eighths(table, scratch, lane_len, next, trace);
        for lane in 1..8 {
            trace.copy_within(lane * EIGHTH..lane * EIGHTH + lane_len, lane * lane_len);
        }
    }
    // A lane's last token is cut off, and does not end where the next lane starts.
    for lane in 1..=8 {
        trace[lane * lane_len - 1] |= LOST;
    }
}

/// Walks lanes that start [`EIGHTH`] bytes apart. At a constant distance one register addresses them all, and the
/// others can hold their states.
///
/// Each lane takes [`BURST`] steps in its turn, because stores to one line of the cache are faster than stores to many.
#[inline(never)]
fn walk_eighths(table: &Table, text: &[u8], lane_len: usize, next: &[u8], trace: &mut [u8]) {
    let text = &text[..MOST];
    let trace = &mut trace[..MOST];
    let entries = &*table.entries;
    let mut states = [usize::from(LOST) * STRIDE; 8];
    for burst in 0..lane_len.min(EIGHTH) / BURST {
        // The processor does not see eight short streams coming, so the next block is asked for.
        prefetch(next, 8 * BURST * burst);
        for (lane, state) in states.iter_mut().enumerate() {
            for step in 0..BURST {
                let pos = lane * EIGHTH + burst * BURST + step;
                // Adding the byte first leaves only the load to wait for the state.
                let column = &entries[usize::from(text[pos])..];
                let entry = column[*state];
                *state = entry.into();
                trace[pos] = entry as u8;
            }
        }
    }
}

/// So many seams would cost the scanner more than the walk saves. So each lane runs on into the next,
/// whose guess has mostly come to the same state by then.
fn by_vector(permuter: &Permuter, text: &[u8], next: &[u8], trace: &mut [u8]) {
    let lane = (text.len() - MARGIN) / LANES;
    let overlap = if lane < 4 * TILE { TILE } else { 2 * TILE };
    let ends = permuter.walk(
        LaneStretch {
            text,
            lane,
            steps: lane,
            next,
        },
        [LOST; LANES],
        trace,
    );
    let guessed: [u8; LANES] = core::array::from_fn(|index| trace[index * lane + overlap - 1]);
    let mut starts = [LOST; LANES];
    starts[1..].copy_from_slice(&ends[..LANES - 1]);
    let carried = permuter.walk(
        LaneStretch {
            text,
            lane,
            steps: overlap,
            next,
        },
        starts,
        trace,
    );

    // A bit for each lane that had not come to the true state by the end of the overlap.
    let mut broken = 0u64;
    for (guess, truth) in guessed.into_iter().zip(carried).rev() {
        let differs = (guess ^ truth) & !BEGINS != 0;
        broken = broken << 1 | u64::from(differs);
    }
    // There the token that is under way has two halves that do not fit, so it is left to the scanner.
    let trace = &mut trace[..LANES * lane];
    let mut end = 0;
    while broken != 0 {
        let seam = broken.trailing_zeros() as usize * lane + overlap;
        end = next_token(trace, end.max(seam));
        trace[end - 1] |= LOST;
        broken &= broken - 1;
    }
}

/// Where the first token at or after `from` begins, or the length.
fn next_token(trace: &[u8], from: usize) -> usize {
    for pos in (from..trace.len()).step_by(8) {
        let flags = word_at(trace, pos) & u64::from_le_bytes([BEGINS; 8]);
        if flags != 0 {
            return pos + flags.trailing_zeros() as usize / 8;
        }
    }
    trace.len()
}
