//! The kinds of tokens, which `#[lexer(kinds = Kind)]` declares, and sets of them.

pub(crate) mod set;

use core::fmt::{self, Debug, Display};
use core::hash::Hash;

pub use set::{IntoKindSet, KindSet, KindSetIter};

/// An enum of tokens with the option `kinds`.
///
/// ```
/// use lexgen::{HasKind, Lexer};
///
/// #[derive(Lexer)]
/// #[lexer(kinds = Kind)]
/// enum Token {
///     #[regex("[0-9]+")]
///     WholeNumber(u32),
///     #[token("<>")]
///     #[token("!=")]
///     NotEqual,
/// }
/// assert_eq!(Token::WholeNumber(7).kind(), Kind::WholeNumber);
/// assert_eq!(Kind::from(&Token::NotEqual).texts(), ["<>", "!="]);
/// assert_eq!((Kind::WholeNumber | Kind::NotEqual).to_string(), "whole number or `<>`");
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no kinds",
    note = "give the enum the option `#[lexer(kinds = Kind)]`"
)]
pub trait HasKind {
    /// The enum that the option declares.
    type Kind: TokenKind;

    /// The token without its fields.
    fn kind(&self) -> Self::Kind;

    /// The kind of each simple action's token, or `None` for trivia.
    #[doc(hidden)]
    const __SIMPLE_KINDS: &'static [Option<Self::Kind>];

    #[doc(hidden)]
    const __HAS_TRIVIA: bool;

    #[doc(hidden)]
    fn __is_trivia(&self) -> bool;
}

/// What a [`KindSet`] holds: an enum that the option `kinds` declares. Only lexgen implements it.
pub trait TokenKind: Copy + Eq + Hash + Debug + Display + 'static {
    /// It has a bit for each kind.
    #[doc(hidden)]
    type __Words: Words;

    #[doc(hidden)]
    const __COUNT: usize;

    #[doc(hidden)]
    fn __index(self) -> usize;

    #[doc(hidden)]
    fn __from_index(index: usize) -> Option<Self>;

    #[doc(hidden)]
    fn __description(self) -> &'static str;
}

/// The length of the array that holds a set of `count` kinds.
pub const fn words_for(count: usize) -> usize {
    count.div_ceil(u64::BITS as usize)
}

/// An array of bits.
pub trait Words: Copy + Eq + Hash + AsRef<[u64]> + AsMut<[u64]> + Send + Sync {
    /// The array with no bit set.
    const ZERO: Self;
}

impl<const N: usize> Words for [u64; N] {
    const ZERO: Self = [0; N];
}

/// The error of `Kind::try_from`, for a number that is no kind's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct UnknownKind {
    /// The number.
    pub number: u16,
}

/// The result of `Kind::try_from`, given the kind that has `number`.
#[inline]
pub fn known_kind<K>(kind: Option<K>, number: u16) -> Result<K, UnknownKind> {
    kind.ok_or(UnknownKind { number })
}

/// Whether each discriminant fits a `u16`.
pub const fn fit_numbers(mut discriminants: &[i128]) -> bool {
    while let [0..=0xFFFF, rest @ ..] = discriminants {
        discriminants = rest;
    }
    discriminants.is_empty()
}

/// The result of [`fit_numbers`], as a type.
#[derive(Debug)]
pub struct Discriminants<const FIT: bool>;

/// The bound on converting kinds to and from `u16`.
///
/// ```compile_fail,E0277
/// #[derive(lexgen::Lexer)]
/// #[lexer(kinds = Kind)]
/// enum Token { #[token("a")] A = 70_000 }
/// let _ = u16::from(Kind::A);
/// ```
#[diagnostic::on_unimplemented(
    message = "a discriminant of this enum does not fit a `u16`",
    note = "convert with `as`, or keep the discriminants between 0 and 65535"
)]
pub trait FitNumbers {}

#[diagnostic::do_not_recommend]
impl FitNumbers for &Discriminants<true> {}

impl Display for UnknownKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "no kind of token has the number {}", self.number)
    }
}

impl core::error::Error for UnknownKind {}
