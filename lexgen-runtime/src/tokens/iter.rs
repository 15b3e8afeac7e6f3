//! Reads a buffer of tokens in order.

use core::iter::{FusedIterator, Zip};
use core::slice::Iter;

use super::Tokens;
use crate::Span;

/// The iterator that [`Tokens::iter`] returns.
#[derive(Clone, Debug)]
pub struct TokensIter<'a, T, E> {
    narrow: Narrow<'a, T>,
    wide: Zip<Iter<'a, Option<T>>, Iter<'a, Span>>,
    errors: Iter<'a, (usize, E)>,
}

type Narrow<'a, T> = Zip<Iter<'a, Option<T>>, Zip<Iter<'a, u32>, Iter<'a, u32>>>;

impl<'a, T, E> TokensIter<'a, T, E> {
    #[inline]
    pub(super) fn new(tokens: &'a Tokens<T, E>) -> Self {
        let kinds = tokens.kinds();
        let (starts, ends) = tokens.offsets().unwrap_or_default();
        Self {
            narrow: kinds.iter().zip(starts.iter().zip(ends)),
            wide: kinds.iter().zip(&tokens.wide),
            errors: tokens.errors.iter(),
        }
    }
}

impl<T: Clone, E: Clone> Iterator for TokensIter<'_, T, E> {
    type Item = (Result<T, E>, Span);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (kind, span) = match self.narrow.next() {
            Some((kind, (&start, &end))) => (kind, start as usize..end as usize),
            None => self.wide.next().map(|(kind, span)| (kind, span.clone()))?,
        };
        match kind {
            Some(token) => Some((Ok(token.clone()), span)),
            None => Some((Err(self.errors.next()?.1.clone()), span)),
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = self.narrow.len() + self.wide.len();
        (len, Some(len))
    }
}

impl<T: Clone, E: Clone> ExactSizeIterator for TokensIter<'_, T, E> {}

impl<T: Clone, E: Clone> FusedIterator for TokensIter<'_, T, E> {}
