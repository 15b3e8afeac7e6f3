//! Guesses one block after another for a lexer, and leaves to the scanner the stretches on which that is faster.
//!
//! It judges by counts and never by a clock, so the same input always takes the same path.

use super::cost::has_paid;
use super::{Advice, Block, Guesser};
use crate::Span;

/// The first block is this short, and so is one after a block that did not pay. It only has to show whether lanes do.
const TRIAL: usize = Block::MOST / 4;
/// The scanner's stretch between two trials about doubles with each failure, up to this many.
const MOST_FAILURES: u32 = 6;
/// After a jump to a far place, the scanner takes this many bytes. So many jumps do not cost a block each.
const AFTER_A_JUMP: usize = 4 * Block::LEAST;

pub(crate) struct Guide {
    guesser: Guesser,
    pub(crate) block: Block,
    /// The stretch that is left to the scanner.
    scanned: Span,
    /// How many blocks in a row have not paid. At first it is 1, for a trial.
    failures: u32,
}

impl Guide {
    pub(crate) fn new(guesser: Guesser, start: usize) -> Self {
        let mut block = Block::take_spare();
        block.clear(start);
        Self {
            guesser,
            block,
            scanned: 0..0,
            failures: (!guesser.forced).into(),
        }
    }

    /// Keeps the block's memory for this thread's next guide.
    pub(crate) fn finish(self) {
        self.block.give_back();
    }

    /// Advises a lexer that is at `pos` in `bytes`, which must be the same on every call.
    pub(crate) fn advise(&mut self, bytes: &[u8], pos: usize) -> Advice {
        if pos + Block::MOST < self.block.base && !self.scanned.contains(&pos) {
            self.block.clear(pos);
            self.scanned = pos..pos + AFTER_A_JUMP;
        }
        loop {
            if self.scanned.contains(&pos) {
                return Advice::ScanUntil(self.scanned.end);
            }
            if let Some(advice) = self.block.advise(pos) {
                return advice;
            }
            let next_start = self.next_start(pos);
            if bytes.len().saturating_sub(next_start) < Block::LEAST {
                self.block.clear(bytes.len());
                self.scanned = pos..usize::MAX;
            } else if next_start > pos {
                self.block.clear(next_start);
                self.scanned = pos..next_start;
            } else {
                let most = if self.failures == 0 {
                    Block::MOST
                } else {
                    TRIAL
                };
                self.guesser.guess(&mut self.block, bytes, pos, most);
            }
        }
    }

    /// Offers the block's guesses again, to a lexer that has gone back. Their codes must be as the lanes left them.
    pub(crate) fn rewind(&mut self, pos: usize) {
        let block = &mut self.block;
        let ends = &block.ends[..block.count];
        let offset = pos.saturating_sub(block.base);
        let next = ends.partition_point(|&end| usize::from(end) <= offset);
        block.rewind();
        block.next = next;
    }

    /// Where to guess again, for a lexer that is at `pos` and has no guess left.
    fn next_start(&mut self, pos: usize) -> usize {
        let block = &self.block;
        // To guess the same bytes over and over would take quadratic time.
        let earliest = pos.max(block.base + block.len / 2);
        if block.len == 0 || self.guesser.forced {
            return earliest;
        }
        if has_paid(block, &self.guesser) {
            self.failures = 0;
            return earliest;
        }
        self.failures = MOST_FAILURES.min(self.failures + 1);
        earliest + ((1 << self.failures) - 2) * TRIAL
    }
}
