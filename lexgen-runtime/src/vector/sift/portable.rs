//! The steps in plain code. Each element is written, and the count decides whether it stays.

use super::{Columns, Steps};
use crate::Engine;

pub(super) static STEPS: Steps = Steps {
    engine: Engine::Portable,
    boundaries,
    tokens,
    at_least,
    first_bytes,
};

fn boundaries(trace: &mut [u8], len: usize, ends: &mut [u16]) -> usize {
    let mut count = 0;
    for end in 1..len {
        (ends[count], trace[count]) = (end as u16, trace[end - 1]);
        count += usize::from(trace[end] >> 7);
    }
    count
}

fn tokens(
    count: usize,
    offsets: &[u16],
    states: &[u8],
    actions: &[u16; 128],
    [starts, ends, kept]: Columns<'_>,
) -> usize {
    let mut len = 0;
    for (span, &state) in offsets.windows(2).zip(&states[..count]) {
        let action = actions[usize::from(state & 0x7F)];
        (starts[len], ends[len], kept[len]) = (span[0], span[1], action);
        len += usize::from(action != super::DROPPED);
    }
    len
}

pub(super) fn at_least(values: &[u16], bound: u16, indices: &mut [u16]) -> usize {
    let mut count = 0;
    for (index, &value) in values.iter().enumerate() {
        indices[count] = index as u16;
        count += usize::from(value >= bound);
    }
    count
}

fn first_bytes(text: &[u8], offsets: &mut [u16]) -> usize {
    let mut count = 0;
    for (at, chunk) in (0..)
        .step_by(64)
        .zip(text.as_chunks::<64>().0)
        .filter(|(_, chunk)| !chunk.is_ascii())
    {
        for (offset, &byte) in (at..).zip(chunk) {
            offsets[count] = offset;
            count += usize::from(byte >= 0xC0);
        }
    }
    count
}
