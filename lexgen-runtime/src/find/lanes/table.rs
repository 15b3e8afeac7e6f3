//! The lanes' automaton, unpacked so that a step is one load.
//!
//! In text, the first byte of a character outside ASCII stands for its class (see [`wide`](super::wide)),
//! and its other bytes keep the state.

use alloc::boxed::Box;

use lexgen_tables::lanes::{BEGINS, LOST};

use super::wide;
use crate::machine::Machine;
use crate::machine::classes::number_at;
use crate::machine::lanes::LaneTables;
use crate::vector::permute::Permuter;

/// An entry is its trace byte times this: the offset of its row, with the trace byte as its low byte.
pub(super) const STRIDE: usize = 257;
const ENTRIES: usize = (1 << 16) + 256;

#[derive(Debug)]
pub(crate) struct Table {
    /// So large that any entry plus any byte is inside it. Only the rows in use are ever touched.
    pub(super) entries: Box<[u16; ENTRIES]>,
    /// The same automaton, if a vector can walk it.
    pub(super) permuter: Option<Permuter>,
    /// The code of a token that ends in each state.
    pub(super) codes: [u16; 128],
    pub(super) names: Option<wide::Names>,
}

/// A zeroed array, whose pages are not touched until they are used.
pub(super) fn zeros<N: Copy + Default, const LEN: usize>() -> Box<[N; LEN]> {
    let zeros = alloc::vec![N::default(); LEN].try_into();
    zeros.unwrap_or_else(|_| unreachable!("the length is `LEN`"))
}

impl Table {
    pub(super) fn new(machine: &'static Machine, tables: &LaneTables) -> Self {
        let mut table = Self {
            entries: zeros(),
            permuter: Permuter::new(tables.packed),
            codes: [tables.scan; 128],
            names: wide::Names::new(machine),
        };
        let state_count = tables.state_codes.len() / 2;
        for state in 0..state_count {
            table.codes[state] = number_at(tables.state_codes, state);
        }
        let mut is_filled = [false; 256];
        for &trace in [LOST].iter().chain(tables.edges) {
            if core::mem::replace(&mut is_filled[usize::from(trace)], true) {
                continue;
            }
            let state = usize::from(trace & !BEGINS).min(state_count);
            let edges = &tables.edges[state * tables.symbol_count..];
            let row = &mut table.entries[usize::from(trace) * STRIDE..];
            for (entry, &symbol) in row.iter_mut().zip(tables.symbols) {
                *entry = u16::from(edges[usize::from(symbol)]) * STRIDE as u16;
            }
        }
        table
    }
}
