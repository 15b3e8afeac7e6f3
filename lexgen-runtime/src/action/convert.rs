//! Treats a grammar's error type by what it can do, which a derive cannot see.
//!
//! Generated code calls these methods on `&Converter<E>`. Method lookup tries the traits on
//! `Converter<E>` first, and falls back to those on `&Converter<E>`.

use core::marker::PhantomData;

use crate::machine::Action;
use crate::{Error, Lex, Lexer};

/// Stands for the error type `E`.
#[derive(Debug)]
pub struct Converter<E>(PhantomData<E>);

impl<E> Converter<E> {
    /// The one value.
    pub const NEW: Self = Self(PhantomData);
}

/// For an error type that converts from [`Error`].
pub trait FromError<E> {
    /// The grammar's form of `error`.
    fn convert<'s, T: Lex<'s>>(&self, error: Error, lexer: &Lexer<'s, T>) -> E;
}

impl<E: From<Error>> FromError<E> for Converter<E> {
    #[inline]
    fn convert<'s, T: Lex<'s>>(&self, error: Error, lexer: &Lexer<'s, T>) -> E {
        // The conversion may keep the error's span.
        lexer.watcher.note_place();
        error.into()
    }
}

/// For any other error type.
pub trait FromNothing<E> {
    /// The default value.
    #[inline]
    fn convert<'s, T: Lex<'s>>(&self, _: Error, _: &Lexer<'s, T>) -> E
    where
        E: MadeByDefault,
    {
        E::default()
    }
}

impl<E> FromNothing<E> for &Converter<E> {}

/// `Default`, with a message that names the other ways.
#[diagnostic::on_unimplemented(
    message = "the lexer has no way to make its error type `{Self}`",
    note = "implement `From<lexgen::Error>` or `Default` for it, or give a callback, as in `error({Self}, |lexer, error| …)`"
)]
pub trait MadeByDefault: Default {}

#[diagnostic::do_not_recommend]
impl<E: Default> MadeByDefault for E {}

/// The error type of a grammar that declares messages, and has no callback for errors.
#[diagnostic::on_unimplemented(
    message = "this grammar declares messages, which its error type `{Self}` would lose",
    note = "implement `From<lexgen::Error>` for it, or give a callback, as in `error({Self}, |lexer, error| …)`"
)]
pub trait KeepsMessages {
    /// The grammar's form of `error`.
    fn from_error(error: Error) -> Self;
}

#[diagnostic::do_not_recommend]
impl<E: From<Error>> KeepsMessages for E {
    #[inline]
    fn from_error(error: Error) -> Self {
        error.into()
    }
}

/// It plainly says nothing.
#[diagnostic::do_not_recommend]
impl KeepsMessages for () {
    #[inline]
    fn from_error(_: Error) {}
}

/// [`FromError::convert`], for a grammar that declares messages.
#[inline]
pub fn keep_message<'s, T: Lex<'s, Error: KeepsMessages>>(
    error: Error,
    lexer: &Lexer<'s, T>,
) -> T::Error {
    // The conversion may keep the error's span.
    lexer.watcher.note_place();
    KeepsMessages::from_error(error)
}

/// For [`Error`] itself.
pub trait IsError {
    /// Gives an error that a callback made the span and the name of its token.
    #[inline]
    fn locate<'s, T: Lex<'s>>(&self, error: Error, lexer: &Lexer<'s, T>, action: Action) -> Error {
        error
            .in_token(lexer.token_span())
            .labelled(T::__MACHINE.label_of(action))
    }
}

impl IsError for Converter<Error> {}

/// For any other error type.
pub trait IsOther<E> {
    /// The error, unchanged.
    #[inline]
    fn locate<'s, T: Lex<'s>>(&self, error: E, _: &Lexer<'s, T>, _: Action) -> E {
        error
    }
}

impl<E> IsOther<E> for &Converter<E> {}
