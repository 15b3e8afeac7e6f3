//! Finds the keywords that were lifted out of the DFA, once an identifier has matched.
//!
//! A keyword of up to 15 bytes is two machine words, with its length in the last byte. A perfect hash
//! of those, by hash and displace, names the one slot to compare with. No step branches on the text.

use super::classes::number_at;
use super::{Found, Input};
use crate::source::is_continuation;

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
    /// The multipliers for the two words.
    pub multipliers: [u64; 2],
    /// The number of slots is 2 to this power, and so is the number of buckets.
    pub bits: u32,
    /// For each bucket, what to mix into the slot's number.
    pub displacements: &'static [u8],
    /// For each slot, the 16 bytes of its keyword.
    pub keys: &'static [u8],
    /// For each slot, the bits of those bytes that count. Empty if no keyword ignores case.
    pub case_masks: &'static [u8],
    /// For each slot, the action.
    pub actions: &'static [u8],
    /// The keywords too long for a slot, shortest first.
    pub long: &'static [Keyword],
}

const KEY: usize = 16;

/// For each length, the bytes that belong to the text, and the length itself in the last byte.
static TRIMS: [[u64; 4]; KEY + 1] = {
    let mut trims = [[0; 4]; KEY + 1];
    let mut length = 0;
    while length <= KEY {
        let kept = if length < KEY { (1u128 << (8 * length)) - 1 } else { 0 };
        trims[length] = [kept as u64, (kept >> 64) as u64, (length as u64) << 56, 0];
        length += 1;
    }
    trims
};

#[inline(always)]
fn words(bytes: &[u8]) -> [u64; 2] {
    let key = u128::from_le_bytes(*bytes.first_chunk().unwrap_or(&[0; KEY]));
    [key as u64, (key >> 64) as u64]
}

impl Keywords {
    /// The action of the keyword that `bytes[start..end]` spells, or else `otherwise`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find(&self, bytes: &[u8], start: usize, end: usize, otherwise: u16) -> u16 {
        let length = end - start;
        if !self.long.is_empty() && length >= KEY {
            return find_long(self.long, &bytes[start..end]).unwrap_or(otherwise);
        }
        let [low, high] = match bytes.get(start..start.wrapping_add(KEY)) {
            Some(window) => words(window),
            None => last_words(bytes, start),
        };
        let trim = &TRIMS[length.min(KEY)];
        let key = [low & trim[0], high & trim[1] | trim[2]];

        let fold = if self.case_masks.is_empty() { u64::MAX } else { u64::from_le_bytes([!0x20; 8]) };
        let [low, high] = [0, 1].map(|word| (key[word] & fold).wrapping_mul(self.multipliers[word]));
        let hash = (low.wrapping_add(high) >> (64 - 2 * self.bits)) as usize;
        let slot = (hash ^ usize::from(number_at(self.displacements, hash >> self.bits))) % (1 << self.bits);

        let wanted = words(&self.keys[slot * KEY..]);
        let counted = if self.case_masks.is_empty() { [u64::MAX; 2] } else { words(&self.case_masks[slot * KEY..]) };
        let difference = (key[0] ^ wanted[0]) & counted[0] | (key[1] ^ wanted[1]) & counted[1];
        core::hint::select_unpredictable(difference == 0, number_at(self.actions, slot), otherwise)
    }
}

/// The fewer than 16 bytes from `start` to the end of the input, padded with zeros.
#[inline]
fn last_words(bytes: &[u8], start: usize) -> [u64; 2] {
    let key = match bytes.last_chunk::<KEY>() {
        Some(&last) => u128::from_le_bytes(last) >> (8 * (start + KEY - bytes.len()) % 128),
        None => bytes[start..].iter().rev().fold(0, |key, &byte| key << 8 | u128::from(byte)),
    };
    [key as u64, (key >> 64) as u64]
}

fn find_long(long: &[Keyword], text: &[u8]) -> Option<u16> {
    let first = long.partition_point(|keyword| keyword.text.len() < text.len());
    let mut candidates = long[first..].iter().take_while(|keyword| keyword.text.len() == text.len());
    let spells =
        |keyword: &&Keyword| keyword.text == text || keyword.ignore_case && keyword.text.eq_ignore_ascii_case(text);
    candidates.find(spells).map(|keyword| keyword.action)
}

/// Unicode folds these two characters, and no others, onto ASCII letters.
const FOLDS: [(u8, &[u8]); 2] = [(b's', "\u{17F}".as_bytes()), (b'k', "\u{212A}".as_bytes())];

/// Lets the spellings of `keywords` with `ſ` or the Kelvin sign compete with `best`, the DFA's match,
/// whose rule has `rank`. `None` means that more input could change the winner.
pub(super) fn with_rare_spellings(
    keywords: &[Keyword],
    input: Input<'_>,
    utf8: bool,
    mode: u8,
    mut best: Found,
    mut rank: u16,
) -> Option<Found> {
    let text = &input.bytes[best.start..];
    // They are sorted by length, and a rare character must be the first that is not ASCII.
    let longest = keywords.last().map_or(0, |keyword| keyword.text.len());
    if !matches!(text.iter().take(longest).find(|byte| !byte.is_ascii()), Some(0xC5 | 0xE2)) {
        return Some(best);
    }
    for keyword in keywords.iter().filter(|keyword| keyword.modes >> mode & 1 == 1) {
        let (length, whole) = common_prefix(keyword.text, text);
        let mut end = best.start + length;
        if whole && (best.action == Found::NO_MATCH || (end, keyword.rank) > (best.end, rank)) {
            (best, rank) = (Found::new(best.start, end, keyword.action), keyword.rank);
        } else if !whole && input.partial && length == text.len() {
            return None;
        } else if best.action == Found::NO_MATCH {
            while utf8 && input.bytes.get(end).is_some_and(|&byte| is_continuation(byte)) {
                end -= 1;
            }
            best.end = best.end.max(end);
        }
    }
    Some(best)
}

/// How many bytes of `text` agree with some spelling of `keyword`, and whether that is all of it.
fn common_prefix(keyword: &[u8], text: &[u8]) -> (usize, bool) {
    let mut length = 0;
    for letter in keyword {
        if text.get(length).is_some_and(|byte| byte.eq_ignore_ascii_case(letter)) {
            length += 1;
            continue;
        }
        let Some((_, rare)) = FOLDS.iter().find(|(plain, _)| plain.eq_ignore_ascii_case(letter)) else {
            return (length, false);
        };
        let agreed = rare.iter().zip(&text[length..]).take_while(|(a, b)| a == b).count();
        length += agreed;
        if agreed < rare.len() {
            return (length, false);
        }
    }
    (length, true)
}
