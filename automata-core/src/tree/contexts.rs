//! A tree automaton as a word automaton whose symbols are *frames*: contexts one node deep, such as
//! `f(□, q)`. Every context is a sequence of frames, so the word algorithms carry over.

use std::collections::VecDeque;

use super::{Smallest, Term, TreeAutomaton};
use crate::interner::Interner;
use crate::multimap::MultiMap;
use crate::{State, Symbol, TooLarge};

#[derive(Clone, Debug)]
pub(super) struct Frames<'a> {
    pub(super) automaton: &'a TreeAutomaton,
    pub(super) smallest: Smallest<'a>,
    /// A frame is its symbol, the place of its hole, and the states of the other children.
    frames: Interner,
    /// The edges between reachable states, as `(from, (frame, to))`, in ascending order.
    pub(super) edges: Vec<(State, (Symbol, State))>,
    pub(super) incoming: MultiMap<(Symbol, State)>,
    /// For each live state that is not final, the first edge of a shortest way to one that is.
    onward: Vec<Option<(Symbol, State)>>,
}

impl<'a> Frames<'a> {
    pub(super) fn new(automaton: &'a TreeAutomaton) -> Self {
        let smallest = Smallest::new(automaton);
        let mut frames = Interner::new();
        let mut edges = Vec::new();
        for transition in automaton
            .transitions()
            .filter(|transition| smallest.can_take(transition))
        {
            for (hole, &from) in transition.children.iter().enumerate() {
                let before = &transition.children[..hole];
                let after = &transition.children[hole + 1..];
                let (frame, _) =
                    frames.intern(&[&[transition.symbol, hole as u32], before, after].concat());
                edges.push((from, (frame, transition.to)));
            }
        }
        edges.sort_unstable();
        let reversed: Vec<_> = edges
            .iter()
            .map(|&(from, (frame, to))| (to, (frame, from)))
            .collect();
        let incoming = MultiMap::new(automaton.state_count(), &reversed);

        let mut onward = vec![None; automaton.state_count()];
        let mut pending: VecDeque<State> = automaton
            .states()
            .filter(|&state| automaton.is_accepting(state))
            .collect();
        while let Some(to) = pending.pop_front() {
            for &(frame, from) in incoming.get(to) {
                if !automaton.is_accepting(from) && onward[from as usize].is_none() {
                    onward[from as usize] = Some((frame, to));
                    pending.push_back(from);
                }
            }
        }
        Self {
            automaton,
            smallest,
            frames,
            edges,
            incoming,
            onward,
        }
    }

    pub(super) fn count(&self) -> usize {
        self.frames.len()
    }

    /// Whether `state` is reachable, and some context takes it to a final state.
    pub(super) fn is_useful(&self, state: State) -> bool {
        self.smallest.size(state).is_some()
            && (self.automaton.is_accepting(state) || self.onward[state as usize].is_some())
    }

    /// The edges out of `state`, in the order of their frames.
    pub(super) fn from(&self, state: State) -> &[(State, (Symbol, State))] {
        &self.edges[self.edges.partition_point(|edge| edge.0 < state)
            ..self.edges.partition_point(|edge| edge.0 <= state)]
    }

    /// The frames that take a useful state to a final one.
    pub(super) fn to_accepting(&self, state: State) -> Vec<Symbol> {
        let edges = std::iter::successors(self.onward[state as usize], |&(_, to)| {
            self.onward[to as usize]
        });
        edges.map(|(frame, _)| frame).collect()
    }

    /// The context of these frames, the innermost first, with smallest terms beside the hole.
    pub(super) fn context(&self, frames: &[Symbol], limit: usize) -> Result<Term, TooLarge> {
        let parts = frames.iter().map(|&frame| self.frames.get(frame));
        let parts = parts.map(|frame| (frame[0], frame[2..].split_at(frame[1] as usize)));
        let mut nodes = Vec::new();
        for (symbol, (before, after)) in parts.clone().rev() {
            nodes.push((symbol, before.len() + 1 + after.len()));
            self.smallest.write(before, &mut nodes, limit)?;
        }
        nodes.push((Term::HOLE, 0));
        for (_, (_, after)) in parts {
            self.smallest.write(after, &mut nodes, limit)?;
        }
        TooLarge::check(nodes.len(), limit)?;
        Ok(Term { nodes })
    }
}
