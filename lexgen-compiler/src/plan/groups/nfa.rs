//! The NFA that the runtime simulates to find a rule's named groups in its match.

use automata_core::nfa::Step;
use automata_core::regex::{Alphabet, Test, Unit};
use automata_core::{Nfa, State};
use regex_syntax::hir::Look;

use crate::grammar::{Rule, nfa_for};
use crate::plan::trie::Trie;

/// As the runtime's `Node`.
pub enum Node {
    Take(u16),
    Fork(Vec<u16>),
    Mark(usize, u16),
    Check(Look, u16),
    Match,
}

pub struct GroupsNfa {
    pub nodes: Vec<Node>,
    pub alphabet: Alphabet,
    pub classes: Trie,
    pub targets: Vec<u16>,
}

impl GroupsNfa {
    pub(super) fn new(rule: &Rule, unit: Unit) -> Self {
        let regex = nfa_for(rule, unit).expect("the grammar pass refuses larger rules");
        let mut plan = Self {
            nodes: Vec::new(),
            classes: Trie::new(&regex.alphabet),
            alphabet: regex.alphabet,
            targets: Vec::new(),
        };
        for state in 0..regex.nfa.state_count() as State {
            let node = plan.node(&regex.nfa, &regex.tests, state);
            plan.nodes.push(node);
        }
        plan
    }

    fn node(&mut self, nfa: &Nfa, tests: &[Test], state: State) -> Node {
        let edges = nfa.edges(state);
        match edges.first().map(|edge| (edge.step, edge.to as u16)) {
            _ if nfa.label(state) == Some(0) => Node::Match,
            Some((Step::Mark(slot), to)) => Node::Mark(slot as usize, to),
            Some((Step::Test(test), to)) => match tests[test as usize] {
                Test::Look(look) => Node::Check(look, to),
                // The whole pattern ends in it, and the DFA has seen it hold.
                Test::Ahead { .. } => Node::Fork(vec![to]),
            },
            Some((Step::Symbols(_), _)) => {
                let row = self.targets.len();
                self.targets.resize(row + self.alphabet.class_count(), 0);
                for edge in edges {
                    let Step::Symbols(set) = edge.step else {
                        continue;
                    };
                    nfa.symbols(set)
                        .iter()
                        .for_each(|&class| self.targets[row + class as usize] = edge.to as u16);
                }
                Node::Take((row / self.alphabet.class_count()) as u16)
            }
            _ => Node::Fork(edges.iter().map(|edge| edge.to as u16).collect()),
        }
    }
}
