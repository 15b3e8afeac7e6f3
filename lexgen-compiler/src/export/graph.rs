//! A graph with plain labels, written as DOT or Mermaid.

use std::fmt::Write;

use automata_core::{Dfa, State, Symbol};

use crate::diagnostic::printable;
use crate::sort;

/// An automaton, ready to draw. Its texts are plain, and each writer escapes them.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    pub nodes: Vec<GraphNode>,
    pub edges: Vec<Edge>,
    pub starts: Vec<State>,
}

#[derive(Clone, Debug)]
pub struct GraphNode {
    pub name: String,
    /// Present for an accepting state, though it may be empty.
    pub accepts: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Edge {
    pub from: State,
    pub to: State,
    pub label: String,
}

impl GraphNode {
    pub fn caption(&self) -> String {
        printable(format!("{} {}", self.name, self.accepts.as_deref().unwrap_or("")).trim_end())
    }
}

impl Graph {
    /// One edge for all the symbols between two states, which `describe` names.
    pub fn of_dfa(
        dfa: &Dfa,
        node: impl Fn(State) -> GraphNode,
        describe: impl Fn(&[Symbol]) -> String,
    ) -> Self {
        let mut graph = Graph {
            nodes: dfa.states().map(node).collect(),
            edges: Vec::new(),
            starts: dfa.starts().to_vec(),
        };
        for from in dfa.states() {
            let mut edges: Vec<(Symbol, State)> = dfa.edges(from).collect();
            sort::by_key(&mut edges, |(_, to)| to as usize);
            for parallel in edges.chunk_by(|a, b| a.1 == b.1) {
                let (_, to) = parallel[0];
                let symbols = Vec::from_iter(parallel.iter().map(|&(symbol, _)| symbol));
                let label = describe(&symbols);
                graph.edges.push(Edge { from, to, label });
            }
        }
        graph
    }

    pub fn edges_from(&self, state: State) -> impl DoubleEndedIterator<Item = &Edge> {
        self.edges.iter().filter(move |edge| edge.from == state)
    }

    pub fn to_dot(&self) -> String {
        let text = |text: &str| {
            printable(text)
                .replace('\\', "\\\\")
                .replace('"', "\\\"")
                .replace('&', "&amp;")
        };
        let mut dot = String::from("digraph {\n    rankdir=LR;\n");
        for (number, node) in self.nodes.iter().enumerate() {
            let rings = 1 + usize::from(node.accepts.is_some());
            let _ = writeln!(
                dot,
                "    n{number} [label=\"{}\", peripheries={rings}];",
                text(&node.caption())
            );
        }
        for (number, start) in self.starts.iter().enumerate() {
            let _ = writeln!(
                dot,
                "    start{number} [shape=point];\n    start{number} -> n{start};"
            );
        }
        for Edge { from, to, label } in &self.edges {
            let _ = writeln!(dot, "    n{from} -> n{to} [label=\"{}\"];", text(label));
        }
        dot + "}\n"
    }

    pub fn to_mermaid(&self) -> String {
        let escape = |c: char| {
            if c.is_alphanumeric() || c == ' ' {
                c.to_string()
            } else {
                format!("#{};", c as u32)
            }
        };
        let text = |text: &str| printable(text).chars().map(escape).collect::<String>();
        let mut mermaid = String::from("flowchart LR\n");
        for (number, node) in self.nodes.iter().enumerate() {
            let (open, close) = if node.accepts.is_some() {
                ("(((", ")))")
            } else {
                ("((", "))")
            };
            let _ = writeln!(
                mermaid,
                "    n{number}{open}\"{}\"{close}",
                text(&node.caption())
            );
        }
        for (number, start) in self.starts.iter().enumerate() {
            let _ = writeln!(mermaid, "    start{number}[start] --> n{start}");
        }
        for Edge { from, to, label } in &self.edges {
            let _ = writeln!(mermaid, "    n{from} -->|\"{}\"| n{to}", text(label));
        }
        mermaid
    }
}
