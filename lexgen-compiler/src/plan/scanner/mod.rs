//! Plans the generated scanner: the code of each state, and how control passes between them.
//!
//! Each state is a function, and an edge is a call in tail position, which the compiler inlines or makes a jump.
//! Rust does not promise that, so the states of a cycle share one function, in which an edge goes round a `match`.
//! No function then calls itself, even through others, and the stack does not grow with the input.
//!
//! A token's way in is by `first_bytes` and `dispatch`. `planner` gives each state its code, with the help of `literal`
//! and `tune`, and `cycles` lays out the shared functions.

mod body;
mod cycles;
mod dispatch;
mod examples;
mod first_bytes;
mod followers;
mod inlined;
mod literal;
mod planner;
mod start;
mod state;
mod tune;

use automata_core::State;
pub use body::{Accept, Body, ByteRun, Jump, Literal, Read, TestLoop, Wide};
pub use cycles::{Cycle, Route};
pub use dispatch::Dispatch;
use examples::examples;
pub use first_bytes::{Entry, FirstBytes};
pub use followers::Followers;
pub use inlined::{INLINED_BYTES, InlinedLoop};
use planner::Planner;
pub use state::{CyclePlace, StatePlan};

use super::byte_set::ByteSet;
use super::byte_view::ByteView;

/// The table of first bytes takes two kilobytes for each of the machine's modes.
const MOST_MODES_WITH_TABLE: usize = 256;

pub struct Scanner {
    /// Breadth first.
    pub states: Vec<StatePlan>,
    /// For each mode, an index into `states`.
    pub starts: Vec<usize>,
    /// Unoptimised, all states are in one.
    pub cycles: Vec<Cycle>,
    /// The sets of bytes that are tested by a lookup.
    pub sets: Vec<ByteSet>,
    /// Without it, every token begins in the function of a start state.
    pub first_bytes: Option<FirstBytes>,
    pub dispatch: Dispatch,
}

pub(super) fn plan(view: &ByteView<'_>) -> Scanner {
    let (grammar, machine) = (view.grammar, view.machine);
    let has_table = grammar.optimize && machine.mode_count <= MOST_MODES_WITH_TABLE;
    let first_bytes = has_table.then(|| FirstBytes::new(view));

    let order = machine.states();
    let planner = Planner::new(view, &order, first_bytes.as_ref());
    let mut examples = examples(machine, &order);
    let plan_state = |(&state, body): (&State, Body)| StatePlan {
        state,
        number: 0,
        place: None,
        is_entered: planner.is_entered[state as usize],
        example: std::mem::take(&mut examples[state as usize]),
        body,
    };
    let mut states = Vec::from_iter(order.iter().zip(planner.bodies(&order)).map(plan_state));
    let cycles = if grammar.optimize {
        cycles::find(&states)
    } else {
        let members = Vec::from_iter(0..states.len());
        vec![Cycle { members, blocks: 0 }]
    };
    cycles::place(&cycles, &mut states);
    let index_of = |state| planner.index_of(state);
    let starts = Vec::from_iter(machine.starts().iter().copied().map(index_of));
    let dispatch = Dispatch::new(&states, first_bytes.as_ref(), index_of);
    Scanner {
        sets: sets(&states),
        states,
        starts,
        cycles,
        first_bytes,
        dispatch,
    }
}

impl Scanner {
    pub fn route(&self, from: usize, to: usize) -> Route {
        cycles::route(&self.cycles, &self.states[from], &self.states[to])
    }
}

fn sets(states: &[StatePlan]) -> Vec<ByteSet> {
    let mut sets = Vec::new();
    for state in states {
        let Some(read) = state.body.read() else {
            continue;
        };
        let looked_up = read.looked_up.iter().map(|&(bytes, _)| bytes);
        for set in looked_up.chain(read.run.as_ref().map(|run| run.bytes)) {
            if !sets.contains(&set) {
                sets.push(set);
            }
        }
    }
    sets
}
