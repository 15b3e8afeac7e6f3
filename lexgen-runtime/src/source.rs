//! What a lexer reads: `str` or `[u8]`.

use core::fmt::Debug;
use core::ops::Deref;

use crate::Span;

/// Other crates cannot name these traits, and so cannot implement those that require them.
mod sealed {
    use core::ops::Deref;

    pub trait Source {}

    impl Source for str {}
    impl Source for [u8] {}
    impl<T: Deref<Target: super::Source>> Source for T {}

    pub trait Chunk {}

    impl Chunk for u8 {}
    impl<const N: usize> Chunk for &[u8; N] {}
}

/// Text or bytes. Implemented for `str`, `[u8]`, and whatever dereferences to them. Other crates
/// cannot implement it.
#[allow(clippy::len_without_is_empty)] // The methods are those of logos's trait.
pub trait Source: sealed::Source {
    /// A part of the source: `&str` or `&[u8]`.
    type Slice<'a>: PartialEq + Eq + Debug
    where
        Self: 'a;

    /// The length in bytes.
    fn len(&self) -> usize {
        self.__bytes().len()
    }

    /// The byte or array of bytes at `offset`, unless it would pass the end.
    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C> {
        C::__first_of(self.__bytes().get(offset..)?)
    }

    /// The part at `range`, unless that passes the end or splits a character.
    fn slice(&self, range: Span) -> Option<Self::Slice<'_>>;

    /// The part at `range`. It is here for programs written against logos, and it does check.
    ///
    /// # Safety
    ///
    /// Nothing is required of the caller.
    ///
    /// # Panics
    ///
    /// Where [`slice`](Self::slice) gives `None`.
    #[cfg(not(feature = "forbid_unsafe"))]
    #[allow(unsafe_code)]
    unsafe fn slice_unchecked(&self, range: Span) -> Self::Slice<'_> {
        self.slice(range)
            .expect("the range passes the end of the source or splits a character")
    }

    /// Whether `index` is at most the length and, in text, not inside a character.
    fn is_boundary(&self, index: usize) -> bool;

    /// The first boundary at or after `index`, or `index` itself if that is past the end.
    #[inline]
    fn find_boundary(&self, mut index: usize) -> usize {
        while index < self.len() && !self.is_boundary(index) {
            index += 1;
        }
        index
    }

    #[doc(hidden)]
    fn __bytes(&self) -> &[u8];

    #[doc(hidden)]
    #[inline]
    fn __text(&self) -> Result<&str, core::str::Utf8Error> {
        str::from_utf8(self.__bytes())
    }

    /// # Safety
    ///
    /// [`slice`](Self::slice) must give `Some` for `range`.
    #[cfg(not(feature = "forbid_unsafe"))]
    #[allow(unsafe_code)]
    #[doc(hidden)]
    unsafe fn __slice_unchecked(&self, range: Span) -> Self::Slice<'_> {
        self.slice(range).expect("the caller has checked the range")
    }
}

impl Source for str {
    type Slice<'a> = &'a str;

    #[inline]
    fn slice(&self, range: Span) -> Option<&str> {
        self.get(range)
    }

    #[inline]
    fn is_boundary(&self, index: usize) -> bool {
        self.is_char_boundary(index)
    }

    #[inline(always)]
    fn __bytes(&self) -> &[u8] {
        self.as_bytes()
    }

    #[inline(always)]
    fn __text(&self) -> Result<&str, core::str::Utf8Error> {
        Ok(self)
    }

    #[cfg(not(feature = "forbid_unsafe"))]
    #[allow(unsafe_code)]
    #[inline(always)]
    unsafe fn __slice_unchecked(&self, range: Span) -> &str {
        // SAFETY: the caller promises that `self.get(range)` is `Some`.
        unsafe { self.get_unchecked(range) }
    }
}

impl Source for [u8] {
    type Slice<'a> = &'a [u8];

    #[inline]
    fn slice(&self, range: Span) -> Option<&[u8]> {
        self.get(range)
    }

    #[inline]
    fn is_boundary(&self, index: usize) -> bool {
        index <= self.len()
    }

    #[inline(always)]
    fn __bytes(&self) -> &[u8] {
        self
    }

    #[cfg(not(feature = "forbid_unsafe"))]
    #[allow(unsafe_code)]
    #[inline(always)]
    unsafe fn __slice_unchecked(&self, range: Span) -> &[u8] {
        // SAFETY: the caller promises that `self.get(range)` is `Some`.
        unsafe { self.get_unchecked(range) }
    }
}

impl<T: Deref<Target: Source>> Source for T {
    type Slice<'a>
        = <T::Target as Source>::Slice<'a>
    where
        T: 'a;

    fn slice(&self, range: Span) -> Option<Self::Slice<'_>> {
        self.deref().slice(range)
    }

    fn is_boundary(&self, index: usize) -> bool {
        self.deref().is_boundary(index)
    }

    fn __bytes(&self) -> &[u8] {
        self.deref().__bytes()
    }
}

/// What [`Source::read`] can read: `u8` or `&[u8; N]`. Other crates cannot implement it.
pub trait Chunk<'s>: Sized + Copy + Eq + sealed::Chunk {
    /// The number of bytes.
    const SIZE: usize;

    #[doc(hidden)]
    fn __first_of(bytes: &'s [u8]) -> Option<Self>;
}

impl Chunk<'_> for u8 {
    const SIZE: usize = 1;

    fn __first_of(bytes: &[u8]) -> Option<u8> {
        bytes.first().copied()
    }
}

impl<'s, const N: usize> Chunk<'s> for &'s [u8; N] {
    const SIZE: usize = N;

    fn __first_of(bytes: &'s [u8]) -> Option<Self> {
        bytes.first_chunk()
    }
}

pub(crate) const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// Whether `byte` is the second, third or fourth of a character.
#[inline]
pub(crate) fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// The character that `bytes` starts with, if it starts with a valid one.
pub(crate) fn first_char(bytes: &[u8]) -> Option<char> {
    bytes[..bytes.len().min(4)]
        .utf8_chunks()
        .next()?
        .valid()
        .chars()
        .next()
}
