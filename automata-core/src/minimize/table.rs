//! Hopcroft and Ullman's table filling, in O(kn²) time and space.
//!
//! Each pair is visited once. If a successor pair is marked, so is it. If not, it joins the list of
//! each successor, to be marked when one of them is.

use super::Classes;
use super::pairs::{Pairs, cell};
use crate::Dfa;

/// A link in one of the lists, which all share one array.
struct Entry {
    waiting_cell: usize,
    /// The index of the next entry, or [`END`].
    next: usize,
}

const END: usize = usize::MAX;

/// The classes of equivalent states, by table filling with dependency lists.
pub fn table_filling(dfa: &Dfa) -> Classes {
    let mut pairs = Pairs::new(dfa);
    let mut heads = vec![END; pairs.marked.len()];
    let mut entries = Vec::new();
    let mut pending = Vec::new();
    for (p, q) in pairs.all() {
        if pairs.marked[cell(p, q)] {
            continue;
        }
        if pairs.successors(p, q).any(|next| pairs.marked[next]) {
            pending.push(cell(p, q));
        } else {
            for next in pairs.successors(p, q) {
                entries.push(Entry {
                    waiting_cell: cell(p, q),
                    next: heads[next],
                });
                heads[next] = entries.len() - 1;
            }
        }
        while let Some(cell) = pending.pop() {
            pairs.marked[cell] = true;
            while let Some(entry) = entries.get(heads[cell]) {
                pending.push(entry.waiting_cell);
                heads[cell] = entry.next;
            }
        }
    }
    pairs.classes()
}
