//! Sixteen bytes at a time with SSE2, which every x86-64 processor has.

use core::arch::x86_64::*;

use super::{Probe, Vector, word_at};

#[derive(Clone, Copy)]
pub(super) struct Native(__m128i);

impl Vector for Native {
    const LEN: usize = 16;

    #[inline(always)]
    fn load(bytes: &[u8], pos: usize) -> Option<Self> {
        // SAFETY: `pos + 16 <= bytes.len()`, so the unaligned load reads only from `bytes`.
        (pos < bytes.len().saturating_sub(15))
            .then(|| Self(unsafe { _mm_loadu_si128(bytes.as_ptr().add(pos).cast()) }))
    }

    #[inline(always)]
    fn load_padded(bytes: &[u8], pos: usize) -> Self {
        // SAFETY: this module is compiled only where SSE2 is enabled.
        Self(unsafe { _mm_set_epi64x(word_at(bytes, pos + 8) as i64, word_at(bytes, pos) as i64) })
    }

    #[cfg(feature = "std")]
    #[inline(always)]
    fn prefetch(bytes: &[u8], pos: usize) {
        // SAFETY: a prefetch is a hint, which reads nothing and cannot fault, whatever the address.
        unsafe { _mm_prefetch::<_MM_HINT_T1>(bytes.as_ptr().wrapping_add(pos).cast()) }
    }

    #[inline(always)]
    fn hits(self, probes: &[Probe]) -> Self {
        // SAFETY: this module is compiled only where SSE2 is enabled, and nothing here touches memory.
        unsafe {
            let splat = |byte: u8| _mm_set1_epi8(byte as i8);
            let mut hits = _mm_setzero_si128();
            for &Probe { fold, low, high } in probes {
                let folded = _mm_or_si128(self.0, splat(fold));
                let inside = if low == high {
                    _mm_cmpeq_epi8(folded, splat(low))
                } else if high - low == u8::MAX {
                    splat(0xFF)
                } else {
                    // This moves the range to the top of the signed bytes, where one comparison finds it.
                    let offset = _mm_add_epi8(folded, splat(0x7F_u8.wrapping_sub(high)));
                    _mm_cmpgt_epi8(offset, splat(0x7E_u8.wrapping_sub(high - low)))
                };
                hits = _mm_or_si128(hits, inside);
            }
            Self(hits)
        }
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        // SAFETY: this module is compiled only where SSE2 is enabled.
        Self(unsafe { _mm_and_si128(self.0, other.0) })
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        // SAFETY: this module is compiled only where SSE2 is enabled.
        Self(unsafe { _mm_or_si128(self.0, other.0) })
    }

    #[inline(always)]
    fn first_in_mask(self, hit: bool) -> Option<usize> {
        // SAFETY: this module is compiled only where SSE2 is enabled.
        let hits = unsafe { _mm_movemask_epi8(self.0) } as u32;
        let stops = if hit { hits } else { hits ^ 0xFFFF };
        (stops != 0).then(|| stops.trailing_zeros() as usize)
    }
}
