//! What the two pair algorithms share: the reachable states with a trap added, and a mark for each pair.

use super::Classes;
use crate::{Dfa, Label, NONE, State, Symbol};

/// States are renumbered from 0. The last stands for the target of every missing edge.
pub(super) struct Pairs<'a> {
    dfa: &'a Dfa,
    states: Vec<State>,
    index_of: Vec<u32>,
    pub(super) marked: Vec<bool>,
}

/// The place of an unordered pair of different states in a triangular table.
pub(super) fn cell(p: usize, q: usize) -> usize {
    let low = p.min(q);
    let high = p.max(q);
    high * (high - 1) / 2 + low
}

impl<'a> Pairs<'a> {
    /// Marks the pairs that the empty word tells apart.
    pub(super) fn new(dfa: &'a Dfa) -> Self {
        let states = dfa.reachable_from(dfa.starts());
        let mut index_of = vec![NONE; dfa.state_count()];
        for (index, &state) in (0..).zip(&states) {
            index_of[state as usize] = index;
        }
        let mut pairs = Self {
            dfa,
            states,
            index_of,
            marked: Vec::new(),
        };
        pairs.marked = pairs
            .all()
            .map(|(p, q)| pairs.label(p) != pairs.label(q))
            .collect();
        pairs
    }

    /// Every pair, in the order of the cells.
    pub(super) fn all(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        (0..=self.states.len()).flat_map(|high| (0..high).map(move |low| (low, high)))
    }

    fn label(&self, index: usize) -> Option<Label> {
        self.dfa.label(*self.states.get(index)?)
    }

    fn next(&self, index: usize, symbol: Symbol) -> usize {
        let to = self
            .states
            .get(index)
            .and_then(|&state| self.dfa.next(state, symbol));
        to.map_or(self.states.len(), |to| self.index_of[to as usize] as usize)
    }

    /// The cells of the pairs that one symbol takes `p` and `q` to.
    pub(super) fn successors(&self, p: usize, q: usize) -> impl Iterator<Item = usize> {
        let targets =
            (0..self.dfa.symbol_count() as Symbol).map(move |a| (self.next(p, a), self.next(q, a)));
        targets.filter(|(p, q)| p != q).map(|(p, q)| cell(p, q))
    }

    /// Merges the pairs that are not marked.
    pub(super) fn classes(&self) -> Classes {
        Classes::from_blocks(self.dfa, |state| {
            let p = self.index_of[state as usize] as usize;
            (0..p).find(|&q| !self.marked[cell(p, q)]).unwrap_or(p) as u32
        })
    }
}
