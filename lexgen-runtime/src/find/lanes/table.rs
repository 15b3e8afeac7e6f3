//! The lanes' automaton, unpacked so that a step is one load.
//!
//! In text, the first byte of a character outside ASCII stands for its class (see [`wide`](super::wide)),
//! and its other bytes keep the state.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::{cost, prefixes, wide};
use crate::machine::Machine;
use crate::machine::classes::number_at;
use crate::machine::lanes::LaneTables;
use crate::vector::permute::Permuter;

/// Set in a trace byte where a token begins. The other bits are the state.
pub(super) const BEGINS: u8 = 0x80;
/// The state of a lane that has lost the thread. All others have lower numbers.
pub(super) const LOST: u8 = 0x7F;

/// An entry is its trace byte times this: the offset of its row, with the trace byte as its low byte.
pub(super) const STRIDE: usize = 257;
const ENTRIES: usize = (1 << 16) + 256;

#[derive(Debug)]
pub(crate) struct Table {
    /// So large that any entry plus any byte is inside it. Only the rows in use are ever touched.
    pub(super) entries: Box<[u16; ENTRIES]>,
    /// The code of a token that ends in each state.
    pub(super) codes: [u16; 128],
    pub(super) names: Option<wide::Names>,
    /// See [`cost::is_scanner_slow`].
    pub(super) is_scanner_slow: bool,
    /// The trace bytes whose rows are in use.
    in_use: Vec<u8>,
}

/// A state, while the table is being built.
#[derive(Clone)]
pub(super) struct State {
    /// The trace byte for each byte of text.
    pub(super) edges: [u8; 256],
    pub(super) code: u16,
}

/// A zeroed array, whose pages are not touched until they are used.
pub(super) fn zeros<N: Copy + Default, const LEN: usize>() -> Box<[N; LEN]> {
    let zeros = alloc::vec![N::default(); LEN].try_into();
    zeros.unwrap_or_else(|_| unreachable!("the length is `LEN`"))
}

impl Table {
    pub(super) fn new(machine: &'static Machine, tables: &LaneTables) -> Self {
        let state_count = tables.state_codes.len() / 2;
        let unpack = |row: usize| {
            let edges = &tables.edges[row * tables.symbol_count..];
            tables.symbols.map(|symbol| edges[usize::from(symbol)])
        };
        let mut states = Vec::with_capacity(LOST.into());
        for state in 0..state_count {
            states.push(State {
                edges: unpack(state),
                code: number_at(tables.state_codes, state),
            });
        }
        let mut lost = State {
            edges: unpack(state_count),
            code: tables.scan,
        };
        prefixes::split_states(tables, &mut states, &mut lost);

        let mut table = Self {
            entries: zeros(),
            codes: [tables.scan; 128],
            names: wide::Names::new(machine),
            is_scanner_slow: cost::is_scanner_slow(machine),
            in_use: alloc::vec![LOST],
        };
        let mut is_in_use = [false; 256];
        is_in_use[usize::from(LOST)] = true;
        let mut filled = 0;
        while let Some(&trace) = table.in_use.get(filled) {
            filled += 1;
            let number = usize::from(trace & !BEGINS);
            let state = states.get(number).unwrap_or(&lost);
            table.codes[number] = state.code;
            let row = &mut table.entries[usize::from(trace) * STRIDE..][..256];
            for (entry, &target) in row.iter_mut().zip(&state.edges) {
                *entry = u16::from(target) * STRIDE as u16;
            }
            for &target in &state.edges {
                if !is_in_use[usize::from(target)] {
                    is_in_use[usize::from(target)] = true;
                    table.in_use.push(target);
                }
            }
        }
        table
    }

    fn row(&self, trace: u8) -> [u8; 256] {
        let entries = &self.entries[usize::from(trace) * STRIDE..];
        core::array::from_fn(|byte| entries[byte] as u8)
    }

    /// The same automaton for a vector to walk, if the processor has one that can.
    pub(super) fn pack(&self) -> Option<Permuter> {
        let mut rows: Vec<(u8, [u8; 256])> = Vec::new();
        for &trace in &self.in_use {
            let state = trace & !BEGINS;
            if rows.iter().all(|row| row.0 != state) {
                rows.push((state, self.row(trace)));
            }
        }
        Permuter::new(&rows, &self.row(LOST))
    }
}
