//! Fills a field from what a rule's `value` returns.
//!
//! It takes two steps. [`returned`] settles the types, so that method lookup on [`Failure`] can then treat the error
//! by its type: an inherent method comes before that of [`OwnError`].

use core::convert::Infallible;

use crate::error::Label;
use crate::lexer::Outcome;
use crate::{Error, ErrorKind, Lex, Lexer, Source, decode};

/// Calls a closure, giving its parameter the type of the text.
#[inline(always)]
pub fn call<Text, R>(text: Text, function: impl FnOnce(Text) -> R) -> R {
    function(text)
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

/// The shapes of what a `value` returns.
pub mod shape {
    /// The field.
    pub struct Alone;
    /// The field, in an `Option` or a `Result`.
    pub struct Wrapped;
    /// A decoded string, for a field that owns its text.
    pub struct Copied;
}

/// The error of a `value` that returned `None`.
#[derive(Debug)]
pub struct Missing;

#[diagnostic::do_not_recommend]
impl<F> Value<F, shape::Alone> for F {
    type Error = Infallible;

    #[inline(always)]
    fn into_field(self) -> Result<F, Infallible> {
        Ok(self)
    }
}

#[diagnostic::do_not_recommend]
impl<F> Value<F, shape::Wrapped> for Option<F> {
    type Error = Missing;

    #[inline(always)]
    fn into_field(self) -> Result<F, Missing> {
        self.ok_or(Missing)
    }
}

#[diagnostic::do_not_recommend]
impl<F, X> Value<F, shape::Wrapped> for Result<F, X> {
    type Error = X;

    #[inline(always)]
    fn into_field(self) -> Self {
        self
    }
}

#[cfg(feature = "alloc")]
macro_rules! copied {
    ($($field:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Value<$field, shape::Copied> for Result<alloc::borrow::Cow<'_, str>, decode::Error> {
            type Error = decode::Error;

            #[inline(always)]
            fn into_field(self) -> Result<$field, decode::Error> {
                self.map(Into::into)
            }
        }
    )*};
}

#[cfg(feature = "alloc")]
copied!(alloc::string::String, alloc::boxed::Box<str>);

/// The token. The variant comes first, so that a misfit is blamed on the value.
#[inline(always)]
pub fn returned<T, F, Shape, V: Value<F, Shape>>(
    variant: impl FnOnce(F) -> T,
    value: V,
) -> Result<T, Failure<V::Error>> {
    value.into_field().map(variant).map_err(Failure)
}

/// The error of a `value`. Each `__outcome` takes the label that names the variant and the field's type.
#[derive(Debug)]
pub struct Failure<X>(X);

impl Failure<Infallible> {
    /// Nothing.
    #[inline(always)]
    pub fn __outcome<'s, T: Lex<'s>>(self, _: &Lexer<'s, T>, _: &Label) -> Outcome<T, T::Error> {
        match self.0 {}
    }
}

impl Failure<Missing> {
    /// A failed parse.
    #[inline]
    pub fn __outcome<'s, T: Lex<'s>>(
        self,
        _: &Lexer<'s, T>,
        label: &'static Label,
    ) -> Outcome<T, T::Error> {
        Outcome::Fault(Error::new(ErrorKind::Parse).labelled(Some(label)))
    }
}

impl Failure<decode::Error> {
    /// An error that points inside the token.
    #[inline]
    pub fn __outcome<'s, T: Lex<'s>>(
        self,
        lexer: &Lexer<'s, T>,
        label: &'static Label,
    ) -> Outcome<T, T::Error> {
        // An edit before the token does not move such a span along with it.
        lexer.watcher.note_place();
        let token = &lexer.source.__bytes()[lexer.token.start..lexer.token.end];
        let inside = self.0.span_in(token).unwrap_or(0..token.len());
        let start = lexer.token_span().start;
        let error = Error::from(self.0).at(start + inside.start..start + inside.end);
        Outcome::Fault(error.labelled(Some(label)))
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
