//! What callbacks may return, and what each value means.

use crate::lexer::Outcome;
use crate::{Error, Lex, Lexer};

/// Returned by a callback to drop its match.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Skip;

/// Returned by a callback that either yields a token or drops its match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Filter<T> {
    /// Yield a token with this field. A variant with no field takes `()`.
    Emit(T),
    /// Drop the match.
    Skip,
}

/// Returned by a callback that yields a token, drops its match or yields an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FilterResult<T, E> {
    /// Yield a token with this field. A variant with no field takes `()`.
    Emit(T),
    /// Drop the match.
    Skip,
    /// Yield this error.
    Error(E),
}

/// A callback that drops every match: `#[regex(" +", lexgen::skip)]`.
#[inline]
pub fn skip<'s, T: Lex<'s>>(_: &mut Lexer<'s, T>) -> Skip {
    Skip
}

/// Calls a closure, giving its parameter the lexer's type.
#[inline(always)]
pub fn call<'a, 's, T: Lex<'s>, R>(
    lexer: &'a mut Lexer<'s, T>,
    callback: impl FnOnce(&'a mut Lexer<'s, T>) -> R,
) -> R {
    callback(lexer)
}

/// Names the fix for a function that takes the text. Method lookup finds this before [`TakesOther`].
pub trait TakesText<R> {
    /// Does nothing.
    #[deprecated = "a callback is given the lexer, and this function takes the text\nhelp: put `value =` before it"]
    fn __check(&self) {}
}

impl<R, F: FnOnce(&'static str) -> R> TakesText<R> for F {}

/// See [`TakesText`].
pub trait TakesOther {
    /// Does nothing.
    #[inline(always)]
    fn __check(&self) {}
}

impl<F> TakesOther for &F {}

/// [`call`], for an error callback that also takes the lexer's own error.
#[inline(always)]
pub fn call_with_error<'a, 's, T: Lex<'s>, R>(
    lexer: &'a mut Lexer<'s, T>,
    error: Error,
    callback: impl FnOnce(&'a mut Lexer<'s, T>, Error) -> R,
) -> R {
    // The callback may keep the error's span.
    lexer.watcher.note_place();
    callback(lexer, error)
}

/// What a callback returned for a variant with no field.
///
/// A bare `None` could be an `Option` of `()` or of the token. Method lookup settles that: it takes the
/// inherent method wherever the type could be `Option<()>`, and otherwise that of [`Inferred`].
#[derive(Debug)]
pub struct ForNoField<R>(pub R);

impl ForNoField<Option<()>> {
    /// The value.
    #[inline(always)]
    pub fn __infer(self) -> Option<()> {
        self.0
    }
}

/// See [`ForNoField`].
pub trait Inferred<R> {
    /// The value.
    fn __infer(self) -> R;
}

impl<R> Inferred<R> for ForNoField<R> {
    #[inline(always)]
    fn __infer(self) -> R {
        self.0
    }
}

/// A value that a callback may return for a variant of `T` with a field of type `F`.
///
/// The compiler infers `Shape`. It keeps the implementations apart when the field is itself an
/// `Option` or a `Result`, where they would overlap.
#[diagnostic::on_unimplemented(
    message = "this callback returns `{Self}`, which does not fit its variant or the lexer's error type",
    label = "the variant needs `{F}`, and any error must convert `Into` the lexer's",
    note = "return `{F}`, alone or in an `Option`, `Result`, `Filter` or `FilterResult`; or `Skip`; or the token itself",
    note = "a variant with no field also takes `bool`",
    note = "`lexgen::Error` converts from `&'static str`, `ErrorKind`, `()` and the errors of `str::parse`; for any other, set `error = …`"
)]
pub trait Returned<T, E, F, Shape> {
    /// `variant` makes the token from its field.
    fn outcome(self, variant: impl FnOnce(F) -> T) -> Outcome<T, E>;
}

/// The shapes of what a callback returns.
pub mod shape {
    /// The field.
    pub struct Alone;
    /// The token itself.
    pub struct Token;
    /// `Skip` or `bool`.
    pub struct Decision;
    /// One of the others, inside an `Option`, `Result`, `Filter` or `FilterResult`.
    pub struct Wrapped<Inner>(Inner);
}
use shape::{Alone, Decision, Token, Wrapped};

macro_rules! returned {
    ($(<$($parameter:ident),*> $returned:ty, $field:ty, $shape:ty $(where $error:ident)? =>
        |$value:pat_param, $variant:pat_param| $outcome:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T, E, $($parameter,)* $($error: Into<E>)?> Returned<T, E, $field, $shape> for $returned {
            #[inline(always)]
            fn outcome(self, $variant: impl FnOnce($field) -> T) -> Outcome<T, E> {
                let $value = self;
                $outcome
            }
        }
    )*};
}

// A wrapped token or `Skip` is for variants with no field. With a field, allowing them would leave
// the type of `lexer.slice().parse()` ambiguous.
returned! {
    <F> F, F, Alone => |field, variant| Outcome::Emit(variant(field));
    <F> Option<F>, F, Wrapped<Alone> => |field, variant| option(field.map(variant));
    <F> Result<F, X>, F, Wrapped<Alone> where X => |field, variant| result(field.map(variant));
    <F> Filter<F>, F, Wrapped<Alone> => |field, variant| field.outcome_with(variant);
    <F> FilterResult<F, X>, F, Wrapped<Alone> where X => |field, variant| field.outcome_with(variant);

    <F> T, F, Token => |token, _| Outcome::Emit(token);
    <> Option<T>, (), Wrapped<Token> => |token, _| option(token);
    <> Result<T, X>, (), Wrapped<Token> where X => |token, _| result(token);
    <> Filter<T>, (), Wrapped<Token> => |token, _| token.outcome_with(|token| token);
    <> FilterResult<T, X>, (), Wrapped<Token> where X => |token, _| token.outcome_with(|token| token);

    <F> Skip, F, Decision => |Skip, _| Outcome::Skip;
    <> bool, (), Decision => |accept, variant| option(accept.then(|| variant(())));
    <> Result<Skip, X>, (), Wrapped<Decision> where X => |skip, _| SkipReturned::outcome(skip);
}

/// What a callback's `value` means. The variant comes first, so that a misfit is blamed on the value.
#[inline(always)]
pub fn returned<T, E, F, Shape>(
    variant: impl FnOnce(F) -> T,
    value: impl Returned<T, E, F, Shape>,
) -> Outcome<T, E> {
    value.outcome(variant)
}

/// A value that a callback may return for a variant with several fields.
#[diagnostic::on_unimplemented(
    message = "this callback returns `{Self}`, but its variant has several fields",
    note = "return the token itself, alone or in an `Option`, `Result`, `Filter` or `FilterResult`"
)]
pub trait TokenReturned<T, E, Shape> {
    /// What the value means.
    fn outcome(self) -> Outcome<T, E>;
}

macro_rules! token_returned {
    ($($shape:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T, E, R: Returned<T, E, T, $shape>> TokenReturned<T, E, $shape> for R {
            #[inline(always)]
            fn outcome(self) -> Outcome<T, E> {
                Returned::outcome(self, |token| token)
            }
        }
    )*};
}

token_returned!(Alone, Wrapped<Alone>);

#[inline(always)]
fn option<T, E>(token: Option<T>) -> Outcome<T, E> {
    Outcome::of(token.ok_or_else(Error::default))
}

#[inline(always)]
fn result<T, E>(result: Result<T, impl Into<E>>) -> Outcome<T, E> {
    result.map_or_else(|error| Outcome::Fail(error.into()), Outcome::Emit)
}

impl<F> Filter<F> {
    #[inline(always)]
    fn outcome_with<T, E>(self, variant: impl FnOnce(F) -> T) -> Outcome<T, E> {
        match self {
            Filter::Emit(field) => Outcome::Emit(variant(field)),
            Filter::Skip => Outcome::Skip,
        }
    }
}

impl<F, X> FilterResult<F, X> {
    #[inline(always)]
    fn outcome_with<T, E>(self, variant: impl FnOnce(F) -> T) -> Outcome<T, E>
    where
        X: Into<E>,
    {
        match self {
            FilterResult::Emit(field) => Outcome::Emit(variant(field)),
            FilterResult::Skip => Outcome::Skip,
            FilterResult::Error(error) => Outcome::Fail(error.into()),
        }
    }
}

/// A value that the callback of a skip rule may return.
#[diagnostic::on_unimplemented(
    message = "this callback returns `{Self}`, but a skip yields no token",
    note = "return `()` or `Skip`, alone or in a `Result` whose error converts `Into` the lexer's error type"
)]
pub trait SkipReturned<E> {
    /// A skip, or an error.
    fn outcome<T>(self) -> Outcome<T, E>;
}

macro_rules! skip_returned {
    ($($nothing:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<E> SkipReturned<E> for $nothing {
            #[inline(always)]
            fn outcome<T>(self) -> Outcome<T, E> {
                Outcome::Skip
            }
        }

        #[diagnostic::do_not_recommend]
        impl<E, X: Into<E>> SkipReturned<E> for Result<$nothing, X> {
            #[inline(always)]
            fn outcome<T>(self) -> Outcome<T, E> {
                self.map_or_else(|error| Outcome::Fail(error.into()), |_| Outcome::Skip)
            }
        }
    )*};
}

skip_returned!((), Skip);
