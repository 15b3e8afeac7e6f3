//! A perfect hash for lifted keywords. The runtime's `Keywords` reads the result.
//!
//! For a few keywords, multipliers are tried until the top bits of the hash differ for all. For many
//! that would need a huge table, so they get hash and displace (Belazzougui, Botelho and
//! Dietzfelbinger): the top bits name a bucket and the next bits a slot, and each bucket, the fullest
//! first, gets the least displacement that moves all its keys to free slots.

use automata_core::Interner;

use crate::machine::keywords::Keyword;
use crate::sort;

/// Up to this many keywords may be too long for a key of one word, and be compared one by one.
const MOST_LONG: usize = 16;
/// Up to this many keys, a table with no displacements takes at most 512 slots.
const MOST_DIRECT: usize = 64;

pub struct KeywordTable {
    pub host: usize,
    /// One for each word of a key.
    pub multipliers: Vec<u64>,
    pub bits: u32,
    pub displacements: Vec<u16>,
    pub slots: Vec<Option<Slot>>,
    /// The keywords that do not fit a key, shortest first, as indices into the lifted keywords.
    pub long: Vec<usize>,
    pub ignores_case: bool,
}

#[derive(Clone, Copy)]
pub struct Slot {
    /// The start of the text, and in the last byte its length or the key's width, whichever is less.
    pub key: u128,
    /// The bits of the key that must be the same in the text.
    pub counted: u128,
    /// `None` if the key is the start of some long keywords.
    pub rule: Option<usize>,
}

impl KeywordTable {
    pub(super) fn new(host: usize, members: &[usize], keywords: &[Keyword]) -> Self {
        let at_least = |width| members.iter().copied().filter(move |&member| keywords[member].text.len() >= width);
        let width = if at_least(8).count() <= MOST_LONG { 8 } else { 16 };
        let mut long: Vec<usize> = at_least(width).collect();
        sort::by_key(&mut long, |member| keywords[member].text.len());

        let ignores_case = members.iter().any(|&member| keywords[member].ignore_case);
        let fold = u128::from_le_bytes([if ignores_case { !0x20 } else { !0 }; 16]);
        let mut slots: Vec<Slot> = members.iter().map(|&member| Slot::new(&keywords[member], width, fold)).collect();
        // Long keywords that start alike share a slot.
        let mut keys = Interner::new();
        slots.retain(|slot| keys.intern(&[0, 32, 64, 96].map(|shift| ((slot.key & fold) >> shift) as u32)).1);

        let (count, direct) = (slots.len(), slots.len() <= MOST_DIRECT);
        let least_bits =
            (count + count / 8).max(if direct { count * count / 8 } else { 0 }).max(2).next_power_of_two().ilog2();
        let (mut seed, mut attempt) = (0, 0);
        loop {
            let multipliers: Vec<u64> = (0..width / 8).map(|_| split_mix(&mut seed) | 1).collect();
            let bits = (least_bits + attempt / if direct { 400 } else { 30 }).min(16);
            let hash = |key: u128| {
                let words = [key as u64, (key >> 64) as u64].into_iter().zip(&multipliers);
                words.fold(0u64, |hash, (word, &multiplier)| hash.wrapping_add(word.wrapping_mul(multiplier)))
            };
            let hashed = slots.iter().map(|&slot| (hash(slot.key & fold), slot));
            if let Some((displacements, slots)) = if direct { place(hashed, bits) } else { displace(hashed, bits) } {
                return Self { host, multipliers, bits, displacements, slots, long, ignores_case };
            }
            attempt += 1;
        }
    }
}

impl Slot {
    fn new(Keyword { rule, text, ignore_case, .. }: &Keyword, width: usize, fold: u128) -> Self {
        let (mut key, kept) = ([0; 16], text.len().min(width - 1));
        key[..kept].copy_from_slice(&text[..kept]);
        key[width - 1] = text.len().min(width) as u8;
        let counted = key.map(|byte| if *ignore_case && byte.is_ascii_alphabetic() { !0x20 } else { !0 });
        let rule = (text.len() < width).then_some(*rule);
        Self { key: u128::from_le_bytes(key), counted: rule.map_or(fold, |_| u128::from_le_bytes(counted)), rule }
    }
}

/// A fixed sequence, so that the generated code is the same from build to build.
fn split_mix(seed: &mut u64) -> u64 {
    *seed = seed.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let mixed = (*seed ^ *seed >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    mixed ^ mixed >> 31
}

/// The displacements and the slots.
type Placement = (Vec<u16>, Vec<Option<Slot>>);

fn place(mut hashed: impl Iterator<Item = (u64, Slot)>, bits: u32) -> Option<Placement> {
    let mut slots = vec![None; 1 << bits];
    hashed
        .all(|(hash, slot)| slots[(hash >> (64 - bits)) as usize].replace(slot).is_none())
        .then(|| (Vec::new(), slots))
}

fn displace(hashed: impl Iterator<Item = (u64, Slot)>, bits: u32) -> Option<Placement> {
    let size = 1usize << bits;
    let mut hashes: Vec<(usize, Slot)> =
        hashed.map(|(hash, slot)| ((hash >> (64 - 2 * bits)) as usize, slot)).collect();
    sort::by_key(&mut hashes, |entry| entry.0);
    if hashes.windows(2).any(|pair| pair[0].0 == pair[1].0) {
        return None;
    }
    let mut buckets: Vec<&[(usize, Slot)]> = hashes.chunk_by(|a, b| a.0 >> bits == b.0 >> bits).collect();
    sort::by_key(&mut buckets, |bucket| !bucket.len());
    let (mut displacements, mut slots) = (vec![0; size], vec![None; size]);
    for bucket in buckets {
        let displacement =
            (0..size).find(|shift| bucket.iter().all(|(hash, _)| slots[(hash ^ shift) % size].is_none()))?;
        bucket.iter().for_each(|&(hash, slot)| slots[(hash ^ displacement) % size] = Some(slot));
        displacements[bucket[0].0 >> bits] = displacement as u16;
    }
    Some((displacements, slots))
}
