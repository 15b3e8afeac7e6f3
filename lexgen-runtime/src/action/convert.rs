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
    fn convert<'s, T: Lex<'s>>(&self, error: Error, lexer: &Lexer<'s, T>) -> E;
}

impl<E: Default> FromNothing<E> for &Converter<E> {
    #[inline]
    fn convert<'s, T: Lex<'s>>(&self, _: Error, _: &Lexer<'s, T>) -> E {
        E::default()
    }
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
