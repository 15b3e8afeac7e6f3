//! The steps for an instruction set that has no compress. A table gives the shuffle for each mask of eight elements.

use super::{Column, Columns, DROPPED, INDEX, Trace};

/// Eight numbers in a vector. Holding a value of the implementing type proves that the processor has the instructions.
pub(super) trait Instructions: Copy {
    type Vector: Copy;

    fn load(self, numbers: &[u16; 8]) -> Self::Vector;

    fn store(self, vector: Self::Vector) -> [u16; 8];

    fn splat(self, number: u16) -> Self::Vector;

    /// It wraps.
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// The bytes of `vector` that have these indices.
    fn shuffle(self, vector: Self::Vector, indices: &[u16; 8]) -> Self::Vector;

    /// A bit for each number that is at least `bound`.
    fn at_least(self, vector: Self::Vector, bound: u16) -> u8;

    /// A bit for each byte that is at least `bound`.
    fn bytes_at_least(self, bytes: &[u8; 64], bound: u8) -> u64;
}

/// The indices of the bits that are set, and then zeros.
pub(super) const fn set_bits(mut mask: u8) -> [u16; 8] {
    let mut indices = [0; 8];
    let mut count = 0;
    while mask != 0 {
        indices[count] = mask.trailing_zeros() as u16;
        mask &= mask - 1;
        count += 1;
    }
    indices
}

/// For each mask, `set_bits` times `factor` plus `offset`.
const fn table(factor: u16, offset: u16) -> [[u16; 8]; 256] {
    let mut table = [[0; 8]; 256];
    let mut entry = 0;
    while entry < 256 * 8 {
        table[entry / 8][entry % 8] = set_bits((entry / 8) as u8)[entry % 8] * factor + offset;
        entry += 1;
    }
    table
}

static INDICES: [[u16; 8]; 256] = table(1, 0);
/// The two bytes of element `n` are `2n` and `2n + 1`.
static SHUFFLES: [[u16; 8]; 256] = table(0x0202, 0x0100);

#[inline(always)]
fn load<I: Instructions>(isa: I, column: &Column, at: usize) -> I::Vector {
    isa.load(&column[at & INDEX..].as_chunks().0[0])
}

#[inline(always)]
fn store<I: Instructions>(isa: I, column: &mut Column, at: usize, vector: I::Vector) {
    column[at & INDEX..].as_chunks_mut().0[0] = isa.store(vector);
}

/// Appends `first` plus the index of each bit that is set in `mask`.
#[inline(always)]
fn append_bits<I: Instructions>(
    isa: I,
    mask: u64,
    first: u16,
    out: &mut Column,
    count: &mut usize,
) {
    let room = &mut out[*count & INDEX..][..72];
    let mut first = isa.splat(first);
    let mut found = 0;
    for eighth in mask.to_le_bytes() {
        let indices = isa.add(isa.load(&INDICES[usize::from(eighth)]), first);
        room[found..found + 8].copy_from_slice(&isa.store(indices));
        found += eighth.count_ones() as usize;
        first = isa.add(first, isa.splat(8));
    }
    *count += found;
}

/// The states stay where they are. To fetch one for each token costs less than to move eight for each mask.
#[inline(always)]
pub(super) fn tokens<I: Instructions>(
    isa: I,
    trace: &Trace,
    len: usize,
    table: &[u16; 128],
    last_bytes: &mut Column,
    out: Columns<'_>,
) -> usize {
    // A token starts just after the last byte of the one before.
    last_bytes[0] = u16::MAX;
    let mut listed = 1;
    for (at, next_bytes) in (0..).step_by(64).zip(trace[1..=len].as_chunks().0) {
        append_bits(
            isa,
            isa.bytes_at_least(next_bytes, 0x80),
            at,
            last_bytes,
            &mut listed,
        );
    }
    let count = listed - 1;

    // With the flag in the index, no state needs masking.
    let mut by_trace = [0; 256];
    by_trace[..128].copy_from_slice(table);
    by_trace[128..].copy_from_slice(table);
    // The codes get a pass of their own, since a load that spans recent stores would have to wait for them.
    for (codes, lasts) in out.codes.as_chunks_mut::<8>().0[..count.div_ceil(8)]
        .iter_mut()
        .zip(last_bytes[1..].as_chunks::<8>().0)
    {
        for (code, &last) in codes.iter_mut().zip(lasts) {
            *code = by_trace[usize::from(trace[usize::from(last)])];
        }
    }
    store(isa, out.codes, count, isa.splat(DROPPED));

    let mut kept = 0;
    for at in (0..count).step_by(8) {
        let codes = load(isa, out.codes, at);
        let keep = !isa.at_least(codes, DROPPED);
        let shuffle = &SHUFFLES[usize::from(keep)];
        let starts = isa.add(load(isa, last_bytes, at), isa.splat(1));
        let ends = isa.add(load(isa, last_bytes, at + 1), isa.splat(1));
        store(isa, out.starts, kept, isa.shuffle(starts, shuffle));
        store(isa, out.ends, kept, isa.shuffle(ends, shuffle));
        store(isa, out.codes, kept, isa.shuffle(codes, shuffle));
        kept += keep.count_ones() as usize;
    }
    kept
}

#[inline(always)]
pub(super) fn at_least<I: Instructions>(
    isa: I,
    values: &[u16],
    bound: u16,
    indices: &mut Column,
) -> usize {
    let (chunks, rest) = values.as_chunks();
    let mut count = 0;
    let mut first = isa.splat(0);
    for chunk in chunks {
        let keep = isa.at_least(isa.load(chunk), bound);
        let found = isa.add(isa.load(&INDICES[usize::from(keep)]), first);
        store(isa, indices, count, found);
        count += keep.count_ones() as usize;
        first = isa.add(first, isa.splat(8));
    }
    for (index, &value) in (8 * chunks.len()..).zip(rest) {
        indices[count] = index as u16;
        count += usize::from(value >= bound);
    }
    count
}

#[inline(always)]
pub(super) fn first_bytes<I: Instructions>(isa: I, text: &[u8], offsets: &mut Column) -> usize {
    let mut count = 0;
    for (at, bytes) in (0..).step_by(64).zip(text.as_chunks().0) {
        let mask = isa.bytes_at_least(bytes, 0xC0);
        if mask != 0 {
            append_bits(isa, mask, at, offsets, &mut count);
        }
    }
    count
}
