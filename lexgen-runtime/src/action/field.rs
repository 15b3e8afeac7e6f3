//! Fills the fields that have no callback.

use core::convert::Infallible;
use core::str::FromStr;

use crate::decode::overflowed;
use crate::error::{Flaw, Label, LiteralFlaw};
use crate::lexer::Outcome;
use crate::traits::Slice;
use crate::{Error, ErrorKind, Lex, Lexer, Span};

/// A field or a token, or what becomes of a match that cannot make it.
pub type Filling<'s, T, F> = Result<F, Outcome<T, <T as Lex<'s>>::Error>>;

/// A type that can be made from a matched slice `S`. The compiler infers `How`, and the `Cause` with which its parse fails.
#[diagnostic::on_unimplemented(
    message = "a field of type `{Self}` cannot be made from the matched `{S}`",
    note = "make the field `{S}` or a type that implements `FromStr`, or give the rule a callback"
)]
pub trait Field<S, How, Cause>: Sized {
    /// Bytes that are not text fail with no cause.
    fn from_slice(slice: S) -> Result<Self, Option<Cause>>;
}

/// The field is the text.
#[derive(Debug)]
pub struct Borrowed;

/// The field is made by `FromStr`.
#[derive(Debug)]
pub struct Parsed;

#[diagnostic::do_not_recommend]
impl<'a, 's: 'a, S: ?Sized> Field<&'s S, Borrowed, Infallible> for &'a S {
    #[inline(always)]
    fn from_slice(slice: &'s S) -> Result<Self, Option<Infallible>> {
        Ok(slice)
    }
}

#[cfg(feature = "alloc")]
#[diagnostic::do_not_recommend]
impl<'a, 's: 'a, S: ?Sized + alloc::borrow::ToOwned> Field<&'s S, Borrowed, Infallible>
    for alloc::borrow::Cow<'a, S>
{
    #[inline(always)]
    fn from_slice(slice: &'s S) -> Result<Self, Option<Infallible>> {
        Ok(Self::Borrowed(slice))
    }
}

#[diagnostic::do_not_recommend]
impl<F: FromStr> Field<&str, Parsed, F::Err> for F {
    #[inline]
    fn from_slice(slice: &str) -> Result<Self, Option<F::Err>> {
        slice.parse().map_err(Some)
    }
}

#[diagnostic::do_not_recommend]
impl<F: FromStr> Field<&[u8], Parsed, F::Err> for F {
    #[inline]
    fn from_slice(slice: &[u8]) -> Result<Self, Option<F::Err>> {
        let text = str::from_utf8(slice).map_err(|_| None)?;
        text.parse().map_err(Some)
    }
}

/// The field that `text` makes. `wanted` names its type, for the error.
///
/// Only generated code knows the types, so it gives the two functions that depend on them: see [`Filled`] and
/// [`Cause`](super::cause::Cause).
#[inline(always)]
pub fn fill<'s, T: Lex<'s>, F: Field<S, How, X>, S: AsRef<[u8]> + Copy, How, X>(
    text: S,
    wanted: &'static Label,
    is_infinite: impl FnOnce(&F) -> bool,
    keep: impl FnOnce(X) -> Result<T::Error, X>,
) -> Filling<'s, T, F> {
    let error = match F::from_slice(text) {
        Ok(field) if is_infinite(&field) && overflowed(text.as_ref()) => {
            Error::flawed(Flaw::Literal(LiteralFlaw::OutOfRange))
        }
        Ok(field) => return Ok(field),
        Err(cause) => match cause.map(keep) {
            Some(Ok(own)) => return Err(Outcome::Fail(own)),
            _ => Error::new(ErrorKind::Parse),
        },
    };
    Err(Outcome::Fault(error.labelled(Some(wanted))))
}

/// A field's value. Method lookup takes the inherent method for a float, and otherwise that of [`IsNoFloat`].
#[derive(Debug)]
pub struct Filled<'a, F>(pub &'a F);

macro_rules! floats {
    ($($float:ty)*) => {$(
        impl Filled<'_, $float> {
            /// Whether the float is infinite.
            #[inline(always)]
            pub fn __is_infinite(self) -> bool {
                self.0.is_infinite()
            }
        }
    )*};
}

floats!(f32 f64);

/// See [`Filled`].
pub trait IsNoFloat: Sized {
    /// It is not.
    #[inline(always)]
    fn __is_infinite(self) -> bool {
        false
    }
}

impl<F> IsNoFloat for Filled<'_, F> {}

/// Names the type inside the `Option` of a field whose group may take no part in the match.
pub trait Optional {
    /// That type.
    type Inner;
}

impl<F> Optional for Option<F> {
    type Inner = F;
}

/// What a match becomes.
#[inline(always)]
pub fn outcome<T, E>(token: Result<T, Outcome<T, E>>) -> Outcome<T, E> {
    token.map_or_else(|failure| failure, Outcome::Emit)
}

/// For a variant that has been reported.
pub fn unfilled<'s, T: Lex<'s>>() -> Filling<'s, T, T> {
    Err(Outcome::Skip)
}

/// Gives `make` the spans of the groups. It is a closure so that it can use `?`.
#[inline(always)]
pub fn from_groups<'s, T: Lex<'s>, Spans>(
    spans: Spans,
    make: impl FnOnce(Spans) -> Filling<'s, T, T>,
) -> Filling<'s, T, T> {
    make(spans)
}

/// The text of a group that takes part in the match.
#[inline(always)]
pub fn group<'s, T: Lex<'s>>(
    lexer: &Lexer<'s, T>,
    span: Option<Span>,
) -> Filling<'s, T, Slice<'s, T>> {
    let span = span.ok_or_else(|| Outcome::Fault(Error::new(ErrorKind::Parse)))?;
    Ok(lexer.part(span))
}
