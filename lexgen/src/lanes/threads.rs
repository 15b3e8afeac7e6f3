//! Guesses blocks on rayon's threads, a wave ahead of the calling thread, which adopts them.
//!
//! Guessing reads only bytes. Tokens, extras and callbacks stay on the calling thread, so they need not
//! be `Send`, and a seam between blocks is repaired like any seam between lanes.

use alloc::vec::Vec;

use super::{Block, Receiver};
use crate::{Lex, Lexer, Source};

/// Enough work that waking a thread costs little, and so little that the blocks stay in its cache.
const BLOCKS_A_THREAD: usize = 16;
/// Below this many bytes, the memory for the waves costs more than the threads save.
const LEAST: usize = 2 << 20;

/// Gives `receiver` the tokens of all whole blocks, if threads would help. Returns whether the lexer
/// may have more.
pub(super) fn run<'s, T: Lex<'s>>(
    lexer: &mut Lexer<'s, T>,
    receiver: &mut impl Receiver<'s, T>,
    guess: &(dyn Fn(&mut Block, usize) + Sync),
    forced: bool,
) -> bool {
    let (start, end) = (lexer.end, lexer.source.len());
    if end - start < if forced { 2 * Block::MOST } else { LEAST } || rayon::current_num_threads() < 2 && !forced {
        return true;
    }
    let wave = if forced { 2 } else { BLOCKS_A_THREAD * rayon::current_num_threads().min(8) };
    waves((start..=end - Block::MOST).step_by(Block::MOST).collect(), wave, guess, &mut |block| {
        // A callback may have moved the lexer back.
        (lexer.end >= block.guesses().base() || receiver.scan(lexer, block.guesses().base()))
            && receiver.adopt(lexer, block)
    })
}

fn waves(
    starts: Vec<usize>,
    wave: usize,
    guess: &(dyn Fn(&mut Block, usize) + Sync),
    adopt: &mut dyn FnMut(&Block) -> bool,
) -> bool {
    let (mut ready, mut coming) = (Vec::new(), Vec::new());
    for starts in starts.chunks(wave).chain([&[][..]]) {
        coming.resize_with(starts.len(), Block::default);
        let going = rayon::in_place_scope(|scope| {
            for (blocks, starts) in coming.chunks_mut(2).zip(starts.chunks(2)) {
                scope.spawn(move |_| blocks.iter_mut().zip(starts).for_each(|(block, &start)| guess(block, start)));
            }
            ready.iter().all(&mut *adopt)
        });
        if !going {
            return false;
        }
        core::mem::swap(&mut ready, &mut coming);
    }
    true
}
