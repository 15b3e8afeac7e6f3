//! Guesses blocks on rayon's threads, ahead of the calling thread, which reads them in order.
//!
//! Guessing reads only bytes. Tokens, extras and callbacks stay on the calling thread, so they need not
//! be `Send`, and a seam between blocks is repaired like any seam between lanes.
//!
//! No thread sleeps while there is work. The caller guesses too when its next block is not ready, and a
//! helper that runs out of room ends, to be started again once there is plenty.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::ControlFlow::{self, Continue};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::{Block, Guesser};

/// Enough to outlast the waking of a thread, and so few that the blocks stay in its cache.
const BLOCKS_A_THREAD: usize = 4;
/// More helpers would guess faster than one thread can read.
const MOST_THREADS: usize = 8;
/// Below this many bytes, the memory for the blocks costs more than the threads save.
const LEAST: usize = 2 << 20;

/// Gives `read` each whole block from `start` on, until it breaks. It may swap the block for another. It gets none if
/// threads would not help, unless the guesser is forced.
pub(crate) fn guess_ahead(
    guesser: Guesser,
    bytes: &[u8],
    start: usize,
    read: &mut dyn FnMut(&mut Block) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let forced = guesser.settings.forced;
    if !forced && bytes.len() - start < LEAST {
        return Continue(());
    }
    let threads = rayon::current_num_threads().min(MOST_THREADS);
    if !forced && threads < 2 {
        return Continue(());
    }
    let room = if forced { 2 } else { BLOCKS_A_THREAD * threads };
    let queue = BlockQueue {
        next: start,
        end: bytes.len(),
        room,
        ..BlockQueue::default()
    };
    Pipeline {
        queue: Mutex::new(queue),
        guesser,
        bytes,
    }
    .run(threads, read)
}

#[derive(Default)]
struct BlockQueue {
    /// Where the next block to be claimed starts.
    next: usize,
    /// Where the input ends.
    end: usize,
    /// The claimed blocks in order, up to `room` of them. `None` is still being guessed.
    claimed: VecDeque<Option<Block>>,
    room: usize,
    spare: Vec<Block>,
    helpers: usize,
}

impl BlockQueue {
    fn has_work(&self) -> bool {
        self.end - self.next >= Block::MOST + Block::LEAST
    }

    /// Takes on the next block, if there is one and room for it, and returns where it starts.
    fn claim(&mut self) -> Option<usize> {
        if self.claimed.len() == self.room || !self.has_work() {
            return None;
        }
        let start = self.next;
        self.next += Block::MOST;
        self.claimed.push_back(None);
        Some(start)
    }

    fn deliver(&mut self, start: usize, block: Block) {
        let index = self.claimed.len() - (self.next - start) / Block::MOST;
        self.claimed[index] = Some(block);
    }

    /// The first block, if it has been guessed.
    fn take_ready(&mut self) -> Option<Block> {
        let block = self.claimed.front_mut()?.take()?;
        self.claimed.pop_front();
        Some(block)
    }
}

struct Pipeline<'a> {
    queue: Mutex<BlockQueue>,
    guesser: Guesser,
    bytes: &'a [u8],
}

impl Pipeline<'_> {
    fn lock(&self) -> MutexGuard<'_, BlockQueue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn run(
        &self,
        threads: usize,
        read: &mut dyn FnMut(&mut Block) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        rayon::in_place_scope(|scope| {
            loop {
                let mut queue = self.lock();
                if queue.helpers + 1 < threads
                    && queue.claimed.len() <= queue.room / 2
                    && queue.has_work()
                {
                    queue.helpers += 1;
                    scope.spawn(|_| self.help());
                }
                if let Some(mut block) = queue.take_ready() {
                    drop(queue);
                    read(&mut block)?;
                    self.lock().spare.push(block);
                } else if let Some(start) = queue.claim() {
                    drop(queue);
                    self.guess(start);
                } else if queue.claimed.is_empty() {
                    return Continue(());
                } else {
                    drop(queue);
                    std::thread::yield_now();
                }
            }
        })
    }

    fn help(&self) {
        loop {
            let mut queue = self.lock();
            let Some(start) = queue.claim() else {
                queue.helpers -= 1;
                return;
            };
            drop(queue);
            self.guess(start);
        }
    }

    /// Guesses a block that this thread has claimed.
    fn guess(&self, start: usize) {
        let spare = self.lock().spare.pop();
        let mut block = spare.unwrap_or_else(Block::new);
        self.guesser
            .guess(&mut block, self.bytes, start, Block::MOST);
        self.lock().deliver(start, block);
    }
}
