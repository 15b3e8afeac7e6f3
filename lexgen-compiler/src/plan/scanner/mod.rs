//! Plans the generated scanner: the code of each state, and how control passes between them.
//!
//! The scanner is a `match` with an arm for each state, inside one labelled block for each state.
//! An arm breaks to its state's label, and the state's code follows the end of that block. With the
//! states in reverse post-order, a forward edge is a `break`, which is a direct jump. Only an edge that
//! closes a cycle goes round the `match`.

mod body;
mod examples;
mod planner;
mod tune;

use automata_core::State;
pub use body::{Accept, Body, Jump, Read, Run, Wide};
use examples::examples;
use planner::Planner;

use super::actions::Actions;
use super::byte_set::ByteSet;
use super::byte_view::ByteView;
use super::order::reverse_post_order;
use crate::grammar::Grammar;
use crate::machine::Machine;
use crate::sort;

/// Blocks nest as deep as they are many, and rustc walks them by recursion.
const MOST_BLOCKS: usize = 160;
/// rustc's time grows faster than the size of a function. States past this many, the furthest from
/// the start, get no code: their tokens are left to the table walk.
const MOST_WITH_CODE: usize = 640;

pub struct Scanner {
    /// In the order of their code: blocks first.
    pub states: Vec<StatePlan>,
    /// For each mode, an index into `states`.
    pub starts: Vec<usize>,
    /// The sets of bytes that are tested by a lookup.
    pub sets: Vec<ByteSet>,
    /// Whether a token's start goes past the `match`. A flag says so: a test of the state would be folded
    /// back into the `match`, and cost every token a jump through its table.
    pub tests_start_first: bool,
}

pub struct StatePlan {
    pub state: State,
    /// The value that stands for it in the `match`.
    pub number: u16,
    /// Whether its code follows a labelled block, rather than stands in its arm.
    pub has_block: bool,
    /// A shortest text that leads to it.
    pub example: Vec<u8>,
    pub body: Body,
}

pub(super) fn plan(grammar: &Grammar, machine: &Machine, actions: &Actions) -> Scanner {
    let dfa = &machine.dfa;
    let breadth_first = machine.states();
    let block_count = if grammar.optimize {
        breadth_first.len().min(MOST_BLOCKS)
    } else {
        0
    };
    let mut is_block = vec![false; dfa.state_count()];
    for &state in &breadth_first[..block_count] {
        is_block[state as usize] = true;
    }
    let targets = |state| dfa.edges(state).map(|(_, to)| to).collect();
    let mut order = reverse_post_order(machine.starts().to_vec(), is_block, targets);
    order.extend_from_slice(&breadth_first[block_count..]);

    let planner = Planner::new(ByteView::new(grammar, machine, actions), &order);
    let mut examples = examples(machine, &breadth_first);
    let plan_state = |(index, &state): (usize, &State)| StatePlan {
        state,
        number: 0,
        has_block: index < block_count,
        example: std::mem::take(&mut examples[state as usize]),
        body: if index < MOST_WITH_CODE {
            planner.body(state)
        } else {
            Body::Walk
        },
    };
    let mut states: Vec<StatePlan> = order.iter().enumerate().map(plan_state).collect();
    let starts: Vec<usize> = machine
        .starts()
        .iter()
        .map(|&start| planner.index_of(start))
        .collect();
    number(&mut states, &starts);
    Scanner {
        sets: sets(&states),
        tests_start_first: grammar.optimize && starts.len() == 1,
        states,
        starts,
    }
}

/// Numbers first the states that the `match` is really entered with. The compiler can then prove the
/// other arms unused, and optimise as if those states had no way in but their edges.
fn number(states: &mut [StatePlan], starts: &[usize]) {
    let mut dispatched = vec![false; states.len()];
    for (from, state) in states.iter().enumerate() {
        for jump in state.body.jumps() {
            if let Jump::To { index, .. } = jump {
                dispatched[index] |= route(states, from, index) == Route::Dispatch;
            }
        }
    }
    let mut indices: Vec<usize> = (0..states.len()).collect();
    sort::by_key(&mut indices, |index| {
        2 * usize::from(!starts.contains(&index)) + usize::from(!dispatched[index])
    });
    for (number, index) in indices.into_iter().enumerate() {
        states[index].number = number as u16;
    }
}

/// How one state's code reaches another's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    Break,
    /// Round the state's own loop.
    Repeat,
    /// Round the `match`.
    Dispatch,
}

pub fn route(states: &[StatePlan], from: usize, to: usize) -> Route {
    match (states[from].has_block, states[to].has_block) {
        (true, true) if from == to => Route::Repeat,
        (true, true) if from < to => Route::Break,
        (false, true) => Route::Break,
        _ => Route::Dispatch,
    }
}

fn sets(states: &[StatePlan]) -> Vec<ByteSet> {
    let mut sets = Vec::new();
    for state in states {
        let Body::Read(read) = &state.body else {
            continue;
        };
        let runs = read.blanks.iter().chain(&read.run).map(|run| run.bytes);
        for set in runs
            .chain(read.likely.map(|edge| edge.0))
            .chain([read.single_bytes()])
        {
            if !set.is_empty() && !sets.contains(&set) {
                sets.push(set);
            }
        }
    }
    sets
}
