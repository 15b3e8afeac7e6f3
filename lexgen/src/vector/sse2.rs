//! Sixteen bytes at a time with SSE2, which every x86-64 processor has.

use core::arch::x86_64::*;

use super::{Block, Probe};

pub(super) struct Sse2;

impl Block for Sse2 {
    const LEN: usize = 16;

    #[inline(always)]
    fn first<const N: usize>(bytes: &[u8], probes: [Probe; N], hit: bool) -> Option<usize> {
        let block: &[u8; 16] = bytes.first_chunk()?;
        // SAFETY: this module is compiled only where SSE2 is enabled, and the unaligned load reads
        // exactly the sixteen bytes of `block`.
        let hits = unsafe {
            let block = _mm_loadu_si128(block.as_ptr().cast());
            let splat = |byte: u8| _mm_set1_epi8(byte as i8);
            let mut hits = _mm_setzero_si128();
            for (fold, low, high) in probes {
                let folded = _mm_or_si128(block, splat(fold));
                let inside = if low == high {
                    _mm_cmpeq_epi8(folded, splat(low))
                } else {
                    let offset = _mm_sub_epi8(folded, splat(low));
                    _mm_cmpeq_epi8(_mm_min_epu8(offset, splat(high - low)), offset)
                };
                hits = _mm_or_si128(hits, inside);
            }
            _mm_movemask_epi8(hits) as u32
        };
        let stops = if hit { hits } else { hits ^ 0xFFFF };
        (stops != 0).then(|| stops.trailing_zeros() as usize)
    }
}
