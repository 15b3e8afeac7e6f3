//! Sixteen bytes at a time with NEON. This module is compiled only where that is enabled.

use core::arch::aarch64::*;

use super::{Probe, Vector, word_at};

#[derive(Clone, Copy)]
pub(super) struct Native(uint8x16_t);

impl Vector for Native {
    const LEN: usize = 16;

    #[inline(always)]
    fn load(bytes: &[u8], pos: usize) -> Option<Self> {
        let block: &[u8; 16] = bytes.get(pos..)?.first_chunk()?;
        // SAFETY: NEON is enabled, and the load reads the 16 bytes of `block`.
        Some(Self(unsafe { vld1q_u8(block.as_ptr()) }))
    }

    #[inline(always)]
    fn load_padded(bytes: &[u8], pos: usize) -> Self {
        let low = word_at(bytes, pos);
        let high = word_at(bytes, pos + 8);
        // SAFETY: NEON is enabled.
        Self(unsafe { vcombine_u8(vcreate_u8(low), vcreate_u8(high)) })
    }

    #[inline(always)]
    fn hits(self, probes: &[Probe]) -> Self {
        // SAFETY: NEON is enabled.
        unsafe {
            let mut hits = vdupq_n_u8(0);
            for &Probe { fold, low, high } in probes {
                let offset = vsubq_u8(vorrq_u8(self.0, vdupq_n_u8(fold)), vdupq_n_u8(low));
                hits = vorrq_u8(hits, vcleq_u8(offset, vdupq_n_u8(high - low)));
            }
            Self(hits)
        }
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        // SAFETY: NEON is enabled.
        Self(unsafe { vandq_u8(self.0, other.0) })
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        // SAFETY: NEON is enabled.
        Self(unsafe { vorrq_u8(self.0, other.0) })
    }

    /// NEON cannot gather a bit from each byte, but a narrowing shift leaves four bits of each in one word.
    #[inline(always)]
    fn first_in_mask(self, hit: bool) -> Option<usize> {
        // SAFETY: NEON is enabled.
        let nibbles = unsafe {
            let stops = if hit { self.0 } else { vmvnq_u8(self.0) };
            let narrowed = vshrn_n_u16::<4>(vreinterpretq_u16_u8(stops));
            vget_lane_u64::<0>(vreinterpret_u64_u8(narrowed))
        };
        (nibbles != 0).then(|| nibbles.trailing_zeros() as usize / 4)
    }
}
