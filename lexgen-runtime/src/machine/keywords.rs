//! Finds the keywords that were lifted out of the DFA, once an identifier has matched.
//!
//! A key is a few machine words: the text, then zeros, and in the last byte the length. A perfect hash of
//! the key names the one slot to compare with, so no step branches on the text. With keys of one word, `if`
//! is `i f 0 0 0 0 0 2`. A text too long for a key gets the key's width as its length, which no keyword has.

use lexgen_tables::{LONG_KEYWORD, WIDEST_KEY};

use super::Action;
use super::classes::number_at;
use super::guard::Guard;
use crate::vector::{IS_OPTIMISED, rarely, word_at};

/// A keyword that ignores case, and that may also be spelt with `ſ` or the Kelvin sign.
#[derive(Clone, Copy, Debug)]
pub struct FoldingKeyword {
    /// Its spelling.
    pub text: &'static [u8],
    /// Its action and its assertions.
    pub guard: Guard,
    /// A bit for each mode in which it is lifted.
    pub modes: &'static [u8],
}

impl FoldingKeyword {
    pub(crate) fn is_in(&self, mode: u16) -> bool {
        let bits = self.modes.get(usize::from(mode / 8));
        bits.is_some_and(|bits| bits >> (mode % 8) & 1 == 1)
    }
}

/// The keywords lifted out of one rule, their identifier rule.
#[derive(Debug)]
pub struct Keywords {
    /// The identifier rule's action.
    pub identifier_action: Action,
    /// Those of fewer than 16 bytes.
    pub short: Option<KeywordTable>,
    /// The others. They have their own table so that their wide keys do not slow every lookup.
    pub long: Option<KeywordTable>,
}

/// A hash table of keywords. lexgen-compiler's `plan::hash` finds its hash.
#[derive(Debug)]
pub struct KeywordTable {
    /// The multiplier for each word of a key.
    pub multipliers: &'static [u64],
    /// The number of slots is 2 to this power.
    pub bits: u32,
    /// For each of as many buckets, what to mix into the slot's number. A small table needs none.
    pub displacements: &'static [u8],
    /// For each slot, its key.
    pub keys: &'static [u8],
    /// For each slot, the bits of its key that count. Empty if no keyword ignores case.
    pub case_masks: &'static [u8],
    /// Rows that hold the action for each slot, and then the identifier rule's.
    pub actions: &'static [u8],
    /// Whether there is a row for each mode, rather than one for all.
    pub differs_by_mode: bool,
}

/// Ones and then zeros. The word at `WIDEST_KEY - n` keeps the first `n` bytes of another.
const MASKS: &[u8; 2 * WIDEST_KEY] = &{
    let mut masks = [0; 2 * WIDEST_KEY];
    let mut index = 0;
    while index < WIDEST_KEY {
        masks[index] = 0xFF;
        index += 1;
    }
    masks
};

/// The word with this index in a table.
#[inline(always)]
fn word_in(table: &[u8], index: usize) -> u64 {
    u64::from_le_bytes(table.as_chunks().0[index])
}

impl Keywords {
    /// The action of the keyword that `bytes[start..end]` spells in `mode`, or else that of the identifier rule.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find(&self, bytes: &[u8], start: usize, end: usize, mode: u16) -> Action {
        if !IS_OPTIMISED {
            return self.find_by_bytes(bytes, start, end, mode);
        }
        let words = match bytes
            .get(start..)
            .and_then(<[u8]>::first_chunk::<LONG_KEYWORD>)
        {
            Some(block) => [word_in(block, 0), word_in(block, 1)],
            None => {
                rarely();
                [word_at(bytes, start), word_at(bytes, start + 8)]
            }
        };
        let action = self.find_by(bytes, start, end, mode, |word| words[word]);
        debug_assert_eq!(action, self.find_by_bytes(bytes, start, end, mode));
        action
    }

    /// [`find`](Self::find), a byte at a time. It calls next to nothing, and so is the faster in a debug build.
    fn find_by_bytes(&self, bytes: &[u8], start: usize, end: usize, mode: u16) -> Action {
        let len = end - start;
        let Some(table) = (if len < LONG_KEYWORD {
            &self.short
        } else {
            &self.long
        }) else {
            return self.identifier_action;
        };
        let width = table.width();
        if len >= width {
            return self.identifier_action;
        }
        let mut hash = 0;
        let mut word = 0;
        while word < table.multipliers.len() {
            let mut text = 0;
            let mut at = 8 * word;
            while at < len && at < 8 * word + 8 {
                text |= (bytes[start + at] as u64) << (8 * (at & 7));
                at += 1;
            }
            hash = table.mix(hash, word, text, len);
            word += 1;
        }
        let slot = table.slot(hash);
        let key = slot * width;
        if table.keys[key + width - 1] as usize != len {
            return self.identifier_action;
        }
        let mut at = 0;
        while at < len {
            let counted = if table.ignores_case() {
                table.case_masks[key + at]
            } else {
                0xFF
            };
            if (bytes[start + at] ^ table.keys[key + at]) & counted != 0 {
                return self.identifier_action;
            }
            at += 1;
        }
        table.action(slot, mode)
    }

    /// [`find`](Self::find), for a table that is no constant.
    #[inline(never)]
    pub(crate) fn find_in_any(&self, bytes: &[u8], start: usize, end: usize, mode: u16) -> Action {
        self.find(bytes, start, end, mode)
    }

    /// [`find`](Self::find), given a faster way to read the first and second word from `start`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn find_by(
        &self,
        bytes: &[u8],
        start: usize,
        end: usize,
        mode: u16,
        read: impl Fn(usize) -> u64,
    ) -> Action {
        let len = end - start;
        match (&self.short, &self.long) {
            (_, Some(long)) if len >= LONG_KEYWORD => long.find_long(bytes, start, len, mode),
            (Some(short), _) if len < LONG_KEYWORD => short.find(len, mode, read),
            _ => self.identifier_action,
        }
    }

    /// [`find_by`](Self::find_by), for a caller that goes on to branch on whether it is the identifier rule's. The
    /// branch is then taken here, where it is resolved sooner.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn find_branching(
        &self,
        bytes: &[u8],
        start: usize,
        end: usize,
        mode: u16,
        read: impl Fn(usize) -> u64,
    ) -> Action {
        let len = end - start;
        let Some(short) = self.short.as_ref().filter(|_| len < LONG_KEYWORD) else {
            return self.find_by(bytes, start, end, mode, read);
        };
        match short.probe(len, read) {
            (slot, true) => short.action(slot, mode),
            (_, false) => self.identifier_action,
        }
    }

    /// A number for the keyword that `bytes[start..end]` spells, in any mode: 0 for none, and otherwise 1 more than
    /// its slot. Long slots count after the short ones. Sixteen bytes from `start` must be in `bytes`.
    #[cfg(feature = "std")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn number_of(&self, bytes: &[u8], start: usize, end: usize) -> usize {
        let len = end - start;
        let (slot, is_there) = match (&self.short, &self.long) {
            (short, Some(long)) if len >= LONG_KEYWORD => {
                let (slot, is_there) = long.probe(len, |word| word_at(bytes, start + 8 * word));
                let short_slots = short.as_ref().map_or(0, |short| 1 << short.bits);
                (short_slots + slot, is_there)
            }
            (Some(short), _) => {
                let words = bytes[start..start + LONG_KEYWORD].as_chunks().0;
                short.probe(len, |word| u64::from_le_bytes(words[word]))
            }
            _ => return 0,
        };
        core::hint::select_unpredictable(is_there, slot + 1, 0)
    }
}

impl KeywordTable {
    #[inline(always)]
    fn width(&self) -> usize {
        8 * self.multipliers.len()
    }

    #[inline]
    fn find_long(&self, bytes: &[u8], start: usize, len: usize, mode: u16) -> Action {
        self.find(len, mode, |word| word_at(bytes, start + 8 * word))
    }

    /// The action for a text of `len` bytes, whose words `read` gives.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find(&self, len: usize, mode: u16, read: impl Fn(usize) -> u64) -> Action {
        let (slot, is_there) = self.probe(len, read);
        // Choosing between two actions, of which one is a constant, would be compiled as a branch.
        self.action(
            core::hint::select_unpredictable(is_there, slot, 1 << self.bits),
            mode,
        )
    }

    /// The one slot in which that text could be, and whether it is there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn probe(&self, len: usize, read: impl Fn(usize) -> u64) -> (usize, bool) {
        let words = self.multipliers.len();
        let len = len.min(self.width());
        let masks = &MASKS[WIDEST_KEY - len..];
        let text = |word: usize| read(word) & word_in(masks, word);
        let mut hash = 0;
        for word in 0..words {
            hash = self.mix(hash, word, text(word), len);
        }
        let slot = self.slot(hash);

        let mut difference = 0;
        for word in 0..words {
            let at = slot * words + word;
            let counted = if self.ignores_case() {
                word_in(self.case_masks, at)
            } else {
                u64::MAX
            };
            difference |=
                ((text(word) | self.length(word, len)) ^ word_in(self.keys, at)) & counted;
        }
        (slot, difference == 0)
    }

    #[inline(always)]
    fn ignores_case(&self) -> bool {
        !matches!(self.case_masks, [])
    }

    /// The length's part of a key's word. A text that fills the key has a byte under it, which only adds bits to the width.
    #[inline(always)]
    fn length(&self, word: usize, len: usize) -> u64 {
        if word + 1 == self.multipliers.len() {
            (len as u64) << 56
        } else {
            0
        }
    }

    /// Adds to a hash the word with this index, of a text of `len` bytes.
    #[inline(always)]
    fn mix(&self, mut hash: u64, word: usize, mut text: u64, len: usize) -> u64 {
        const CASE_BITS: u64 = u64::from_le_bytes([0x20; 8]);
        let multiplier = self.multipliers[word];
        if self.multipliers.len() > 2 {
            hash = hash.rotate_left(32).wrapping_mul(multiplier);
        }
        if self.ignores_case() {
            text &= !CASE_BITS;
        }
        hash.wrapping_add((text | self.length(word, len)).wrapping_mul(multiplier))
    }

    #[inline(always)]
    fn action(&self, slot: usize, mode: u16) -> Action {
        let row_len = (1 << self.bits) + 1;
        let row = if self.differs_by_mode {
            mode as usize
        } else {
            0
        };
        Action(number_at(self.actions, row * row_len + slot))
    }

    #[inline(always)]
    fn slot(&self, hash: u64) -> usize {
        let bucket = (hash >> (64 - self.bits)) as usize;
        if self.displacements.is_empty() {
            return bucket;
        }
        let displacement = number_at(self.displacements, bucket) as usize;
        ((hash >> (64 - 2 * self.bits)) as usize ^ displacement) % (1 << self.bits)
    }
}
