//! Nondeterministic automata with empty moves.
//!
//! A state's edges keep the order in which they were added. For a pattern with a lazy repeat, and
//! for named groups, that is the order of preference.

use crate::multimap::MultiMap;
use crate::{Dfa, Label, State, Symbol};

/// What it takes to follow an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// Nothing: an ε-move.
    Empty,
    /// One symbol of the set with this number. See [`Nfa::symbols`].
    Symbols(u32),
    /// That the test with this number holds at the current position. Nothing is consumed.
    Test(u32),
    /// An ε-move that records the position in a slot: `2n` opens group `n` and `2n + 1` closes it.
    Mark(u32),
}

/// A move out of a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edge {
    /// What it takes.
    pub step: Step,
    /// Where it leads.
    pub to: State,
}

/// The states that one pattern gave. They are numbered consecutively.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fragment {
    pub(crate) first: State,
    pub(crate) end: State,
    pub(crate) label: Label,
    /// Whether a match cuts off the paths that the pattern likes less.
    pub(crate) ordered: bool,
}

/// A nondeterministic finite automaton. Make one with a [`Builder`], or from patterns with
/// [`Thompson`](crate::regex::Thompson).
#[derive(Clone, Debug)]
pub struct Nfa {
    symbol_count: usize,
    test_count: usize,
    sets: Vec<Vec<Symbol>>,
    edges: MultiMap<Edge>,
    labels: Vec<Option<Label>>,
    starts: Vec<State>,
    pub(crate) fragments: Vec<Fragment>,
}

impl Nfa {
    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.labels.len()
    }

    /// The size of the alphabet.
    pub fn symbol_count(&self) -> usize {
        self.symbol_count
    }

    /// The number of tests that [`Step::Test`] edges refer to.
    pub(crate) fn test_count(&self) -> usize {
        self.test_count
    }

    /// The start states. Each is an entry of its own, as a lexer has one for each mode.
    pub fn starts(&self) -> &[State] {
        &self.starts
    }

    /// The edges out of `state`, the preferred one first.
    pub fn edges(&self, state: State) -> &[Edge] {
        self.edges.get(state)
    }

    /// What `state` accepts, if anything.
    pub fn label(&self, state: State) -> Option<Label> {
        self.labels[state as usize]
    }

    /// The members of the set that a [`Step::Symbols`] names, in ascending order.
    pub fn symbols(&self, set: u32) -> &[Symbol] {
        &self.sets[set as usize]
    }
}

impl From<&Dfa> for Nfa {
    /// The same automaton, with the same numbers for its states and symbols.
    fn from(dfa: &Dfa) -> Self {
        let mut nfa = Builder::new();
        for from in dfa.states() {
            nfa.labels.push(dfa.label(from));
            for (symbol, to) in dfa.edges(from) {
                nfa.add_edge(from, Some(symbol), to);
            }
        }
        nfa.starts = dfa.starts().to_vec();
        nfa.finish(dfa.symbol_count())
    }
}

/// Builds an [`Nfa`] edge by edge.
///
/// ```
/// // Words over {0, 1} that end in 1.
/// let mut nfa = automata_core::nfa::Builder::new();
/// let start = nfa.add_state();
/// let end = nfa.add_state();
/// nfa.add_start(start);
/// nfa.set_label(end, 0);
/// nfa.add_edge(start, Some(0), start);
/// nfa.add_edge(start, Some(1), start);
/// nfa.add_edge(start, Some(1), end);
/// assert_eq!(nfa.finish(2).edges(start).len(), 3);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Builder {
    edges: Vec<(State, Edge)>,
    labels: Vec<Option<Label>>,
    starts: Vec<State>,
    pub(crate) fragments: Vec<Fragment>,
}

impl Builder {
    /// An automaton with no states.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of states so far.
    pub fn state_count(&self) -> usize {
        self.labels.len()
    }

    /// Adds a state that does not accept.
    pub fn add_state(&mut self) -> State {
        self.labels.push(None);
        (self.labels.len() - 1) as State
    }

    /// Adds `state` to the start states.
    pub fn add_start(&mut self, state: State) {
        self.starts.push(state);
    }

    pub(crate) fn start_count(&self) -> usize {
        self.starts.len()
    }

    /// Makes `state` accept.
    pub fn set_label(&mut self, state: State, label: Label) {
        self.labels[state as usize] = Some(label);
    }

    /// Adds an edge on one symbol, or with `None` an ε-move.
    pub fn add_edge(&mut self, from: State, symbol: Option<Symbol>, to: State) {
        self.add_step(from, symbol.map_or(Step::Empty, Step::Symbols), to);
    }

    pub(crate) fn add_step(&mut self, from: State, step: Step, to: State) {
        self.edges.push((from, Edge { step, to }));
    }

    /// The automaton, over the symbols below `symbol_count`, which must cover those of its edges.
    pub fn finish(self, symbol_count: usize) -> Nfa {
        let singletons = (0..symbol_count as Symbol)
            .map(|symbol| vec![symbol])
            .collect();
        self.finish_with(symbol_count, 0, singletons)
    }

    pub(crate) fn finish_with(
        self,
        symbol_count: usize,
        test_count: usize,
        sets: Vec<Vec<Symbol>>,
    ) -> Nfa {
        Nfa {
            symbol_count,
            test_count,
            sets,
            edges: MultiMap::new(self.labels.len(), &self.edges),
            labels: self.labels,
            starts: self.starts,
            fragments: self.fragments,
        }
    }
}
