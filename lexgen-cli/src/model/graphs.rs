//! An NFA as a graph. That needs no subset construction, which may be too large.

use automata_core::nfa::Step;
use automata_core::regex::Thompson;
use automata_core::{Label, Nfa, State};
use indexmap::IndexMap;
use lexgen_compiler::export::{Edge, Graph, GraphNode, describe_test};
use lexgen_compiler::grammar::Grammar;
use lexgen_compiler::machine::Test;

use super::symbols::Symbols;
use crate::arguments::Reading;
use crate::error::Outcome;

/// The name of each label. Empty unless the grammar has several rules.
pub fn rule_names(grammar: &Grammar) -> Vec<String> {
    if grammar.rules.len() <= 1 {
        return Vec::new();
    }
    Vec::from_iter(grammar.rules.iter().map(|rule| rule.label().to_owned()))
}

/// What a state with this label accepts. It is empty where there is only one thing to accept.
pub fn accepts(rules: &[String], label: Option<Label>) -> Option<String> {
    let label = label?;
    if label == Thompson::LOOK_AHEAD_LABEL {
        return Some("look-ahead".to_owned());
    }
    Some(rules.get(label as usize).cloned().unwrap_or_default())
}

/// Thompson's NFA for the grammar.
pub fn of_grammar(grammar: &Grammar, reading: &Reading) -> Outcome<Graph> {
    let regex = super::thompson(grammar, reading)?;
    let names = Vec::from_iter((0..regex.nfa.state_count()).map(|state| state.to_string()));
    let tests = Test::all(&regex);
    let symbols = Symbols::Classes(regex.alphabet, tests);
    Ok(of_nfa(&regex.nfa, &names, &symbols, &rule_names(grammar)))
}

pub fn of_nfa(nfa: &Nfa, names: &[String], symbols: &Symbols, rules: &[String]) -> Graph {
    let mut graph = Graph {
        starts: nfa.starts().to_vec(),
        ..Graph::default()
    };
    for (from, name) in (0..).zip(names) {
        graph.nodes.push(GraphNode {
            name: name.clone(),
            accepts: accepts(rules, nfa.label(from)),
        });
        let mut labels = IndexMap::<State, Vec<String>>::new();
        for edge in nfa.edges(from) {
            let label = match (edge.step, symbols) {
                (Step::Symbols(set), symbols) => symbols.describe(nfa.symbols(set)),
                (Step::Test(test), Symbols::Classes(_, tests)) => {
                    format!("if {}", describe_test(&tests[test as usize]))
                }
                _ => "ε".to_owned(),
            };
            labels.entry(edge.to).or_default().push(label);
        }
        for (to, labels) in labels {
            let label = labels.join(",");
            graph.edges.push(Edge { from, to, label });
        }
    }
    graph
}
