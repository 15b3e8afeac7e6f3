//! The Myhill–Nerode congruence: two states are equivalent if no context tells them apart. It is
//! Hopcroft's algorithm on the automaton of frames, in O(m log n) for transitions of bounded arity.

use std::collections::BTreeMap;

use super::contexts::Frames;
use super::{Term, TreeAutomaton};
use crate::interner::Interner;
use crate::minimize::refine;
use crate::{NONE, State, TooLarge};

/// The reachable states of a deterministic tree automaton, in classes of equivalent states.
#[derive(Clone, Debug)]
pub struct Congruence<'a> {
    frames: Frames<'a>,
    members: Vec<Vec<State>>,
    class_of: Vec<u32>,
}

impl<'a> Congruence<'a> {
    /// The classes, in the order of their least members. `None` if `automaton` is not deterministic.
    pub fn new(automaton: &'a TreeAutomaton) -> Option<Self> {
        let frames = automaton
            .is_deterministic()
            .then(|| Frames::new(automaton))?;
        let useful = automaton
            .states()
            .filter(|&state| frames.is_useful(state))
            .collect();
        let label = |state| automaton.is_accepting(state).then_some(0);
        let partition = refine(
            automaton.state_count(),
            frames.count(),
            &frames.incoming,
            useful,
            label,
            |_| {},
        );

        let mut members = Vec::new();
        let mut class_of = vec![NONE; automaton.state_count()];
        let mut class_of_block = BTreeMap::new();
        for state in automaton
            .states()
            .filter(|&state| frames.smallest.size(state).is_some())
        {
            let class = *class_of_block
                .entry(partition.block_of(state))
                .or_insert(members.len());
            members.resize(members.len().max(class + 1), Vec::new());
            members[class].push(state);
            class_of[state as usize] = class as u32;
        }
        Some(Self {
            frames,
            members,
            class_of,
        })
    }

    /// The states of each class, in ascending order.
    pub fn members(&self) -> &[Vec<State>] {
        &self.members
    }

    /// The minimal automaton, and the class that each of its states stands for. The class that leads to
    /// no final state is kept only if the automaton was complete.
    pub fn quotient(&self) -> (TreeAutomaton, Vec<usize>) {
        let Frames {
            automaton,
            smallest,
            ..
        } = &self.frames;
        let keeps_trap = automaton.is_complete();
        let kept: Vec<usize> = (0..self.members.len())
            .filter(|&class| keeps_trap || self.frames.is_useful(self.members[class][0]))
            .collect();
        let mut quotient = TreeAutomaton::new(automaton.arities().to_vec());
        for &class in &kept {
            quotient.add_state(automaton.is_accepting(self.members[class][0]));
        }
        let rename = |&state: &State| {
            kept.binary_search(&(self.class_of[state as usize] as usize))
                .ok()
                .map(|n| n as State)
        };
        for transition in automaton
            .transitions()
            .filter(|transition| smallest.can_take(transition))
        {
            let children: Option<Vec<State>> = transition.children.iter().map(rename).collect();
            if let Some((children, to)) = children.zip(rename(&transition.to)) {
                quotient.add_transition(transition.symbol, &children, to);
            }
        }
        (quotient, kept)
    }

    /// A context of least depth that takes just one of two reachable states to a final state. `None` if
    /// they are equivalent.
    ///
    /// # Errors
    ///
    /// If the search meets more than `limit` pairs of states, or the context has more nodes than that.
    pub fn distinguishing_context(
        &self,
        p: State,
        q: State,
        limit: usize,
    ) -> Result<Option<Term>, TooLarge> {
        let accepts = |state| state != NONE && self.frames.automaton.is_accepting(state);
        let mut pairs = Interner::new();
        let mut parents = vec![(0, 0)];
        let mut pair = 0;
        pairs.intern(&[p, q]);
        while (pair as usize) < pairs.len() {
            let states = [0, 1].map(|side| pairs.get(pair)[side]);
            if accepts(states[0]) != accepts(states[1]) {
                let mut frames = Vec::new();
                while pair != 0 {
                    frames.push(parents[pair as usize].1);
                    pair = parents[pair as usize].0;
                }
                frames.reverse();
                return self.frames.context(&frames, limit).map(Some);
            }
            let mut targets = BTreeMap::new();
            for (side, state) in states.into_iter().enumerate() {
                for &(_, (frame, to)) in self.frames.from(state) {
                    targets.entry(frame).or_insert([NONE; 2])[side] = to;
                }
            }
            for (frame, targets) in targets {
                if pairs.intern(&targets).1 {
                    parents.push((pair, frame));
                }
            }
            TooLarge::check(pairs.len(), limit)?;
            pair += 1;
        }
        Ok(None)
    }
}
