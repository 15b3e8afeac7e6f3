//! Integers and floats.

use core::str::FromStr;

use super::{Error, as_text};
use crate::Source;
use crate::error::LiteralFlaw;

/// A `u64` holds any decimal number of this many digits.
const DIGITS_THAT_FIT: usize = 19;
/// A float with `_` is copied without them to a buffer of this length.
const LONGEST_FLOAT: usize = 1024;

mod sealed {
    pub trait Integer: TryFrom<u64> {
        const IS_SIGNED: bool;

        fn new(is_negative: bool, magnitude: u128) -> Option<Self>;
    }

    pub trait Float: core::str::FromStr {
        fn nearest(integer: u64) -> Self;

        fn is_infinite(&self) -> bool;
    }
}

/// The primitive integers, which [`integer`] can give.
#[diagnostic::on_unimplemented(
    message = "`decode::integer` cannot give a `{Self}`",
    note = "make the field a primitive integer, or convert in a closure: `|text| decode::integer(text).map(…)`"
)]
pub trait Integer: sealed::Integer {}

/// `f32` and `f64`, which [`float`] can give.
#[diagnostic::on_unimplemented(
    message = "`decode::float` cannot give a `{Self}`",
    note = "make the field `f32` or `f64`, or convert in a closure: `|text| decode::float(text).map(…)`"
)]
pub trait Float: sealed::Float {}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Integer for $integer {}

        impl sealed::Integer for $integer {
            const IS_SIGNED: bool = Self::MIN != 0;

            #[inline]
            fn new(is_negative: bool, magnitude: u128) -> Option<Self> {
                if is_negative {
                    0i128.checked_sub_unsigned(magnitude)?.try_into().ok()
                } else {
                    magnitude.try_into().ok()
                }
            }
        }
    )*};
}

integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

macro_rules! floats {
    ($($float:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Float for $float {}

        impl sealed::Float for $float {
            #[inline]
            fn nearest(integer: u64) -> Self {
                integer as Self
            }

            #[inline]
            fn is_infinite(&self) -> bool {
                Self::is_infinite(*self)
            }
        }
    )*};
}

floats!(f32 f64);

/// An integer, with any sign, and any prefix of `0x`, `0o` and `0b` in either case. Each `_` after those is passed over.
///
/// A leading `0` alone does not mean octal.
///
/// ```
/// # use lexgen::decode;
/// assert_eq!(decode::integer("1_000"), Ok(1000u32));
/// assert_eq!(decode::integer("-0x80"), Ok(i8::MIN));
/// assert_eq!(decode::integer::<u8>("0b102").unwrap_err().span(), 4..5);
/// ```
///
/// # Errors
///
/// At the first character that is no digit, or if there is no digit, or if the number does not fit.
#[inline]
pub fn integer<N: Integer>(text: &(impl Source + ?Sized)) -> Result<N, Error> {
    let bytes = text.__bytes();
    if let Some(number) = short_decimal(bytes).and_then(|number| N::try_from(number).ok()) {
        return Ok(number);
    }
    let is_negative = bytes.starts_with(b"-");
    let magnitude = magnitude(bytes)?;
    if is_negative && !N::IS_SIGNED {
        return Err(Error::whole(LiteralFlaw::OutOfRange, bytes));
    }
    N::new(is_negative, magnitude).ok_or_else(|| Error::whole(LiteralFlaw::OutOfRange, bytes))
}

/// The common case, which cannot overflow.
#[inline]
fn short_decimal(bytes: &[u8]) -> Option<u64> {
    if !(1..=DIGITS_THAT_FIT).contains(&bytes.len()) {
        return None;
    }
    let mut number = 0;
    for byte in bytes {
        let digit = byte.wrapping_sub(b'0');
        if digit > 9 {
            return None;
        }
        number = 10 * number + u64::from(digit);
    }
    Some(number)
}

fn magnitude(bytes: &[u8]) -> Result<u128, Error> {
    let sign_len = usize::from(matches!(bytes, [b'+' | b'-', ..]));
    let (radix, prefix_len) = match bytes[sign_len..] {
        [b'0', b'x' | b'X', ..] => (16, 2),
        [b'0', b'o' | b'O', ..] => (8, 2),
        [b'0', b'b' | b'B', ..] => (2, 2),
        _ => (10, 0),
    };
    let mut number = Some(0u128);
    let mut has_digit = false;
    for (index, &byte) in bytes.iter().enumerate().skip(sign_len + prefix_len) {
        if byte == b'_' {
            continue;
        }
        let Some(digit) = char::from(byte).to_digit(radix) else {
            return Err(Error::at_character(LiteralFlaw::Digit, bytes, index));
        };
        number = number.and_then(|number| number.checked_mul(radix.into()));
        number = number.and_then(|number| number.checked_add(digit.into()));
        has_digit = true;
    }
    if !has_digit {
        return Err(Error::whole(LiteralFlaw::NoDigits, bytes));
    }
    number.ok_or_else(|| Error::whole(LiteralFlaw::OutOfRange, bytes))
}

/// A float as the standard library reads it, except that each `_` is passed over.
///
/// ```
/// # use lexgen::decode;
/// assert_eq!(decode::float("1_000.5e-1"), Ok(100.05));
/// assert!(decode::float::<f32>("1e39").is_err());
/// ```
///
/// # Errors
///
/// If the text is no number, or its digits would round to infinity. Also if it has a `_` and more than 1,024 other
/// characters.
#[inline]
pub fn float<N: Float>(text: &(impl Source + ?Sized)) -> Result<N, Error> {
    if let Some(integer) = short_decimal(text.__bytes()) {
        return Ok(N::nearest(integer));
    }
    let text = as_text(text)?;
    let number: N = match text.parse() {
        Ok(number) => number,
        Err(_) => without_underscores(text.as_bytes())?,
    };
    if number.is_infinite() && overflowed(text.as_bytes()) {
        return Err(Error::whole(LiteralFlaw::OutOfRange, text.as_bytes()));
    }
    Ok(number)
}

/// Whether a text that gave an infinite float is a number, and not a word such as `inf`.
#[cold]
pub(crate) fn overflowed(text: &[u8]) -> bool {
    text.iter().any(u8::is_ascii_digit)
}

#[inline(never)]
fn without_underscores<N: FromStr>(bytes: &[u8]) -> Result<N, Error> {
    let mut buffer = [0; LONGEST_FLOAT];
    let mut len = 0;
    for &byte in bytes.iter().filter(|&&byte| byte != b'_') {
        let slot = buffer.get_mut(len);
        *slot.ok_or_else(|| Error::whole(LiteralFlaw::TooLong, bytes))? = byte;
        len += 1;
    }
    if let Ok(Ok(number)) = str::from_utf8(&buffer[..len]).map(str::parse) {
        return Ok(number);
    }
    let is_foreign = |byte: &u8| !byte.is_ascii_digit() && !b"_.eE+-".contains(byte);
    Err(match bytes.iter().position(is_foreign) {
        Some(index) => Error::at_character(LiteralFlaw::Digit, bytes, index),
        None => Error::whole(LiteralFlaw::Float, bytes),
    })
}
