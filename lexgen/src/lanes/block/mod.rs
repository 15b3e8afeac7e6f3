//! One block of input, and the tokens that the lanes guess in it.

mod guesses;

use alloc::boxed::Box;

pub(crate) use guesses::Guesses;

use super::table::{HOST, Table};
use crate::Lex;
use crate::vector::sift::{SLACK, Sifter};

/// The lengths of a lane. Longer lanes have fewer seams, and the shorter serve the end of the input.
/// None is a power of two, which would put all eight lanes in the same lines of the cache.
const LANES: [usize; 3] = [992, 320, 128];
/// Masking an index or offset with this changes nothing, but shows the compiler that it is in bounds.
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

/// [`Block::guess`] for one grammar. As a pointer, it ties nothing that uses it to the token's type.
pub(super) type Guess = fn(&mut Block, &Table, Sifter, &[u8], usize);

impl Default for Block {
    fn default() -> Self {
        fn zeros<N: Copy + Default>() -> Box<[N; ROOM]> {
            alloc::vec![N::default(); ROOM].try_into().unwrap_or_else(|_| unreachable!("the length is `ROOM`"))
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
    pub(super) const MOST: usize = 8 * LANES[0];
    pub(super) const LEAST: usize = 8 * LANES[2];

    /// Guesses the tokens from `base` on, where at least [`LEAST`](Self::LEAST) bytes are left.
    pub(super) fn guess<'s, T: Lex<'s>>(&mut self, table: &Table, sifter: Sifter, bytes: &[u8], base: usize) {
        let rest = &bytes[base..];
        (self.base, self.len) = (base, 8 * LANES.into_iter().find(|lane| 8 * lane <= rest.len()).unwrap_or(LANES[2]));
        if let Some(names) = table.names.as_ref().filter(|_| !rest[..self.len].is_ascii()) {
            let copy = &mut self.classified[..self.len];
            names.copy(T::__MACHINE, sifter, rest, copy, &mut self.coded[..]);
            walk(table, copy, rest, &mut self.trace[..]);
        } else {
            walk(table, &rest[..self.len], rest, &mut self.trace[..]);
        }
        self.find_tokens(table, sifter);
        if !T::__MACHINE.keywords.is_empty() {
            self.find_keywords::<T>(table, sifter, rest);
        }
        self.coded_count =
            sifter.at_least(&self.actions[..self.count], T::__MACHINE.plain_actions, &mut self.coded[..]);
    }

    /// With the identifiers listed first, no branch has to tell them from the other tokens.
    fn find_keywords<'s, T: Lex<'s>>(&mut self, table: &Table, sifter: Sifter, bytes: &[u8]) {
        let hosts = sifter.at_least(&self.actions[..self.count], HOST, &mut self.coded[..]);
        // The trace is done with. A copy of the text there can be read past its end.
        let (text, starts, ends, actions) = (&mut *self.trace, &*self.starts, &*self.ends, &mut *self.actions);
        text[..self.len].copy_from_slice(&bytes[..self.len]);
        for index in self.coded[..hosts].iter().map(|&index| usize::from(index & INDEX)) {
            let (start, end) = (usize::from(starts[index] & INDEX), usize::from(ends[index]));
            let keywords = match T::__MACHINE.keywords {
                [only] => only,
                several => &several[usize::from(table.keywords[usize::from(actions[index] - HOST)])],
            };
            let read = |word: usize| u64::from_le_bytes(core::array::from_fn(|byte| text[start + 8 * word + byte]));
            actions[index] = keywords.find_by(text, start, end, read);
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
            [&mut self.starts[..], &mut self.ends[..], &mut self.actions[..]],
        );
    }

    pub(super) fn middle(&self) -> usize {
        self.base + self.len / 2
    }
}

/// `source` is where `block` came from, and goes on to the next.
fn walk(table: &Table, block: &[u8], source: &[u8], trace: &mut [u8]) {
    match block.len() / 8 {
        lane if lane == LANES[0] => table.walk::<{ LANES[0] }>(block, source, trace),
        lane if lane == LANES[1] => table.walk::<{ LANES[1] }>(block, source, trace),
        _ => table.walk::<{ LANES[2] }>(block, source, trace),
    }
}
