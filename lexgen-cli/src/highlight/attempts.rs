//! The automaton as TextMate can follow it: an attempt at a match stops at the end of its line, or where a region begins.

use std::collections::HashSet;

use automata_core::{State, Symbol};

use super::automaton::Automaton;
use super::lines::LineEnds;

/// Where an attempt is.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Reach {
    Inside(State),
    /// It has read the line feed, and its token ends there.
    LineEnd(State),
    /// It has come to the state of a region.
    Region(State),
    /// A test has led nowhere.
    Dead,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Winner {
    Rule(usize),
    Region(State),
    /// The match of a look-ahead or of a closer.
    Helper,
}

/// The attempts from one state, with some of the rules.
#[derive(Clone, Copy)]
pub struct Attempts<'a> {
    pub automaton: &'a Automaton<'a>,
    /// Without these, a line feed is read like any other character.
    pub line_ends: Option<&'a LineEnds>,
    pub start: State,
    pub competes: &'a dyn Fn(usize) -> bool,
    /// If not, an earlier pattern has taken each token that becomes a region.
    pub has_regions: bool,
    /// Whether they start inside a region, and so begin none early.
    pub is_in_region: bool,
    /// If not, a guard only asks whether the next character leads on.
    pub has_exact_guards: bool,
}

impl Attempts<'_> {
    pub fn outcome(&self, place: Reach) -> Option<Winner> {
        match place {
            Reach::Inside(state) | Reach::LineEnd(state) => match self.automaton.rules_at(state) {
                [] => self.automaton.accepts(state).then_some(Winner::Helper),
                rules => rules
                    .iter()
                    .copied()
                    .find(|&rule| (self.competes)(rule))
                    .map(Winner::Rule),
            },
            Reach::Region(state) => Some(Winner::Region(state)),
            Reach::Dead => None,
        }
    }

    pub fn is_test(&self, place: Reach) -> bool {
        matches!(place, Reach::Inside(state) if self.automaton.machine.test(state).is_some())
    }

    pub fn edges(&self, from: Reach) -> impl Iterator<Item = (Symbol, Reach)> {
        let machine = &self.automaton.machine;
        let mut edges = Vec::new();
        if let Reach::Inside(state) = from {
            edges.extend(
                machine
                    .dfa
                    .edges(state)
                    .filter_map(|(symbol, to)| Some((symbol, self.arrive(symbol, to)?))),
            );
            if let Some((test, targets)) = machine.test(state)
                && let Some(outcome) = targets.iter().position(Option::is_none)
            {
                edges.push((
                    (self.automaton.class_count() + 2 * test + outcome) as Symbol,
                    Reach::Dead,
                ));
            }
        }
        edges.into_iter()
    }

    fn arrive(&self, symbol: Symbol, state: State) -> Option<Reach> {
        let Some(line_ends) = self.line_ends else {
            return Some(Reach::Inside(state));
        };
        let ends_line = symbol == self.automaton.line_feed;
        let reads = (symbol as usize) < self.automaton.class_count();
        match line_ends.regions.get(&state) {
            Some(region) if ends_line || region.begins_early && reads && !self.is_in_region => {
                self.has_regions.then_some(Reach::Region(state))
            }
            _ if ends_line => Some(Reach::LineEnd(state)),
            _ => Some(Reach::Inside(state)),
        }
    }

    pub fn explore(
        &self,
        start: Reach,
        is_kept: &dyn Fn(Reach) -> bool,
        goes_on: &dyn Fn(Reach) -> bool,
    ) -> Vec<Reach> {
        self.explore_all(vec![start], is_kept, goes_on)
    }

    /// The `roots`, and the places that they lead to, breadth first.
    pub fn explore_all(
        &self,
        mut roots: Vec<Reach>,
        is_kept: &dyn Fn(Reach) -> bool,
        goes_on: &dyn Fn(Reach) -> bool,
    ) -> Vec<Reach> {
        let mut seen = HashSet::new();
        roots.retain(|&root| seen.insert(root));
        let mut places = roots;
        let mut index = 0;
        while let Some(&place) = places.get(index) {
            if goes_on(place) {
                let targets = self.edges(place).map(|edge| edge.1);
                places.extend(targets.filter(|&to| is_kept(to) && seen.insert(to)));
            }
            index += 1;
        }
        places
    }
}
