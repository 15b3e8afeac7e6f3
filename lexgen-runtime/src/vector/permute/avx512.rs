//! The walk with AVX-512. A tile of 16 bytes from each lane is transposed, so that a vector has one byte
//! of every lane, and the states that those lead to are transposed back.

use core::arch::x86_64::*;
use std::is_x86_feature_detected as has;

use super::{Array, LANES, LaneStretch, Packed, States, TILE, WalkLanes};
use crate::vector::prefetch;

pub(super) fn walker() -> Option<WalkLanes> {
    // SAFETY: this is handed out only once the processor is known to have the features.
    let walk: WalkLanes =
        |table, stretch, states, trace| unsafe { walk(table, stretch, states, trace) };
    (has!("avx512f") && has!("avx512bw") && has!("avx512vbmi")).then_some(walk)
}

#[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
fn walk(
    table: &Packed,
    LaneStretch {
        text,
        lane,
        steps,
        next,
    }: LaneStretch<'_>,
    states: States,
    trace: &mut [u8],
) -> States {
    // SAFETY: both types are 64 bytes of integers.
    let mut states = unsafe { core::mem::transmute::<States, __m512i>(states) };
    for at in (0..steps).step_by(TILE) {
        let mut tile = [states; TILE];
        for (index, row) in tile.iter_mut().enumerate() {
            *row = gather(&text[index * lane + at..], TILE * lane);
        }
        tile = transpose(tile);
        for (column, offset) in tile.iter_mut().zip(at..steps) {
            prefetch(next, LANES * offset);
            states = step(table, states, *column);
            *column = states;
        }
        for (index, row) in transpose(tile).iter().enumerate() {
            scatter(&mut trace[index * lane + at..], TILE * lane, *row);
        }
    }
    // SAFETY: as above.
    unsafe { core::mem::transmute::<__m512i, States>(states) }
}

/// The next state of each lane.
#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
fn step(table: &Packed, states: __m512i, bytes: __m512i) -> __m512i {
    let low = look_up(&table.classes[0], bytes);
    let high = look_up(&table.classes[1], bytes);
    let classes = _mm512_mask_blend_epi8(_mm512_movepi8_mask(bytes), low, high);
    let in_set = _mm512_test_epi8_mask(
        look_up(&table.memberships, classes),
        look_up(&table.sets, states),
    );
    let mut targets = _mm512_mask_blend_epi8(
        in_set,
        look_up(&table.shared, classes),
        look_up(&table.usual, states),
    );
    for [shifts, owners, exceptions] in &table.layers {
        let slots = _mm512_add_epi8(look_up(shifts, classes), states);
        let is_owner = _mm512_cmpeq_epi8_mask(look_up(owners, slots), classes);
        targets = _mm512_mask_blend_epi8(is_owner, targets, look_up(exceptions, slots));
    }
    targets
}

/// The highest bit of an index is ignored.
#[inline]
#[target_feature(enable = "avx512f,avx512vbmi")]
fn look_up(array: &Array, indices: __m512i) -> __m512i {
    // SAFETY: both types are 128 bytes of integers.
    let [low, high] = unsafe { core::mem::transmute::<Array, [__m512i; 2]>(*array) };
    _mm512_permutex2var_epi8(low, indices, high)
}

/// Transposes four squares of 16 by 16 bytes, one in each quarter of the vectors.
#[inline]
#[target_feature(enable = "avx512f,avx512bw")]
fn transpose(mut rows: [__m512i; TILE]) -> [__m512i; TILE] {
    for _ in 0..TILE.ilog2() {
        let from = rows;
        for row in 0..TILE / 2 {
            rows[2 * row] = _mm512_unpacklo_epi8(from[row], from[row + TILE / 2]);
            rows[2 * row + 1] = _mm512_unpackhi_epi8(from[row], from[row + TILE / 2]);
        }
    }
    rows
}

/// A vector whose quarters are `apart` bytes apart in `from`.
#[inline]
#[target_feature(enable = "avx512f")]
fn gather(from: &[u8], apart: usize) -> __m512i {
    let from = &from[..apart.saturating_mul(3).saturating_add(TILE)];
    // SAFETY: the last quarter's 16 bytes end with `from`, and the loads need no alignment.
    let load =
        |quarter: usize| unsafe { _mm_loadu_si128(from.as_ptr().add(quarter * apart).cast()) };
    let half = _mm512_inserti32x4::<1>(_mm512_castsi128_si512(load(0)), load(1));
    _mm512_inserti32x4::<3>(_mm512_inserti32x4::<2>(half, load(2)), load(3))
}

/// The inverse of [`gather`].
#[inline]
#[target_feature(enable = "avx512f")]
fn scatter(to: &mut [u8], apart: usize, vector: __m512i) {
    let to = &mut to[..apart.saturating_mul(3).saturating_add(TILE)];
    // SAFETY: the last quarter's 16 bytes end with `to`, and the stores need no alignment.
    let mut store = |quarter: usize, part| unsafe {
        _mm_storeu_si128(to.as_mut_ptr().add(quarter * apart).cast(), part)
    };
    store(0, _mm512_castsi512_si128(vector));
    store(1, _mm512_extracti32x4_epi32::<1>(vector));
    store(2, _mm512_extracti32x4_epi32::<2>(vector));
    store(3, _mm512_extracti32x4_epi32::<3>(vector));
}
