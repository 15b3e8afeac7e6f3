//! The NFA that the runtime simulates to find a rule's named groups in its match.

use automata_core::State;
use automata_core::nfa::Step;
use automata_core::regex::{Alphabet, RegexNfa, looks_around};
use regex_syntax::hir::Hir;

use crate::grammar::shape::map_groups;
use crate::grammar::{Rule, nfa_for};
use crate::machine::{Machine, Test};
use crate::plan::trie::Trie;

/// As the runtime's `Node`.
pub enum Node {
    Take(u16),
    Fork(Vec<u16>),
    Mark(usize, u16),
    /// The test is no look-ahead.
    Check(Test, u16),
    LookAhead(u16, u16),
    Match,
}

pub struct GroupsNfa {
    pub nodes: Vec<Node>,
    pub alphabet: Alphabet,
    pub classes: Trie,
    pub targets: Vec<u16>,
}

impl GroupsNfa {
    pub(super) fn new(rule: &Rule, machine: &Machine) -> Self {
        let regex =
            nfa_for(rule, machine.alphabet.unit()).expect("the grammar pass refuses larger rules");
        let mut plan = Self {
            nodes: Vec::new(),
            classes: Trie::new(&regex.alphabet),
            alphabet: regex.alphabet.clone(),
            targets: Vec::new(),
        };
        let tests = Test::all(&regex);
        for state in 0..regex.nfa.state_count() as State {
            let node = plan.node(&regex, &tests, machine, state);
            plan.nodes.push(node);
        }
        plan
    }

    fn node(&mut self, regex: &RegexNfa, tests: &[Test], machine: &Machine, state: State) -> Node {
        let nfa = &regex.nfa;
        let edges = nfa.edges(state);
        match edges.first().map(|edge| (edge.step, edge.to as u16)) {
            _ if nfa.label(state) == Some(0) => Node::Match,
            Some((Step::Mark(slot), to)) => Node::Mark(slot as usize, to),
            Some((Step::Test(test), to)) => match tests[test as usize] {
                Test::Look(_) | Test::Behind(_) => Node::Check(tests[test as usize].clone(), to),
                Test::Ahead { negated, .. } => {
                    match bounded_test(machine, regex.body_of(test as usize), negated) {
                        Some(test) => Node::LookAhead(test, to),
                        // The whole pattern ends in it, and the DFA has seen it hold.
                        None => Node::Fork(vec![to]),
                    }
                }
            },
            Some((Step::Symbols(_), _)) => {
                let row = self.targets.len();
                self.targets.resize(row + self.alphabet.class_count(), 0);
                for edge in edges {
                    let Step::Symbols(set) = edge.step else {
                        continue;
                    };
                    for &class in nfa.symbols(set) {
                        self.targets[row + class as usize] = edge.to as u16;
                    }
                }
                Node::Take((row / self.alphabet.class_count()) as u16)
            }
            _ => Node::Fork(edges.iter().map(|edge| edge.to as u16).collect()),
        }
    }
}

/// The machine's test for a look-ahead, if that is bounded. Two bodies are the same whatever their groups.
fn bounded_test(machine: &Machine, body: Option<&Hir>, negated: bool) -> Option<u16> {
    let ungroup = |group| {
        if looks_around(&group) {
            Hir::capture(group)
        } else {
            *group.sub
        }
    };
    let bare = |body: &Hir| map_groups(body, &ungroup);
    let wanted = body.map(bare);
    let is_same = |&test: &usize| {
        matches!(machine.tests[test], Test::Ahead { negated: other, .. } if other == negated)
            && machine.bodies[test].as_ref().map(bare) == wanted
    };
    let test = (0..machine.tests.len()).find(is_same)?;
    machine.is_bounded(test).then_some(test as u16)
}
