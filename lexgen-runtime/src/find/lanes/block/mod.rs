//! One block of input, and the tokens that the lanes guess in it.

mod guesses;

use alloc::boxed::Box;
use core::cell::Cell;

pub(crate) use guesses::Guesses;

use super::table::{HOST, Table};
use super::walk::{self, MARGIN};
use crate::Lex;
use crate::vector::sift::{SLACK, Sifter};

/// Masking an index with this changes nothing, but shows the compiler that it is in bounds.
const INDEX: u16 = Block::MOST.next_power_of_two() as u16 - 1;
const ROOM: usize = INDEX as usize + SLACK;

/// Offsets count from `base`, so they fit in 16 bits.
pub(crate) struct Block {
    base: usize,
    len: usize,
    starts: Box<[u16; ROOM]>,
    ends: Box<[u16; ROOM]>,
    actions: Box<[u16; ROOM]>,
    count: usize,
    /// The indices of the guesses whose action is not plain.
    coded: Box<[u16; ROOM]>,
    coded_count: usize,
    /// The state after each byte, and then the state in which each token ends.
    trace: Box<[u8; ROOM]>,
    /// The text as [`wide`](super::wide) rewrites it.
    classified: Box<[u8; ROOM]>,
}

std::thread_local!(static SPARE: Cell<Option<Box<Block>>> = const { Cell::new(None) });

impl Default for Block {
    fn default() -> Self {
        fn zeros<N: Copy + Default>() -> Box<[N; ROOM]> {
            alloc::vec![N::default(); ROOM]
                .try_into()
                .unwrap_or_else(|_| unreachable!("the length is `ROOM`"))
        }
        Self {
            base: 0,
            len: 0,
            starts: zeros(),
            ends: zeros(),
            actions: zeros(),
            count: 0,
            coded: zeros(),
            coded_count: 0,
            trace: zeros(),
            classified: zeros(),
        }
    }
}

impl Block {
    pub(crate) const MOST: usize = walk::MOST;
    pub(crate) const LEAST: usize = walk::LEAST + MARGIN;

    /// The block that this thread last gave back, or a new one.
    pub(crate) fn take_spare() -> Box<Self> {
        SPARE
            .try_with(Cell::take)
            .ok()
            .flatten()
            .unwrap_or_default()
    }

    pub(crate) fn give_back(self: Box<Self>) {
        // A thread that is ending just frees it.
        let _ = SPARE.try_with(|spare| spare.set(Some(self)));
    }

    /// Guesses the tokens from `base` on, where at least [`LEAST`](Self::LEAST) bytes are left.
    pub(super) fn guess<'s, T: Lex<'s>>(
        &mut self,
        table: &Table,
        sifter: Sifter,
        bytes: &[u8],
        base: usize,
    ) {
        let (rest, walker) = (&bytes[base..], table.walker(sifter.engine()));
        (self.base, self.len) = (base, walker.block_len(rest.len() - MARGIN));
        let mut text = rest;
        if let Some(names) = table
            .names
            .as_ref()
            .filter(|_| !rest[..self.len].is_ascii())
        {
            names.copy(
                T::__MACHINE,
                sifter,
                rest,
                &mut self.classified[..self.len],
                &mut self.coded[..],
            );
            text = &self.classified[..];
        }
        walker.walk(
            &text[..self.len + MARGIN],
            &rest[self.len..],
            &mut self.trace[..],
        );
        self.find_tokens(table, sifter);
        if !T::__MACHINE.keywords.is_empty() {
            self.find_keywords::<T>(table, sifter, rest);
        }
        self.coded_count = sifter.at_least(
            &self.actions[..self.count],
            T::__MACHINE.plain_actions,
            &mut self.coded[..],
        );
    }

    /// With the identifiers listed first, no branch has to tell them from the other tokens.
    fn find_keywords<'s, T: Lex<'s>>(&mut self, table: &Table, sifter: Sifter, bytes: &[u8]) {
        let hosts = sifter.at_least(&self.actions[..self.count], HOST, &mut self.coded[..]);
        let (starts, ends, actions) = (&*self.starts, &*self.ends, &mut *self.actions);
        for index in self.coded[..hosts]
            .iter()
            .map(|&index| usize::from(index & INDEX))
        {
            let (start, end) = (usize::from(starts[index]), usize::from(ends[index]));
            let keywords = match T::__MACHINE.keywords {
                [only] => only,
                several => {
                    &several[usize::from(table.keywords[usize::from(actions[index] - HOST)])]
                }
            };
            // The block's margin makes room for a whole key.
            let words = bytes[start..start + 16].as_chunks().0;
            actions[index] =
                keywords.find_by(bytes, start, end, 0, |word| u64::from_le_bytes(words[word]));
        }
    }

    fn find_tokens(&mut self, table: &Table, sifter: Sifter) {
        let trace = &mut self.trace[..];
        let boundaries = &mut self.coded[..];
        let count = sifter.boundaries(trace, self.len, boundaries);
        self.count = sifter.tokens(
            count,
            boundaries,
            trace,
            &table.actions,
            [
                &mut self.starts[..],
                &mut self.ends[..],
                &mut self.actions[..],
            ],
        );
    }

    #[cfg(feature = "rayon")]
    pub(crate) fn base(&self) -> usize {
        self.base
    }

    pub(crate) fn middle(&self) -> usize {
        self.base + self.len / 2
    }
}
