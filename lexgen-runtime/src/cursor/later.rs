//! The items that a cursor has peeked after the first.
//!
//! When an item is taken, the cursor's mark moves to where the lexer was before the next. A stack of modes can be large,
//! so each item keeps only what had changed in it.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::mark::{Mark, Place};
use crate::lexer::changes;
use crate::lexer::modes::Modes;
use crate::traits::Item;
use crate::{Lex, Lexer};

pub(super) struct Queued<'s, T: Lex<'s>> {
    /// `None` is the end of the tokens, after which nothing is queued.
    pub(super) item: Option<Item<'s, T>>,
    pub(super) before: Place<'s, T>,
    /// How many bytes it has added to the changes.
    change_len: usize,
}

pub(super) struct Later<'s, T: Lex<'s>> {
    pub(super) queue: VecDeque<Queued<'s, T>>,
    /// How many items have left the queue.
    pub(super) popped: usize,
    /// From `applied` on, these lead from the mark's modes to `newest`.
    changes: Vec<u8>,
    applied: usize,
    /// Where the changes of the popped items end.
    due: usize,
    newest: T::__Modes,
}

impl<'s, T: Lex<'s>> Later<'s, T> {
    pub(super) fn new() -> Self {
        Self {
            queue: VecDeque::new(),
            popped: 0,
            changes: Vec::new(),
            applied: 0,
            due: 0,
            newest: Modes::START,
        }
    }

    /// Queues what `make` takes from `lexer`.
    pub(super) fn push(
        &mut self,
        mark: &Mark<'s, T>,
        lexer: &mut Lexer<'s, T>,
        make: impl FnOnce(&mut Lexer<'s, T>) -> Option<Item<'s, T>>,
    ) {
        let len = self.changes.len();
        if size_of::<T::__Modes>() > 0 {
            let previous = if len == 0 { &mark.modes } else { &self.newest };
            changes::write_modes(previous, &lexer.modes, &mut self.changes);
            changes::write_context(&lexer.modes, &mut self.changes);
            self.newest.copy_from(&lexer.modes);
        }
        let mut before = Place::of(lexer);
        before.copy_extras(lexer);
        // It is queued first, so that a callback's panic leaves no change without its item.
        self.queue.push_back(Queued {
            item: None,
            before,
            change_len: self.changes.len() - len,
        });
        let last = self.queue.len() - 1;
        self.queue[last].item = make(lexer);
    }

    pub(super) fn pop(&mut self) -> Option<Queued<'s, T>> {
        let queued = self.queue.pop_front()?;
        self.popped += 1;
        self.due += queued.change_len;
        Some(queued)
    }

    /// Makes the mark's `modes` what they were before the item that was last popped.
    pub(super) fn catch_up(&mut self, modes: &mut T::__Modes) {
        let mut due = &self.changes[self.applied..self.due];
        while !due.is_empty() {
            changes::read_modes(modes, &mut due);
            changes::read_context(modes, &mut due);
        }
        // To wait until half of them are spent keeps the time linear.
        if 2 * self.due >= self.changes.len() {
            self.changes.drain(..self.due);
            self.due = 0;
        }
        self.applied = self.due;
    }

    pub(super) fn clear(&mut self) {
        self.changes.clear();
        self.applied = 0;
        self.due = 0;
        self.queue.clear();
    }
}

impl<'s, T: Lex<'s> + Clone> Clone for Later<'s, T> {
    fn clone(&self) -> Self {
        let copy = |queued: &Queued<'s, T>| Queued {
            item: queued.item.clone(),
            before: queued.before.clone(),
            change_len: queued.change_len,
        };
        Self {
            queue: self.queue.iter().map(copy).collect(),
            changes: self.changes.clone(),
            ..*self
        }
    }
}
