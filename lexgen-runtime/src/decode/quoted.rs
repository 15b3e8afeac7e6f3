//! Strings and characters.

#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, string::String};

use super::{Error, as_text, escape};
use crate::Source;
use crate::error::LiteralFlaw;
#[cfg(feature = "alloc")]
use crate::vector::{contains_byte, find_either};

/// A text whose first and last characters are quotes.
struct Quoted<'s> {
    /// The text without its closing quote, so that offsets are those of the whole.
    text: &'s str,
    /// Where the inside starts.
    start: usize,
    closing: char,
}

impl<'s> Quoted<'s> {
    /// Anything but a letter or a digit may be a quote. So a prefix such as `r` is not dropped in place of one.
    #[inline]
    fn new(source: &'s (impl Source + ?Sized)) -> Result<Self, Error> {
        let whole = as_text(source)?;
        let mut characters = whole.chars();
        match (characters.next(), characters.next_back()) {
            (Some(opening), Some(closing))
                if !opening.is_alphanumeric() && !closing.is_alphanumeric() =>
            {
                Ok(Self {
                    text: &whole[..whole.len() - closing.len_utf8()],
                    start: opening.len_utf8(),
                    closing,
                })
            }
            _ => Err(Error::whole(LiteralFlaw::NoQuotes, whole.as_bytes())),
        }
    }

    #[inline]
    fn inside(&self) -> &'s str {
        &self.text[self.start..]
    }

    #[cfg(feature = "alloc")]
    fn unescape(&self) -> Result<String, Error> {
        let bytes = self.text.as_bytes();
        let mut value = String::with_capacity(self.inside().len());
        let mut start = self.start;
        loop {
            let backslash = find_either(bytes, start, b'\\', b'\\');
            value.push_str(&self.text[start..backslash]);
            if backslash == bytes.len() {
                return Ok(value);
            }
            let (character, end) = escape::read(bytes, backslash, self.closing)?;
            value.push(character);
            start = end;
        }
    }
}

/// The text between the quotes, with its escapes decoded. If it has none, it is borrowed.
///
/// *Needs the feature `alloc`.*
///
/// The escapes are `\n \r \t \0 \\ \' \" \/ \b \f`, the closing quote, `\xHH` for the code point `HH`, `\u{…}`, and
/// `\uHHHH` with surrogate pairs. The quotes are the first and last characters, so cut off any prefix first.
///
/// As a rule's `value`, it also fills a `String` or a `Box<str>`.
///
/// ```
/// # use lexgen::decode;
/// assert_eq!(decode::string(r#""caf\u00e9\n""#).unwrap(), "café\n");
/// assert_eq!(decode::string(r"'a\qb'").unwrap_err().span(), 2..4);
/// ```
///
/// # Errors
///
/// At the first escape that is none of those, at a `\0` before a digit, which [`c_string`](super::c_string) reads as
/// octal, or if the text is not in quotes.
#[cfg(feature = "alloc")]
#[inline(always)]
pub fn string(text: &(impl Source + ?Sized)) -> Result<Cow<'_, str>, Error> {
    let text = as_text(text)?;
    if let [b'"', .., b'"'] | [b'\'', .., b'\''] = text.as_bytes()
        && !contains_byte(text.as_bytes(), b'\\')
    {
        return Ok(Cow::Borrowed(&text[1..text.len() - 1]));
    }
    any_string(text)
}

#[cfg(feature = "alloc")]
#[inline(never)]
fn any_string(text: &str) -> Result<Cow<'_, str>, Error> {
    let quoted = Quoted::new(text)?;
    if contains_byte(quoted.inside().as_bytes(), b'\\') {
        return quoted.unescape().map(Cow::Owned);
    }
    Ok(Cow::Borrowed(quoted.inside()))
}

/// The one character between the quotes. It may be an escape, as in a string.
///
/// ```
/// # use lexgen::decode;
/// assert_eq!(decode::character(r"'\u{1F980}'"), Ok('🦀'));
/// assert!(decode::character("'ab'").is_err());
/// ```
///
/// # Errors
///
/// At a bad escape, or if the quotes are missing or hold more or less than one character.
pub fn character(text: &(impl Source + ?Sized)) -> Result<char, Error> {
    let quoted = Quoted::new(text)?;
    let bytes = quoted.text.as_bytes();
    let first = match quoted.inside().chars().next() {
        Some('\\') => Some(escape::read(bytes, quoted.start, quoted.closing)?),
        plain => plain.map(|character| (character, quoted.start + character.len_utf8())),
    };
    match first {
        Some((character, end)) if end == bytes.len() => Ok(character),
        _ => Err(Error::whole(LiteralFlaw::NotOneCharacter, text.__bytes())),
    }
}

/// The text between the quotes, in which the closing quote is written twice, as in SQL, Pascal and CSV. If it has no
/// such pair, it is borrowed.
///
/// *Needs the feature `alloc`.*
///
/// ```
/// # use lexgen::decode;
/// assert_eq!(decode::doubled_quotes(r"'it''s \n'").unwrap(), r"it's \n");
/// ```
///
/// # Errors
///
/// At a closing quote inside that is not doubled, or if the text is not in quotes.
#[cfg(feature = "alloc")]
#[inline]
pub fn doubled_quotes(text: &(impl Source + ?Sized)) -> Result<Cow<'_, str>, Error> {
    let quoted = Quoted::new(text)?;
    let first_byte_of_quote = text.__bytes()[quoted.text.len()];
    if !contains_byte(quoted.inside().as_bytes(), first_byte_of_quote) {
        return Ok(Cow::Borrowed(quoted.inside()));
    }
    let mut value = String::new();
    let mut rest = quoted.inside();
    while let Some((before, after)) = rest.split_once(quoted.closing) {
        let Some(after_pair) = after.strip_prefix(quoted.closing) else {
            let start = quoted.text.len() - rest.len() + before.len();
            let flaw = LiteralFlaw::LoneQuote;
            return Err(Error::at_character(flaw, text.__bytes(), start));
        };
        value.push_str(before);
        value.push(quoted.closing);
        rest = after_pair;
    }
    if value.is_empty() {
        return Ok(Cow::Borrowed(rest));
    }
    Ok(Cow::Owned(value + rest))
}
