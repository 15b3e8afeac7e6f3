//! The instructions for [`shuffle`] with AVX2.

use core::arch::x86_64::*;
use core::mem::transmute;
use std::is_x86_feature_detected as has;

use super::shuffle::{self, Instructions};
use super::{Column, Columns, Steps, Trace};
use crate::Engine;

pub(super) fn steps() -> Option<&'static Steps> {
    static STEPS: Steps = Steps {
        engine: Engine::Avx2,
        // SAFETY: `STEPS` is handed out only below, once the processor is known to have the features.
        tokens: |trace, len, table, scratch, out| unsafe {
            tokens(trace, len, table, scratch, out)
        },
        // SAFETY: as for `tokens`.
        at_least: |values, bound, indices| unsafe { at_least(values, bound, indices) },
        // SAFETY: as for `tokens`.
        first_bytes: |text, offsets| unsafe { first_bytes(text, offsets) },
    };
    (has!("avx2") && has!("popcnt")).then_some(&STEPS)
}

#[target_feature(enable = "avx2,popcnt")]
fn tokens(
    trace: &Trace,
    len: usize,
    table: &[u16; 128],
    scratch: &mut Column,
    out: Columns<'_>,
) -> usize {
    shuffle::tokens(Avx2, trace, len, table, scratch, out)
}

#[target_feature(enable = "avx2,popcnt")]
fn at_least(values: &[u16], bound: u16, indices: &mut Column) -> usize {
    shuffle::at_least(Avx2, values, bound, indices)
}

#[target_feature(enable = "avx2,popcnt")]
fn first_bytes(text: &[u8], offsets: &mut Column) -> usize {
    shuffle::first_bytes(Avx2, text, offsets)
}

/// Only the functions above make one, so its methods run only where the processor has AVX2.
#[derive(Clone, Copy)]
struct Avx2;

impl Instructions for Avx2 {
    type Vector = __m128i;

    #[inline(always)]
    fn load(self, numbers: &[u16; 8]) -> __m128i {
        // SAFETY: both types are 16 bytes of integers.
        unsafe { transmute(*numbers) }
    }

    #[inline(always)]
    fn store(self, vector: __m128i) -> [u16; 8] {
        // SAFETY: both types are 16 bytes of integers.
        unsafe { transmute(vector) }
    }

    #[inline(always)]
    fn splat(self, number: u16) -> __m128i {
        // SAFETY: see `Avx2`.
        unsafe { _mm_set1_epi16(number as i16) }
    }

    #[inline(always)]
    fn add(self, a: __m128i, b: __m128i) -> __m128i {
        // SAFETY: see `Avx2`.
        unsafe { _mm_add_epi16(a, b) }
    }

    #[inline(always)]
    fn shuffle(self, vector: __m128i, indices: &[u16; 8]) -> __m128i {
        // SAFETY: see `Avx2`.
        unsafe { _mm_shuffle_epi8(vector, self.load(indices)) }
    }

    #[inline(always)]
    fn at_least(self, vector: __m128i, bound: u16) -> u8 {
        // SAFETY: see `Avx2`.
        unsafe {
            let hits = _mm_cmpeq_epi16(_mm_max_epu16(vector, self.splat(bound)), vector);
            _mm_movemask_epi8(_mm_packs_epi16(hits, hits)) as u8
        }
    }

    #[inline(always)]
    fn bytes_at_least(self, bytes: &[u8; 64], bound: u8) -> u64 {
        // SAFETY: both types are 64 bytes of integers.
        let halves = unsafe { transmute::<[u8; 64], [__m256i; 2]>(*bytes) };
        let mut mask = 0;
        for (half, shift) in halves.into_iter().zip([0, 32]) {
            // SAFETY: see `Avx2`.
            let hits = unsafe {
                let larger = _mm256_max_epu8(half, _mm256_set1_epi8(bound as i8));
                _mm256_movemask_epi8(_mm256_cmpeq_epi8(larger, half))
            };
            mask |= u64::from(hits as u32) << shift;
        }
        mask
    }
}
