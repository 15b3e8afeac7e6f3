//! Cuts a block into lanes and walks them, leaving a trace of the state after each byte.
//!
//! Each token in the trace was walked from its first byte to its last, or else ends in [`LOST`].

use super::table::{BEGINS, LOST, STRIDE, Table};
use crate::vector::permute::{LANES, Permuter, Stretch, TILE};
use crate::vector::{prefetch, word_at};

/// The lengths of one of eight lanes. Longer lanes have fewer seams, and the shorter serve the end of the
/// input. The long ones are no power of two, which would put them all in the same lines of the cache.
const EIGHTHS: [usize; 4] = [3968, 992, 320, 128];

/// The most and the least bytes in a block.
pub(super) const MOST: usize = 8 * EIGHTHS[0];
pub(super) const LEAST: usize = 8 * EIGHTHS[3];
/// This many bytes after a block are read too.
pub(super) const MARGIN: usize = TILE;

/// A way to walk a table.
#[derive(Clone, Copy)]
pub(super) enum Walker<'t> {
    /// Eight lanes in ordinary registers, which hide each other's latency.
    Scalar(&'t Table),
    /// 64 lanes in one vector.
    Vector(&'t Permuter),
}

impl Walker<'_> {
    /// The length of the next block, where at least [`LEAST`] bytes are `left` before the margin.
    pub(super) fn block_len(self, left: usize) -> usize {
        match self {
            Self::Scalar(_) => EIGHTHS
                .map(|lane| 8 * lane)
                .into_iter()
                .find(|&len| len <= left)
                .unwrap_or(LEAST),
            Self::Vector(_) => left.min(MOST) / LANES * LANES,
        }
    }

    /// `text` is a block and its margin, and `next` is the input after the block.
    pub(super) fn walk(self, text: &[u8], next: &[u8], trace: &mut [u8]) {
        match (self, (text.len() - MARGIN) / 8) {
            (Self::Vector(permuter), _) => by_vector(permuter, text, next, trace),
            (Self::Scalar(table), lane) if lane == EIGHTHS[0] => {
                by_eight::<{ EIGHTHS[0] }>(table, text, next, trace)
            }
            (Self::Scalar(table), lane) if lane == EIGHTHS[1] => {
                by_eight::<{ EIGHTHS[1] }>(table, text, next, trace)
            }
            (Self::Scalar(table), lane) if lane == EIGHTHS[2] => {
                by_eight::<{ EIGHTHS[2] }>(table, text, next, trace)
            }
            (Self::Scalar(table), _) => by_eight::<{ EIGHTHS[3] }>(table, text, next, trace),
        }
    }
}

#[inline(never)]
fn by_eight<const LANE: usize>(table: &Table, text: &[u8], next: &[u8], trace: &mut [u8]) {
    let (text, trace, entries) = (&text[..8 * LANE], &mut trace[..8 * LANE], &*table.entries);
    let mut states = [usize::from(LOST) * STRIDE; 8];
    for step in 0..LANE {
        // The processor does not see eight short streams coming, so the next block is asked for.
        prefetch(next, 8 * step);
        for (lane, state) in states.iter_mut().enumerate() {
            let entry = entries[*state + usize::from(text[lane * LANE + step])];
            (*state, trace[lane * LANE + step]) = (entry.into(), entry as u8);
        }
    }
    // A lane's last token is cut off, and does not end where the next lane starts.
    for lane in 1..=8 {
        trace[lane * LANE - 1] |= LOST;
    }
}

/// So many seams would cost the scanner more than the walk saves. So each lane runs on into the next,
/// whose guess has mostly come to the same state by then.
fn by_vector(permuter: &Permuter, text: &[u8], next: &[u8], trace: &mut [u8]) {
    let lane = (text.len() - MARGIN) / LANES;
    let overlap = if lane < 4 * TILE { TILE } else { 2 * TILE };
    let ends = permuter.walk(
        Stretch {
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
        Stretch {
            text,
            lane,
            steps: overlap,
            next,
        },
        starts,
        trace,
    );

    let mut broken = guessed.iter().zip(carried).rfold(0, |seams, (a, b)| {
        seams << 1 | u64::from((a ^ b) & !BEGINS != 0)
    });
    let (trace, mut end) = (&mut trace[..LANES * lane], 0);
    while broken != 0 {
        end = next_token(
            trace,
            end.max(broken.trailing_zeros() as usize * lane + overlap),
        );
        trace[end - 1] |= LOST;
        broken &= broken - 1;
    }
}

/// Where the first token at or after `from` begins, or the length.
fn next_token(trace: &[u8], from: usize) -> usize {
    let flags = |at| (at, word_at(trace, at) & u64::from_le_bytes([BEGINS; 8]));
    let found = (from..trace.len())
        .step_by(8)
        .map(flags)
        .find(|&(_, flags)| flags != 0);
    found.map_or(trace.len(), |(at, flags)| {
        at + flags.trailing_zeros() as usize / 8
    })
}
