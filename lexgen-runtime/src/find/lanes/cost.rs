//! Estimates from a block's guesses how much time they saved.
//!
//! Lanes spend their time by the byte. The scanner spends its time by the token, and much of it on branches that the
//! processor did not foresee. The costs are in picoseconds, beyond what both would spend.
//!
//! To fit them, the files of each imported grammar and example were grouped by size. Each group was timed by the scanner
//! and with lanes forced, through a cursor and through a buffer. The difference was fitted by least squares to the counts
//! that a block keeps. The cost of a guess was then raised until few groups lost through a cursor, so that both readers
//! can share one set. The held-out grammars went into this fit too. NEON and SIMD128 take the costs of AVX2.

use super::{Block, Guesser, LaneWalker};
use crate::Engine;

/// To start a block, and to end each loop over it.
const BLOCK: i64 = 550_000;
/// To look a name up among the keywords.
const NAME: i64 = 2500;
/// For a guess that the lexer passed.
const MISSED_GUESS: i64 = 1500;
/// To leave the guesses and get back in step.
const REPAIR: i64 = 15_000;
/// What the scanner loses on a token whose shape is not foreseen.
const SURPRISE: i64 = 11_500;
/// Trials that fail may lose this much for each token of the input, which is about 2% of the scanner's time.
const ALLOWANCE: i64 = 150;

/// A credit of this many bytes covers the loss of a whole block.
pub(super) const AMPLE_CREDIT: isize = 1 << 20;
/// The guesses whose regularity stands for the block's.
const SAMPLE: usize = 256;

/// What an engine spends.
struct Rates {
    byte: i64,
    /// For a guess that is taken. It is negative where that costs less than the scanner's token.
    guess: i64,
}

fn rates(guesser: &Guesser) -> Rates {
    match (guesser.walker, guesser.compactor.engine()) {
        (LaneWalker::Vector(_), _) => Rates {
            byte: 30,
            guess: -700,
        },
        (_, Engine::Portable) => Rates {
            byte: 300,
            guess: 1800,
        },
        _ => Rates {
            byte: 200,
            guess: 1100,
        },
    }
}

/// A `credit` in bytes, with the time that the block saved or lost added to it. A debt is negative.
pub(super) fn balance(credit: isize, block: &Block, guesser: &Guesser) -> isize {
    let rates = rates(guesser);
    let taken = block.count.saturating_sub(block.missed) as i64;
    let spent = BLOCK
        + block.len as i64 * rates.byte
        + taken * rates.guess
        + block.names as i64 * NAME
        + block.missed as i64 * MISSED_GUESS
        + block.repairs as i64 * REPAIR;
    let in_bytes = |time: i64| time / ALLOWANCE * block.len as i64 / block.count.max(1) as i64;
    let mut balance = credit as i64 - in_bytes(spent);
    // To count surprises takes time too, so that waits until the credit runs low.
    if balance < AMPLE_CREDIT as i64 && taken > 0 {
        let sample = block.count.min(SAMPLE);
        let surprises = taken * count_surprises(block, sample) as i64 / sample as i64;
        balance += in_bytes(surprises * SURPRISE);
    }
    balance.clamp(i32::MIN.into(), i32::MAX.into()) as isize
}

/// Imitates a branch predictor on `count` guesses in the middle of the block. The scanner branches on how many blanks
/// come before a token, and on whether it has one byte. A surprise is another shape than last came after the same four.
fn count_surprises(block: &Block, count: usize) -> usize {
    let first = (block.count - count) / 2;
    let mut followers = [0; 256];
    let mut history = 0u32;
    let mut surprises = 0;
    let mut end = block.span(first).start;
    for span in (first..first + count).map(|index| block.span(index)) {
        let blanks = (span.start - end).min(2) as u8;
        let shape = 2 * blanks + u8::from(span.len() > 1);
        let slot = (history << 20).wrapping_mul(0x9E37_79B1) >> 24;
        let foreseen = core::mem::replace(&mut followers[slot as usize], shape);
        surprises += usize::from(foreseen != shape);
        history = history << 3 | u32::from(shape);
        end = span.end;
    }
    surprises
}
