//! A set of a page's offsets.

use alloc::boxed::Box;

/// A bit for each offset. An empty set takes no memory.
#[derive(Clone, Default)]
pub(super) struct Bits(Box<[u64]>);

impl Bits {
    /// The offsets of the bytes that are `wanted`.
    pub(super) fn of(bytes: &[u8], wanted: impl Fn(u8) -> bool) -> Self {
        let mut words = alloc::vec![0; bytes.len().div_ceil(64)];
        for (word, bytes) in words.iter_mut().zip(bytes.chunks(64)) {
            for (bit, &byte) in bytes.iter().enumerate() {
                *word |= u64::from(wanted(byte)) << bit;
            }
        }
        while words.last() == Some(&0) {
            words.pop();
        }
        Self(words.into())
    }

    pub(super) fn contains(&self, offset: usize) -> bool {
        let word = self.0.get(offset / 64).copied().unwrap_or(0);
        word >> (offset % 64) & 1 == 1
    }

    pub(super) fn count_before(&self, offset: usize) -> usize {
        let mut count = 0;
        for word in self.0.iter().take(offset / 64) {
            count += word.count_ones();
        }
        if let Some(word) = self.0.get(offset / 64) {
            let below = (1 << (offset % 64)) - 1;
            count += (word & below).count_ones();
        }
        count as usize
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The other tests make pages shorter than one word.
    #[test]
    fn it_equals_a_count_over_several_words() {
        let bytes = b"a.aa...a.".repeat(30).into_iter().chain([b'.'; 150]);
        let bytes = alloc::vec::Vec::from_iter(bytes);
        let bits = Bits::of(&bytes, |byte| byte == b'a');
        let mut count = 0;
        for (offset, &byte) in bytes.iter().enumerate() {
            assert_eq!(bits.count_before(offset), count);
            assert_eq!(bits.contains(offset), byte == b'a');
            count += usize::from(byte == b'a');
        }
    }
}
