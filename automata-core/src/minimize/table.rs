//! Hopcroft and Ullman's table filling, in O(kn²) time and space.
//!
//! Each pair is visited once. If a successor pair is marked, so is it. If not, it joins the list of
//! each successor, to be marked when one of them is.

use super::Classes;
use super::pairs::{Pairs, cell};
use crate::Dfa;

/// The classes of equivalent states, by table filling with dependency lists.
pub fn table_filling(dfa: &Dfa) -> Classes {
    let mut pairs = Pairs::new(dfa);
    // All lists share one array. An entry is a waiting cell and the place of the next entry.
    const END: usize = usize::MAX;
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
                entries.push((cell(p, q), heads[next]));
                heads[next] = entries.len() - 1;
            }
        }
        while let Some(cell) = pending.pop() {
            pairs.marked[cell] = true;
            while let Some(&(waiting, rest)) = entries.get(heads[cell]) {
                pending.push(waiting);
                heads[cell] = rest;
            }
        }
    }
    pairs.classes()
}
