//! Plans the branches by which a token gets from its first byte to the function of its state.
//!
//! A jump through a table would be the obvious way. But some processors, or their mitigations, foresee only that such
//! a jump goes where it last went, while all of them learn patterns of plain branches. So the states are the leaves
//! of a binary tree, which is Huffman's for a guess at how often each begins a token.

use std::cmp::Reverse;

use automata_core::State;

use super::{Entry, FirstBytes, StatePlan};

pub enum Dispatch {
    /// The index of a state, or `None` to read the byte again from the mode's start state.
    Enter(Option<usize>),
    /// The first half has the leaves whose number, counting from the left, is below `split`.
    Branch {
        split: usize,
        halves: Box<[Dispatch; 2]>,
    },
}

/// How much likelier a state is to be entered if its byte has no action, or if it leads to a loop.
const LIKELIER: usize = 4;

impl Dispatch {
    pub(super) fn new(
        states: &[StatePlan],
        table: Option<&FirstBytes>,
        index_of: impl Fn(State) -> usize,
    ) -> Self {
        let mut weights = vec![0; states.len()];
        let rows = table.iter().flat_map(|table| &table.rows);
        for row in rows {
            for entry in row {
                if let Some(index) = entry.state.map(&index_of) {
                    weights[index] = weights[index].max(weight(states, entry, index));
                }
            }
        }
        let mut trees = vec![(LIKELIER, Self::Enter(None))];
        for (index, weight) in weights.into_iter().enumerate() {
            if weight > 0 {
                trees.push((weight, Self::Enter(Some(index))));
            }
        }
        trees.sort_by_key(|&(weight, _)| Reverse(weight));
        loop {
            let (weight, mut tree) = trees.pop().expect("there is always a tree");
            let Some((other_weight, other)) = trees.pop() else {
                tree.number_from(0);
                return tree;
            };
            let sum = weight + other_weight;
            let halves = Box::new([other, tree]);
            let place = trees.partition_point(|&(weight, _)| weight >= sum);
            trees.insert(place, (sum, Self::Branch { split: 0, halves }));
        }
    }

    /// Sets each `split`, and returns the number after that of the last leaf.
    fn number_from(&mut self, first: usize) -> usize {
        let Self::Branch { split, halves } = self else {
            return first + 1;
        };
        *split = halves[0].number_from(first);
        halves[1].number_from(*split)
    }

    /// From left to right.
    pub fn leaves(&self) -> Vec<Option<usize>> {
        match self {
            &Self::Enter(state) => vec![state],
            Self::Branch { halves, .. } => halves.iter().flat_map(Self::leaves).collect(),
        }
    }
}

/// Tokens with a loop, such as numbers, strings and blanks, are commoner than operators of two characters.
fn weight(states: &[StatePlan], entry: &Entry, index: usize) -> usize {
    let has_loop = |index: usize| states[index].has_loop();
    let targets = states[index].body.targets();
    let mut weight = 1;
    if entry.action.is_none() {
        weight *= LIKELIER;
    }
    if has_loop(index) {
        weight *= LIKELIER * LIKELIER;
    } else if targets.iter().any(|&to| has_loop(to as usize)) {
        weight *= LIKELIER;
    }
    weight
}
