//! Shortest words, by breadth-first search in O(kn).

use super::Word;
use crate::{Dfa, State, Symbol};

/// A shortest word to each state. Of several, it is the first in the order of the symbols.
#[derive(Clone, Debug)]
pub struct Paths {
    root: Option<State>,
    /// The edge by which the search came to each state.
    parents: Vec<Option<(State, Symbol)>>,
    order: Vec<State>,
}

impl Paths {
    /// The paths from the first start state.
    pub fn new(dfa: &Dfa) -> Self {
        Self::from_root(dfa, dfa.starts().first().copied())
    }

    pub(super) fn from_root(dfa: &Dfa, root: Option<State>) -> Self {
        let order = dfa.reachable_from(root.as_slice());
        let mut parents = vec![None; dfa.state_count()];
        for &from in &order {
            for (symbol, to) in dfa.edges(from).filter(|&(_, to)| Some(to) != root) {
                parents[to as usize].get_or_insert((from, symbol));
            }
        }
        Self {
            root,
            parents,
            order,
        }
    }

    /// The word that leads to `state`, unless it is unreachable.
    pub fn to(&self, mut state: State) -> Option<Word> {
        let mut word = Vec::new();
        while let Some((from, symbol)) = self.parents[state as usize] {
            word.push(symbol);
            state = from;
        }
        word.reverse();
        (Some(state) == self.root).then_some(word)
    }

    pub(super) fn to_accepting(&self, dfa: &Dfa) -> Option<Word> {
        self.to(*self
            .order
            .iter()
            .find(|&&state| dfa.label(state).is_some())?)
    }
}

/// A shortest accepted word. `None` means that the language is empty.
pub fn shortest_word(dfa: &Dfa) -> Option<Word> {
    Paths::new(dfa).to_accepting(dfa)
}
