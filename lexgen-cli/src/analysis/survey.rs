//! Finds a short input for each thing that a lexer can do: take a transition, accept, or backtrack.
//!
//! A breadth-first search gives the way to each configuration. A second, backward, gives the way from it
//! to an end of input at which all its guesses hold.

use std::collections::BTreeMap;

use automata_core::{State, Symbol};
use indexmap::IndexMap;
use lexgen_compiler::machine::look::Side;
use lexgen_compiler::machine::run::Piece;
use lexgen_compiler::machine::witness::encode;

use super::lexing::{Configuration, Lexing, Step};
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

/// A move between nodes. `None` is the end of the input.
struct Edge {
    from: usize,
    to: Option<(usize, Symbol)>,
    events: Vec<Event>,
    ends_well: bool,
}

/// An input for each event that any input brings about.
pub fn survey(lexer: &Lexing, limit: usize) -> Outcome<BTreeMap<Event, Vec<u8>>> {
    let alphabet = &lexer.machine.alphabet;
    let (examples, sides) = (
        alphabet.examples(),
        symbols::sides(alphabet, &lexer.machine.tests),
    );
    let nexts: Vec<Option<Symbol>> = [None]
        .into_iter()
        .chain(super::readable_first(&examples).into_iter().map(Some))
        .collect();

    // What is pushed does not change what a mode can match, so the first stack found stands for all.
    let mut nodes = IndexMap::from([(
        (Configuration::default(), Side::Edge),
        (Vec::new(), Vec::new()),
    )]);
    let (mut edges, mut from) = (Vec::new(), 0);
    while let Some(((configuration, before), (pushed, word))) = nodes.get_index(from) {
        let (mut configuration, before, word): (_, _, Vec<Symbol>) =
            (configuration.clone(), *before, word.clone());
        configuration.pushed.clone_from(pushed);
        for &next in &nexts {
            let after = next.map_or(Side::Edge, |class| sides[class as usize]);
            for mut step in lexer.steps(&configuration, ([before, after], next)) {
                let (events, ends_well) = (
                    events(lexer, from, &step, next),
                    matches!(step.ended, Some(Piece::Match(_))),
                );
                let to = next.map(|class| {
                    let pushed = std::mem::take(&mut step.to.pushed);
                    let entry = nodes.entry((step.to, after));
                    let index = entry.index();
                    entry.or_insert_with(|| (pushed, [&word[..], &[class]].concat()));
                    (index, class)
                });
                edges.push(Edge {
                    from,
                    to,
                    events,
                    ends_well,
                });
            }
        }
        if nodes.len().max(edges.len() / 10) > limit {
            return Err(
                format!("the search passes the limit of {limit}; --limit raises it").into(),
            );
        }
        from += 1;
    }

    // A way that ends in a token is preferred.
    let exits = [true, false].map(|ends_well| {
        edges
            .iter()
            .filter(|edge| edge.to.is_none() && edge.ends_well == ends_well)
            .map(|edge| (edge.from, edge))
            .collect()
    });
    let inner = edges
        .iter()
        .filter_map(|edge| Some((edge.from, edge, edge.to?.0)));
    let (onward, mut found) = (ways_out(nodes.len(), inner, exits), BTreeMap::new());
    for edge in edges
        .iter()
        .filter(|edge| edge.to.is_none_or(|(to, _)| onward[to].is_some()))
    {
        for &event in &edge.events {
            found.entry(event).or_insert_with(|| {
                let rest = std::iter::successors(edge.to, |&(to, _)| onward[to]?.to)
                    .map(|(_, class)| class);
                let mut input = Vec::new();
                nodes[edge.from]
                    .1
                    .iter()
                    .copied()
                    .chain(rest)
                    .for_each(|class| {
                        encode(alphabet.unit(), examples[class as usize], &mut input)
                    });
                input
            });
        }
    }
    Ok(found)
}

fn events(lexer: &Lexing, node: usize, step: &Step, next: Option<Symbol>) -> Vec<Event> {
    let overrun = step
        .accepted
        .filter(|&(_, reads_on)| reads_on)
        .and_then(|(state, _)| lexer.machine.rule(state));
    let events = [
        next.map(|class| {
            step.reader
                .map_or(Event::Stray(class), |state| Event::Transition(state, class))
        }),
        step.accepted.map(|(state, _)| Event::Accept(state)),
        overrun
            .filter(|&rule| rule < lexer.grammar.rules.len())
            .map(Event::Backtrack),
        (next.is_none() && step.ended == Some(Piece::Unterminated))
            .then_some(Event::CutShort(node)),
    ];
    events.into_iter().flatten().collect()
}
