//! Eight bytes at a time in a machine word, for any processor.

use super::{Probe, Vector, word_at};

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

    #[inline(always)]
    fn first(self, probes: &[Probe], hit: bool) -> Option<usize> {
        let mut hits = 0;
        for &Probe { fold, low, high } in probes {
            let folded = self.0 | splat(fold);
            hits |= at_least(folded, low)
                & !high
                    .checked_add(1)
                    .map_or(0, |above| at_least(folded, above));
        }
        let stops = (if hit { hits } else { !hits }) & TOPS;
        (stops != 0).then(|| stops.trailing_zeros() as usize / 8)
    }

    #[inline(always)]
    fn first_pair(self, next: Self, pair: [u8; 2]) -> Option<usize> {
        let differences = (self.0 ^ splat(pair[0])) | (next.0 ^ splat(pair[1]));
        Self(differences).first(&[Probe::range(0, 0)], true)
    }
}
