//! Sixteen bytes at a time with WebAssembly's SIMD128. This module is compiled only where that is enabled.

use core::arch::wasm32::*;

use super::{Probe, Vector, word_at};

#[derive(Clone, Copy)]
pub(super) struct Native(v128);

impl Vector for Native {
    const LEN: usize = 16;

    #[inline(always)]
    fn load(bytes: &[u8], pos: usize) -> Option<Self> {
        let block: &[u8; 16] = bytes.get(pos..)?.first_chunk()?;
        // SAFETY: the load reads the 16 bytes of `block`, and needs no alignment.
        Some(Self(unsafe { v128_load(block.as_ptr().cast()) }))
    }

    #[inline(always)]
    fn load_padded(bytes: &[u8], pos: usize) -> Self {
        Self(u64x2(word_at(bytes, pos), word_at(bytes, pos + 8)))
    }

    #[inline(always)]
    fn hits(self, probes: &[Probe]) -> Self {
        let mut hits = u8x16_splat(0);
        for &Probe { fold, low, high } in probes {
            let offset = u8x16_sub(v128_or(self.0, u8x16_splat(fold)), u8x16_splat(low));
            hits = v128_or(hits, u8x16_le(offset, u8x16_splat(high - low)));
        }
        Self(hits)
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Self(v128_and(self.0, other.0))
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        Self(v128_or(self.0, other.0))
    }

    #[inline(always)]
    fn first_in_mask(self, hit: bool) -> Option<usize> {
        let hits = u8x16_bitmask(self.0);
        let stops = if hit { hits } else { !hits };
        (stops != 0).then(|| stops.trailing_zeros() as usize)
    }
}
