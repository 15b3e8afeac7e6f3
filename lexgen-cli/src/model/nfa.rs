//! Runs and relabels NFAs that have no tests.

use std::collections::BTreeSet;

use automata_core::nfa::{Builder, Step};
use automata_core::{Nfa, State, Symbol};

/// The symbols of a step. `None` for an ε-move.
pub fn symbols_of(nfa: &Nfa, step: Step) -> Option<&[Symbol]> {
    match step {
        Step::Empty | Step::Mark(_) => None,
        Step::Symbols(set) => Some(nfa.symbols(set)),
        _ => Some(&[]),
    }
}

/// The ε-closure of `states`.
pub fn closure(nfa: &Nfa, mut states: Vec<State>) -> Vec<State> {
    let mut closed = BTreeSet::new();
    while let Some(state) = states.pop() {
        if !closed.insert(state) {
            continue;
        }
        for edge in nfa.edges(state) {
            if symbols_of(nfa, edge.step).is_none() {
                states.push(edge.to);
            }
        }
    }
    closed.into_iter().collect()
}

/// The states after `word`. It follows all paths at once, so an NFA runs even where its subsets are too
/// many to build.
pub fn run(nfa: &Nfa, word: &[Symbol]) -> Vec<State> {
    let mut states = closure(nfa, nfa.starts()[..1].to_vec());
    for symbol in word {
        let mut targets = Vec::new();
        for edge in states.iter().flat_map(|&state| nfa.edges(state)) {
            if symbols_of(nfa, edge.step).is_some_and(|symbols| symbols.contains(symbol)) {
                targets.push(edge.to);
            }
        }
        states = closure(nfa, targets);
    }
    states
}

pub fn accepts(nfa: &Nfa, word: &[Symbol]) -> bool {
    run(nfa, word)
        .iter()
        .any(|&state| nfa.label(state).is_some())
}

/// For each symbol, whether an edge has it.
pub fn used_symbols(nfa: &Nfa) -> Vec<bool> {
    let mut is_used = vec![false; nfa.symbol_count()];
    for state in 0..nfa.state_count() as State {
        for edge in nfa.edges(state) {
            for &symbol in symbols_of(nfa, edge.step).unwrap_or_default() {
                is_used[symbol as usize] = true;
            }
        }
    }
    is_used
}

/// `nfa` from its first start state, with each symbol replaced by its `new_symbols`.
pub fn relabel(nfa: &Nfa, new_symbols: &[Vec<Symbol>], symbol_count: usize) -> Nfa {
    let mut copy = Builder::new();
    copy.add_start(nfa.starts()[0]);
    for _ in 0..nfa.state_count() {
        let from = copy.add_state();
        if nfa.label(from).is_some() {
            copy.set_label(from, 0);
        }
        for edge in nfa.edges(from) {
            let Some(symbols) = symbols_of(nfa, edge.step) else {
                copy.add_edge(from, None, edge.to);
                continue;
            };
            for &symbol in symbols.iter().flat_map(|&old| &new_symbols[old as usize]) {
                copy.add_edge(from, Some(symbol), edge.to);
            }
        }
    }
    copy.finish(symbol_count)
}
