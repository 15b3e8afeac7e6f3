//! The subset construction for trees. Exponential at worst, so it works within a limit.
//!
//! Subsets are taken up in turn, and each is combined with those before it. A choice of children is
//! given up as soon as no transition fits it, so the work follows the size of the result.

use std::collections::BTreeMap;

use super::{Transition, TreeAutomaton};
use crate::interner::Interner;
use crate::multimap::MultiMap;
use crate::{State, Symbol, TooLarge};

/// Each transition that the limit allows also allows this many elementary steps.
const STEPS_PER_TRANSITION: usize = 200;

/// A deterministic tree automaton, and the states behind each of its states.
#[derive(Clone, Debug)]
pub struct TreeSubsets {
    automaton: TreeAutomaton,
    subsets: Interner,
}

impl TreeSubsets {
    /// The automaton. Every state is reachable, and the empty subset is left out.
    pub fn automaton(&self) -> &TreeAutomaton {
        &self.automaton
    }

    /// The states that `state` stands for, in ascending order.
    pub fn members(&self, state: State) -> &[State] {
        self.subsets.get(state)
    }
}

/// The deterministic automaton with the same language.
///
/// # Errors
///
/// If it has more than `limit` transitions, or takes as much work as so many of ordinary cost.
pub fn determinize(automaton: &TreeAutomaton, limit: usize) -> Result<TreeSubsets, TooLarge> {
    let transitions: Vec<&Transition> = automaton.transitions().collect();
    let uses = transitions.iter().flat_map(|&t| {
        t.children
            .iter()
            .enumerate()
            .map(move |(place, &q)| (q, (place, t)))
    });
    let uses = MultiMap::new(automaton.state_count(), &Vec::from_iter(uses));
    let mut construction = TreeConstruction {
        source: automaton,
        result: TreeSubsets {
            automaton: TreeAutomaton::new(automaton.arities().to_vec()),
            subsets: Interner::new(),
        },
        holders: vec![Vec::new(); automaton.state_count()],
        steps: 0,
        limit,
    };
    for leaves in transitions
        .chunk_by(|a, b| a.symbol == b.symbol)
        .filter(|same| same[0].children.is_empty())
    {
        construction.add(leaves, &[])?;
    }
    let mut newest = 0;
    while construction.result.automaton.states().contains(&newest) {
        let mut fitting: BTreeMap<(Symbol, usize), Vec<&Transition>> = BTreeMap::new();
        for &member in construction.result.members(newest) {
            construction.holders[member as usize].push(newest);
            construction.steps += 1 + uses.get(member).len();
            for &(place, t) in uses.get(member) {
                fitting.entry((t.symbol, place)).or_default().push(t);
            }
        }
        for ((_, place), transitions) in fitting {
            construction.combine(transitions, newest, place)?;
        }
        newest += 1;
    }
    Ok(construction.result)
}

struct TreeConstruction<'a> {
    source: &'a TreeAutomaton,
    result: TreeSubsets,
    /// For each state, the subsets taken up so far that hold it.
    holders: Vec<Vec<State>>,
    steps: usize,
    limit: usize,
}

impl TreeConstruction<'_> {
    /// Adds each left side in which `newest` first stands at `place`, given the transitions that fit there.
    fn combine(
        &mut self,
        transitions: Vec<&Transition>,
        newest: State,
        place: usize,
    ) -> Result<(), TooLarge> {
        let mut pending = vec![(Vec::new(), transitions)];
        while let Some((children, fitting)) = pending.pop() {
            let next = children.len();
            if next == fitting[0].children.len() {
                self.add(&fitting, &children)?;
                continue;
            }
            let mut choices: BTreeMap<State, Vec<&Transition>> = BTreeMap::new();
            for transition in fitting {
                let holders = if next == place {
                    &[newest][..]
                } else {
                    &self.holders[transition.children[next] as usize]
                };
                for &subset in holders
                    .iter()
                    .filter(|&&subset| next >= place || subset != newest)
                {
                    choices.entry(subset).or_default().push(transition);
                }
                self.steps += 1 + holders.len();
                self.check()?;
            }
            pending.extend(
                choices
                    .into_iter()
                    .map(|(subset, fitting)| ([&children[..], &[subset]].concat(), fitting)),
            );
        }
        Ok(())
    }

    fn add(&mut self, fitting: &[&Transition], children: &[State]) -> Result<(), TooLarge> {
        let mut members: Vec<State> = fitting.iter().map(|transition| transition.to).collect();
        members.sort_unstable();
        members.dedup();
        let (to, is_new) = self.result.subsets.intern(&members);
        if is_new {
            self.result.automaton.add_state(
                members
                    .iter()
                    .any(|&member| self.source.is_accepting(member)),
            );
        }
        self.result
            .automaton
            .add_transition(fitting[0].symbol, children, to);
        self.check()
    }

    fn check(&self) -> Result<(), TooLarge> {
        TooLarge::check(
            self.result
                .automaton
                .transitions()
                .len()
                .max(self.steps / STEPS_PER_TRANSITION),
            self.limit,
        )
    }
}
