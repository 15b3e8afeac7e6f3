//! Fills the fields that have no callback.

use core::str::FromStr;

use crate::error::Label;
use crate::traits::Slice;
use crate::{Error, ErrorKind, Lex, Lexer, Span};

/// A type that can be made from a matched slice `S`. The compiler infers `How`.
#[diagnostic::on_unimplemented(
    message = "a field of type `{Self}` cannot be made from the matched `{S}`",
    note = "make the field `{S}` or a type that implements `FromStr`, or give the rule a callback"
)]
pub trait Field<S, How>: Sized {
    fn from_slice(slice: S) -> Option<Self>;
}

pub struct Borrowed;
pub struct Parsed;

#[diagnostic::do_not_recommend]
impl<'a, 's: 'a, S: ?Sized> Field<&'s S, Borrowed> for &'a S {
    #[inline(always)]
    fn from_slice(slice: &'s S) -> Option<Self> {
        Some(slice)
    }
}

#[cfg(feature = "alloc")]
#[diagnostic::do_not_recommend]
impl<'a, 's: 'a, S: ?Sized + alloc::borrow::ToOwned> Field<&'s S, Borrowed>
    for alloc::borrow::Cow<'a, S>
{
    #[inline(always)]
    fn from_slice(slice: &'s S) -> Option<Self> {
        Some(Self::Borrowed(slice))
    }
}

#[diagnostic::do_not_recommend]
impl<F: FromStr> Field<&str, Parsed> for F {
    #[inline]
    fn from_slice(slice: &str) -> Option<Self> {
        slice.parse().ok()
    }
}

#[diagnostic::do_not_recommend]
impl<F: FromStr> Field<&[u8], Parsed> for F {
    #[inline]
    fn from_slice(slice: &[u8]) -> Option<Self> {
        core::str::from_utf8(slice).ok()?.parse().ok()
    }
}

#[inline]
fn failed_parse(wanted: &'static Label) -> Error {
    Error::new(ErrorKind::Parse).labelled(Some(wanted))
}

/// The field made from the whole match. `wanted` names its type, for the error.
#[inline(always)]
pub fn whole<'s, T: Lex<'s>, F: Field<Slice<'s, T>, How>, How>(
    lexer: &Lexer<'s, T>,
    wanted: &'static Label,
) -> Result<F, Error> {
    F::from_slice(lexer.slice()).ok_or_else(|| failed_parse(wanted))
}

/// Gives `make` the spans of the groups. It is a closure so that it can use `?`.
#[inline(always)]
pub fn from_groups<T, const GROUPS: usize>(
    spans: [Option<Span>; GROUPS],
    make: impl FnOnce([Option<Span>; GROUPS]) -> Result<T, Error>,
) -> Result<T, Error> {
    make(spans)
}

/// The field made from a group that always takes part in the match.
#[inline]
pub fn group<'s, T: Lex<'s>, F: Field<Slice<'s, T>, How>, How>(
    lexer: &Lexer<'s, T>,
    span: Option<Span>,
    wanted: &'static Label,
) -> Result<F, Error> {
    span.and_then(|span| F::from_slice(lexer.part(span)))
        .ok_or_else(|| failed_parse(wanted))
}

/// The field made from a group that may take no part in the match.
#[inline]
pub fn optional_group<'s, T: Lex<'s>, F: Field<Slice<'s, T>, How>, How>(
    lexer: &Lexer<'s, T>,
    span: Option<Span>,
    wanted: &'static Label,
) -> Result<Option<F>, Error> {
    span.map(|span| group(lexer, Some(span), wanted))
        .transpose()
}
