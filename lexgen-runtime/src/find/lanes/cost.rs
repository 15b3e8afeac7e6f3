//! Estimates from a block's guesses whether the scanner would have been faster.
//!
//! Lanes spend their time by the byte. The scanner spends its time by the token, and most of it on branches that the
//! processor did not foresee. Costs are in cycles, beyond what both would spend. Those for AVX2 were fitted to C, Go,
//! JavaScript, JSON and Rust on a Zen 3, and the others are scaled from them.

use super::{Block, Guesser, Reader};
use crate::Engine;
use crate::machine::Machine;

/// What the scanner loses on a token whose shape is not foreseen.
const SURPRISE: usize = 40;
/// What it loses on each token, if [`is_scanner_slow`].
const SLOW_TOKEN: usize = 15;
/// A guess that was missed was made for nothing, and the lexer must then get back in step.
const MISSED_GUESS: usize = 10;
/// A parser's own work on a token hides some of the scanner's waiting, but none of the lanes' work.
const ONE_BY_ONE: usize = 12;

/// The guesses whose regularity stands for the block's.
const SAMPLE: usize = 256;

/// Whether the scanner must keep track of modes or previous tokens, or a test keeps it from inlining a loop.
pub(super) fn is_scanner_slow(machine: &Machine) -> bool {
    machine.has_state() || !machine.tests.is_empty() && machine.scanner.inlined.is_none()
}

/// The length from which an input is worth a trial. Short lanes have many seams, and a trial that fails is lost time.
pub(super) fn shortest_input(engine: Engine) -> usize {
    match engine {
        Engine::Avx512 => 2 * Block::LEAST,
        Engine::Portable => 2 * Block::MOST,
        _ => 4 * Block::LEAST,
    }
}

pub(super) fn has_paid(block: &Block, guesser: &Guesser) -> bool {
    let costs = Costs {
        engine: guesser.compactor.engine(),
        reader: guesser.reader,
        is_scanner_slow: guesser.table.is_scanner_slow,
    };
    costs.favour_lanes(block)
}

struct Costs {
    engine: Engine,
    reader: Reader,
    is_scanner_slow: bool,
}

impl Costs {
    fn favour_lanes(&self, block: &Block) -> bool {
        let (for_ten_bytes, mut for_a_token) = match self.engine {
            Engine::Avx512 => (3, 0),
            Engine::Avx2 | Engine::Neon | Engine::Simd128 => (14, 1),
            _ => (23, 5),
        };
        if self.reader == Reader::OneByOne {
            for_a_token += ONE_BY_ONE;
        }
        let spent = block.len * for_ten_bytes / 10
            + block.count * for_a_token
            + block.missed * MISSED_GUESS;

        let taken = block.count.saturating_sub(block.missed);
        let sample = block.count.min(SAMPLE);
        let surprises = taken * count_surprises(block, sample) / sample.max(1);
        let saved = surprises * SURPRISE + usize::from(self.is_scanner_slow) * taken * SLOW_TOKEN;
        saved >= spent
    }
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

#[cfg(test)]
mod tests {
    use super::*;

    /// A block of tokens that are about `spacing` bytes apart.
    fn block(spacing: u16, shape: fn(usize) -> usize) -> Block {
        let mut block = Block::new();
        let mut end = 0;
        while end < 30_000 {
            let shape = shape(block.count) as u16;
            block.starts[block.count] = end + shape % 3;
            end += shape % 3 + if shape < 3 { 1 } else { 2 * spacing };
            block.ends[block.count] = end;
            block.count += 1;
        }
        block.len = end.into();
        block
    }

    #[test]
    fn lanes_pay_for_short_tokens_in_no_order_that_they_get_right() {
        let costs = |engine| Costs {
            engine,
            reader: Reader::ByRuns,
            is_scanner_slow: false,
        };
        let irregular = |index| index * index % 1009 % 6;
        assert!(costs(Engine::Avx2).favour_lanes(&block(4, irregular)));
        assert!(!costs(Engine::Avx2).favour_lanes(&block(4, |index| index % 6)));
        assert!(!costs(Engine::Avx2).favour_lanes(&block(30, irregular)));
        assert!(costs(Engine::Avx512).favour_lanes(&block(30, irregular)));

        let mut missed = block(4, irregular);
        missed.missed = missed.count * 9 / 10;
        assert!(!costs(Engine::Avx512).favour_lanes(&missed));
    }
}
