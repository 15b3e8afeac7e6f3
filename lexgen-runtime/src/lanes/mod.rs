//! The lane engine behind `tokenize`: lexing with no branch that depends on the text.
//!
//! A [`Block`] of input is cut into lanes, and each walks a [`Table`] from the start state, as if a token
//! began there. What they find are guesses, which the receiver checks against the lexer and completes
//! with the scanner. So lanes need to be right only where they say so, and can leave anything hard alone.

mod block;
mod pace;
mod table;
#[cfg(feature = "rayon")]
mod threads;
mod walk;
mod wide;

use core::cell::Cell;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::boxed::Box;
use std::sync::OnceLock;
use std::time::Instant;

pub(crate) use block::{Block, Guesses};
use pace::Pace;
pub(crate) use table::ESCAPE;
use table::Table;

use crate::vector::sift::Sifter;
use crate::{Lex, Lexer, Source};

/// A way to find tokens in bulk. They all find the same tokens, and are in order of speed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// The generated scanner, as the iterator uses it.
    Scalar,
    /// Lanes, read with plain code.
    Portable,
    /// Lanes, read with AVX2.
    Avx2,
    /// Lanes, walked and read with AVX-512 (VBMI2).
    Avx512,
}

impl Engine {
    /// The fastest engine that `tokenize` can use for `T` on this processor. It uses the scanner all
    /// the same for short input, and for stretches in which it finds the scanner faster.
    ///
    /// ```
    /// #[derive(lexgen::Lexer)]
    /// enum Anchored {
    ///     #[regex("(?m)^#")]
    ///     Heading,
    /// }
    /// assert_eq!(lexgen::Engine::for_grammar::<Anchored>(), lexgen::Engine::Scalar);
    /// ```
    pub fn for_grammar<'s, T: Lex<'s>>() -> Self {
        T::__lanes().sifter::<T>(Engine::Avx512).map_or(Engine::Scalar, |(_, sifter)| sifter.engine())
    }
}

/// What a grammar keeps between calls, in a static. Its table is built when it is needed, so a program
/// that never calls `tokenize` pays for none of this.
#[derive(Debug)]
pub struct Lanes {
    table: OnceLock<Option<Table>>,
    /// The bytes that were left to the scanner for want of the table.
    forgone: AtomicUsize,
    /// One for each engine with lanes.
    paces: [pace::Shared; 3],
}

impl Lanes {
    /// The state before first use.
    #[allow(clippy::new_without_default)]
    pub const fn new() -> Self {
        Self { table: OnceLock::new(), forgone: AtomicUsize::new(0), paces: [const { pace::Shared::new() }; 3] }
    }

    /// Whether to use lanes for `len` bytes. Building the table takes as long as scanning half a megabyte,
    /// so a program that lexes less than that in all is better off without.
    fn are_worthwhile(&self, len: usize) -> bool {
        const BUILDING: usize = 512 << 10;
        self.table.get().is_some() || self.forgone.fetch_add(len, Relaxed).saturating_add(len) >= BUILDING
    }

    fn sifter<'s, T: Lex<'s>>(&self, limit: Engine) -> Option<(&Table, Sifter)> {
        // WebAssembly may have no clock to pace the engines by.
        let sifter = Sifter::new(limit).filter(|_| !cfg!(target_family = "wasm"))?;
        Some((self.table.get_or_init(|| Table::new(T::__MACHINE)).as_ref()?, sifter))
    }
}

/// Where tokens go. Each method returns whether the lexer may have more.
pub(crate) trait Receiver<'s, T: Lex<'s>> {
    /// Takes tokens from the scanner until one ends at or after `until`.
    fn scan(&mut self, lexer: &mut Lexer<'s, T>, until: usize) -> bool;

    /// Takes the tokens of `block`, which starts no later than the lexer's position.
    fn adopt(&mut self, lexer: &mut Lexer<'s, T>, block: &Block) -> bool;
}

std::thread_local!(static SPARE_BLOCK: Cell<Option<Box<Block>>> = const { Cell::new(None) });

/// Gives `receiver` the lexer's tokens, except the last few.
#[inline]
pub(crate) fn run<'s, T: Lex<'s>>(
    lexer: &mut Lexer<'s, T>,
    receiver: &mut impl Receiver<'s, T>,
    limit: Engine,
    forced: bool,
) {
    // One short block would not repay the set-up.
    if lexer.source.len() - lexer.end >= Block::LEAST * if forced { 1 } else { 2 } && !lexer.partial {
        run_blocks(lexer, receiver, limit, forced);
    }
}

fn run_blocks<'s, T: Lex<'s>>(
    lexer: &mut Lexer<'s, T>,
    receiver: &mut impl Receiver<'s, T>,
    limit: Engine,
    forced: bool,
) {
    let (lanes, bytes) = (T::__lanes(), lexer.source.__bytes());
    if !forced && !lanes.are_worthwhile(bytes.len() - lexer.end) {
        return;
    }
    let Some((table, sifter)) = lanes.sifter::<T>(limit) else { return };
    let guess: block::Guess = Block::guess::<T>;
    #[cfg(feature = "rayon")]
    if !threads::run(lexer, receiver, &|block, start| guess(block, table, sifter, bytes, start), forced) {
        return;
    }

    let shared = &lanes.paces[sifter.engine() as usize - Engine::Portable as usize];
    let mut pace = Pace::load(shared);
    let mut block = SPARE_BLOCK.try_with(Cell::take).ok().flatten().unwrap_or_default();
    let (mut going, mut clock) = (true, Instant::now());
    while going && bytes.len() - lexer.end >= Block::LEAST {
        let (start, by_lanes) = (lexer.end, forced || pace.wants_lanes());
        going = if by_lanes {
            guess(&mut block, table, sifter, bytes, start);
            // The block may have had no whole token, or none of this mode.
            receiver.adopt(lexer, &block) && (lexer.end > block.middle() || receiver.scan(lexer, block.middle()))
        } else {
            receiver.scan(lexer, start + Block::MOST)
        };
        let before = core::mem::replace(&mut clock, Instant::now());
        pace.record(lexer.end.saturating_sub(start), clock - before);
    }
    pace.store(shared);
    let _ = SPARE_BLOCK.try_with(|spare| spare.set(Some(block)));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_waits_for_enough_input_to_repay_it() {
        let (small, large) = (Lanes::new(), Lanes::new());
        assert_eq!([200_000; 3].map(|len| small.are_worthwhile(len)), [false, false, true]);
        assert!(large.are_worthwhile(600_000));
    }
}
