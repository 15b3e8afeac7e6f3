//! The tokens that a cursor has made, and that have not been taken.

// Sharing needs a lock. Without one, a checkpoint copies the whole queue.
#[cfg(not(feature = "std"))]
use alloc::collections::VecDeque as Queue;

use super::Item;
#[cfg(feature = "std")]
use super::queue::Queue;
use crate::find::memo::Memo;
use crate::{Lex, Lexer, Source, Span};

/// A lexer's source, current token and modes.
pub(super) struct Place<'s, T: Lex<'s>> {
    source: &'s T::Source,
    base: usize,
    partial: bool,
    start: usize,
    end: usize,
    pub(super) modes: T::__Modes,
}

impl<'s, T: Lex<'s>> Place<'s, T> {
    #[inline(always)]
    pub(super) fn of(lexer: &Lexer<'s, T>) -> Self {
        Self {
            source: lexer.source,
            base: lexer.base,
            partial: lexer.partial,
            start: lexer.token.start,
            end: lexer.token.end,
            modes: lexer.modes,
        }
    }

    #[inline(always)]
    pub(super) fn span(&self) -> Span {
        self.base + self.start..self.base + self.end
    }

    #[inline]
    pub(super) fn slice(&self) -> <T::Source as Source>::Slice<'s> {
        let slice = self.source.slice(self.start..self.end);
        slice.expect("a lexer stops only between characters")
    }

    /// Puts `lexer` back here. Its extras stay as they are.
    pub(super) fn restore(&self, lexer: &mut Lexer<'s, T>) {
        let view = lexer.view();
        lexer.source = self.source;
        lexer.base = self.base;
        lexer.partial = self.partial;
        lexer.token.set(self.start, self.end);
        lexer.modes = self.modes;
        if lexer.view() != view {
            lexer.memo = Memo::EMPTY;
        }
    }
}

/// What the lexer yielded, and where it was until then.
pub(super) struct Made<'s, T: Lex<'s>> {
    pub(super) item: Option<Item<'s, T>>,
    pub(super) before: Place<'s, T>,
}

/// A queue. Most parsers peek at one token, which needs no allocation.
///
/// Invariant: only the last entry can be the end of the tokens.
pub(super) struct Peeked<'s, T: Lex<'s>> {
    len: usize,
    /// While the queue is empty, this has no item, and its place means nothing.
    first: Made<'s, T>,
    rest: Queue<Made<'s, T>>,
}

impl<'s, T: Lex<'s>> Peeked<'s, T> {
    #[inline]
    pub(super) fn new(lexer: &Lexer<'s, T>) -> Self {
        Self {
            len: 0,
            first: Made {
                item: None,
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
    pub(super) fn second(&self) -> Option<&Made<'s, T>> {
        self.rest.front()
    }

    #[inline(always)]
    pub(super) fn get_mut(&mut self, index: usize) -> Option<&mut Made<'s, T>> {
        match index.checked_sub(1) {
            None => (self.len > 0).then_some(&mut self.first),
            Some(index) => self.rest.get_mut(index),
        }
    }

    /// Appends what `next` gets from `lexer`.
    #[inline(always)]
    pub(super) fn push(
        &mut self,
        lexer: &mut Lexer<'s, T>,
        next: impl FnOnce(&mut Lexer<'s, T>) -> Option<Item<'s, T>>,
    ) {
        if self.len == 0 {
            self.first.before = Place::of(lexer);
            self.first.item = next(lexer);
        } else {
            let before = Place::of(lexer);
            let item = next(lexer);
            self.rest.push_back(Made { item, before });
        }
        self.len += 1;
    }

    /// The first item. The queue must not be empty.
    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<Item<'s, T>> {
        let item = self.first.item.take();
        self.len -= 1;
        if self.len > 0 {
            self.move_up();
        }
        item
    }

    #[inline(never)]
    fn move_up(&mut self) {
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
            before: Place { ..self.before },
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
