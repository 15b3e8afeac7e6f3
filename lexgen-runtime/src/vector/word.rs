//! Eight bytes at a time in a machine word, for any processor.

use super::{Probe, Vector, word_at};

#[derive(Clone, Copy)]
pub(super) struct Word(u64);

const TOPS: u64 = splat(0x80);

const fn splat(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

/// Sets the top bit of each byte that is at least `bound`. The other bits mean nothing.
#[inline(always)]
fn at_least(word: u64, bound: u8) -> u64 {
    // With every top bit set first, no byte borrows from its neighbour.
    let low_bits = (word | TOPS) - splat(bound & 0x7F);
    if bound < 0x80 {
        low_bits | word
    } else {
        low_bits & word
    }
}

impl Vector for Word {
    const LEN: usize = 8;

    #[inline(always)]
    fn load(bytes: &[u8], pos: usize) -> Option<Self> {
        Some(Self(u64::from_le_bytes(*bytes.get(pos..)?.first_chunk()?)))
    }

    #[inline(always)]
    fn load_padded(bytes: &[u8], pos: usize) -> Self {
        Self(word_at(bytes, pos))
    }

    /// Only the top bit of each byte counts.
    #[inline(always)]
    fn hits(self, probes: &[Probe]) -> Self {
        let mut hits = 0;
        for &Probe { fold, low, high } in probes {
            let folded = self.0 | splat(fold);
            hits |= at_least(folded, low)
                & !high
                    .checked_add(1)
                    .map_or(0, |above| at_least(folded, above));
        }
        Self(hits)
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline(always)]
    fn first_in_mask(self, hit: bool) -> Option<usize> {
        let stops = (if hit { self.0 } else { !self.0 }) & TOPS;
        (stops != 0).then(|| stops.trailing_zeros() as usize / 8)
    }
}
