//! Sorts the bytes that may follow a token into classes, so that one mask stands for a set of them.

use crate::plan::byte_set::ByteSet;

/// Classes past this many share the last bit. That is safe: it only sends more tokens to the scanner.
const MOST_CLASSES: usize = 15;

/// For each byte, the bit of its class if it has one, and [`Followers::ANY`].
pub struct Followers(pub [u16; 256]);

impl Followers {
    /// The bit that every byte has.
    pub const ANY: u16 = 1;

    /// Puts two bytes in one class if the same sets hold them.
    pub(super) fn new(sets: &[ByteSet]) -> Self {
        let mut distinct: Vec<ByteSet> = Vec::new();
        for set in sets {
            if !distinct.contains(set) {
                distinct.push(*set);
            }
        }
        let mut classes: Vec<Vec<bool>> = Vec::new();
        let mut bits = [Self::ANY; 256];
        for (byte, bits) in (0..=u8::MAX).zip(&mut bits) {
            let membership = Vec::from_iter(distinct.iter().map(|set| set.contains(byte)));
            if !membership.contains(&true) {
                continue;
            }
            let class = classes.iter().position(|class| *class == membership);
            let class = class.unwrap_or(classes.len());
            if class == classes.len() {
                classes.push(membership);
            }
            *bits |= 2 << class.min(MOST_CLASSES - 1);
        }
        Self(bits)
    }

    /// The classes of the members of `set`, which is one of those that they were made from.
    pub fn mask(&self, set: ByteSet) -> u16 {
        let mut mask = 0;
        for byte in set.bytes() {
            mask |= self.0[usize::from(byte)];
        }
        mask & !Self::ANY
    }
}
