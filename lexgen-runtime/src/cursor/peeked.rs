//! The tokens that a cursor has made, and that have not been taken.

use super::place::Place;
use super::{Item, Queue};
use crate::{Lex, Lexer, Span};

/// What the lexer yielded, and where it was until then.
pub(super) struct Made<'s, T: Lex<'s>> {
    pub(super) item: Option<Item<'s, T>>,
    pub(super) span: Span,
    pub(super) before: Place<'s, T>,
}

/// A queue. Most parsers peek at one token, which needs no allocation.
///
/// Invariant: only the last entry can be the end of the tokens.
pub(super) struct Peeked<'s, T: Lex<'s>> {
    pub(super) len: usize,
    /// While the queue is empty, this has no item, and its place means nothing.
    pub(super) first: Made<'s, T>,
    pub(super) rest: Queue<Made<'s, T>>,
}

impl<'s, T: Lex<'s>> Peeked<'s, T> {
    #[inline]
    pub(super) fn new(lexer: &Lexer<'s, T>) -> Self {
        Self {
            len: 0,
            first: Made {
                item: None,
                span: 0..0,
                before: Place::of(lexer),
            },
            rest: Queue::new(),
        }
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub(super) fn first(&self) -> Option<&Made<'s, T>> {
        (self.len > 0).then_some(&self.first)
    }

    #[inline(always)]
    pub(super) fn get_mut(&mut self, index: usize) -> Option<&mut Made<'s, T>> {
        match index.checked_sub(1) {
            None => (self.len > 0).then_some(&mut self.first),
            Some(index) => self.rest.get_mut(index),
        }
    }

    /// The first item. The queue must not be empty.
    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<Item<'s, T>> {
        self.len -= 1;
        if self.len == 0 {
            return self.first.item.take();
        }
        let mut item = None;
        self.move_up(&mut item);
        item
    }

    /// The first item is no return value, since the caller's own would then have to be in memory.
    #[inline(never)]
    fn move_up(&mut self, item: &mut Option<Item<'s, T>>) {
        *item = self.first.item.take();
        if let Some(second) = self.rest.pop_front() {
            self.first = second;
        }
    }

    pub(super) fn clear(&mut self) {
        self.len = 0;
        self.first.item = None;
        self.rest.clear();
    }
}

impl<'s, T: Lex<'s> + Clone> Clone for Made<'s, T> {
    fn clone(&self) -> Self {
        Self {
            item: self.item.clone(),
            span: self.span.clone(),
            before: self.before.clone(),
        }
    }
}

impl<'s, T: Lex<'s> + Clone> Clone for Peeked<'s, T> {
    fn clone(&self) -> Self {
        Self {
            len: self.len,
            first: self.first.clone(),
            rest: self.rest.clone(),
        }
    }
}
