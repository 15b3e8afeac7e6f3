//! A perfect hash for a set of keys. The runtime's `KeywordTable` computes the same.
//!
//! For a few keys, multipliers are tried until the top bits of the hash differ for all. For many
//! that would need a huge table, so they get hash and displace (Belazzougui, Botelho and
//! Dietzfelbinger): the top bits name a bucket and the next bits a slot, and each bucket, the fullest
//! first, gets the least displacement that moves all its keys to free slots.

use crate::sort;

/// Up to this many keys, a table with no displacements takes at most 512 slots.
const MOST_DIRECT: usize = 64;

pub struct PerfectHash {
    /// One for each word of a key.
    pub multipliers: Vec<u64>,
    /// The number of slots is 2 to this power.
    pub bits: u32,
    /// One for each bucket, or none.
    pub displacements: Vec<u16>,
    /// The index of the key in each slot.
    pub slots: Vec<Option<usize>>,
}

impl PerfectHash {
    /// `keys` are distinct and equally long, and there is at least one.
    pub(super) fn new(keys: &[Vec<u64>]) -> Self {
        let count = keys.len();
        let is_direct = count <= MOST_DIRECT;
        let mut least_slots = (count + count / 8).max(2);
        if is_direct {
            least_slots = least_slots.max(count * count / 8);
        }
        let attempts_a_size = if is_direct { 400 } else { 30 };
        // The second word then drops out of the hash, which saves each lookup a multiplication.
        let first_word_decides = is_direct && keys[0].len() == 2 && first_words_differ(keys);
        let mut seed = 0;
        let mut attempt = 0;
        loop {
            let mut multipliers = Vec::from_iter(keys[0].iter().map(|_| split_mix(&mut seed) | 1));
            if first_word_decides {
                multipliers[1] = 0;
            }
            let bits =
                (least_slots.next_power_of_two().ilog2() + attempt / attempts_a_size).min(16);
            let mut table = Self {
                multipliers,
                bits,
                displacements: Vec::new(),
                slots: vec![None; 1 << bits],
            };
            let fits = if is_direct {
                table.place(keys)
            } else {
                table.displace(keys)
            };
            if fits {
                return table;
            }
            attempt += 1;
        }
    }

    /// The top `bits` of the key's hash.
    fn hash(&self, key: &[u64], bits: u32) -> usize {
        let mut hash = 0u64;
        for (&word, &multiplier) in key.iter().zip(&self.multipliers) {
            // A plain sum would give only 256 values to keys that differ in the last bytes of their words.
            if key.len() > 2 {
                hash = hash.rotate_left(32).wrapping_mul(multiplier);
            }
            hash = hash.wrapping_add(word.wrapping_mul(multiplier));
        }
        (hash >> (64 - bits)) as usize
    }

    /// Puts each key in the slot that its hash names. Returns whether all were free.
    fn place(&mut self, keys: &[Vec<u64>]) -> bool {
        for (index, key) in keys.iter().enumerate() {
            let slot = self.hash(key, self.bits);
            if self.slots[slot].replace(index).is_some() {
                return false;
            }
        }
        true
    }

    /// Finds a displacement for each bucket. Returns whether all had one.
    fn displace(&mut self, keys: &[Vec<u64>]) -> bool {
        let size = self.slots.len();
        let hashes = Vec::from_iter(keys.iter().map(|key| self.hash(key, 2 * self.bits)));
        let mut order = Vec::from_iter(0..keys.len());
        sort::by_key(&mut order, |key| hashes[key]);
        if order
            .windows(2)
            .any(|pair| hashes[pair[0]] == hashes[pair[1]])
        {
            return false;
        }
        let bucket_of = |key: usize| hashes[key] / size;
        let mut buckets = Vec::from_iter(order.chunk_by(|&a, &b| bucket_of(a) == bucket_of(b)));
        sort::by_key(&mut buckets, |bucket| !bucket.len());
        self.displacements = vec![0; size];
        for bucket in buckets {
            let is_free = |&shift: &usize| {
                bucket
                    .iter()
                    .all(|&key| self.slots[(hashes[key] ^ shift) % size].is_none())
            };
            let Some(displacement) = (0..size).find(is_free) else {
                return false;
            };
            for &key in bucket {
                self.slots[(hashes[key] ^ displacement) % size] = Some(key);
            }
            self.displacements[bucket_of(bucket[0])] = displacement as u16;
        }
        true
    }
}

fn first_words_differ(keys: &[Vec<u64>]) -> bool {
    (0..keys.len()).all(|index| keys[..index].iter().all(|other| other[0] != keys[index][0]))
}

/// A fixed sequence, so that the generated code is the same from build to build.
fn split_mix(seed: &mut u64) -> u64 {
    *seed = seed.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let mixed = (*seed ^ *seed >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    mixed ^ mixed >> 31
}
