//! All the tokens of an input at once.

mod column;
#[cfg(feature = "std")]
mod copy;
mod fill;
mod into_iter;
mod iter;
#[cfg_attr(
    all(
        feature = "std",
        target_os = "linux",
        any(target_arch = "x86_64", target_arch = "aarch64"),
        target_pointer_width = "64",
        not(feature = "forbid_unsafe"),
        not(miri)
    ),
    allow(unsafe_code)
)]
#[cfg_attr(
    not(all(
        feature = "std",
        target_os = "linux",
        any(target_arch = "x86_64", target_arch = "aarch64"),
        target_pointer_width = "64",
        not(feature = "forbid_unsafe"),
        not(miri)
    )),
    path = "no_pages.rs"
)]
mod pages;

use alloc::vec::Vec;
use core::fmt;
use core::ops::Index;

pub use into_iter::TokensIntoIter;
pub use iter::TokensIter;

use crate::{Error, Span};
use column::TokenColumn;

/// The tokens of a source, stored compactly: for an enum with no fields, 9 bytes a token, or 10 if it
/// has more than 255 variants. `Token::tokenize` makes one, and `Token::tokenize_into` refills one.
///
/// *Needs the feature `alloc`.*
///
/// ```
/// use lexgen::Lexer;
///
/// #[derive(Lexer, Clone, Debug, PartialEq)]
/// #[lexer(skip " +")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
/// }
///
/// let tokens = Token::tokenize("one ? three");
/// assert!(tokens.iter().eq(Token::lexer("one ? three").spanned()));
/// assert_eq!(tokens.kinds(), [Some(Token::Word), None, Some(Token::Word)]);
/// assert_eq!(tokens.index_at(8), Some(2));
/// ```
#[derive(Clone)]
pub struct Tokens<T, E = Error> {
    /// The three columns are equally long, and hold room to write in after this many tokens.
    len: usize,
    kinds: TokenColumn<Option<T>>,
    starts: TokenColumn<u32>,
    ends: TokenColumn<u32>,
    /// The spans, in place of `starts` and `ends`, if the source is too long for those.
    wide: Vec<Span>,
    /// The error for each `None` in `kinds`, with its index.
    errors: Vec<(usize, E)>,
}

impl<T, E> Tokens<T, E> {
    /// An empty buffer, which has allocated nothing.
    pub const fn new() -> Self {
        Self {
            len: 0,
            kinds: TokenColumn::new(),
            starts: TokenColumn::new(),
            ends: TokenColumn::new(),
            wide: Vec::new(),
            errors: Vec::new(),
        }
    }

    /// The number of tokens and errors.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Each token, or `None` for an error. Indexing the buffer indexes this.
    pub fn kinds(&self) -> &[Option<T>] {
        &self.kinds[..self.len]
    }

    /// Where each token starts, and where each ends. `None` if the source has 4 GiB or more, for which
    /// [`span`](Self::span) and the other methods still work.
    pub fn offsets(&self) -> Option<(&[u32], &[u32])> {
        self.wide
            .is_empty()
            .then(|| (&self.starts[..self.len], &self.ends[..self.len]))
    }

    /// Where the token at `index` is. `None` if `index` is out of range.
    #[inline]
    pub fn span(&self, index: usize) -> Option<Span> {
        match self.offsets() {
            Some((starts, ends)) => Some(*starts.get(index)? as usize..*ends.get(index)? as usize),
            None => self.wide.get(index).cloned(),
        }
    }

    /// The token or error at `index`, with its span.
    #[inline]
    pub fn get(&self, index: usize) -> Option<(Result<&T, &E>, Span)> {
        let error = || &self.errors[self.errors.partition_point(|error| error.0 < index)].1;
        Some((
            self.kinds().get(index)?.as_ref().ok_or_else(error),
            self.span(index)?,
        ))
    }

    /// The index of the token that covers the byte at `offset`. `None` if that byte was skipped.
    pub fn index_at(&self, offset: usize) -> Option<usize> {
        let index = match self.offsets() {
            Some((_, ends)) => ends.partition_point(|&end| end as usize <= offset),
            None => self.wide.partition_point(|span| span.end <= offset),
        };
        self.span(index)?.contains(&offset).then_some(index)
    }

    /// The errors alone, each with its index.
    pub fn errors(&self) -> impl ExactSizeIterator<Item = (usize, &E)> {
        self.errors.iter().map(|(index, error)| (*index, error))
    }

    /// Exactly what the lexer's `spanned()` yields.
    #[inline]
    pub fn iter(&self) -> TokensIter<'_, T, E> {
        TokensIter::new(self)
    }

    /// Empties the buffer, and keeps its memory.
    #[inline]
    pub fn clear(&mut self) {
        let len = core::mem::take(&mut self.len);
        if core::mem::needs_drop::<T>() {
            self.kinds[..len].fill_with(|| None);
        }
        self.wide.clear();
        self.errors.clear();
    }

    /// Gives back the memory that the tokens do not need.
    fn shrink_to_fit(&mut self) {
        self.resize(self.len);
        self.kinds.shrink_to_fit();
        self.starts.shrink_to_fit();
        self.ends.shrink_to_fit();
        self.wide.shrink_to_fit();
        self.errors.shrink_to_fit();
    }

    /// Makes sure of room for `count` more tokens.
    #[inline]
    fn make_room(&mut self, count: usize) {
        if self.kinds.len() - self.len < count {
            self.resize(self.len + count);
        }
    }

    /// For an empty buffer. Asks for more room than may be needed, where that is free until it is touched. Growing would copy the
    /// columns, and touch twice the memory.
    fn reserve(&mut self, count: usize) {
        const MOST_BYTES: usize = if cfg!(all(feature = "std", target_pointer_width = "64")) {
            256 << 20
        } else {
            0
        };
        let count = count.min(MOST_BYTES / (size_of::<Option<T>>() + 8));
        self.kinds = TokenColumn::with_room(count);
        self.starts = TokenColumn::with_room(count);
        self.ends = TokenColumn::with_room(count);
    }

    #[cold]
    fn resize(&mut self, len: usize) {
        self.kinds.resize_with(len, || None);
        self.starts.resize_with(len, || 0);
        self.ends.resize_with(len, || 0);
    }
}

impl<T, E> Default for Tokens<T, E> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: PartialEq, E: PartialEq> PartialEq for Tokens<T, E> {
    fn eq(&self, other: &Self) -> bool {
        self.kinds() == other.kinds()
            && self.errors == other.errors
            && (0..self.len()).all(|index| self.span(index) == other.span(index))
    }
}

impl<T: fmt::Debug, E: fmt::Debug> fmt::Debug for Tokens<T, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list()
            .entries((0..self.len).filter_map(|index| self.get(index)))
            .finish()
    }
}

impl<T: Eq, E: Eq> Eq for Tokens<T, E> {}

impl<T, E> Index<usize> for Tokens<T, E> {
    type Output = Option<T>;

    /// # Panics
    ///
    /// If `index` is out of range. [`Tokens::get`] does not.
    fn index(&self, index: usize) -> &Option<T> {
        &self.kinds()[index]
    }
}

impl<'a, T: Clone, E: Clone> IntoIterator for &'a Tokens<T, E> {
    type Item = (Result<T, E>, Span);
    type IntoIter = TokensIter<'a, T, E>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
