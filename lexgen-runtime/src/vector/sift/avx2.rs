//! The steps with AVX2. It has no compress, so a table gives the shuffle for each mask of eight.

use core::arch::x86_64::*;
use std::is_x86_feature_detected as has;

use super::{Columns, Number, Steps};
use crate::Engine;

pub(super) fn steps() -> Option<&'static Steps> {
    static STEPS: Steps = Steps {
        engine: Engine::Avx2,
        // SAFETY: `STEPS` is handed out only below, once the processor is known to have the features.
        boundaries: |trace, len, ends| unsafe { boundaries(trace, len, ends) },
        // SAFETY: as for `boundaries`.
        tokens: |count, offsets, states, actions, out| unsafe {
            tokens(count, offsets, states, actions, out)
        },
        // SAFETY: as for `boundaries`.
        at_least: |values, bound, indices| unsafe { at_least(values, bound, indices) },
        // SAFETY: as for `boundaries`.
        first_bytes: |text, offsets| unsafe { first_bytes(text, offsets) },
    };
    (has!("avx2") && has!("popcnt")).then_some(&STEPS)
}

/// For each mask, the shuffle that gathers the elements of `WIDTH` bytes whose bits are set.
const fn shuffles<const WIDTH: usize>() -> [[u8; 16]; 256] {
    let (mut shuffles, mut mask) = ([[0; 16]; 256], 0);
    while mask < 256 {
        let (mut from, mut to) = (0, 0);
        while from < 8 * WIDTH {
            shuffles[mask][to] = from as u8;
            to += mask >> (from / WIDTH) & 1;
            from += 1;
        }
        mask += 1;
    }
    shuffles
}

static BYTES: [[u8; 16]; 256] = shuffles::<1>();
static WORDS: [[u8; 16]; 256] = shuffles::<2>();

#[inline]
#[target_feature(enable = "avx2")]
fn load<N: Number>(from: &[N], at: usize) -> __m128i {
    let from = &from[at..at + 16 / size_of::<N>()];
    // SAFETY: `from` is 16 bytes long, and the load needs no alignment.
    unsafe { _mm_loadu_si128(from.as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx2")]
fn store(to: &mut [u16], at: usize, vector: __m128i) {
    let to = &mut to[at..at + 8];
    // SAFETY: `to` is 16 bytes of integers, and the store needs no alignment.
    unsafe { _mm_storeu_si128(to.as_mut_ptr().cast(), vector) }
}

/// A bit for each of eight words that are all ones or all zeros.
#[inline]
#[target_feature(enable = "avx2")]
fn mask_of(words: __m128i) -> u8 {
    _mm_movemask_epi8(_mm_packs_epi16(words, words)) as u8
}

/// A mask of the first `count` of eight elements.
fn first(count: usize) -> u8 {
    !u8::MAX.unbounded_shl(count.min(8) as u32)
}

#[target_feature(enable = "avx2,popcnt")]
fn boundaries(trace: &mut [u8], len: usize, ends: &mut [u16]) -> usize {
    let (mut count, mut after) = (0, _mm_set1_epi16(1));
    for at in (0..len).step_by(32) {
        let window = &trace[at..at + 40];
        let flags =
            _mm256_movemask_epi8(_mm256_set_m128i(load(window, 17), load(window, 1))).to_le_bytes();
        let eighths = [
            load(window, 0),
            load(window, 8),
            load(window, 16),
            load(window, 24),
        ];
        let (states, ends, mut found) = (
            &mut trace[count..count + 40],
            &mut ends[count..count + 40],
            0,
        );
        for (eighth, last_bytes) in eighths.into_iter().zip(flags) {
            let shuffle = load(&BYTES[usize::from(last_bytes)], 0);
            store(
                ends,
                found,
                _mm_add_epi16(_mm_cvtepu8_epi16(shuffle), after),
            );
            let last_states = _mm_cvtsi128_si64(_mm_shuffle_epi8(eighth, shuffle));
            states[found..found + 8].copy_from_slice(&last_states.to_le_bytes());
            found += last_bytes.count_ones() as usize;
            after = _mm_add_epi16(after, _mm_set1_epi16(8));
        }
        count += found;
    }
    count
}

#[target_feature(enable = "avx2,popcnt")]
fn tokens(
    count: usize,
    offsets: &[u16],
    states: &[u8],
    actions: &[u16; 128],
    [starts, ends, kept]: Columns<'_>,
) -> usize {
    // With the flag bit in the index, no state needs masking.
    let actions: [u16; 256] = core::array::from_fn(|state| actions[state % 128]);
    let mut len = 0;
    for (at, states) in (0..count).step_by(8).zip(states.as_chunks::<8>().0) {
        let [a, b, c, d, e, f, g, h] = states.map(|state| actions[usize::from(state)] as i16);
        let actions = _mm_setr_epi16(a, b, c, d, e, f, g, h);
        let keep = !mask_of(_mm_cmpeq_epi16(
            actions,
            _mm_set1_epi16(super::DROPPED as i16),
        )) & first(count - at);
        let shuffle = load(&WORDS[usize::from(keep)], 0);
        store(starts, len, _mm_shuffle_epi8(load(offsets, at), shuffle));
        store(ends, len, _mm_shuffle_epi8(load(offsets, at + 1), shuffle));
        store(kept, len, _mm_shuffle_epi8(actions, shuffle));
        len += keep.count_ones() as usize;
    }
    len
}

#[target_feature(enable = "avx2,popcnt")]
fn at_least(values: &[u16], bound: u16, indices: &mut [u16]) -> usize {
    let (chunks, rest) = values.as_chunks::<8>();
    let (mut count, mut here) = (0, _mm_setr_epi16(0, 1, 2, 3, 4, 5, 6, 7));
    for chunk in chunks {
        let values = load(chunk, 0);
        let keep = mask_of(_mm_cmpeq_epi16(
            _mm_max_epu16(values, _mm_set1_epi16(bound as i16)),
            values,
        ));
        store(
            indices,
            count,
            _mm_shuffle_epi8(here, load(&WORDS[usize::from(keep)], 0)),
        );
        count += keep.count_ones() as usize;
        here = _mm_add_epi16(here, _mm_set1_epi16(8));
    }
    let more = super::portable::at_least(rest, bound, &mut indices[count..]);
    indices[count..count + more]
        .iter_mut()
        .for_each(|index| *index += 8 * chunks.len() as u16);
    count + more
}

#[target_feature(enable = "avx2,popcnt")]
fn first_bytes(text: &[u8], offsets: &mut [u16]) -> usize {
    let mut count = 0;
    for (at, chunk) in (0..)
        .step_by(64)
        .zip(text.as_chunks::<64>().0)
        .filter(|(_, chunk)| !chunk.is_ascii())
    {
        for quarter in [0, 16, 32, 48] {
            let bytes = load(chunk, quarter);
            let masks = (_mm_movemask_epi8(_mm_and_si128(bytes, _mm_add_epi8(bytes, bytes)))
                as u16)
                .to_le_bytes();
            for (eighth, mask) in [quarter, quarter + 8].into_iter().zip(masks) {
                let indices = _mm_cvtepu8_epi16(load(&BYTES[usize::from(mask)], 0));
                store(
                    offsets,
                    count,
                    _mm_add_epi16(indices, _mm_set1_epi16(at + eighth as i16)),
                );
                count += mask.count_ones() as usize;
            }
        }
    }
    count
}
