//! JSON, by hand.

use lexgen_examples::json::Token::{self, *};
use lexgen_peers::{ERROR, Sink};

use super::{skip, table};

const SPACE: [bool; 256] = table(&[(b'\t', b'\n'), (b'\r', b'\r'), (b' ', b' ')]);
const DIGIT: [bool; 256] = table(&[(b'0', b'9')]);
const PLAIN: [bool; 256] = table(&[(0x20, 0x21), (0x23, 0x5B), (0x5D, 0xFF)]);

pub fn lex(text: &str, mut sink: Sink<'_>) -> usize {
    let bytes = text.as_bytes();
    let mut pos = 0;
    loop {
        let start = skip_space(bytes, pos);
        let Some(&first) = bytes.get(start) else {
            return sink.len;
        };
        pos = start + 1;
        let kind = match first {
            b'"' => string(bytes, &mut pos),
            b'0'..=b'9' => number(bytes, &mut pos),
            b'-' if bytes.get(pos).is_some_and(u8::is_ascii_digit) => {
                pos += 1;
                number(bytes, &mut pos)
            }
            b'{' => LBrace as u16,
            b'}' => RBrace as u16,
            b'[' => LBracket as u16,
            b']' => RBracket as u16,
            b':' => Colon as u16,
            b',' => Comma as u16,
            b't' => word(bytes, &mut pos, b"rue", True),
            b'f' => word(bytes, &mut pos, b"alse", False),
            b'n' => word(bytes, &mut pos, b"ull", Null),
            _ => {
                pos = start + (first.leading_ones() as usize).max(1);
                ERROR
            }
        };
        sink.push(kind, start..pos);
    }
}

#[inline(always)]
pub fn skip_space(bytes: &[u8], pos: usize) -> usize {
    skip(bytes, pos, &SPACE)
}

#[inline(always)]
fn word(bytes: &[u8], pos: &mut usize, rest: &[u8], token: Token) -> u16 {
    if bytes[*pos..].starts_with(rest) {
        *pos += rest.len();
        return token as u16;
    }
    *pos += rest
        .iter()
        .zip(&bytes[*pos..])
        .take_while(|(a, b)| a == b)
        .count();
    ERROR
}

/// `pos` is after the first digit.
#[inline(always)]
pub fn number(bytes: &[u8], pos: &mut usize) -> u16 {
    if bytes[*pos - 1] != b'0' {
        *pos = skip(bytes, *pos, &DIGIT);
    }
    if let [b'.', b'0'..=b'9', ..] = bytes[*pos..] {
        *pos = skip(bytes, *pos + 2, &DIGIT);
    }
    if let [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] =
        bytes[*pos..]
    {
        *pos = skip(bytes, *pos + 2, &DIGIT);
    }
    Number as u16
}

/// The first quote, backslash or control character from `pos`, eight bytes at a time.
#[inline(always)]
pub fn next_special(bytes: &[u8], mut pos: usize) -> usize {
    const ONES: u64 = u64::MAX / 255;
    let below = |word: u64, bound: u64| word.wrapping_sub(ONES * bound) & !word & (ONES << 7);
    while let Some(&chunk) = bytes[pos..].first_chunk() {
        let word = u64::from_le_bytes(chunk);
        let found =
            below(word, 0x20) | below(word ^ (ONES * 0x22), 1) | below(word ^ (ONES * 0x5C), 1);
        if found != 0 {
            return pos + found.trailing_zeros() as usize / 8;
        }
        pos += 8;
    }
    skip(bytes, pos, &PLAIN)
}

#[inline(always)]
fn string(bytes: &[u8], pos: &mut usize) -> u16 {
    loop {
        *pos = next_special(bytes, *pos);
        match &bytes[*pos..] {
            [b'"', ..] => {
                *pos += 1;
                return String as u16;
            }
            [
                b'\\',
                b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't',
                ..,
            ] => *pos += 2,
            [b'\\', b'u', rest @ ..] => {
                let digits = rest
                    .iter()
                    .take(4)
                    .take_while(|byte| byte.is_ascii_hexdigit())
                    .count();
                *pos += 2 + digits;
                if digits < 4 {
                    return ERROR;
                }
            }
            rest => {
                *pos += usize::from(rest.starts_with(b"\\"));
                return ERROR;
            }
        }
    }
}
