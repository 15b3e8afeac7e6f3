//! Finds the keywords that were lifted out of the DFA, once an identifier has matched.
//!
//! A key is one or two machine words: the start of the text, and in the last byte its length. A perfect
//! hash of the key names the one slot to compare with. No step branches on the text, unless it starts
//! like a keyword that is too long for a key.

use super::classes::number_at;
use crate::vector::word_at;

/// A keyword that is found by comparing it with the text.
#[derive(Clone, Copy, Debug)]
pub struct Keyword {
    /// Its spelling.
    pub text: &'static [u8],
    /// Whether ASCII letters match in either case.
    pub ignore_case: bool,
    /// Its rule's action.
    pub action: u16,
    /// Where its rule's priority stands among all. Higher wins.
    pub rank: u16,
    /// A bit for each mode that it belongs to.
    pub modes: u64,
}

/// The keywords lifted out of one rule.
#[derive(Debug)]
pub struct Keywords {
    /// The multiplier for each word of a key. There are one or two.
    pub multipliers: &'static [u64],
    /// The number of slots is 2 to this power.
    pub bits: u32,
    /// For each of as many buckets, what to mix into the slot's number. A small table needs none.
    pub displacements: &'static [u8],
    /// For each slot, its key.
    pub keys: &'static [u8],
    /// For each slot, the bits of its key that count. Empty if no keyword ignores case.
    pub case_masks: &'static [u8],
    /// For each slot, the action, and then the host rule's.
    pub actions: &'static [u8],
    /// The keywords too long for a key, shortest first.
    pub long: &'static [Keyword],
}

/// In place of an action: the key is the start of some keyword in [`Keywords::long`].
const LONG: u16 = 0xFFFF;

/// For each length up to a key's width, and for each word of the key: the bits that come from the
/// text, and those that give the length.
const fn trims<const WORDS: usize, const LENGTHS: usize>() -> [[[u64; 2]; WORDS]; LENGTHS] {
    let mut trims = [[[0; 2]; WORDS]; LENGTHS];
    let mut length = 0;
    while length < LENGTHS {
        let kept = (1u128 << (8 * if length < 8 * WORDS { length } else { length - 1 })) - 1;
        trims[length][0][0] = kept as u64;
        trims[length][WORDS - 1] = [(kept >> (64 * (WORDS - 1))) as u64, (length as u64) << 56];
        length += 1;
    }
    trims
}

/// The word with this index in a table.
#[inline(always)]
fn word_in(table: &[u8], index: usize) -> u64 {
    u64::from_le_bytes(table.as_chunks().0[index])
}

impl Keywords {
    /// The action of the keyword that `bytes[start..end]` spells, or else that of the host rule.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find(&self, bytes: &[u8], start: usize, end: usize) -> u16 {
        self.find_by(bytes, start, end, |word| word_at(bytes, start + 8 * word))
    }

    /// [`find`](Self::find), given a faster way to read the first and second word from `start`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn find_by(&self, bytes: &[u8], start: usize, end: usize, read: impl Fn(usize) -> u64) -> u16 {
        let action = match self.multipliers.len() {
            1 => self.look_up(read, &const { &trims::<1, 9>() }[(end - start).min(8)]),
            _ => self.look_up(read, &const { &trims::<2, 17>() }[(end - start).min(16)]),
        };
        if !self.long.is_empty() && action == LONG { self.find_long(bytes, start, end) } else { action }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn look_up<const WORDS: usize>(&self, read: impl Fn(usize) -> u64, trim: &[[u64; 2]; WORDS]) -> u16 {
        let fold = u64::from_le_bytes([if self.case_masks.is_empty() { !0 } else { !0x20 }; 8]);
        let (mut key, mut hash) = ([0; WORDS], 0u64);
        for word in 0..WORDS {
            key[word] = read(word) & trim[word][0] | trim[word][1];
            hash = hash.wrapping_add((key[word] & fold).wrapping_mul(self.multipliers[word]));
        }
        let (mut slot, host) = ((hash >> (64 - self.bits)) as usize, 1 << self.bits);
        if !self.displacements.is_empty() {
            slot = ((hash >> (64 - 2 * self.bits)) as usize ^ usize::from(number_at(self.displacements, slot))) % host;
        }
        let mut difference = 0;
        for (word, key) in key.into_iter().enumerate() {
            let at = slot * WORDS + word;
            let counted = if self.case_masks.is_empty() { !0 } else { word_in(self.case_masks, at) };
            difference |= (key ^ word_in(self.keys, at)) & counted;
        }
        // Choosing between two actions, of which one is a constant, would be compiled as a branch.
        number_at(self.actions, core::hint::select_unpredictable(difference == 0, slot, host))
    }

    /// The first two bytes of each key. A keyword of one byte has 0 for its second.
    #[cfg(feature = "std")]
    pub(crate) fn openings(&self) -> impl Iterator<Item = [u8; 2]> {
        self.keys.chunks(8 * self.multipliers.len()).filter(|key| key.last() != Some(&0)).map(|key| [key[0], key[1]])
    }

    #[cold]
    fn find_long(&self, bytes: &[u8], start: usize, end: usize) -> u16 {
        let text = &bytes[start..end];
        let first = self.long.partition_point(|keyword| keyword.text.len() < text.len());
        let mut candidates = self.long[first..].iter().take_while(|keyword| keyword.text.len() == text.len());
        let spells = |keyword: &&Keyword| {
            keyword.text.eq_ignore_ascii_case(text) && (keyword.ignore_case || keyword.text == text)
        };
        candidates.find(spells).map_or(number_at(self.actions, 1 << self.bits), |keyword| keyword.action)
    }
}
