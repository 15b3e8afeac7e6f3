//! Takes the tokens out of a buffer, in order.

use core::fmt;
use core::iter::FusedIterator;

use super::Tokens;
use crate::Span;

/// What [`Tokens::iter`] yields, but moved out of the buffer, so the tokens need not be `Clone`.
#[derive(Clone)]
pub struct TokensIntoIter<T, E> {
    /// Its errors are in reverse, so that each is popped in its turn.
    tokens: Tokens<T, E>,
    next: usize,
}

impl<T, E> IntoIterator for Tokens<T, E> {
    type Item = (Result<T, E>, Span);
    type IntoIter = TokensIntoIter<T, E>;

    fn into_iter(mut self) -> Self::IntoIter {
        self.errors.reverse();
        TokensIntoIter {
            tokens: self,
            next: 0,
        }
    }
}

impl<T, E> Iterator for TokensIntoIter<T, E> {
    type Item = (Result<T, E>, Span);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let span = self.tokens.span(self.next)?;
        let kind = self.tokens.kinds[self.next].take();
        self.next += 1;
        match kind {
            Some(token) => Some((Ok(token), span)),
            None => Some((Err(self.tokens.errors.pop()?.1), span)),
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = self.tokens.len - self.next;
        (len, Some(len))
    }
}

impl<T, E> ExactSizeIterator for TokensIntoIter<T, E> {}

impl<T, E> FusedIterator for TokensIntoIter<T, E> {}

impl<T, E> fmt::Debug for TokensIntoIter<T, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TokensIntoIter")
            .field("len", &self.len())
            .finish_non_exhaustive()
    }
}
