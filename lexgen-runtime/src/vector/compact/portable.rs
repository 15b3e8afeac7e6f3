//! The steps in plain code. Each element is written, and the count decides whether it stays.

use super::{Column, Columns, DROPPED, INDEX, Steps, Trace};
use crate::Engine;

pub(super) static STEPS: Steps = Steps {
    engine: Engine::Portable,
    tokens,
    at_least,
    first_bytes,
};

fn tokens(
    trace: &mut Trace,
    len: usize,
    table: &[u16; 128],
    last_bytes: &mut Column,
    out: Columns<'_>,
) -> usize {
    let mut count = 0;
    for (at, bytes) in (0..).step_by(8).zip(trace[1..=len].as_chunks::<8>().0) {
        // This gathers the highest bit of each byte in the highest byte.
        let flags = u64::from_le_bytes(*bytes) & 0x8080_8080_8080_8080;
        let mask = flags.wrapping_mul(0x0002_0408_1020_4081) >> 56;
        let (indices, found) = &SET_BITS[mask as usize];
        let room = &mut last_bytes[count & INDEX..][..8];
        room.copy_from_slice(&indices.map(|index| at + index));
        count += usize::from(*found);
    }

    let mut kept = 0;
    let mut start = 0;
    for &last in &last_bytes[..count] {
        let code = table[usize::from(trace[usize::from(last)] & 0x7F)];
        out.starts[kept & INDEX] = start;
        start = last + 1;
        out.ends[kept & INDEX] = start;
        out.codes[kept & INDEX] = code;
        kept += usize::from(code != DROPPED);
    }
    kept
}

/// For each byte, the indices of its bits that are set, and how many there are.
static SET_BITS: [([u16; 8], u8); 256] = {
    let mut table = [([0; 8], 0); 256];
    let mut mask = 0;
    while mask < 256 {
        table[mask] = (
            super::shuffle::set_bits(mask as u8),
            (mask as u8).count_ones() as u8,
        );
        mask += 1;
    }
    table
};

fn at_least(values: &[u16], bound: u16, indices: &mut Column) -> usize {
    let mut count = 0;
    for (index, &value) in values.iter().enumerate() {
        indices[count & INDEX] = index as u16;
        count += usize::from(value >= bound);
    }
    count
}

fn first_bytes(text: &[u8], offsets: &mut Column) -> usize {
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
