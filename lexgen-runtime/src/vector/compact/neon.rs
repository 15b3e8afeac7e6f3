//! The instructions for [`shuffle`] with NEON. This module is compiled only where that is enabled.

use core::arch::aarch64::*;
use core::mem::transmute;

use super::Steps;
use super::shuffle::{self, Instructions};
use crate::Engine;

pub(super) static STEPS: Steps = Steps {
    engine: Engine::Neon,
    tokens: |trace, len, table, scratch, out| {
        shuffle::tokens(Neon, trace, len, table, scratch, out)
    },
    at_least: |values, bound, indices| shuffle::at_least(Neon, values, bound, indices),
    first_bytes: |text, offsets| shuffle::first_bytes(Neon, text, offsets),
};

/// NEON cannot gather a bit from each element. So each hit keeps its own bit of these, and they are added up.
const BITS: [u8; 8] = [1, 2, 4, 8, 16, 32, 64, 128];

#[derive(Clone, Copy)]
struct Neon;

impl Instructions for Neon {
    type Vector = uint16x8_t;

    #[inline(always)]
    fn load(self, numbers: &[u16; 8]) -> uint16x8_t {
        // SAFETY: both types are 16 bytes of integers.
        unsafe { transmute(*numbers) }
    }

    #[inline(always)]
    fn store(self, vector: uint16x8_t) -> [u16; 8] {
        // SAFETY: both types are 16 bytes of integers.
        unsafe { transmute(vector) }
    }

    #[inline(always)]
    fn splat(self, number: u16) -> uint16x8_t {
        // SAFETY: NEON is enabled.
        unsafe { vdupq_n_u16(number) }
    }

    #[inline(always)]
    fn add(self, a: uint16x8_t, b: uint16x8_t) -> uint16x8_t {
        // SAFETY: NEON is enabled.
        unsafe { vaddq_u16(a, b) }
    }

    #[inline(always)]
    fn shuffle(self, vector: uint16x8_t, indices: &[u16; 8]) -> uint16x8_t {
        // SAFETY: NEON is enabled.
        unsafe {
            let indices = vreinterpretq_u8_u16(self.load(indices));
            vreinterpretq_u16_u8(vqtbl1q_u8(vreinterpretq_u8_u16(vector), indices))
        }
    }

    #[inline(always)]
    fn at_least(self, vector: uint16x8_t, bound: u16) -> u8 {
        // SAFETY: NEON is enabled.
        unsafe {
            let hits = vcgeq_u16(vector, self.splat(bound));
            vaddvq_u16(vandq_u16(hits, self.load(&BITS.map(u16::from)))) as u8
        }
    }

    #[inline(always)]
    fn bytes_at_least(self, bytes: &[u8; 64], bound: u8) -> u64 {
        // SAFETY: NEON is enabled, and each transmute is between integers of the same size.
        unsafe {
            let bits = transmute::<[[u8; 8]; 2], uint8x16_t>([BITS; 2]);
            let quarters = transmute::<[u8; 64], [uint8x16_t; 4]>(*bytes);
            let [a, b, c, d] =
                quarters.map(|quarter| vandq_u8(vcgeq_u8(quarter, vdupq_n_u8(bound)), bits));
            let sums = vpaddq_u8(vpaddq_u8(a, b), vpaddq_u8(c, d));
            vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(sums, sums)))
        }
    }
}
