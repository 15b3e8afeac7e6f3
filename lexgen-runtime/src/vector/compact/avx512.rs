//! The steps with AVX-512, whose compress instructions do just this job.

use core::arch::x86_64::*;
use std::is_x86_feature_detected as has;

use super::Steps;
use crate::Engine;

pub(super) fn steps() -> Option<&'static Steps> {
    static STEPS: Steps = Steps {
        engine: Engine::Avx512,
        // SAFETY: `STEPS` is handed out only below, once the processor is known to have the features.
        tokens: |trace, len, table, offsets, out| unsafe {
            offsets[0] = 0;
            let count = boundaries(trace, len, &mut offsets[1..]);
            tokens(
                count,
                offsets,
                trace,
                table,
                [out.starts, out.ends, out.codes],
            )
        },
        // SAFETY: as for `tokens`.
        at_least: |values, bound, indices| unsafe { at_least(values, bound, indices) },
        // SAFETY: as for `tokens`.
        first_bytes: |text, offsets| unsafe { first_bytes(text, offsets) },
    };
    (has!("avx512f") && has!("avx512bw") && has!("avx512vbmi2") && has!("popcnt")).then_some(&STEPS)
}

/// Integers, of which any bytes are a valid value.
trait Number: Copy {}
impl Number for u8 {}
impl Number for u16 {}

#[inline]
#[target_feature(enable = "avx512f")]
fn load<N: Number>(from: &[N], at: usize) -> __m512i {
    let from = &from[at..at + 64 / size_of::<N>()];
    // SAFETY: `from` is 64 bytes long, and the load needs no alignment.
    unsafe { _mm512_loadu_si512(from.as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn store<N: Number>(to: &mut [N], at: usize, vector: __m512i) {
    let to = &mut to[at..at + 64 / size_of::<N>()];
    // SAFETY: `to` is 64 bytes of integers, and the store needs no alignment.
    unsafe { _mm512_storeu_si512(to.as_mut_ptr().cast(), vector) }
}

/// A mask of the first `count` of 32 elements.
fn first(count: usize) -> u32 {
    !u32::MAX.unbounded_shl(count.min(32) as u32)
}

/// Writes the end of each token, and returns how many there are. The last state of token `n` replaces `trace[n]`.
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi2,popcnt")]
fn boundaries(trace: &mut [u8], len: usize, ends: &mut [u16]) -> usize {
    let following = load(
        &core::array::from_fn::<u8, 64, _>(|index| index as u8 + 1),
        0,
    );
    let mut count = 0;
    for at in (0..len).step_by(64) {
        let states = load(trace, at);
        let after = load(trace, at + 1);
        let last_bytes = _mm512_movepi8_mask(after);
        let offsets = _mm512_maskz_compress_epi8(last_bytes, following);
        let widen =
            |half| _mm512_add_epi16(_mm512_cvtepu8_epi16(half), _mm512_set1_epi16(at as i16));
        store(ends, count, widen(_mm512_castsi512_si256(offsets)));
        store(
            ends,
            count + 32,
            widen(_mm512_extracti64x4_epi64::<1>(offsets)),
        );
        store(trace, count, _mm512_maskz_compress_epi8(last_bytes, states));
        count += last_bytes.count_ones() as usize;
    }
    count
}

#[target_feature(enable = "avx512f,avx512bw,avx512vbmi2,popcnt")]
fn tokens(
    count: usize,
    offsets: &[u16],
    states: &[u8],
    actions: &[u16; 128],
    [starts, ends, kept]: [&mut [u16]; 3],
) -> usize {
    let table = [
        load(actions, 0),
        load(actions, 32),
        load(actions, 64),
        load(actions, 96),
    ];
    let mut len = 0;
    for at in (0..count).step_by(32) {
        let states = _mm512_cvtepu8_epi16(_mm512_castsi512_si256(load(states, at)));
        let low = _mm512_permutex2var_epi16(table[0], states, table[1]);
        let high = _mm512_permutex2var_epi16(table[2], states, table[3]);
        let actions = _mm512_mask_blend_epi16(
            _mm512_test_epi16_mask(states, _mm512_set1_epi16(64)),
            low,
            high,
        );
        let keep = _mm512_cmpneq_epi16_mask(actions, _mm512_set1_epi16(super::DROPPED as i16))
            & first(count - at);
        store(
            starts,
            len,
            _mm512_maskz_compress_epi16(keep, load(offsets, at)),
        );
        store(
            ends,
            len,
            _mm512_maskz_compress_epi16(keep, load(offsets, at + 1)),
        );
        store(kept, len, _mm512_maskz_compress_epi16(keep, actions));
        len += keep.count_ones() as usize;
    }
    len
}

#[target_feature(enable = "avx512f,avx512bw,avx512vbmi2,popcnt")]
fn at_least(values: &[u16], bound: u16, indices: &mut [u16]) -> usize {
    let (chunks, rest) = values.as_chunks::<32>();
    let mut last = [0; 32];
    last[..rest.len()].copy_from_slice(rest);
    let mut here = load(&core::array::from_fn::<u16, 32, _>(|index| index as u16), 0);
    let mut count = 0;
    for (chunk, valid) in chunks
        .iter()
        .map(|chunk| (chunk, u32::MAX))
        .chain([(&last, first(rest.len()))])
    {
        let keep = _mm512_cmpge_epu16_mask(load(chunk, 0), _mm512_set1_epi16(bound as i16)) & valid;
        store(indices, count, _mm512_maskz_compress_epi16(keep, here));
        count += keep.count_ones() as usize;
        here = _mm512_add_epi16(here, _mm512_set1_epi16(32));
    }
    count
}

#[target_feature(enable = "avx512f,avx512bw,avx512vbmi2,popcnt")]
fn first_bytes(text: &[u8], offsets: &mut [u16]) -> usize {
    let mut count = 0;
    let mut here = load(&core::array::from_fn::<u16, 32, _>(|index| index as u16), 0);
    for chunk in text.as_chunks::<64>().0 {
        let firsts = _mm512_cmpge_epu8_mask(load(chunk, 0), _mm512_set1_epi8(0xC0u8 as i8));
        for keep in [firsts as u32, (firsts >> 32) as u32] {
            store(offsets, count, _mm512_maskz_compress_epi16(keep, here));
            count += keep.count_ones() as usize;
            here = _mm512_add_epi16(here, _mm512_set1_epi16(32));
        }
    }
    count
}
