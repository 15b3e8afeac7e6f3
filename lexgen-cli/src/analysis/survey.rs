//! Finds a short input for each thing that a lexer can do: take a transition, accept, or backtrack.
//!
//! A breadth-first search gives the way to each configuration. A second, backward, gives the way from it
//! to an end of input at which all its guesses hold.

use std::collections::{BTreeMap, VecDeque};

use automata_core::{State, Symbol};
use indexmap::IndexMap;
use lexgen_compiler::machine::look::Side;
use lexgen_compiler::machine::run::Piece;

use super::lexing::{Configuration, Lexing, Place, Step};
use super::ways::ways_out;
use crate::error::Outcome;
use crate::model::symbols;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Event {
    Transition(State, Symbol),
    Accept(State),
    /// The attempt reads past a match of this rule, and has to go back to it.
    Backtrack(usize),
    /// The input ends inside an attempt that has no match.
    CutShort(usize),
    /// No rule starts with this class.
    Stray(Symbol),
}

/// How a configuration was first reached.
#[derive(Clone, Default)]
struct Arrival {
    /// What is pushed does not change what a mode can match, so the first stack found stands for all.
    pushed: Vec<u8>,
    word: Vec<Symbol>,
}

/// A move between nodes.
struct Edge {
    from: usize,
    /// The node and the class that leads to it. `None` is the end of the input.
    to: Option<(usize, Symbol)>,
    events: Vec<Event>,
    ends_a_match: bool,
}

/// An input for each event that any input brings about.
pub fn survey(lexer: &Lexing, limit: usize) -> Outcome<BTreeMap<Event, Vec<u8>>> {
    let (arrivals, edges) = explore(lexer, limit)?;

    // A way that ends in a token is preferred.
    let mut exits = [VecDeque::new(), VecDeque::new()];
    let mut inner = Vec::new();
    for edge in &edges {
        match edge.to {
            Some((to, _)) => inner.push((edge.from, edge, to)),
            None => exits[usize::from(!edge.ends_a_match)].push_back((edge.from, edge)),
        }
    }
    let onward = ways_out(arrivals.len(), inner.into_iter(), exits);

    let alphabet = &lexer.machine.alphabet;
    let examples = alphabet.examples();
    let input_through = |edge: &Edge| {
        let mut word = arrivals[edge.from].word.clone();
        let mut next = edge.to;
        while let Some((node, class)) = next {
            word.push(class);
            next = onward[node].and_then(|edge| edge.to);
        }
        super::spell(&word, alphabet.unit(), &examples)
    };
    let mut found = BTreeMap::new();
    for edge in &edges {
        if edge.to.is_some_and(|(to, _)| onward[to].is_none()) {
            continue;
        }
        for &event in &edge.events {
            found.entry(event).or_insert_with(|| input_through(edge));
        }
    }
    Ok(found)
}

/// All configurations, breadth first, and the moves between them.
fn explore(lexer: &Lexing, limit: usize) -> Outcome<(Vec<Arrival>, Vec<Edge>)> {
    let alphabet = &lexer.machine.alphabet;
    let sides = symbols::sides(alphabet, &lexer.machine.tests);
    let mut nexts = vec![None];
    nexts.extend(
        super::readable_first(&alphabet.examples())
            .into_iter()
            .map(Some),
    );

    let root = (Configuration::default(), Side::Edge);
    let mut nodes = IndexMap::from([(root, Arrival::default())]);
    let mut edges = Vec::new();
    let mut from = 0;
    while let Some((node, arrival)) = nodes.get_index(from) {
        let (mut configuration, before) = node.clone();
        let Arrival { pushed, word } = arrival.clone();
        configuration.pushed = pushed;
        for &next in &nexts {
            let after = next.map_or(Side::Edge, |class| sides[class as usize]);
            let place = Place {
                sides: [before, after],
                next,
            };
            for mut step in lexer.steps(&configuration, place) {
                let mut edge = Edge {
                    from,
                    to: None,
                    events: events(lexer, from, &step, next),
                    ends_a_match: matches!(step.ended, Some(Piece::Match(_))),
                };
                if let Some(class) = next {
                    let pushed = std::mem::take(&mut step.to.pushed);
                    let entry = nodes.entry((step.to, after));
                    edge.to = Some((entry.index(), class));
                    entry.or_insert_with(|| Arrival {
                        pushed,
                        word: [&word[..], &[class]].concat(),
                    });
                }
                edges.push(edge);
            }
        }
        if nodes.len().max(edges.len() / 10) > limit {
            return Err(
                format!("the search passes the limit of {limit}; --limit raises it").into(),
            );
        }
        from += 1;
    }
    Ok((nodes.into_values().collect(), edges))
}

fn events(lexer: &Lexing, node: usize, step: &Step, next: Option<Symbol>) -> Vec<Event> {
    let mut events = Vec::new();
    match (next, step.reader) {
        (Some(class), Some(state)) => events.push(Event::Transition(state, class)),
        (Some(class), None) => events.push(Event::Stray(class)),
        (None, _) if matches!(step.ended, Some(Piece::Unterminated(_))) => {
            events.push(Event::CutShort(node))
        }
        (None, _) => {}
    }
    events.extend(step.accepted.map(|(state, _)| Event::Accept(state)));
    events.extend(lexer.backtracked_rule(step).map(Event::Backtrack));
    events
}
