//! The lane engine behind `tokenize` and `Cursor`: matching with no branch that depends on the text.
//!
//! A [`Block`] of input is cut into lanes, and each walks a [`Table`] as if a token began there. What they find are
//! guesses. A [`Guide`] tells their reader which of them to take, and where to use the scanner. So lanes need to be
//! right only where they say so, and can leave anything hard alone.

mod block;
mod cost;
mod guide;
mod prefixes;
mod table;
#[cfg(feature = "rayon")]
pub(crate) mod threads;
mod walk;
mod wide;

use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::OnceLock;

pub(crate) use block::{Advice, Block};
pub(crate) use guide::Guide;
use table::Table;
use walk::Walker;

use crate::machine::Action;
use crate::vector::compact::{Compactor, DROPPED};
use crate::vector::permute::Permuter;
use crate::{Engine, Lex};

const _: () = assert!(DROPPED == Action::SKIP.0);

/// A program that lexes fewer bytes than this in all would not win back the time to unpack the table, and to touch a
/// block's memory.
const BYTES_FOR_TABLE: usize = 256 << 10;
/// Likewise for packing the table for a vector.
const BYTES_FOR_PERMUTER: usize = 384 << 10;

/// What a grammar keeps between calls, in a static. Each part is built once it is worth its time.
#[derive(Debug)]
pub struct Lanes {
    table: OnceLock<Table>,
    /// `None` if a vector cannot walk the table.
    permuter: OnceLock<Option<Permuter>>,
    /// The bytes of all inputs so far. It stops counting at [`BYTES_FOR_PERMUTER`].
    bytes_seen: AtomicUsize,
}

/// How the guesses will be taken.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reader {
    OneByOne,
    /// A run of simple tokens at once, which needs [`Block::stops`].
    ByRuns,
}

/// What the caller asks of the lanes.
#[derive(Clone, Copy)]
pub(crate) struct Settings {
    pub(crate) limit: Engine,
    /// For tests: whether to use lanes and threads even where they do not pay.
    pub(crate) forced: bool,
}

impl Settings {
    pub(crate) const DEFAULT: Self = Self::up_to(Engine::Avx512);

    pub(crate) const fn up_to(limit: Engine) -> Self {
        Self {
            limit,
            forced: false,
        }
    }

    pub(crate) const fn forcing(limit: Engine) -> Self {
        Self {
            limit,
            forced: true,
        }
    }
}

impl Lanes {
    /// The state before first use.
    #[allow(clippy::new_without_default)]
    pub const fn new() -> Self {
        Self {
            table: OnceLock::new(),
            permuter: OnceLock::new(),
            bytes_seen: AtomicUsize::new(0),
        }
    }

    /// Counts an input of `len` bytes, and gives the total to go by. Earlier inputs suggest that more will follow, but
    /// a first one must repay the set-up by itself. So it counts for less.
    fn count(&self, len: usize) -> usize {
        let earlier = self.bytes_seen.load(Relaxed);
        if earlier < BYTES_FOR_PERMUTER {
            self.bytes_seen
                .fetch_add(len.min(BYTES_FOR_PERMUTER), Relaxed);
        }
        earlier + len / 4
    }

    /// The fastest lanes for `len` bytes of `T`, unless the scanner is faster.
    #[inline]
    pub(crate) fn guesser<'s, T: Lex<'s>>(
        len: usize,
        settings: Settings,
        reader: Reader,
    ) -> Option<Guesser> {
        // Unoptimised, each step of a lane is several calls.
        let is_optimised = cfg!(any(not(debug_assertions), feature = "__testing"));
        let has_lanes = !T::__LANE_TABLES.state_codes.is_empty();
        if !has_lanes || len < Block::LEAST || !is_optimised && !settings.forced {
            return None;
        }
        let build = || Table::new(T::__MACHINE, T::__LANE_TABLES);
        T::__lanes().prepare(len, settings, reader, build, Block::guess::<T>)
    }

    fn prepare(
        &'static self,
        len: usize,
        settings: Settings,
        reader: Reader,
        build: fn() -> Table,
        guess: Guess,
    ) -> Option<Guesser> {
        let compactor = Compactor::new(settings.limit)?;
        let seen = if settings.forced {
            usize::MAX
        } else {
            self.count(len)
        };
        let is_short = !settings.forced && len < cost::shortest_input(compactor.engine());
        if is_short || seen < BYTES_FOR_TABLE {
            return None;
        }
        let table = self.table.get_or_init(build);
        let mut walker = Walker::Scalar(table);
        if seen >= BYTES_FOR_PERMUTER
            && compactor.engine() == Engine::Avx512
            && let Some(permuter) = self.permuter.get_or_init(|| table.pack())
        {
            walker = Walker::Vector(permuter);
        }
        Some(Guesser {
            table,
            walker,
            compactor,
            guess,
            forced: settings.forced,
            reader,
        })
    }
}

/// [`Block::guess`], compiled for one grammar.
type Guess = fn(&mut Block, &Guesser, &[u8], usize, usize);

/// One grammar's lanes, with one instruction set. It does not name the token's type, so threads can share it.
#[derive(Clone, Copy)]
pub(crate) struct Guesser {
    table: &'static Table,
    walker: Walker<'static>,
    compactor: Compactor,
    guess: Guess,
    forced: bool,
    reader: Reader,
}

impl Guesser {
    /// Fills `block` with the guesses for at most `most` bytes from `start` on, where at least [`Block::LEAST`] bytes
    /// are left.
    fn guess(&self, block: &mut Block, bytes: &[u8], start: usize, most: usize) {
        (self.guess)(block, self, bytes, start, most);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_waits_for_enough_input_to_repay_it() {
        let is_enough = |lanes: &Lanes, len| lanes.count(len) >= BYTES_FOR_TABLE;
        let lanes = Lanes::new();
        let verdicts = [200_000, 100_000, 5000].map(|len| is_enough(&lanes, len));
        assert_eq!(verdicts, [false, false, true]);
        assert!(!is_enough(&Lanes::new(), 900_000));
        assert!(is_enough(&Lanes::new(), 1 << 20));
        assert!(is_enough(&lanes, usize::MAX) && is_enough(&lanes, usize::MAX));
    }
}
