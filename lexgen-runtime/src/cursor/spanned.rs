//! A cursor's tokens with their spans.

use core::fmt;
use core::ops::{Deref, DerefMut};

use super::Cursor;
use crate::{Lex, Span};

/// The iterator that [`Cursor::spanned`] returns. It dereferences to its cursor.
pub struct SpannedCursor<'s, T: Lex<'s>>(Cursor<'s, T>);

impl<'s, T: Lex<'s>> Cursor<'s, T> {
    /// An iterator that yields each token with its span.
    #[inline]
    pub fn spanned(self) -> SpannedCursor<'s, T> {
        SpannedCursor(self)
    }
}

impl<'s, T: Lex<'s>> Iterator for SpannedCursor<'s, T> {
    type Item = (Result<T, T::Error>, Span);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        let token = self.0.next()?;
        Some((token, self.0.span()))
    }
}

impl<'s, T: Lex<'s>> Deref for SpannedCursor<'s, T> {
    type Target = Cursor<'s, T>;

    fn deref(&self) -> &Cursor<'s, T> {
        &self.0
    }
}

impl<'s, T: Lex<'s>> DerefMut for SpannedCursor<'s, T> {
    fn deref_mut(&mut self) -> &mut Cursor<'s, T> {
        &mut self.0
    }
}

impl<'s, T: Lex<'s, Extras: Clone> + Clone> Clone for SpannedCursor<'s, T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<'s, T: Lex<'s>> fmt::Debug for SpannedCursor<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("SpannedCursor").field(&self.0).finish()
    }
}
