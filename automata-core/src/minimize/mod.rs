//! Minimisation: finding the states that no word tells apart, and merging them.
//!
//! Two states are equivalent when every word leads from both to the same label, or from neither to
//! any. A missing edge therefore equals an edge into a trap. Every algorithm here returns the same
//! [`Classes`].

mod hopcroft;
mod marking;
mod pairs;
mod partition;
mod table;

#[cfg(feature = "tree")]
pub(crate) use hopcroft::refine;
pub use hopcroft::{Split, hopcroft, hopcroft_traced};
pub use marking::mark_and_reduce;
pub use table::table_filling;

use crate::{Dfa, NONE, State};

/// The smallest DFA with the same labels as `dfa` for all words. It has no trap state.
pub fn minimal(dfa: &Dfa) -> Dfa {
    hopcroft(dfa).quotient(dfa).trim()
}

/// The reachable states of a DFA, in classes of equivalent states: the Myhill–Nerode classes.
///
/// Classes are numbered in the order in which a breadth-first search meets them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Classes {
    class_of: Vec<u32>,
    /// The first state of each class that the search met.
    representatives: Vec<State>,
}

impl Classes {
    /// Numbers the classes, given for each state any block number up to the number of states.
    fn from_blocks(dfa: &Dfa, block_of: impl Fn(State) -> u32) -> Self {
        let mut class_of_block = vec![NONE; dfa.state_count() + 1];
        let mut classes = Self {
            class_of: vec![NONE; dfa.state_count()],
            representatives: Vec::new(),
        };
        for state in dfa.reachable_from(dfa.starts()) {
            let class = &mut class_of_block[block_of(state) as usize];
            if *class == NONE {
                *class = classes.representatives.len() as u32;
                classes.representatives.push(state);
            }
            classes.class_of[state as usize] = *class;
        }
        classes
    }

    /// The number of classes.
    pub fn count(&self) -> usize {
        self.representatives.len()
    }

    /// The class of `state`, which is its number in the [quotient](Self::quotient). `None` if it is
    /// unreachable.
    pub fn class_of(&self, state: State) -> Option<State> {
        Some(self.class_of[state as usize]).filter(|&class| class != NONE)
    }

    /// The states of each class, in ascending order.
    pub fn members(&self) -> Vec<Vec<State>> {
        let mut members = vec![Vec::new(); self.count()];
        for (state, &class) in (0..).zip(&self.class_of) {
            if class != NONE {
                members[class as usize].push(state);
            }
        }
        members
    }

    /// `dfa` with each class merged into one state. A trap stays, so a complete DFA stays complete.
    pub fn quotient(&self, dfa: &Dfa) -> Dfa {
        let mut quotient =
            dfa.rebuild(&self.representatives, |state| self.class_of[state as usize]);
        for &start in dfa.starts() {
            quotient.add_start(self.class_of[start as usize]);
        }
        if quotient.is_complete() {
            return quotient;
        }
        // A representative may lack an edge into the trap that another member of its class has.
        for state in dfa.states() {
            let Some(class) = self.class_of(state) else {
                continue;
            };
            for (symbol, to) in dfa.edges(state) {
                quotient.set_edge(class, symbol, self.class_of[to as usize]);
            }
        }
        quotient
    }
}
