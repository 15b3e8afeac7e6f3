//! Reading an [`Incremental`](super::Incremental)'s tokens.

use core::any::Any;
use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::owned::LexOwned;
use super::store::{RecordBlock, RecordReader, Yield};
use super::tree::Tree;
use crate::{Error, Span};

/// Some tokens of an [`Incremental`](super::Incremental), by value and with their spans.
#[derive(Clone)]
pub struct IncrementalIter<'a, T: LexOwned> {
    /// It is before the first of `indices`.
    reader: RecordReader<'a, T>,
    indices: Range<usize>,
}

impl<'a, T: LexOwned> IncrementalIter<'a, T> {
    pub(super) fn new(tree: &'a Tree<RecordBlock<T>>, indices: Range<usize>) -> Self {
        Self {
            reader: RecordReader::at_token(tree, indices.start),
            indices,
        }
    }

    /// The indices of the tokens that are still to come.
    pub fn indices(&self) -> Range<usize> {
        self.indices.clone()
    }
}

impl<T: LexOwned> Iterator for IncrementalIter<'_, T> {
    type Item = (Result<T, T::OwnedError>, Span);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let index = self.indices.next()?;
        loop {
            if self.reader.steps_left() == 0 {
                self.reader.move_to_token(index);
            }
            let segment = self.reader.segment();
            match segment.item {
                Some(Ok(token)) => return Some((Ok(token.clone()), segment.span)),
                Some(Err(error)) => {
                    let mut error = error.clone();
                    if segment.record.yields == Yield::ErrorWithSpan {
                        set_span(&mut error, segment.span.clone());
                    }
                    return Some((Err(error), segment.span));
                }
                None => {}
            }
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

fn set_span(error: &mut dyn Any, span: Span) {
    if let Some(error) = error.downcast_mut::<Error>() {
        *error = error.clone().at(span);
    }
}

impl<T: LexOwned> ExactSizeIterator for IncrementalIter<'_, T> {}

impl<T: LexOwned> FusedIterator for IncrementalIter<'_, T> {}

impl<T: LexOwned> fmt::Debug for IncrementalIter<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("IncrementalIter")
            .field("indices", &self.indices)
            .finish_non_exhaustive()
    }
}
