//! Mark and reduce, as in Linz's textbook: the slow, obvious twin of Hopcroft's algorithm.
//!
//! Unreachable states are dropped. Pairs with different labels are marked, and then, until nothing
//! changes, each pair that some symbol takes to a marked pair. O(kn³) time and O(n²) space.

use super::Classes;
use crate::{Dfa, State};

/// The classes of equivalent states, by marking pairs to a fixed point.
pub fn mark_and_reduce(dfa: &Dfa) -> Classes {
    // One more state stands for the target of every missing edge.
    let trap = dfa.state_count() as State;
    let label = |state| if state == trap { None } else { dfa.label(state) };
    let next = |state, symbol| if state == trap { trap } else { dfa.next(state, symbol).unwrap_or(trap) };
    let mut states = dfa.reachable_from(dfa.starts());
    states.push(trap);

    let cell = |p: State, q: State| p as usize * (trap as usize + 1) + q as usize;
    let mut marked = vec![false; cell(trap, trap) + 1];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &p in &states {
            for &q in &states {
                let mut symbols = 0..dfa.symbol_count() as u32;
                if !marked[cell(p, q)]
                    && (label(p) != label(q) || symbols.any(|a| marked[cell(next(p, a), next(q, a))]))
                {
                    marked[cell(p, q)] = true;
                    changed = true;
                }
            }
        }
    }
    Classes::from_blocks(dfa, |p| states.iter().copied().find(|&q| !marked[cell(p, q)]).unwrap_or(p))
}
