//! The class of a character, by a trie of three levels whose equal nodes are shared.

use super::Class;

/// The 16-bit number at `index` in a byte string. Byte strings cost rustc far less than arrays.
#[inline(always)]
pub(crate) fn number_at(numbers: &[u8], index: usize) -> u16 {
    // Unoptimised, the slice's methods are calls that check much, and an index is not.
    if cfg!(debug_assertions) {
        return numbers[2 * index] as u16 | (numbers[2 * index + 1] as u16) << 8;
    }
    u16::from_le_bytes(numbers.as_chunks().0[index])
}

#[inline(always)]
pub(crate) fn class_at(classes: &[u8], index: usize) -> Class {
    Class(number_at(classes, index))
}

/// Maps characters or bytes to classes.
#[derive(Debug)]
pub struct CharClasses {
    /// The classes of all bytes, or of ASCII and, unless `top` is empty, of the characters of two bytes.
    pub direct: &'static [u8],
    /// For each 1,024 characters, a node of `middle`. Characters past its end have the class `rest`.
    pub top: &'static [u8],
    /// Nodes of 64 entries: for each 16 characters, a node of `leaves`.
    pub middle: &'static [u8],
    /// Nodes of 16 classes.
    pub leaves: &'static [u8],
    /// The class of the last character.
    pub rest: Class,
}

impl CharClasses {
    /// For a table that nothing reads.
    pub const UNUSED: Self = Self {
        direct: &[],
        top: &[],
        middle: &[],
        leaves: &[],
        rest: Class(0),
    };

    /// The class and width of the character or byte at `pos`.
    #[inline]
    pub(crate) fn read(&self, bytes: &[u8], pos: usize, utf8: bool) -> (Class, usize) {
        match bytes[pos] {
            0x80.. if utf8 => self.decode(bytes, pos),
            byte => (class_at(self.direct, byte.into()), 1),
        }
    }

    /// The class and width of the character at `pos`, which is valid UTF-8 and not ASCII.
    #[inline]
    pub fn decode(&self, bytes: &[u8], pos: usize) -> (Class, usize) {
        self.decode_in_loop(bytes, pos)
    }

    /// [`decode`](Self::decode), inlined, for the few states that read whole words of such characters.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn decode_in_loop(&self, bytes: &[u8], pos: usize) -> (Class, usize) {
        let more = |code: u32, index: usize| code << 6 | u32::from(bytes[pos + index] & 0x3F);
        let (code, width) = match u32::from(bytes[pos]) {
            lead @ ..0xE0 if !self.top.is_empty() => {
                return (class_at(self.direct, more(lead & 0x1F, 1) as usize), 2);
            }
            ..0xE0 => return (self.rest, 2),
            lead @ ..0xF0 => (more(more(lead & 0x0F, 1), 2), 3),
            lead => (more(more(more(lead & 0x07, 1), 2), 3), 4),
        };
        (self.of_non_ascii(code), width)
    }

    /// The width of the character that starts with `lead`, which is not ASCII.
    #[inline(always)]
    pub fn width(lead: u8) -> usize {
        lead.leading_ones() as usize
    }

    pub(crate) fn of(&self, character: char) -> Class {
        if character.is_ascii() {
            class_at(self.direct, character as usize)
        } else {
            self.of_non_ascii(character.into())
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn of_non_ascii(&self, code: u32) -> Class {
        let code = code as usize;
        if code >> 10 >= self.top.len() / 2 {
            return self.rest;
        }
        let middle = usize::from(number_at(self.top, code >> 10));
        let leaf = usize::from(number_at(self.middle, middle * 64 + (code >> 4) % 64));
        class_at(self.leaves, leaf * 16 + code % 16)
    }
}
