//! Fills a field from what a rule's `value` returns.
//!
//! It takes two steps. [`returned`] settles the types, so that method lookup on [`Failure`] can then treat the error
//! by its type: its inherent method, for a [`KnownError`], comes before that of [`OwnError`].

use core::convert::Infallible;

use super::callback::shape::{Alone, Wrapped};
use crate::error::Label;
use crate::lexer::Outcome;
use crate::{Error, ErrorKind, Lex, Lexer, Source, decode};

/// Calls a closure, giving its parameter the type of the text.
#[inline(always)]
pub fn call<Text, R>(text: Text, function: impl FnOnce(Text) -> R) -> R {
    function(text)
}

/// What a `value` must be.
#[diagnostic::on_unimplemented(
    message = "`value` needs a function of the matched text, and this is a `{Self}`",
    note = "to give the field a constant, put `|_|` before it, as in `value = |_| Op::Star`"
)]
pub trait Function<Text, R> {
    /// Calls it.
    fn call(self, text: Text) -> R;
}

#[diagnostic::do_not_recommend]
impl<Text, R, F: FnOnce(Text) -> R> Function<Text, R> for F {
    #[inline(always)]
    fn call(self, text: Text) -> R {
        self(text)
    }
}

/// What a `value` may return for a field of type `F`. The compiler infers `Shape`.
#[diagnostic::on_unimplemented(
    message = "this `value` returns `{Self}`, which cannot fill its variant's field",
    label = "the field is `{F}`",
    note = "return `{F}`, alone or in an `Option` or a `Result`; or change the field's type"
)]
pub trait Value<F, Shape> {
    /// Why there is no field.
    type Error;

    /// The field.
    fn into_field(self) -> Result<F, Self::Error>;
}

/// The shape of a decoded string, for a field that owns its text.
#[cfg(feature = "alloc")]
pub struct Copied;

/// The error of a `value` that returned `None`.
#[derive(Debug)]
pub struct Missing;

#[diagnostic::do_not_recommend]
impl<F> Value<F, Alone> for F {
    type Error = Infallible;

    #[inline(always)]
    fn into_field(self) -> Result<F, Infallible> {
        Ok(self)
    }
}

#[diagnostic::do_not_recommend]
impl<F> Value<F, Wrapped<Alone>> for Option<F> {
    type Error = Missing;

    #[inline(always)]
    fn into_field(self) -> Result<F, Missing> {
        self.ok_or(Missing)
    }
}

#[diagnostic::do_not_recommend]
impl<F, X> Value<F, Wrapped<Alone>> for Result<F, X> {
    type Error = X;

    #[inline(always)]
    fn into_field(self) -> Self {
        self
    }
}

#[cfg(feature = "alloc")]
macro_rules! copied {
    ($($text:ty => $field:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Value<$field, Copied> for Result<alloc::borrow::Cow<'_, $text>, decode::Error> {
            type Error = decode::Error;

            #[inline(always)]
            fn into_field(self) -> Result<$field, decode::Error> {
                self.map(Into::into)
            }
        }
    )*};
}

#[cfg(feature = "alloc")]
copied!(str => alloc::string::String, str => alloc::boxed::Box<str>, [u8] => alloc::vec::Vec<u8>, [u8] => alloc::boxed::Box<[u8]>);

/// The token. The variant comes first, so that a misfit is blamed on the value.
#[inline(always)]
pub fn returned<T, F, Shape, V: Value<F, Shape>>(
    variant: impl FnOnce(F) -> T,
    value: V,
) -> Result<T, V::Error> {
    value.into_field().map(variant)
}

/// The error of a `value`. Each `__outcome` takes the label that names the variant and the field's type.
#[derive(Debug)]
pub struct Failure<X>(pub X);

impl<X: KnownError> Failure<X> {
    /// An error of the lexer's own.
    #[inline(always)]
    pub fn __outcome<'s, T: Lex<'s>>(
        self,
        lexer: &Lexer<'s, T>,
        label: &'static Label,
    ) -> Outcome<T, T::Error> {
        Outcome::Fault(self.0.into_error(lexer).labelled(Some(label)))
    }
}

/// An error that the lexer reports as it does a failed parse, whatever its error type.
pub trait KnownError {
    /// The error for the lexer's token.
    fn into_error<'s, T: Lex<'s>>(self, lexer: &Lexer<'s, T>) -> Error;
}

impl KnownError for Infallible {
    #[inline(always)]
    fn into_error<'s, T: Lex<'s>>(self, _: &Lexer<'s, T>) -> Error {
        match self {}
    }
}

impl KnownError for Missing {
    #[inline]
    fn into_error<'s, T: Lex<'s>>(self, _: &Lexer<'s, T>) -> Error {
        Error::new(ErrorKind::Parse)
    }
}

impl KnownError for decode::Error {
    #[inline]
    fn into_error<'s, T: Lex<'s>>(self, lexer: &Lexer<'s, T>) -> Error {
        // An edit before the token does not move such a span along with it.
        lexer.watcher.note_place();
        let token = &lexer.source.__bytes()[lexer.token.start..lexer.token.end];
        let inside = self.span_in(token).unwrap_or(0..token.len());
        let start = lexer.token_span().start;
        Error::from(self).at(start + inside.start..start + inside.end)
    }
}

/// For any other error, which converts to the lexer's as a callback's does.
pub trait OwnError<X> {
    /// That error.
    fn __outcome<'s, T: Lex<'s>>(self, _: &Lexer<'s, T>, _: &Label) -> Outcome<T, T::Error>
    where
        X: Into<T::Error>;
}

impl<X> OwnError<X> for Failure<X> {
    #[inline]
    fn __outcome<'s, T: Lex<'s>>(self, _: &Lexer<'s, T>, _: &Label) -> Outcome<T, T::Error>
    where
        X: Into<T::Error>,
    {
        Outcome::Fail(self.0.into())
    }
}
