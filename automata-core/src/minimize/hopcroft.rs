//! Hopcroft's partition refinement, in O(kn + m log n) for n states, k symbols and m ≤ kn edges.
//!
//! It starts from one block for each label. Every block serves once as a splitter: for each symbol,
//! the states with an edge into it are split from those without. A split makes its smaller part the
//! new block, so a state is in at most log n splitters. Dead states are set aside first, which makes
//! an edge into one the same as a missing edge.

use super::Classes;
use super::partition::Partition;
use crate::multimap::MultiMap;
use crate::{Dfa, Label, State, Symbol};

/// One refinement of the partition.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Split<'a> {
    /// On `symbol`, one of the two parts leads into these states, and the other does not.
    pub splitter: &'a [State],
    /// The symbol that tells the parts apart.
    pub symbol: Symbol,
    /// The smaller part of the block.
    pub smaller: &'a [State],
    /// The rest of the block.
    pub larger: &'a [State],
}

/// The classes of equivalent states, by Hopcroft's algorithm.
pub fn hopcroft(dfa: &Dfa) -> Classes {
    hopcroft_traced(dfa, |_| {})
}

/// [`hopcroft`], reporting each split. The first blocks hold the live, reachable states by label.
pub fn hopcroft_traced(dfa: &Dfa, trace: impl FnMut(Split<'_>)) -> Classes {
    let incoming = dfa.incoming();
    let live = dfa.live_states_by(&incoming);
    let mut states = dfa.reachable_from(dfa.starts());
    states.retain(|&state| live[state as usize]);
    let partition = refine(
        dfa.state_count(),
        dfa.symbol_count(),
        &incoming,
        states,
        |state| dfa.label(state),
        trace,
    );
    let dead_block = partition.block_count();
    Classes::from_blocks(dfa, |state| partition.block_of(state).unwrap_or(dead_block))
}

/// The coarsest partition of the live `states` that respects their labels and the edges into them.
pub(crate) fn refine(
    state_count: usize,
    symbol_count: usize,
    incoming: &MultiMap<(Symbol, State)>,
    mut states: Vec<State>,
    label: impl Fn(State) -> Option<Label>,
    mut trace: impl FnMut(Split<'_>),
) -> Partition {
    states.sort_by_key(|&state| label(state));
    let first_blocks = states.chunk_by(|&a, &b| label(a) == label(b));
    let mut partition = Partition::new(state_count, first_blocks);

    let mut waiting: Vec<u32> = (0..partition.block_count()).collect();
    let mut splitter = Vec::new();
    let mut sources = vec![Vec::new(); symbol_count];
    let mut symbols = Vec::new();
    while let Some(block) = waiting.pop() {
        splitter.clear();
        splitter.extend_from_slice(partition.members(block));
        for &state in &splitter {
            for &(symbol, source) in incoming.get(state) {
                if sources[symbol as usize].is_empty() {
                    symbols.push(symbol);
                }
                sources[symbol as usize].push(source);
            }
        }
        for symbol in symbols.drain(..) {
            for source in sources[symbol as usize].drain(..) {
                partition.mark(source);
            }
            while let Some((old, new)) = partition.split() {
                waiting.push(new);
                trace(Split {
                    splitter: &splitter,
                    symbol,
                    smaller: partition.members(new),
                    larger: partition.members(old),
                });
            }
        }
    }
    partition
}
