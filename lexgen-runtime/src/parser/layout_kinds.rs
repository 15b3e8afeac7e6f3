//! The kinds of a [`Layout`]: the grammar's own, and then the three that indentation adds.

use core::fmt;
use core::ops::BitOr;

use crate::kind::{DeclaredKind, LAYOUT_KINDS};
use crate::{HasKind, KindSet, Layout, TokenKind};

impl<T: HasKind<Kind: DeclaredKind>> HasKind for Layout<T> {
    type Kind = Layout<T::Kind>;

    #[inline]
    fn kind(&self) -> Self::Kind {
        match self {
            Self::Token(token) => Layout::Token(token.kind()),
            Self::Newline => Layout::Newline,
            Self::Indent => Layout::Indent,
            Self::Dedent => Layout::Dedent,
        }
    }

    fn __is_trivia(&self) -> bool {
        matches!(self, Self::Token(token) if token.__is_trivia())
    }
}

impl<K: DeclaredKind> TokenKind for Layout<K> {
    type __Words = K::__Words;
    const __COUNT: usize = K::__COUNT + LAYOUT_KINDS;

    #[inline]
    fn __index(self) -> usize {
        match self {
            Self::Token(kind) => kind.__index(),
            Self::Newline => K::__COUNT,
            Self::Indent => K::__COUNT + 1,
            Self::Dedent => K::__COUNT + 2,
        }
    }

    fn __from_index(index: usize) -> Option<Self> {
        let added = [Self::Newline, Self::Indent, Self::Dedent];
        match index.checked_sub(K::__COUNT) {
            Some(index) => added.get(index).copied(),
            None => K::__from_index(index).map(Self::Token),
        }
    }

    fn __description(self) -> &'static str {
        match self {
            Self::Token(kind) => kind.__description(),
            Self::Newline => "newline",
            Self::Indent => "indent",
            Self::Dedent => "dedent",
        }
    }
}

impl<K: DeclaredKind> fmt::Display for Layout<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.__description())
    }
}

impl<K: DeclaredKind> From<KindSet<K>> for KindSet<Layout<K>> {
    #[inline]
    fn from(kinds: KindSet<K>) -> Self {
        Self { words: kinds.words }
    }
}

impl<K: DeclaredKind> From<K> for KindSet<Layout<K>> {
    #[inline]
    fn from(kind: K) -> Self {
        Self::from(Layout::Token(kind))
    }
}

impl<K: DeclaredKind, Kinds: Into<KindSet<Self>>> BitOr<Kinds> for Layout<K> {
    type Output = KindSet<Self>;

    #[inline]
    fn bitor(self, kinds: Kinds) -> KindSet<Self> {
        let mut set = kinds.into();
        set.insert(self);
        set
    }
}

impl<K: DeclaredKind> BitOr<Layout<K>> for KindSet<K> {
    type Output = KindSet<Layout<K>>;

    #[inline]
    fn bitor(self, kind: Layout<K>) -> Self::Output {
        kind | self
    }
}

impl<K: DeclaredKind> BitOr<K> for KindSet<Layout<K>> {
    type Output = Self;

    #[inline]
    fn bitor(self, kind: K) -> Self {
        Layout::Token(kind) | self
    }
}
