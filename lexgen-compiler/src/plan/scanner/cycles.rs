//! Lays out the functions that the states of a cycle share.
//!
//! Such a function is a `match` with an arm for each of its states, inside one labelled block for each state. An arm
//! breaks to its state's label, and the state's code follows the end of that block. With the states in reverse
//! post-order, a forward edge is a `break`, which is a direct jump. Only an edge that closes a cycle goes round the
//! `match`.

use automata_core::State;

use super::{CyclePlace, StatePlan};
use crate::plan::order::{components, reverse_post_order};
use crate::sort;

/// Blocks nest as deep as they are many, and rustc walks them by recursion.
const MOST_BLOCKS: usize = 160;
/// The compiler's time grows faster than the size of a function. So only this many states of one get vector code.
const MOST_WITH_VECTORS: usize = 12;

pub struct Cycle {
    /// The indices of its states, in the order of their code.
    pub members: Vec<usize>,
    /// How many of them have their code after a labelled block, rather than in their arm.
    pub blocks: usize,
}

impl CyclePlace {
    pub fn has_block(self, cycles: &[Cycle]) -> bool {
        self.position < cycles[self.cycle].blocks
    }
}

/// How one state's code reaches another's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    /// To another function.
    Call,
    Break,
    /// Round the state's own loop.
    Repeat,
    /// Round the `match`.
    Dispatch,
}

/// The cycles of more than one state. `states` are breadth first.
pub(super) fn find(states: &[StatePlan]) -> Vec<Cycle> {
    let targets = Vec::from_iter(states.iter().map(|state| state.body.targets()));
    let mut cycles = Vec::new();
    for members in components(&targets) {
        if members.len() == 1 {
            continue;
        }
        let (near, far) = members.split_at(members.len().min(MOST_BLOCKS));
        let mut has_block = vec![false; states.len()];
        for &index in near {
            has_block[index] = true;
        }
        let roots = near.iter().rev().map(|&index| index as State).collect();
        let order = reverse_post_order(roots, has_block, |index| targets[index as usize].clone());
        let near = order.into_iter().map(|index| index as usize);
        cycles.push(Cycle {
            blocks: near.len(),
            members: near.chain(far.iter().copied()).collect(),
        });
    }
    cycles
}

/// Tells the states their places and their numbers.
pub(super) fn place(cycles: &[Cycle], states: &mut [StatePlan]) {
    for (cycle, Cycle { members, .. }) in cycles.iter().enumerate() {
        for (position, &index) in members.iter().enumerate() {
            states[index].place = Some(CyclePlace { cycle, position });
            if position >= MOST_WITH_VECTORS {
                states[index].body.drop_vectors();
            }
        }
    }
    number(cycles, states);
}

pub(super) fn route(cycles: &[Cycle], from: &StatePlan, to: &StatePlan) -> Route {
    let has_block = |place: CyclePlace| place.has_block(cycles);
    match (from.place, to.place) {
        (place, _) if from.state == to.state && place.is_none_or(has_block) => Route::Repeat,
        (Some(from), Some(to)) if from.cycle == to.cycle => {
            let is_ahead = !has_block(from) || from.position < to.position;
            if has_block(to) && is_ahead {
                Route::Break
            } else {
                Route::Dispatch
            }
        }
        _ => Route::Call,
    }
}

/// Numbers first the states that a cycle's `match` is really entered with. The compiler can then prove the other arms
/// unused, and optimise as if those states had no way in but their edges.
fn number(cycles: &[Cycle], states: &mut [StatePlan]) {
    let mut is_dispatched = Vec::from_iter(states.iter().map(|state| state.is_entered));
    for from in &*states {
        for to in from.body.targets() {
            let route = route(cycles, from, &states[to as usize]);
            is_dispatched[to as usize] |= matches!(route, Route::Call | Route::Dispatch);
        }
    }
    let mut indices = Vec::from_iter(0..states.len());
    sort::by_key(&mut indices, |index| usize::from(!is_dispatched[index]));
    for (number, index) in indices.into_iter().enumerate() {
        states[index].number = number as u16;
    }
}
