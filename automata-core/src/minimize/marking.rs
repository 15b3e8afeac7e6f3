//! Mark and reduce, as in Linz's textbook: the slow, obvious twin of Hopcroft's algorithm.
//!
//! Unreachable states are dropped. Pairs with different labels are marked, and then, until nothing
//! changes, each pair that some symbol takes to a marked pair. O(kn³) time and O(n²) space.

use super::Classes;
use super::pairs::{Pairs, cell};
use crate::Dfa;

/// The classes of equivalent states, by marking pairs to a fixed point.
pub fn mark_and_reduce(dfa: &Dfa) -> Classes {
    let mut pairs = Pairs::new(dfa);
    let mut changed = true;
    while changed {
        changed = false;
        for (p, q) in pairs.all() {
            if !pairs.marked[cell(p, q)] && pairs.successors(p, q).any(|next| pairs.marked[next]) {
                pairs.marked[cell(p, q)] = true;
                changed = true;
            }
        }
    }
    pairs.classes()
}
