//! String literals by the rules of C.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use super::Error;
use crate::Source;
use crate::error::LiteralFlaw;
use crate::source::is_continuation;
use crate::vector::{contains_byte, find_either};

/// The bytes between the quotes, with the escapes of C decoded. If it has none, they are borrowed.
///
/// *Needs the feature `alloc`.*
///
/// The escapes are `\a \b \f \n \r \t \v \\ \' \" \?`, up to three octal digits, and `\x` with all the hexadecimal digits
/// that follow. Each of those is one byte. `\uHHHH` and `\UHHHHHHHH` give a character as UTF-8. A backslash before LF or
/// CRLF joins two lines, even inside an escape.
///
/// As a rule's `value`, it also fills a `Vec<u8>` or a `Box<[u8]>`.
///
/// ```
/// # use lexgen::decode;
/// assert_eq!(*decode::c_string(r#""\033[1m\xFF\u00e9""#).unwrap(), *b"\x1B[1m\xFF\xC3\xA9");
/// assert_eq!(decode::c_string(r#""a\400""#).unwrap_err().span(), 2..6);
/// ```
///
/// # Errors
///
/// At the first escape that C does not have or that does not fit in a byte, or if the text is not in ASCII quotes.
pub fn c_string(text: &(impl Source + ?Sized)) -> Result<Cow<'_, [u8]>, Error> {
    let bytes = text.__bytes();
    let inside = match bytes {
        [opening, inside @ .., closing]
            if opening.is_ascii_punctuation() && closing.is_ascii_punctuation() =>
        {
            inside
        }
        _ => return Err(Error::whole(LiteralFlaw::NoQuotes, bytes)),
    };
    if !contains_byte(inside, b'\\') {
        return Ok(Cow::Borrowed(inside));
    }
    let reader = LiteralReader {
        text: &bytes[..bytes.len() - 1],
        pos: 1,
    };
    reader.unescape().map(Cow::Owned)
}

struct LiteralReader<'s> {
    /// The literal without its closing quote.
    text: &'s [u8],
    pos: usize,
}

impl LiteralReader<'_> {
    fn unescape(mut self) -> Result<Vec<u8>, Error> {
        let mut value = Vec::with_capacity(self.text.len());
        loop {
            let backslash = find_either(self.text, self.pos, b'\\', b'\\');
            value.extend_from_slice(&self.text[self.pos..backslash]);
            self.pos = self.past_joints(backslash);
            if self.pos == self.text.len() {
                return Ok(value);
            }
            if self.pos == backslash {
                self.pos += 1;
                self.escape(&mut value)
                    .map_err(|flaw| Error::new(flaw, self.text, backslash..self.pos))?;
            }
        }
    }

    /// C joins lines before it reads escapes.
    fn past_joints(&self, mut pos: usize) -> usize {
        loop {
            match self.text[pos..] {
                [b'\\', b'\n', ..] => pos += 2,
                [b'\\', b'\r', b'\n', ..] => pos += 3,
                _ => return pos,
            }
        }
    }

    /// Takes the next byte, if `read` makes something of it.
    fn take<R>(&mut self, read: impl FnOnce(u8) -> Option<R>) -> Option<R> {
        let pos = self.past_joints(self.pos);
        let result = read(*self.text.get(pos)?)?;
        self.pos = pos + 1;
        Some(result)
    }

    /// The value of up to `most` digits, and how many there were. Too large a value stays at the greatest.
    fn number(&mut self, radix: u32, most: usize) -> (u32, usize) {
        let mut number = 0u32;
        let mut count = 0;
        while count < most
            && let Some(digit) = self.take(|byte| char::from(byte).to_digit(radix))
        {
            number = number.saturating_mul(radix).saturating_add(digit);
            count += 1;
        }
        (number, count)
    }

    /// Reads what follows a backslash.
    fn escape(&mut self, value: &mut Vec<u8>) -> Result<(), LiteralFlaw> {
        let code = match self.number(8, 3) {
            (code, 1..) => code,
            _ => match self.take(Some).ok_or(LiteralFlaw::UnknownEscape)? {
                b'a' => 0x07,
                b'b' => 0x08,
                b't' => 0x09,
                b'n' => 0x0A,
                b'v' => 0x0B,
                b'f' => 0x0C,
                b'r' => 0x0D,
                own @ (b'\\' | b'\'' | b'"' | b'?') => own.into(),
                b'x' => match self.number(16, usize::MAX) {
                    (_, 0) => return Err(LiteralFlaw::NoHexDigit),
                    (code, _) => code,
                },
                b'u' => return self.universal_name(4, value),
                b'U' => return self.universal_name(8, value),
                _ => {
                    let rest = self.text[self.pos..].iter();
                    self.pos += rest.take_while(|&&byte| is_continuation(byte)).count();
                    return Err(LiteralFlaw::UnknownEscape);
                }
            },
        };
        value.push(u8::try_from(code).map_err(|_| LiteralFlaw::NoByte)?);
        Ok(())
    }

    fn universal_name(&mut self, digits: usize, value: &mut Vec<u8>) -> Result<(), LiteralFlaw> {
        let (code, count) = self.number(16, digits);
        let character = match char::from_u32(code) {
            _ if count < digits => return Err(LiteralFlaw::UniversalName),
            Some(character @ ('$' | '@' | '`' | '\u{A0}'..)) => character,
            Some(_) => return Err(LiteralFlaw::BasicCharacter),
            None if code > char::MAX.into() => return Err(LiteralFlaw::NoSuchCharacter),
            None => return Err(LiteralFlaw::LoneSurrogate),
        };
        value.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
        Ok(())
    }
}
