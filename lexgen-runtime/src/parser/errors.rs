//! The lexical errors that a parse cursor has passed.
//!
//! They are kept twice: in vectors to lend, and in a linked list that checkpoints share. So a checkpoint takes constant
//! time, and a rewind in either direction takes time only for the errors that differ.

#[cfg(not(target_has_atomic = "ptr"))]
pub(crate) use alloc::rc::Rc as Shared;
#[cfg(target_has_atomic = "ptr")]
pub(crate) use alloc::sync::Arc as Shared;
use alloc::vec::Vec;

use crate::Span;

/// The last error of a list.
pub(crate) type ErrorLink<E> = Option<Shared<ErrorNode<E>>>;

pub(crate) struct ErrorNode<E> {
    error: E,
    span: Span,
    index: usize,
    previous: ErrorLink<E>,
}

/// Recursion would overflow the stack on a long list.
impl<E> Drop for ErrorNode<E> {
    fn drop(&mut self) {
        let mut link = self.previous.take();
        while let Some(mut node) = link.and_then(Shared::into_inner) {
            link = node.previous.take();
        }
    }
}

pub(crate) struct Errors<E> {
    errors: Vec<E>,
    spans: Vec<Span>,
    nodes: Vec<Shared<ErrorNode<E>>>,
}

impl<E: Clone> Errors<E> {
    #[inline]
    pub(crate) fn new() -> Self {
        Self {
            errors: Vec::new(),
            spans: Vec::new(),
            nodes: Vec::new(),
        }
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.errors.len()
    }

    pub(crate) fn errors(&self) -> &[E] {
        &self.errors
    }

    pub(crate) fn spans(&self) -> &[Span] {
        &self.spans
    }

    /// The list of the first `len` errors.
    pub(crate) fn link(&self, len: usize) -> ErrorLink<E> {
        self.nodes[..len].last().cloned()
    }

    #[inline(never)]
    pub(crate) fn push(&mut self, error: E, span: Span) {
        self.push_node(Shared::new(ErrorNode {
            error,
            span,
            index: self.len(),
            previous: self.link(self.len()),
        }));
    }

    fn push_node(&mut self, node: Shared<ErrorNode<E>>) {
        self.errors.push(node.error.clone());
        self.spans.push(node.span.clone());
        self.nodes.push(node);
    }

    pub(crate) fn truncate(&mut self, len: usize) {
        self.errors.truncate(len);
        self.spans.truncate(len);
        self.nodes.truncate(len);
    }

    /// Makes these the errors of the list that ends in `last`.
    pub(crate) fn restore(&mut self, last: &ErrorLink<E>) {
        let mut missing = Vec::new();
        let mut link = last.as_ref();
        while let Some(node) = link.filter(|node| !self.has(node)) {
            missing.push(Shared::clone(node));
            link = node.previous.as_ref();
        }
        self.truncate(link.map_or(0, |common| common.index + 1));
        for node in missing.into_iter().rev() {
            self.push_node(node);
        }
    }

    fn has(&self, node: &Shared<ErrorNode<E>>) -> bool {
        let own = self.nodes.get(node.index);
        own.is_some_and(|own| Shared::ptr_eq(own, node))
    }
}
