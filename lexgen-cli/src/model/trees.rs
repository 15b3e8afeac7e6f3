//! A tree automaton at each stage.

use automata_core::State;
use automata_core::format::TreeFile;
use automata_core::tree::{self, Congruence, Transition};
use indexmap::IndexMap;
use lexgen_compiler::export::{Edge, Graph, GraphNode};

use super::names::{named, owned};
use super::too_large;
use crate::arguments::Reading;
use crate::error::Outcome;

/// `file` if it is deterministic, and otherwise its subsets, named `p_q`, with their members.
pub fn deterministic(
    file: &TreeFile,
    reading: &Reading,
) -> Outcome<(TreeFile, Option<Vec<Vec<State>>>)> {
    if file.automaton().is_deterministic() {
        return Ok((file.clone(), None));
    }
    let subsets = tree::determinize(file.automaton(), reading.search_limit())
        .map_err(too_large("the subset construction"))?;
    let members: Vec<Vec<State>> = subsets
        .automaton()
        .states()
        .map(|state| subsets.members(state).to_vec())
        .collect();
    let mut names = Vec::new();
    for (number, members) in members.iter().enumerate() {
        let mut name = named(file.states(), members).join("_");
        // A name is written once for each transition, so a long one would swell the file.
        if name.len() > 40 {
            name = format!("s{number}");
        }
        names.push(name);
    }
    let deterministic = file.with_automaton(subsets.automaton().clone(), names);
    Ok((deterministic, Some(members)))
}

pub fn congruence(deterministic: &TreeFile) -> Congruence<'_> {
    Congruence::new(deterministic.automaton()).expect("the automaton is deterministic")
}

/// The quotient, in which a state has the name of the first member of its class.
pub fn minimal(deterministic: &TreeFile, congruence: &Congruence<'_>) -> TreeFile {
    let (quotient, classes) = congruence.quotient();
    let firsts: Vec<State> = classes
        .into_iter()
        .map(|class| congruence.members()[class][0])
        .collect();
    deterministic.with_automaton(quotient, owned(deterministic.states(), &firsts))
}

/// `f(p,q)`, with `□` for the child at `hole`.
pub fn left_side(file: &TreeFile, transition: &Transition, hole: Option<usize>) -> String {
    let symbol = &file.symbols()[transition.symbol as usize];
    let mut children = named(file.states(), &transition.children);
    if let Some(hole) = hole {
        children[hole] = "□";
    }
    if children.is_empty() {
        symbol.clone()
    } else {
        format!("{symbol}({})", children.join(","))
    }
}

/// An edge leads from each child to the target. A constant is written in its state.
pub fn graph(file: &TreeFile) -> Graph {
    let automaton = file.automaton();
    let node = |(state, name): (State, &String)| GraphNode {
        name: name.clone(),
        accepts: automaton.is_accepting(state).then(String::new),
    };
    let mut graph = Graph {
        nodes: (0..).zip(file.states()).map(node).collect(),
        ..Graph::default()
    };
    let mut labels = IndexMap::<(State, State), Vec<String>>::new();
    for transition in automaton.transitions() {
        if transition.children.is_empty() {
            graph.nodes[transition.to as usize].name +=
                &format!(" ← {}", left_side(file, transition, None));
            if !graph.starts.contains(&transition.to) {
                graph.starts.push(transition.to);
            }
        }
        for (hole, &child) in transition.children.iter().enumerate() {
            labels
                .entry((child, transition.to))
                .or_default()
                .push(left_side(file, transition, Some(hole)));
        }
    }
    for ((from, to), labels) in labels {
        let label = labels.join(" ");
        graph.edges.push(Edge { from, to, label });
    }
    graph
}
