//! Sixteen bytes at a time with NEON. This module is compiled only where that is enabled.

use core::arch::aarch64::*;

use super::{Probe, Vector, word_at};

pub(super) struct Native(uint8x16_t);

/// The index of the first byte of `hits` that is set. NEON cannot gather a bit from each byte, but a narrowing shift
/// leaves four bits of each in one word.
#[inline(always)]
fn first_hit(hits: uint8x16_t) -> Option<usize> {
    // SAFETY: NEON is enabled.
    let nibbles = unsafe {
        let narrowed = vshrn_n_u16::<4>(vreinterpretq_u16_u8(hits));
        vget_lane_u64::<0>(vreinterpret_u64_u8(narrowed))
    };
    (nibbles != 0).then(|| nibbles.trailing_zeros() as usize / 4)
}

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
    fn first(self, probes: &[Probe], hit: bool) -> Option<usize> {
        // SAFETY: NEON is enabled.
        first_hit(unsafe {
            let mut hits = vdupq_n_u8(0);
            for &Probe { fold, low, high } in probes {
                let offset = vsubq_u8(vorrq_u8(self.0, vdupq_n_u8(fold)), vdupq_n_u8(low));
                hits = vorrq_u8(hits, vcleq_u8(offset, vdupq_n_u8(high - low)));
            }
            if hit { hits } else { vmvnq_u8(hits) }
        })
    }

    #[inline(always)]
    fn first_pair(self, next: Self, pair: [u8; 2]) -> Option<usize> {
        // SAFETY: NEON is enabled.
        first_hit(unsafe {
            let firsts = vceqq_u8(self.0, vdupq_n_u8(pair[0]));
            vandq_u8(firsts, vceqq_u8(next.0, vdupq_n_u8(pair[1])))
        })
    }
}
