//! The lane engine behind `tokenize`: matching with no branch that depends on the text.
//!
//! A [`Block`] of input is cut into lanes, and each walks a [`Table`] from the start state, as if a token
//! began there. What they find are guesses, which their reader checks against the lexer and completes
//! with the scanner. So lanes need to be right only where they say so, and can leave anything hard alone.

mod block;
mod pace;
mod table;
#[cfg(feature = "rayon")]
pub(crate) mod threads;
mod walk;
mod wide;

use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::OnceLock;

pub(crate) use block::{Block, Guesses};
pub(crate) use pace::Pace;
pub(crate) use table::ESCAPE;
use table::Table;

use crate::machine::Found;
use crate::vector::sift::{DROPPED, Sifter};
use crate::{Engine, Lex};

const _: () = assert!(DROPPED == Found::SKIP);

/// What a grammar keeps between calls, in a static. Its table is built when it is needed, so a program
/// that never calls `tokenize` pays for none of this.
#[derive(Debug)]
pub struct Lanes {
    table: OnceLock<Option<Table>>,
    /// The bytes that were left to the scanner for want of the table.
    scanned: AtomicUsize,
    /// One for each engine with lanes.
    paces: [pace::Shared; 3],
}

impl Lanes {
    /// The state before first use.
    #[allow(clippy::new_without_default)]
    pub const fn new() -> Self {
        Self {
            table: OnceLock::new(),
            scanned: AtomicUsize::new(0),
            paces: [const { pace::Shared::new() }; 3],
        }
    }

    /// Whether to use lanes for `len` bytes. Building the table takes as long as scanning half a megabyte,
    /// so a program that lexes less than that in all is better off without.
    pub(crate) fn are_worthwhile(&self, len: usize) -> bool {
        const BUILDING: usize = 512 << 10;
        self.table.get().is_some()
            || self.scanned.fetch_add(len, Relaxed).saturating_add(len) >= BUILDING
    }

    /// The fastest lanes for `T` on this processor, up to `limit`.
    pub(crate) fn guesser<'s, T: Lex<'s>>(&'static self, limit: Engine) -> Option<Guesser> {
        // WebAssembly may have no clock to pace the engines by.
        if cfg!(target_family = "wasm") {
            return None;
        }
        let sifter = Sifter::new(limit)?;
        let table = self
            .table
            .get_or_init(|| Table::new(T::__MACHINE))
            .as_ref()?;
        let pace = &self.paces[sifter.engine() as usize - Engine::Portable as usize];
        Some(Guesser {
            table,
            sifter,
            pace,
            guess: Block::guess::<T>,
        })
    }
}

/// One grammar's lanes, with one instruction set. It does not name the token's type, so threads can share it.
#[derive(Clone, Copy)]
pub(crate) struct Guesser {
    table: &'static Table,
    sifter: Sifter,
    pub(crate) pace: &'static pace::Shared,
    guess: fn(&mut Block, &Table, Sifter, &[u8], usize),
}

impl Guesser {
    pub(crate) fn engine(self) -> Engine {
        self.sifter.engine()
    }

    /// Fills `block` with the guesses from `start` on, where at least [`Block::LEAST`] bytes are left.
    pub(crate) fn guess(self, block: &mut Block, bytes: &[u8], start: usize) {
        (self.guess)(block, self.table, self.sifter, bytes, start);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_waits_for_enough_input_to_repay_it() {
        let (small, large) = (Lanes::new(), Lanes::new());
        assert_eq!(
            [200_000; 3].map(|len| small.are_worthwhile(len)),
            [false, false, true]
        );
        assert!(large.are_worthwhile(600_000));
    }
}
