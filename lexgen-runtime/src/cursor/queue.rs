//! A queue whose clones share all but its two ends, so that a checkpoint costs the same however much was peeked.

use alloc::collections::VecDeque;
use core::mem;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::braun_tree::BraunTree;

const CHUNK_LEN: usize = if cfg!(feature = "__testing") { 2 } else { 32 };

/// No reference into a shared chunk is lent, and the lock guards its copying. So a queue is `Send` if `X` is.
type SharedChunk<X> = Arc<Mutex<VecDeque<X>>>;
type CopyChunk<X> = fn(&VecDeque<X>) -> VecDeque<X>;

pub(super) struct Queue<X> {
    /// It is empty only if the queue is.
    front: VecDeque<X>,
    /// Full chunks.
    middle: BraunTree<SharedChunk<X>>,
    /// Less than a chunk.
    back: VecDeque<X>,
    /// `clone` leaves this for the methods that do not know that `X` is `Clone`.
    copy_chunk: OnceLock<CopyChunk<X>>,
}

impl<X> Queue<X> {
    #[inline]
    pub(super) fn new() -> Self {
        Self {
            front: VecDeque::new(),
            middle: BraunTree::new(),
            back: VecDeque::new(),
            copy_chunk: OnceLock::new(),
        }
    }

    #[inline]
    pub(super) fn front(&self) -> Option<&X> {
        self.front.front()
    }

    #[inline]
    pub(super) fn get_mut(&mut self, index: usize) -> Option<&mut X> {
        let Some(index) = index.checked_sub(self.front.len()) else {
            return self.front.get_mut(index);
        };
        if let Some(index) = index.checked_sub(self.middle.len() * CHUNK_LEN) {
            return self.back.get_mut(index);
        }
        let chunk = self.middle.get_mut(index / CHUNK_LEN)?;
        unshare(chunk, &self.copy_chunk).get_mut(index % CHUNK_LEN)
    }

    #[inline]
    pub(super) fn push_back(&mut self, item: X) {
        if self.front.len() < CHUNK_LEN && self.middle.len() == 0 && self.back.is_empty() {
            return self.front.push_back(item);
        }
        self.back.push_back(item);
        if self.back.len() == CHUNK_LEN {
            let chunk = mem::replace(&mut self.back, VecDeque::with_capacity(CHUNK_LEN));
            self.middle.push_back(Arc::new(Mutex::new(chunk)));
        }
    }

    #[inline]
    pub(super) fn pop_front(&mut self) -> Option<X> {
        let item = self.front.pop_front();
        if self.front.is_empty() {
            if let Some(mut chunk) = self.middle.pop_front() {
                self.front = mem::take(unshare(&mut chunk, &self.copy_chunk));
            } else if !self.back.is_empty() {
                mem::swap(&mut self.front, &mut self.back);
            }
        }
        item
    }

    pub(super) fn clear(&mut self) {
        self.front.clear();
        self.middle = BraunTree::new();
        self.back.clear();
    }
}

/// The chunk's items, which are first copied if another queue has them too.
fn unshare<'a, X>(
    chunk: &'a mut SharedChunk<X>,
    copy_chunk: &OnceLock<CopyChunk<X>>,
) -> &'a mut VecDeque<X> {
    if Arc::get_mut(chunk).is_none() {
        let copy_chunk = copy_chunk.get().expect("only `clone` shares a chunk");
        let items = copy_chunk(&chunk.lock().unwrap_or_else(PoisonError::into_inner));
        *chunk = Arc::new(Mutex::new(items));
    }
    let lock = Arc::get_mut(chunk).expect("it was just copied");
    lock.get_mut().unwrap_or_else(PoisonError::into_inner)
}

impl<X: Clone> Clone for Queue<X> {
    fn clone(&self) -> Self {
        self.copy_chunk.get_or_init(|| VecDeque::clone);
        Self {
            front: self.front.clone(),
            middle: self.middle.clone(),
            back: self.back.clone(),
            copy_chunk: self.copy_chunk.clone(),
        }
    }
}
