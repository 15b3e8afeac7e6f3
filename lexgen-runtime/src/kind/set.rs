//! Sets of kinds, with a bit for each.

use core::fmt::{self, Debug, Display};
use core::ops::{BitAnd, BitOr, BitOrAssign, Not, Sub};

use super::{TokenKind, Words};

const WORD: usize = u64::BITS as usize;

/// A set of kinds of token. It allocates nothing. Make one with `|`, or in a constant with `Kind::set`.
///
/// It is displayed as a message would list it, in the order of the enum.
///
/// ```
/// use lexgen::{KindSet, Lexer};
///
/// #[derive(Lexer)]
/// #[lexer(kinds = Kind)]
/// enum Token {
///     #[token("fn")] Fn,
///     #[token("let")] Let,
///     #[regex("[a-z]+")] Name,
/// }
///
/// const KEYWORDS: KindSet<Kind> = Kind::set(&[Kind::Fn, Kind::Let]);
/// assert_eq!(KEYWORDS, Kind::Let | Kind::Fn);
/// assert!(KEYWORDS.contains(Kind::Fn) && !KEYWORDS.contains(Kind::Name));
/// assert_eq!((KEYWORDS | Kind::Name).to_string(), "`fn`, `let` or name");
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct KindSet<K: TokenKind> {
    pub(crate) words: K::__Words,
}

impl<K: TokenKind> KindSet<K> {
    /// The set with no kind.
    pub const EMPTY: Self = Self { words: Words::ZERO };

    #[doc(hidden)]
    pub const fn __from_words(words: K::__Words) -> Self {
        Self { words }
    }

    /// The set of all kinds.
    pub fn all() -> Self {
        (0..K::__COUNT).filter_map(K::__from_index).collect()
    }

    /// Whether it has this kind.
    #[inline]
    pub fn contains(&self, kind: K) -> bool {
        // Most sets are constants. With no indexing, the compiler drops their empty words.
        let index = kind.__index();
        let mut is_found = false;
        for (number, word) in self.words.as_ref().iter().enumerate() {
            is_found |= (number == index / WORD) & (word >> (index % WORD) & 1 == 1);
        }
        is_found
    }

    /// Adds a kind.
    #[inline]
    pub fn insert(&mut self, kind: K) {
        let index = kind.__index();
        self.words.as_mut()[index / WORD] |= 1 << (index % WORD);
    }

    /// Takes a kind out.
    pub fn remove(&mut self, kind: K) {
        *self = *self - kind;
    }

    /// How many kinds it has.
    pub fn len(&self) -> usize {
        let words = self.words.as_ref().iter();
        words.map(|word| word.count_ones() as usize).sum()
    }

    /// Whether it has none.
    #[inline]
    pub fn is_empty(&self) -> bool {
        *self == Self::EMPTY
    }

    /// Its kinds, in the order of the enum.
    pub fn iter(&self) -> KindSetIter<K> {
        KindSetIter { rest: *self }
    }

    #[inline]
    fn combine(mut self, other: Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        for (own, &other) in self.words.as_mut().iter_mut().zip(other.words.as_ref()) {
            *own = operation(*own, other);
        }
        self
    }
}

impl<K: TokenKind> Default for KindSet<K> {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl<K: TokenKind> From<K> for KindSet<K> {
    #[inline]
    fn from(kind: K) -> Self {
        let mut set = Self::EMPTY;
        set.insert(kind);
        set
    }
}

impl<K: TokenKind, const N: usize> From<[K; N]> for KindSet<K> {
    #[inline]
    fn from(kinds: [K; N]) -> Self {
        Self::from_iter(kinds)
    }
}

impl<K: TokenKind, const N: usize> From<&[K; N]> for KindSet<K> {
    #[inline]
    fn from(kinds: &[K; N]) -> Self {
        Self::from(*kinds)
    }
}

impl<K: TokenKind> From<&[K]> for KindSet<K> {
    #[inline]
    fn from(kinds: &[K]) -> Self {
        kinds.iter().copied().collect()
    }
}

/// What a parser may ask for: a kind, an array or a slice of kinds, or a [`KindSet`].
#[diagnostic::on_unimplemented(
    message = "a parser asks for tokens by their kinds, and this is a `{Self}`",
    label = "this must be a `{K}`, an array of those, or a set",
    note = "name the variant of `{K}`, as in `Kind::Name` for `Token::Name`"
)]
pub trait IntoKindSet<K: TokenKind> {
    /// The set of these kinds.
    fn into_kind_set(self) -> KindSet<K>;
}

#[diagnostic::do_not_recommend]
impl<K: TokenKind, Kinds: Into<KindSet<K>>> IntoKindSet<K> for Kinds {
    #[inline(always)]
    fn into_kind_set(self) -> KindSet<K> {
        self.into()
    }
}

impl<K: TokenKind> BitOr for KindSet<K> {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        self.combine(other, |own, other| own | other)
    }
}

impl<K: TokenKind> BitOr<K> for KindSet<K> {
    type Output = Self;

    #[inline]
    fn bitor(self, kind: K) -> Self {
        self | Self::from(kind)
    }
}

impl<K: TokenKind, Kinds: Into<Self>> BitOrAssign<Kinds> for KindSet<K> {
    #[inline]
    fn bitor_assign(&mut self, kinds: Kinds) {
        let other: Self = kinds.into();
        *self = *self | other;
    }
}

impl<K: TokenKind, Kinds: Into<Self>> BitAnd<Kinds> for KindSet<K> {
    type Output = Self;

    #[inline]
    fn bitand(self, kinds: Kinds) -> Self {
        self.combine(kinds.into(), |own, other| own & other)
    }
}

impl<K: TokenKind, Kinds: Into<Self>> Sub<Kinds> for KindSet<K> {
    type Output = Self;

    #[inline]
    fn sub(self, kinds: Kinds) -> Self {
        self.combine(kinds.into(), |own, other| own & !other)
    }
}

impl<K: TokenKind> Not for KindSet<K> {
    type Output = Self;

    fn not(self) -> Self {
        Self::all() - self
    }
}

impl<K: TokenKind> Extend<K> for KindSet<K> {
    fn extend<I: IntoIterator<Item = K>>(&mut self, kinds: I) {
        for kind in kinds {
            self.insert(kind);
        }
    }
}

impl<K: TokenKind> FromIterator<K> for KindSet<K> {
    fn from_iter<I: IntoIterator<Item = K>>(kinds: I) -> Self {
        let mut set = Self::EMPTY;
        set.extend(kinds);
        set
    }
}

impl<K: TokenKind> IntoIterator for KindSet<K> {
    type Item = K;
    type IntoIter = KindSetIter<K>;

    fn into_iter(self) -> KindSetIter<K> {
        self.iter()
    }
}

impl<K: TokenKind> IntoIterator for &KindSet<K> {
    type Item = K;
    type IntoIter = KindSetIter<K>;

    fn into_iter(self) -> KindSetIter<K> {
        self.iter()
    }
}

/// The iterator that [`KindSet::iter`] returns.
#[derive(Clone, Debug)]
pub struct KindSetIter<K: TokenKind> {
    rest: KindSet<K>,
}

impl<K: TokenKind> Iterator for KindSetIter<K> {
    type Item = K;

    fn next(&mut self) -> Option<K> {
        let words = self.rest.words.as_mut();
        let number = words.iter().position(|&word| word != 0)?;
        let bit = words[number].trailing_zeros() as usize;
        words[number] &= !(1 << bit);
        K::__from_index(number * WORD + bit)
    }
}

impl<K: TokenKind> Debug for KindSet<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}

/// Kinds that are described alike are listed once.
impl<K: TokenKind> Display for KindSet<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_empty() {
            return f.write_str("nothing");
        }
        write_choices(f, self.descriptions())
    }
}

impl<K: TokenKind> KindSet<K> {
    /// The descriptions of its kinds, each once.
    pub(crate) fn descriptions(self) -> impl Iterator<Item = &'static str> {
        let all = move || self.iter().map(K::__description);
        let is_first = move |index, description| !all().take(index).any(|it| it == description);
        let firsts = all()
            .enumerate()
            .filter(move |&(index, description)| is_first(index, description));
        firsts.map(|(_, description)| description)
    }
}

/// Writes `a`, `a or b`, `a, b or c`, and so on.
pub(crate) fn write_choices<'a>(
    f: &mut fmt::Formatter<'_>,
    choices: impl Iterator<Item = &'a str>,
) -> fmt::Result {
    let mut choices = choices.enumerate().peekable();
    while let Some((index, choice)) = choices.next() {
        if index > 0 {
            let is_last = choices.peek().is_none();
            f.write_str(if is_last { " or " } else { ", " })?;
        }
        f.write_str(choice)?;
    }
    Ok(())
}
