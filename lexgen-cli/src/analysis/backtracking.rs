//! Finds, for each rule, an input on which the lexer reads past a match of it and has to come back.
//!
//! The DFA alone says which rules may do so. A search of the lexer's configurations then confirms them, and stops when
//! it has confirmed all. Rivals make most of the configurations, and few inputs need one, so those with the fewest
//! come first.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use automata_core::Symbol;
use indexmap::IndexMap;
use lexgen_compiler::machine::look::Side;

use super::lexing::{Configuration, Lexing, Place};
use crate::model::symbols;

pub struct Backtracking {
    /// A short input for each rule that backtracks.
    pub inputs: BTreeMap<usize, Vec<u8>>,
    /// The rules that the search had neither confirmed nor cleared when it reached its limit.
    pub undecided: BTreeSet<usize>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Overrun {
    /// It has nothing pushed.
    configuration: Configuration,
    before: Side,
    /// The rule that has backtracked on the way here, provided that the input can end with all guesses right.
    backtracked: Option<usize>,
}

/// How a node was first reached.
#[derive(Default)]
struct Predecessor {
    parent: usize,
    class: Symbol,
    /// What is pushed does not change what a mode can match, so the first stack found stands for all.
    pushed: Vec<u8>,
}

/// `limit` is the most moves between configurations to try.
pub fn search(mut lexer: Lexing, limit: usize) -> Backtracking {
    let settings = 1usize << lexer.grammar.flags.len();
    let mut unconfirmed = suspects(&lexer);
    let mut inputs = BTreeMap::new();
    let mut undecided = BTreeSet::new();
    for flags in 0..settings {
        lexer.flags = flags as u8;
        let found = search_among(&lexer, unconfirmed.clone(), limit / settings);
        inputs.extend(found.inputs);
        undecided.extend(found.undecided);
        unconfirmed.retain(|rule| !inputs.contains_key(rule));
    }
    undecided.retain(|rule| unconfirmed.contains(rule));
    Backtracking { inputs, undecided }
}

/// The search under one setting of the flags.
fn search_among(lexer: &Lexing, mut undecided: BTreeSet<usize>, limit: usize) -> Backtracking {
    let alphabet = &lexer.machine.alphabet;
    let examples = alphabet.examples();
    let classes = super::readable_first(&examples);
    let sides = symbols::sides(alphabet, &lexer.machine.tests);

    let root = Overrun {
        configuration: Configuration::default(),
        before: Side::Edge,
        backtracked: None,
    };
    let mut nodes = IndexMap::from([(root, Predecessor::default())]);
    let mut pending = BinaryHeap::from([Reverse((0, 0))]);
    let mut inputs = BTreeMap::new();
    let mut moves = 0;
    while !undecided.is_empty() && moves <= limit {
        let Some(Reverse((_, index))) = pending.pop() else {
            undecided.clear();
            break;
        };
        let (node, arrival) = nodes.get_index(index).expect("it was added");
        let mut node = node.clone();
        node.configuration.pushed.clone_from(&arrival.pushed);
        let steps_before = |next, after| {
            let sides = [node.before, after];
            lexer.steps(&node.configuration, Place { sides, next })
        };

        let at_end = steps_before(None, Side::Edge);
        if let Some(rule) = node.backtracked {
            if !at_end.is_empty() && undecided.remove(&rule) {
                let word = word_to(&nodes, index);
                inputs.insert(rule, super::spell(&word, alphabet.unit(), &examples));
            }
            if !undecided.contains(&rule) {
                continue;
            }
        }
        for &class in &classes {
            let after = sides[class as usize];
            for mut step in steps_before(Some(class), after) {
                moves += 1;
                let pushed = std::mem::take(&mut step.to.pushed);
                let mut add = |configuration: Configuration, backtracked: Option<usize>| {
                    // To backtrack makes a rival, which must not keep the node waiting.
                    let rivals = configuration.rival_count();
                    let rank = rivals.saturating_sub(backtracked.is_some().into());
                    let entry = nodes.entry(Overrun {
                        configuration,
                        before: after,
                        backtracked,
                    });
                    let number = entry.index();
                    entry.or_insert_with(|| {
                        pending.push(Reverse((rank, number)));
                        Predecessor {
                            parent: index,
                            class,
                            pushed: pushed.clone(),
                        }
                    });
                };
                if node.backtracked.is_none()
                    && let Some(rule) = lexer.backtracked_rule(&step)
                    && undecided.contains(&rule)
                {
                    add(step.to.clone(), Some(rule));
                }
                add(step.to, node.backtracked);
            }
        }
    }
    Backtracking { inputs, undecided }
}

/// The rules with an accepting state from which a character leads to a state that does not accept.
fn suspects(lexer: &Lexing) -> BTreeSet<usize> {
    let machine = &lexer.machine;
    let mut suspects = BTreeSet::new();
    for state in machine.dfa.states() {
        if let Some(rule) = machine.rule(state)
            && rule < lexer.grammar.rules.len()
            && machine
                .dfa
                .edges(state)
                .any(|(_, to)| machine.rule(to).is_none())
        {
            suspects.insert(rule);
        }
    }
    suspects
}

fn word_to(nodes: &IndexMap<Overrun, Predecessor>, mut index: usize) -> Vec<Symbol> {
    let mut word = Vec::new();
    while index != 0 {
        word.push(nodes[index].class);
        index = nodes[index].parent;
    }
    word.reverse();
    word
}
