//! The bound on an [`Incremental`](super::Incremental)'s tokens.

use core::fmt::Debug;

use crate::find::memo::Memo;
use crate::lexer::modes::Modes;
use crate::traits::BorrowsNothing;
use crate::{Lex, StreamSource};

/// An enum of tokens that an [`Incremental`](super::Incremental) can keep. Code that is generic over such enums
/// names it as a bound.
///
/// It is implemented for each enum of either derive that is `Clone` and borrows nothing from its text, and whose
/// extras are `Clone` and `PartialEq`.
///
/// ```
/// use lexgen::{Incremental, LexOwned};
///
/// fn count<T: LexOwned<OwnedSource = str, OwnedExtras = ()>>(text: &str) -> usize {
///     Incremental::<T>::new(text).len()
/// }
/// ```
pub trait LexOwned:
    Clone
    + 'static
    + for<'s> Lex<
        's,
        Source = Self::OwnedSource,
        Extras = Self::OwnedExtras,
        Error = Self::OwnedError,
        __Modes = Self::__OwnedModes,
        __Memo = Self::__OwnedMemo,
    >
{
    /// [`Lex::Source`], which is the same for every lifetime.
    type OwnedSource: StreamSource + ?Sized;

    /// Likewise [`Lex::Extras`].
    type OwnedExtras: Clone + PartialEq;

    /// Likewise [`Lex::Error`].
    type OwnedError: Clone + PartialEq + Debug + 'static;

    #[doc(hidden)]
    type __OwnedModes: Modes;

    #[doc(hidden)]
    type __OwnedMemo: Memo;
}

impl<T, S, X, E, D, M> LexOwned for T
where
    T: BorrowsNothing + Clone + 'static,
    T: for<'s> Lex<'s, Source = S, Extras = X, Error = E, __Modes = D, __Memo = M>,
    S: StreamSource + ?Sized,
    X: Clone + PartialEq,
    E: Clone + PartialEq + Debug + 'static,
    D: Modes,
    M: Memo,
{
    type OwnedSource = S;
    type OwnedExtras = X;
    type OwnedError = E;
    type __OwnedModes = D;
    type __OwnedMemo = M;
}

/// What the lexer yields.
pub(super) type OwnedItem<T> = Result<T, <T as LexOwned>::OwnedError>;

/// The most bytes of one character. An attempt reads no further than this from its furthest position, and an
/// assertion no further back.
///
/// In text, edits are of whole characters, so the nearest byte of a character stands for all of it.
pub(super) const fn character_width<T: LexOwned>() -> usize {
    if is_text::<T>() { 1 } else { 4 }
}

pub(super) const fn is_text<T: LexOwned>() -> bool {
    <T as Lex<'static>>::__MACHINE.utf8
}
