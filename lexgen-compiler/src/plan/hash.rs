//! A perfect hash for lifted keywords, by hash and displace (Belazzougui, Botelho and Dietzfelbinger).
//!
//! The top bits of a hash name a bucket, and the next bits a slot. Each bucket, the fullest first, gets
//! the least displacement that moves all its keys to free slots. The runtime's `Keywords` reads the result.

use crate::machine::keywords::Keyword;

/// The bytes of a key: the text, zeros, and last the length.
pub const KEY: usize = 16;

pub struct KeywordTable {
    pub host: usize,
    pub multipliers: [u64; 2],
    pub bits: u32,
    pub displacements: Vec<u16>,
    /// These and `long` are indices into the lifted keywords.
    pub slots: Vec<Option<usize>>,
    /// Those that do not fit a key, shortest first.
    pub long: Vec<usize>,
    pub ignores_case: bool,
}

pub fn key(text: &[u8]) -> [u8; KEY] {
    let mut key = [0; KEY];
    key[..text.len()].copy_from_slice(text);
    key[KEY - 1] = text.len() as u8;
    key
}

impl KeywordTable {
    pub(super) fn new(host: usize, members: &[usize], keywords: &[Keyword]) -> Self {
        let (short, mut long): (Vec<usize>, Vec<usize>) =
            members.iter().partition(|&&member| keywords[member].text.len() < KEY);
        long.sort_by_key(|&member| keywords[member].text.len());
        let ignores_case = short.iter().any(|&member| keywords[member].ignore_case);
        let fold = u128::from_le_bytes([if ignores_case { !0x20 } else { !0 }; KEY]);
        let keys: Vec<u128> =
            short.iter().map(|&member| u128::from_le_bytes(key(&keywords[member].text)) & fold).collect();

        let least_bits = (short.len() + short.len() / 8).max(2).next_power_of_two().ilog2();
        let mut seed = 0u64;
        let mut attempt = 0;
        loop {
            let (multipliers, bits) =
                ([split_mix(&mut seed) | 1, split_mix(&mut seed) | 1], (least_bits + attempt / 32).min(16));
            if let Some((displacements, slots)) = displace(&keys, multipliers, bits) {
                let slots = slots.into_iter().map(|slot| slot.map(|index| short[index])).collect();
                return Self { host, multipliers, bits, displacements, slots, long, ignores_case };
            }
            attempt += 1;
        }
    }
}

/// A fixed sequence, so that the generated code is the same from build to build.
fn split_mix(seed: &mut u64) -> u64 {
    *seed = seed.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let mixed = (*seed ^ *seed >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    mixed ^ mixed >> 31
}

fn displace(keys: &[u128], multipliers: [u64; 2], bits: u32) -> Option<(Vec<u16>, Vec<Option<usize>>)> {
    let size = 1usize << bits;
    let hash = |key: u128| {
        (key as u64).wrapping_mul(multipliers[0]).wrapping_add(((key >> 64) as u64).wrapping_mul(multipliers[1]))
    };
    let mut hashes: Vec<(usize, usize)> =
        keys.iter().map(|&key| (hash(key) >> (64 - 2 * bits)) as usize).zip(0..).collect();
    hashes.sort_unstable();
    if hashes.windows(2).any(|pair| pair[0].0 == pair[1].0) {
        return None;
    }
    let mut buckets: Vec<&[(usize, usize)]> = hashes.chunk_by(|a, b| a.0 >> bits == b.0 >> bits).collect();
    buckets.sort_by_key(|bucket| !bucket.len());
    let (mut displacements, mut slots) = (vec![0; size], vec![None; size]);
    for bucket in buckets {
        let displacement =
            (0..size).find(|shift| bucket.iter().all(|(hash, _)| slots[(hash ^ shift) % size].is_none()))?;
        bucket.iter().for_each(|&(hash, index)| slots[(hash ^ displacement) % size] = Some(index));
        displacements[bucket[0].0 >> bits] = displacement as u16;
    }
    Some((displacements, slots))
}
