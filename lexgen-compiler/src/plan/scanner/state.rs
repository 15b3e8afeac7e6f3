//! What the scanner does in one state.

use super::Body;
use automata_core::State;

pub struct StatePlan {
    pub state: State,
    /// The value that stands for it in a `match`.
    pub number: u16,
    pub place: Option<CyclePlace>,
    /// Whether the dispatch calls it. Its function is then not inlined, so that other tokens pay nothing for it.
    pub is_entered: bool,
    /// A shortest text that leads to it.
    pub example: Vec<u8>,
    pub body: Body,
}

impl StatePlan {
    pub fn has_own_function(&self) -> bool {
        self.place.is_none() && !self.body.is_leaf()
    }

    pub(super) fn has_loop(&self) -> bool {
        self.place.is_some() || matches!(&self.body, Body::Read(read) if read.run.is_some())
    }
}

/// A state's place in a cycle.
#[derive(Clone, Copy)]
pub struct CyclePlace {
    pub cycle: usize,
    pub position: usize,
}
