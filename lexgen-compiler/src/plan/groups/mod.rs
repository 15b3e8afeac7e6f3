//! Plans how a rule's named groups are found in its match.

pub mod cuts;
pub mod nfa;
mod outline;

use cuts::Cuts;
use nfa::GroupsNfa;

use crate::grammar::Rule;
use crate::machine::Machine;

pub enum GroupsPlan {
    /// By offsets and delimiters, as a callback would.
    Cuts(Cuts),
    /// By simulating the rule's NFA, which serves any pattern.
    Nfa(Box<GroupsNfa>),
}

impl GroupsPlan {
    pub(super) fn new(rule: &Rule, machine: &Machine, optimize: bool) -> Self {
        match Cuts::new(rule) {
            Some(cuts) if optimize => Self::Cuts(cuts),
            _ => Self::Nfa(Box::new(GroupsNfa::new(rule, machine))),
        }
    }
}
