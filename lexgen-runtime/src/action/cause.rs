//! Gives the error of a field's parse to an error type of the user's own, if that converts from it.
//!
//! Generated code calls `__keep` on `&&Cause<X, E>`. Method lookup then tries these traits in the order of this file.

use core::marker::PhantomData;

use crate::Error;

/// Stands for the error `X` of a parse, and for the lexer's error type `E`.
#[derive(Debug)]
pub struct Cause<X, E>(PhantomData<(X, E)>);

impl<X, E> Cause<X, E> {
    /// The one value, for the type of `cause`.
    #[inline(always)]
    pub fn of(_cause: &X) -> Self {
        Self(PhantomData)
    }
}

/// For [`Error`], which says more if the lexer makes it: the field's type, and the wrong part of a literal.
pub trait IsOwn<X> {
    /// Gives the cause back.
    #[inline(always)]
    fn __keep(&self, cause: X) -> Result<Error, X> {
        Err(cause)
    }
}

impl<X> IsOwn<X> for &Cause<X, Error> {}

/// For an error type that converts from the cause.
pub trait Converts<X: Into<E>, E> {
    /// The converted cause.
    #[inline(always)]
    fn __keep(&self, cause: X) -> Result<E, X> {
        Ok(cause.into())
    }
}

impl<X: Into<E>, E> Converts<X, E> for &&Cause<X, E> {}

/// For any other error type.
pub trait IsUnrelated<X, E> {
    /// Gives the cause back.
    #[inline(always)]
    fn __keep(&self, cause: X) -> Result<E, X> {
        Err(cause)
    }
}

impl<X, E> IsUnrelated<X, E> for Cause<X, E> {}
