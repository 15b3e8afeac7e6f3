//! The instructions for [`shuffle`] with WebAssembly's SIMD128. This module is compiled only where that is enabled.

use core::arch::wasm32::*;
use core::mem::transmute;

use super::Steps;
use super::shuffle::{self, Instructions};
use crate::Engine;

pub(super) static STEPS: Steps = Steps {
    engine: Engine::Simd128,
    tokens: |trace, len, table, scratch, out| {
        shuffle::tokens(Simd128, trace, len, table, scratch, out)
    },
    at_least: |values, bound, indices| shuffle::at_least(Simd128, values, bound, indices),
    first_bytes: |text, offsets| shuffle::first_bytes(Simd128, text, offsets),
};

#[derive(Clone, Copy)]
struct Simd128;

impl Instructions for Simd128 {
    type Vector = v128;

    #[inline(always)]
    fn load(self, numbers: &[u16; 8]) -> v128 {
        // SAFETY: both types are 16 bytes of integers.
        unsafe { transmute(*numbers) }
    }

    #[inline(always)]
    fn store(self, vector: v128) -> [u16; 8] {
        // SAFETY: both types are 16 bytes of integers.
        unsafe { transmute(vector) }
    }

    #[inline(always)]
    fn splat(self, number: u16) -> v128 {
        u16x8_splat(number)
    }

    #[inline(always)]
    fn add(self, a: v128, b: v128) -> v128 {
        u16x8_add(a, b)
    }

    #[inline(always)]
    fn shuffle(self, vector: v128, indices: &[u16; 8]) -> v128 {
        u8x16_swizzle(vector, self.load(indices))
    }

    #[inline(always)]
    fn at_least(self, vector: v128, bound: u16) -> u8 {
        u16x8_bitmask(u16x8_ge(vector, u16x8_splat(bound)))
    }

    #[inline(always)]
    fn bytes_at_least(self, bytes: &[u8; 64], bound: u8) -> u64 {
        // SAFETY: both types are 64 bytes of integers.
        let quarters = unsafe { transmute::<[u8; 64], [v128; 4]>(*bytes) };
        let mut mask = 0;
        for (quarter, shift) in quarters.into_iter().zip([0, 16, 32, 48]) {
            mask |= u64::from(u8x16_bitmask(u8x16_ge(quarter, u8x16_splat(bound)))) << shift;
        }
        mask
    }
}
