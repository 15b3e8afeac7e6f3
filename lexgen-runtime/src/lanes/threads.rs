//! Guesses blocks on rayon's threads, ahead of the calling thread, which adopts them in order.
//!
//! Guessing reads only bytes. Tokens, extras and callbacks stay on the calling thread, so they need not
//! be `Send`, and a seam between blocks is repaired like any seam between lanes.
//!
//! No thread sleeps while there is work. The caller guesses too when its next block is not ready, and a
//! helper that runs out of room ends, to be started again once there is plenty.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::{Block, Receiver};
use crate::{Lex, Lexer, Source};

/// Enough to outlast the waking of a thread, and so few that the blocks stay in its cache.
const BLOCKS_A_THREAD: usize = 4;
/// More helpers would guess faster than one thread can adopt.
const MOST_THREADS: usize = 8;
/// Below this many bytes, the memory for the blocks costs more than the threads save.
const LEAST: usize = 2 << 20;

/// Fills a block with the guesses from an offset.
type Guess<'a> = &'a (dyn Fn(&mut Block, usize) + Sync);

/// Gives `receiver` the tokens of all whole blocks, if threads would help. Returns whether the lexer
/// may have more.
pub(super) fn run<'s, T: Lex<'s>>(
    lexer: &mut Lexer<'s, T>,
    receiver: &mut impl Receiver<'s, T>,
    guess: Guess<'_>,
    forced: bool,
) -> bool {
    let (start, end) = (lexer.end, lexer.source.len());
    if end - start < if forced { 2 * Block::MOST } else { LEAST } || rayon::current_num_threads() < 2 && !forced {
        return true;
    }
    let threads = rayon::current_num_threads().min(MOST_THREADS);
    let queue =
        Queue { next: start, end, room: if forced { 2 } else { BLOCKS_A_THREAD * threads }, ..Queue::default() };
    Pipeline { queue: Mutex::new(queue), guess }.run(threads, &mut |block| {
        // A callback may have moved the lexer back.
        (lexer.end >= block.guesses().base() || receiver.scan(lexer, block.guesses().base()))
            && receiver.adopt(lexer, block)
    })
}

#[derive(Default)]
struct Queue {
    /// Where the next block to be claimed starts, and where the input ends.
    next: usize,
    end: usize,
    /// The claimed blocks in order, up to `room` of them. `None` is still being guessed.
    claimed: VecDeque<Option<Block>>,
    room: usize,
    spare: Vec<Block>,
    helpers: usize,
}

impl Queue {
    fn has_work(&self) -> bool {
        self.end - self.next >= Block::MOST
    }
}

struct Pipeline<'a> {
    queue: Mutex<Queue>,
    guess: Guess<'a>,
}

impl Pipeline<'_> {
    fn lock(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn run(&self, threads: usize, adopt: &mut dyn FnMut(&Block) -> bool) -> bool {
        rayon::in_place_scope(|scope| {
            let mut adopted = None;
            loop {
                let mut queue = self.lock();
                queue.spare.extend(adopted.take());
                if queue.helpers + 1 < threads && queue.claimed.len() <= queue.room / 2 && queue.has_work() {
                    queue.helpers += 1;
                    scope.spawn(|_| self.help());
                }
                match queue.claimed.front_mut().map(Option::take) {
                    Some(Some(block)) => {
                        queue.claimed.pop_front();
                        drop(queue);
                        if !adopt(adopted.insert(block)) {
                            return false;
                        }
                    }
                    None if !queue.has_work() => return true,
                    _ if self.guess_one(queue).is_ok() => {}
                    _ => std::thread::yield_now(),
                }
            }
        })
    }

    fn help(&self) {
        let mut queue = Ok(self.lock());
        while let Ok(locked) = queue {
            queue = self.guess_one(locked);
        }
        queue.err().into_iter().for_each(|mut queue| queue.helpers -= 1);
    }

    /// Claims a block and guesses it with the lock released. `Err` means that there was none to claim.
    fn guess_one<'q>(
        &'q self,
        mut queue: MutexGuard<'q, Queue>,
    ) -> Result<MutexGuard<'q, Queue>, MutexGuard<'q, Queue>> {
        if queue.claimed.len() == queue.room || !queue.has_work() {
            return Err(queue);
        }
        let (start, spare) = (queue.next, queue.spare.pop());
        queue.next += Block::MOST;
        queue.claimed.push_back(None);
        drop(queue);

        let mut block = spare.unwrap_or_default();
        (self.guess)(&mut block, start);
        let mut queue = self.lock();
        let index = queue.claimed.len() - (queue.next - start) / Block::MOST;
        queue.claimed[index] = Some(block);
        Ok(queue)
    }
}
