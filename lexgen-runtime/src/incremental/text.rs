//! The text of an [`Incremental`](super::Incremental), which need not be in one piece.

use alloc::borrow::{Cow, ToOwned};
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

/// Text that gives itself a chunk at a time: a `&str` for a lexer of `str`, and a `&[u8]` for one of bytes.
/// A token may span any number of chunks.
///
/// It is implemented for strings and byte slices, and with the `ropey` feature for `Rope` and `RopeSlice`.
///
/// ```
/// /// The two halves of a gap buffer.
/// struct Halves(String, String);
///
/// impl lexgen::Text for Halves {
///     fn byte_len(&self) -> usize {
///         self.0.len() + self.1.len()
///     }
///
///     fn chunk_at(&self, offset: usize) -> (&str, usize) {
///         if offset < self.0.len() { (&self.0, 0) } else { (&self.1, self.0.len()) }
///     }
/// }
/// ```
pub trait Text<S: ?Sized = str> {
    /// The length in bytes.
    fn byte_len(&self) -> usize;

    /// A chunk that has the byte at `offset`, and the offset at which that chunk starts. `offset` is less than the
    /// length, and may be inside a character.
    ///
    /// An `Incremental` panics if it is given a chunk that lacks that byte.
    fn chunk_at(&self, offset: usize) -> (&S, usize);
}

macro_rules! in_one_chunk {
    ($($text:ty => $source:ty,)*) => {$(
        impl Text<$source> for $text {
            fn byte_len(&self) -> usize {
                self.len()
            }

            fn chunk_at(&self, _: usize) -> (&$source, usize) {
                (self.as_ref(), 0)
            }
        }
    )*};
}

in_one_chunk! {
    str => str,
    str => [u8],
    String => str,
    String => [u8],
    [u8] => [u8],
    Vec<u8> => [u8],
}

impl<const N: usize> Text<[u8]> for [u8; N] {
    fn byte_len(&self) -> usize {
        N
    }

    fn chunk_at(&self, _: usize) -> (&[u8], usize) {
        (self, 0)
    }
}

macro_rules! through_pointers {
    ($($(#[$condition:meta])? $pointer:ty $(: $bound:path)?,)*) => {$(
        $(#[$condition])?
        impl<S: ?Sized, X: Text<S> + ?Sized $(+ $bound)?> Text<S> for $pointer {
            fn byte_len(&self) -> usize {
                X::byte_len(self)
            }

            fn chunk_at(&self, offset: usize) -> (&S, usize) {
                X::chunk_at(self, offset)
            }
        }
    )*};
}

through_pointers! {
    &X,
    Box<X>,
    Cow<'_, X>: ToOwned,
    alloc::rc::Rc<X>,
    #[cfg(target_has_atomic = "ptr")] alloc::sync::Arc<X>,
}

#[cfg(feature = "ropey")]
macro_rules! ropes {
    ($($rope:ty => $source:ty,)*) => {$(
        impl Text<$source> for $rope {
            fn byte_len(&self) -> usize {
                self.len_bytes()
            }

            fn chunk_at(&self, offset: usize) -> (&$source, usize) {
                let (chunk, start, _, _) = self.chunk_at_byte(offset);
                (chunk.as_ref(), start)
            }
        }
    )*};
}

#[cfg(feature = "ropey")]
ropes! {
    ropey::Rope => str,
    ropey::Rope => [u8],
    ropey::RopeSlice<'_> => str,
    ropey::RopeSlice<'_> => [u8],
}
