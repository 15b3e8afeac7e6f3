//! Builds the DFA of a rule with lazy loops, as ANTLR runs it or as the derive does.
//!
//! Both follow all paths in order of preference, and when one path accepts they drop less preferred ones. ANTLR drops
//! only those that have passed a lazy loop. The derive drops all, if the rule has such a loop anywhere.

use std::collections::HashSet;

use automata_core::decide::difference_witness;
use automata_core::regex::{Alphabet, Ranges, Unit};
use automata_core::{Dfa, Symbol};
use indexmap::IndexSet;

use crate::spec::Pattern;

const MOST_NODES: usize = 20_000;
const MOST_PAIRS: usize = 1_000_000;
const MOST_STATES: usize = 10_000;
/// The most paths that may be followed over a symbol, in all.
const MOST_STEPS: usize = 20_000_000;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Semantics {
    Antlr,
    Derive,
}

enum Node {
    /// It reads a member of the set with this index, or with `None` the end of the input.
    Read(Option<usize>, usize),
    /// Its targets are in order of preference.
    Fork {
        targets: Vec<usize>,
        is_lazy: bool,
    },
    Accept,
}

/// A place in the NFA that some text reaches.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Route {
    node: usize,
    rule: usize,
    can_be_dropped: bool,
}

/// An NFA for several patterns, over one alphabet.
pub(super) struct Automaton {
    nodes: Vec<Node>,
    sets: IndexSet<Ranges>,
    /// For each pattern, its first node and whether it is lazy.
    entries: Vec<(usize, bool)>,
}

impl Automaton {
    /// `None` if it is too large.
    pub(super) fn new<'a>(patterns: impl IntoIterator<Item = &'a Pattern>) -> Option<Self> {
        let mut automaton = Self {
            nodes: Vec::new(),
            sets: IndexSet::new(),
            entries: Vec::new(),
        };
        for pattern in patterns {
            if automaton.nodes.len() + pattern.size().parts > MOST_NODES {
                return None;
            }
            let accept = automaton.add(Node::Accept);
            let entry = automaton.build(pattern, accept);
            automaton.entries.push((entry, pattern.is_lazy()));
        }
        Some(automaton)
    }

    /// The symbol after its last class is the end of the input.
    pub(super) fn alphabet(&self) -> Alphabet {
        Alphabet::new(Unit::Char, &Vec::from_iter(self.sets.iter().cloned()))
    }

    fn add(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn read(&mut self, set: Ranges, next: usize) -> usize {
        let set = self.sets.insert_full(set).0;
        self.add(Node::Read(Some(set), next))
    }

    /// The first node of `pattern`, which leads to `next`. ANTLR's only repeats are `?`, `*` and `+`.
    fn build(&mut self, pattern: &Pattern, next: usize) -> usize {
        match pattern {
            Pattern::Letter(letter) => {
                let mut values = vec![letter.value];
                if letter.in_either_case {
                    values = vec![
                        letter.value.to_ascii_uppercase(),
                        letter.value.to_ascii_lowercase(),
                    ];
                }
                self.read(
                    values
                        .into_iter()
                        .map(|value| (value.into(), value.into()))
                        .collect(),
                    next,
                )
            }
            Pattern::Class(class) => {
                let members = class.members();
                self.read(
                    members
                        .iter()
                        .map(|range| (range.start().into(), range.end().into()))
                        .collect(),
                    next,
                )
            }
            Pattern::Name(definition) => self.build(&definition.pattern, next),
            Pattern::Sequence(parts) => parts
                .iter()
                .rfold(next, |next, part| self.build(part, next)),
            Pattern::Choice(parts) => {
                let targets = parts.iter().map(|part| self.build(part, next)).collect();
                self.add(Node::Fork {
                    targets,
                    is_lazy: false,
                })
            }
            &Pattern::Repeat {
                ref body,
                min,
                max,
                is_lazy,
            } => {
                let fork = self.add(Node::Accept);
                let entry = self.build(body, if max.is_none() { fork } else { next });
                let targets = if is_lazy {
                    vec![next, entry]
                } else {
                    vec![entry, next]
                };
                self.nodes[fork] = Node::Fork { targets, is_lazy };
                if min == 0 { fork } else { entry }
            }
            Pattern::EndOfInput => self.add(Node::Read(None, next)),
            // A rule that has one and needs this automaton is a problem anyway.
            Pattern::Look { .. } => next,
            Pattern::Call(..) | Pattern::LineStart => {
                unreachable!("a resolved rule of ANTLR's has neither")
            }
        }
    }

    /// The DFA that accepts where any of these patterns does, each as a rule of its own. `None` if it is too large.
    pub(super) fn determinize(
        &self,
        rules: std::ops::Range<usize>,
        semantics: Semantics,
    ) -> Option<Dfa> {
        let alphabet = self.alphabet();
        let classes = Vec::from_iter(self.sets.iter().map(|set| alphabet.classes_in(set)));
        let end = alphabet.class_count() as Symbol;
        let entry = |rule: usize| {
            let (node, is_lazy) = self.entries[rule];
            Route {
                node,
                rule,
                can_be_dropped: is_lazy && semantics == Semantics::Derive,
            }
        };
        let mut states = IndexSet::from([self.closure(rules.map(entry).collect())]);
        let mut dfa = Dfa::new(end as usize + 1);
        let mut edges = Vec::new();
        let mut steps = 0;
        while let Some(paths) = states.get_index(dfa.state_count()).cloned() {
            let accepts = paths
                .iter()
                .any(|path| matches!(self.nodes[path.node], Node::Accept));
            let from = dfa.add_state(accepts.then_some(0));
            for symbol in 0..=end {
                let mut moved = Vec::new();
                for &path in &paths {
                    if let Node::Read(set, node) = self.nodes[path.node]
                        && set.map_or(symbol == end, |set| classes[set].contains(&symbol))
                    {
                        moved.push(Route { node, ..path });
                    }
                }
                if !moved.is_empty() {
                    edges.push((from, symbol, states.insert_full(self.closure(moved)).0));
                }
            }
            steps += paths.len() * end as usize;
            if states.len() > MOST_STATES || steps > MOST_STEPS {
                return None;
            }
        }
        dfa.add_start(0);
        for (from, symbol, to) in edges {
            dfa.set_edge(from, symbol, to as u32);
        }
        Some(dfa)
    }

    /// The paths that read or accept next, in order of preference.
    fn closure(&self, mut pending: Vec<Route>) -> Vec<Route> {
        pending.reverse();
        let mut seen = HashSet::new();
        let mut paths = Vec::new();
        // The paths of one rule are next to each other.
        let mut accepted_rule = None;
        while let Some(path) = pending.pop() {
            if !seen.insert(path) {
                continue;
            }
            match &self.nodes[path.node] {
                Node::Fork { targets, is_lazy } => {
                    let can_be_dropped = path.can_be_dropped || *is_lazy;
                    pending.extend(targets.iter().rev().map(|&node| Route {
                        node,
                        can_be_dropped,
                        ..path
                    }));
                }
                _ if path.can_be_dropped && accepted_rule == Some(path.rule) => {}
                Node::Accept => {
                    accepted_rule = Some(path.rule);
                    paths.push(path);
                }
                Node::Read(..) => paths.push(path),
            }
        }
        paths
    }
}

/// A shortest text on which `pattern`, as ANTLR runs it, differs from `rules`, as the derive runs them.
pub(super) fn difference(pattern: &Pattern, rules: &[Pattern]) -> Comparison {
    let compare = || {
        let automaton = Automaton::new([pattern].into_iter().chain(rules))?;
        let antlr = automaton.determinize(0..1, Semantics::Antlr)?;
        let derive = automaton.determinize(1..1 + rules.len(), Semantics::Derive)?;
        Some(
            match difference_witness(&antlr, &derive, MOST_PAIRS).ok()? {
                Some(witness) => Comparison::DifferOn(spell(&automaton.alphabet(), &witness)),
                None => Comparison::Same,
            },
        )
    };
    compare().unwrap_or(Comparison::TooLarge)
}

#[derive(PartialEq)]
pub(super) enum Comparison {
    Same,
    DifferOn(String),
    TooLarge,
}

/// A text for these symbols.
fn spell(alphabet: &Alphabet, symbols: &[Symbol]) -> String {
    let examples = alphabet.examples();
    let values = symbols
        .iter()
        .filter_map(|&symbol| examples.get(symbol as usize));
    values.filter_map(|&value| char::from_u32(value)).collect()
}
