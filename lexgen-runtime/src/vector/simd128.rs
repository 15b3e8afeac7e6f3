//! Sixteen bytes at a time with WebAssembly's SIMD128. This module is compiled only where that is enabled.

use core::arch::wasm32::*;

use super::{Probe, Vector, word_at};

pub(super) struct Native(v128);

#[inline(always)]
fn first_bit(mask: u16) -> Option<usize> {
    (mask != 0).then(|| mask.trailing_zeros() as usize)
}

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
    fn first(self, probes: &[Probe], hit: bool) -> Option<usize> {
        let mut hits = u8x16_splat(0);
        for &Probe { fold, low, high } in probes {
            let offset = u8x16_sub(v128_or(self.0, u8x16_splat(fold)), u8x16_splat(low));
            hits = v128_or(hits, u8x16_le(offset, u8x16_splat(high - low)));
        }
        let mask = u8x16_bitmask(hits);
        first_bit(if hit { mask } else { !mask })
    }

    #[inline(always)]
    fn first_pair(self, next: Self, pair: [u8; 2]) -> Option<usize> {
        let firsts = u8x16_eq(self.0, u8x16_splat(pair[0]));
        let seconds = u8x16_eq(next.0, u8x16_splat(pair[1]));
        first_bit(u8x16_bitmask(v128_and(firsts, seconds)))
    }
}
