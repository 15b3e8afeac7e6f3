//! Lexers written by hand for speed, in safe Rust: a jump on the first byte, lookup tables, memchr for
//! comments, and a word at a time for strings. They give the examples' tokens and errors exactly.

pub mod c;
pub mod json;

/// A table of the bytes in `ranges`.
pub const fn table(ranges: &[(u8, u8)]) -> [bool; 256] {
    let mut table = [false; 256];
    let mut index = 0;
    while index < ranges.len() {
        let mut byte = ranges[index].0 as usize;
        while byte <= ranges[index].1 as usize {
            table[byte] = true;
            byte += 1;
        }
        index += 1;
    }
    table
}

#[inline(always)]
pub fn skip(bytes: &[u8], mut pos: usize, table: &[bool; 256]) -> usize {
    while pos < bytes.len() && table[usize::from(bytes[pos])] {
        pos += 1;
    }
    pos
}
