//! One column of a buffer: a `Vec`, or for a large new buffer a mapping of its own in huge pages.

use alloc::vec::Vec;
use core::ops::{Deref, DerefMut};

use super::pages::Pages;

/// It has no `Drop` of its own, so like a `Vec` it may outlive the source that its tokens borrow.
pub(super) enum TokenColumn<T> {
    Heap(Vec<T>),
    Mapped(Pages<T>),
}

impl<T> TokenColumn<T> {
    pub(super) const fn new() -> Self {
        Self::Heap(Vec::new())
    }

    /// An empty column with room for `count` items. After a refusal, it grows as it needs to.
    pub(super) fn with_room(count: usize) -> Self {
        Pages::with_room(count).map_or_else(
            || {
                let mut items = Vec::new();
                let _ = items.try_reserve_exact(count);
                Self::Heap(items)
            },
            Self::Mapped,
        )
    }

    pub(super) fn capacity(&self) -> usize {
        match self {
            Self::Heap(items) => items.capacity(),
            Self::Mapped(pages) => pages.capacity(),
        }
    }

    pub(super) fn resize_with(&mut self, len: usize, make: impl FnMut() -> T) {
        match self {
            Self::Heap(items) => items.resize_with(len, make),
            Self::Mapped(pages) if len <= pages.capacity() => pages.resize_with(len, make),
            Self::Mapped(pages) => {
                let mut items = Vec::with_capacity(2 * len);
                pages.move_to(&mut items);
                items.resize_with(len, make);
                *self = Self::Heap(items);
            }
        }
    }

    pub(super) fn shrink_to_fit(&mut self) {
        match self {
            Self::Heap(items) => items.shrink_to_fit(),
            Self::Mapped(pages) => pages.shrink_to_fit(),
        }
    }
}

impl<T> Deref for TokenColumn<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        match self {
            Self::Heap(items) => items,
            Self::Mapped(pages) => pages.as_slice(),
        }
    }
}

impl<T> DerefMut for TokenColumn<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        match self {
            Self::Heap(items) => items,
            Self::Mapped(pages) => pages.as_mut_slice(),
        }
    }
}

impl<T: Clone> Clone for TokenColumn<T> {
    fn clone(&self) -> Self {
        Self::Heap(self.to_vec())
    }
}
