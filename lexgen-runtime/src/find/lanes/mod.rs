//! The lane engine behind `tokenize` and `Cursor`: matching with no branch that depends on the text.
//!
//! A [`Block`] of input is cut into lanes, and each walks a [`Table`] as if a token began there. What they find are
//! guesses. A [`Guide`] tells their reader which of them to take, and where to use the scanner. So lanes need to be
//! right only where they say so, and can leave anything hard alone.

mod block;
mod cost;
mod guide;
mod table;
#[cfg(feature = "rayon")]
pub(crate) mod threads;
mod walk;
mod wide;

use core::sync::atomic::AtomicIsize;
use std::sync::OnceLock;

pub(crate) use block::{Advice, Block};
pub(crate) use guide::Guide;
use table::Table;
use walk::LaneWalker;

use crate::vector::compact::Compactor;
use crate::{Engine, Lex};

/// What a grammar keeps between calls, in a static.
#[derive(Debug)]
pub struct Lanes {
    table: OnceLock<Table>,
    /// For each engine, the credit that the last [`Guide`] left. A debt is negative.
    accounts: [AtomicIsize; Engine::COUNT],
}

impl Lanes {
    /// The state before first use.
    #[allow(clippy::new_without_default)]
    pub const fn new() -> Self {
        Self {
            table: OnceLock::new(),
            accounts: [const { AtomicIsize::new(-guide::FIRST_DEBT) }; Engine::COUNT],
        }
    }

    fn account(&self, engine: Engine) -> &AtomicIsize {
        &self.accounts[engine as usize]
    }
}

/// What the caller asks of the lanes.
#[derive(Clone, Copy)]
pub(crate) struct Settings {
    pub(crate) limit: Engine,
    /// For tests: whether to use lanes and threads even where they do not pay.
    pub(crate) forced: bool,
    /// Whether a run of simple tokens is taken at once, which needs [`Block::stop`].
    pub(crate) takes_runs: bool,
}

impl Settings {
    pub(crate) const fn up_to(limit: Engine) -> Self {
        Self {
            limit,
            forced: false,
            takes_runs: false,
        }
    }

    pub(crate) const fn forcing(limit: Engine) -> Self {
        Self {
            forced: true,
            ..Self::up_to(limit)
        }
    }
}

/// One grammar's lanes, with one instruction set. It does not name the token's type, so threads can share it.
#[derive(Clone, Copy)]
pub(crate) struct Guesser {
    table: &'static Table,
    account: &'static AtomicIsize,
    walker: LaneWalker<'static>,
    compactor: Compactor,
    /// [`Block::guess`], compiled for the grammar.
    guess: fn(&mut Block, &Guesser, &[u8], usize, usize),
    pub(crate) settings: Settings,
}

impl Guesser {
    fn new<'s, T: Lex<'s>>(compactor: Compactor, settings: Settings) -> Self {
        let lanes = T::__lanes();
        let unpack = || Table::new(T::__MACHINE, T::__LANE_TABLES);
        let table = lanes.table.get_or_init(unpack);
        let walker = match (&table.permuter, compactor.engine()) {
            (Some(permuter), Engine::Avx512) => LaneWalker::Vector(permuter),
            _ => LaneWalker::Scalar(table),
        };
        Self {
            table,
            account: lanes.account(compactor.engine()),
            walker,
            compactor,
            guess: Block::guess::<T>,
            settings,
        }
    }

    /// Fills `block` with the guesses for at most `most` bytes from `start` on, where at least [`Block::LEAST`] bytes
    /// are left.
    fn guess(&self, block: &mut Block, bytes: &[u8], start: usize, most: usize) {
        (self.guess)(block, self, bytes, start, most);
    }
}

impl Engine {
    /// The fastest engine that `tokenize` can use for `T` on this processor. It is `Scalar` for a grammar that has
    /// no lanes. The scanner is used all the same in a debug build, for short input, and for stretches in which it is faster.
    ///
    /// ```
    /// #[derive(lexgen::Lexer)]
    /// enum Anchored {
    ///     #[regex("(?m)^#")]
    ///     Heading,
    /// }
    /// assert!(lexgen::Engine::for_grammar::<Anchored>() > lexgen::Engine::Scalar);
    /// ```
    pub fn for_grammar<'s, T: Lex<'s>>() -> Self {
        let compactor = Compactor::new(Self::Avx512).filter(|_| T::__LANE_TABLES.has_states());
        compactor.map_or(Self::Scalar, Compactor::engine)
    }
}
