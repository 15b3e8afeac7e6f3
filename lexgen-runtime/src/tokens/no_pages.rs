//! The stand-in for `pages.rs` where there are no huge pages to ask for.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::marker::PhantomData;

/// There is no such value.
pub(super) struct Pages<T>(Infallible, PhantomData<T>);

impl<T> Pages<T> {
    pub(super) fn with_room(_: usize) -> Option<Self> {
        None
    }

    pub(super) fn capacity(&self) -> usize {
        match self.0 {}
    }

    pub(super) fn as_slice(&self) -> &[T] {
        match self.0 {}
    }

    pub(super) fn as_mut_slice(&mut self) -> &mut [T] {
        match self.0 {}
    }

    pub(super) fn resize_with(&mut self, _: usize, _: impl FnMut() -> T) {
        match self.0 {}
    }

    pub(super) fn move_to(&mut self, _: &mut Vec<T>) {
        match self.0 {}
    }

    pub(super) fn shrink_to_fit(&mut self) {
        match self.0 {}
    }
}
