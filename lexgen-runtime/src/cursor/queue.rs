//! A queue whose clones share all but its two ends, so that a checkpoint costs the same however much was peeked.

use alloc::collections::VecDeque;
use core::mem;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::braun_tree::BraunTree;

const CHUNK_LEN: usize = if cfg!(feature = "__testing") { 2 } else { 32 };

/// No reference into a shared chunk is lent, and the lock guards its copying. So a queue is `Send` if `X` is.
type SharedChunk<X> = Arc<Mutex<VecDeque<X>>>;
type CopyChunk<X> = fn(&VecDeque<X>) -> VecDeque<X>;

pub(crate) struct Queue<X> {
    /// It is empty only if the queue is.
    front: VecDeque<X>,
    /// Full chunks.
    middle: BraunTree<SharedChunk<X>>,
    /// At most a chunk.
    back: VecDeque<X>,
    /// `clone` leaves this for the methods that do not know that `X` is `Clone`.
    copy_chunk: OnceLock<CopyChunk<X>>,
}

impl<X> Queue<X> {
    #[inline]
    pub(crate) fn new() -> Self {
        Self {
            front: VecDeque::new(),
            middle: BraunTree::new(),
            back: VecDeque::new(),
            copy_chunk: OnceLock::new(),
        }
    }

    #[inline(always)]
    fn is_all_in_front(&self) -> bool {
        self.middle.len() == 0 && self.back.is_empty()
    }

    #[inline(always)]
    pub(crate) fn get_mut(&mut self, index: usize) -> Option<&mut X> {
        match index.checked_sub(self.front.len()) {
            None => self.front.get_mut(index),
            Some(index) => self.get_after_front(index),
        }
    }

    #[inline(never)]
    fn get_after_front(&mut self, index: usize) -> Option<&mut X> {
        if let Some(index) = index.checked_sub(self.middle.len() * CHUNK_LEN) {
            return self.back.get_mut(index);
        }
        let chunk = self.middle.get_mut(index / CHUNK_LEN)?;
        unshare(chunk, &self.copy_chunk).get_mut(index % CHUNK_LEN)
    }

    /// An item may be hundreds of bytes. So here and in `pop_front`, all else is done first, and it is moved once.
    #[inline(always)]
    pub(crate) fn push_back(&mut self, item: X) {
        let has_room = self.front.len() < CHUNK_LEN && self.is_all_in_front();
        let end = if has_room {
            &mut self.front
        } else {
            self.back_with_room()
        };
        end.push_back(item);
    }

    #[inline(never)]
    fn back_with_room(&mut self) -> &mut VecDeque<X> {
        if self.back.len() == CHUNK_LEN {
            let chunk = mem::replace(&mut self.back, VecDeque::with_capacity(CHUNK_LEN));
            self.middle.push_back(Arc::new(Mutex::new(chunk)));
        }
        &mut self.back
    }

    #[inline(always)]
    pub(crate) fn pop_front(&mut self) -> Option<X> {
        if self.front.len() == 1 && !self.is_all_in_front() {
            self.refill_front();
        }
        self.front.pop_front()
    }

    #[inline(never)]
    fn refill_front(&mut self) {
        match self.middle.pop_front() {
            Some(mut chunk) => self.front.append(unshare(&mut chunk, &self.copy_chunk)),
            None => self.front.append(&mut self.back),
        }
    }

    pub(crate) fn clear(&mut self) {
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
