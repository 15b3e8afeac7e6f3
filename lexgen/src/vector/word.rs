//! Eight bytes at a time in a machine word, for any processor.

use super::{Block, Probe};

pub(super) struct Word;

const TOPS: u64 = splat(0x80);

const fn splat(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

/// Sets the top bit of each byte that is at least `bound`. The other bits mean nothing.
#[inline(always)]
fn at_least(word: u64, bound: u8) -> u64 {
    // With every top bit set first, no byte borrows from its neighbour.
    let low_bits = (word | TOPS) - splat(bound & 0x7F);
    if bound < 0x80 { low_bits | word } else { low_bits & word }
}

impl Block for Word {
    const LEN: usize = 8;

    #[inline(always)]
    fn first<const N: usize>(bytes: &[u8], probes: [Probe; N], hit: bool) -> Option<usize> {
        let word = u64::from_le_bytes(*bytes.first_chunk()?);
        let mut hits = 0;
        for (fold, low, high) in probes {
            let folded = word | splat(fold);
            hits |= at_least(folded, low) & !high.checked_add(1).map_or(0, |above| at_least(folded, above));
        }
        let stops = (if hit { hits } else { !hits }) & TOPS;
        (stops != 0).then(|| stops.trailing_zeros() as usize / 8)
    }
}
