//! A smallest term for each state, by Knuth's generalisation of Dijkstra's algorithm, in O(m log m).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Term, Transition, TreeAutomaton};
use crate::multimap::MultiMap;
use crate::{State, TooLarge};

/// A term with the fewest nodes for each state. Terms share their parts until they are asked for, since
/// one may have exponentially many nodes.
#[derive(Clone, Debug)]
pub struct Smallest<'a> {
    /// The size and the last transition.
    best: Vec<Option<(usize, &'a Transition)>>,
}

impl<'a> Smallest<'a> {
    /// The terms for the states of `automaton`.
    pub fn new(automaton: &'a TreeAutomaton) -> Self {
        let transitions: Vec<&Transition> = automaton.transitions().collect();
        let uses = transitions
            .iter()
            .enumerate()
            .flat_map(|(index, t)| t.children.iter().map(move |&q| (q, index)));
        let uses = MultiMap::new(automaton.state_count(), &Vec::from_iter(uses));
        let mut waiting: Vec<usize> = transitions
            .iter()
            .map(|transition| transition.children.len())
            .collect();
        let mut sizes = vec![1usize; transitions.len()];
        let mut queue: BinaryHeap<_> = (0..waiting.len())
            .filter(|&t| waiting[t] == 0)
            .map(|t| Reverse((1, t)))
            .collect();
        let mut best = vec![None; automaton.state_count()];
        while let Some(Reverse((size, index))) = queue.pop() {
            let state = transitions[index].to;
            if best[state as usize].is_some() {
                continue;
            }
            best[state as usize] = Some((size, transitions[index]));
            for &user in uses.get(state) {
                sizes[user] = sizes[user].saturating_add(size);
                waiting[user] -= 1;
                if waiting[user] == 0 {
                    queue.push(Reverse((sizes[user], user)));
                }
            }
        }
        Self { best }
    }

    /// The number of nodes in the term for `state`, at most `usize::MAX`. `None` if it is unreachable.
    pub fn size(&self, state: State) -> Option<usize> {
        Some(self.best[state as usize]?.0)
    }

    /// The term for `state`, unless it is unreachable.
    ///
    /// # Errors
    ///
    /// If it has more than `limit` nodes.
    pub fn term(&self, state: State, limit: usize) -> Result<Option<Term>, TooLarge> {
        let mut nodes = Vec::new();
        self.write(&[state], &mut nodes, limit)?;
        Ok((!nodes.is_empty()).then_some(Term { nodes }))
    }

    /// Appends the nodes of the terms for `states`.
    pub(super) fn write(
        &self,
        states: &[State],
        nodes: &mut Vec<(u32, usize)>,
        limit: usize,
    ) -> Result<(), TooLarge> {
        let mut pending: Vec<State> = states.iter().rev().copied().collect();
        while let Some((size, transition)) =
            pending.pop().and_then(|state| self.best[state as usize])
        {
            TooLarge::check(nodes.len().saturating_add(size), limit)?;
            nodes.push((transition.symbol, transition.children.len()));
            pending.extend(transition.children.iter().rev());
        }
        Ok(())
    }

    /// Whether some term can take `transition`.
    pub(super) fn can_take(&self, transition: &Transition) -> bool {
        transition
            .children
            .iter()
            .all(|&child| self.size(child).is_some())
    }

    /// The state with the smallest term among those that are `wanted`.
    pub(super) fn least(&self, wanted: impl Fn(State) -> bool) -> Option<State> {
        let states = (0..self.best.len() as State).filter(|&state| wanted(state));
        states
            .filter_map(|state| Some((self.size(state)?, state)))
            .min()
            .map(|least| least.1)
    }
}
