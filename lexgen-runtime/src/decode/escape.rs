//! Reads one backslash escape.

use super::Error;
use crate::error::LiteralFlaw;
use crate::source::first_char;

const HIGH_SURROGATES: core::ops::Range<u32> = 0xD800..0xDC00;
const LOW_SURROGATES: core::ops::Range<u32> = 0xDC00..0xE000;
const MOST_DIGITS_IN_BRACES: usize = 6;

/// The character for the escape at `start`, and where the escape ends. `text` ends before the closing `quote`.
#[inline]
pub(super) fn read(text: &[u8], start: usize, quote: char) -> Result<(char, usize), Error> {
    let character = match text.get(start + 1) {
        Some(b'n') => '\n',
        Some(b'r') => '\r',
        Some(b't') => '\t',
        Some(b'0') if text.get(start + 2).is_some_and(u8::is_ascii_digit) => {
            return Err(Error::new(LiteralFlaw::OctalEscape, text, start..start + 3));
        }
        Some(b'0') => '\0',
        Some(b'b') => '\u{8}',
        Some(b'f') => '\u{C}',
        Some(&own @ (b'\\' | b'\'' | b'"' | b'/')) => own.into(),
        _ => return read_rare(text, start, quote),
    };
    Ok((character, start + 2))
}

fn read_rare(text: &[u8], start: usize, quote: char) -> Result<(char, usize), Error> {
    let fail = |flaw, end| Error::new(flaw, text, start..end);
    let (code, end) = match text[start + 1..] {
        [b'x', ..] => exactly(2, text, start + 2)
            .map_err(|Malformed { end }| fail(LiteralFlaw::HexEscape, end))?,
        [b'u', b'{', ..] => in_braces(text, start + 3)
            .map_err(|Malformed { end }| fail(LiteralFlaw::UnicodeEscape, end))?,
        [b'u', ..] => {
            let first = exactly(4, text, start + 2);
            let (code, end) =
                first.map_err(|Malformed { end }| fail(LiteralFlaw::UnicodeEscape, end))?;
            surrogate_pair(code, text, end).unwrap_or((code, end))
        }
        _ => {
            let escaped = first_char(&text[start + 1..]);
            let end = start + 1 + escaped.map_or(0, char::len_utf8);
            if escaped != Some(quote) {
                return Err(fail(LiteralFlaw::UnknownEscape, end));
            }
            (quote.into(), end)
        }
    };
    match char::from_u32(code) {
        Some(character) => Ok((character, end)),
        None if code > char::MAX.into() => Err(fail(LiteralFlaw::NoSuchCharacter, end)),
        None => Err(fail(LiteralFlaw::LoneSurrogate, end)),
    }
}

/// The digits of an escape are too few or too many, or their brace is missing.
struct Malformed {
    /// The end of the part that was read.
    end: usize,
}

/// The value of up to `most` hexadecimal digits from `start`, and where they end.
fn hexadecimal(most: usize, text: &[u8], start: usize) -> (u32, usize) {
    let mut code = 0u32;
    let mut end = start;
    for &byte in text[start..].iter().take(most) {
        let Some(digit) = char::from(byte).to_digit(16) else {
            break;
        };
        code = code << 4 | digit;
        end += 1;
    }
    (code, end)
}

fn exactly(count: usize, text: &[u8], start: usize) -> Result<(u32, usize), Malformed> {
    let (code, end) = hexadecimal(count, text, start);
    if end - start < count {
        return Err(Malformed { end });
    }
    Ok((code, end))
}

/// `start` is after the opening brace.
fn in_braces(text: &[u8], start: usize) -> Result<(u32, usize), Malformed> {
    let (code, end) = hexadecimal(usize::MAX, text, start);
    if text.get(end) != Some(&b'}') {
        return Err(Malformed { end });
    }
    if !(1..=MOST_DIGITS_IN_BRACES).contains(&(end - start)) {
        return Err(Malformed { end: end + 1 });
    }
    Ok((code, end + 1))
}

/// The code point and its end, if `high` and an escape at `start` are a surrogate pair.
fn surrogate_pair(high: u32, text: &[u8], start: usize) -> Option<(u32, usize)> {
    if !HIGH_SURROGATES.contains(&high) || !text[start..].starts_with(br"\u") {
        return None;
    }
    let (low, end) = exactly(4, text, start + 2).ok()?;
    if !LOW_SURROGATES.contains(&low) {
        return None;
    }
    let offset = (high - HIGH_SURROGATES.start) << 10 | (low - LOW_SURROGATES.start);
    Some((0x10000 + offset, end))
}
