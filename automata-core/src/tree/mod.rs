//! Bottom-up tree automata, as in *Tree Automata Techniques and Applications*.
//!
//! ```
//! use automata_core::tree::{Term, TreeAutomaton};
//!
//! // Over a leaf (0) and a unary symbol (1): the terms with an even number of the latter.
//! let mut automaton = TreeAutomaton::new(vec![0, 1]);
//! let even = automaton.add_state(true);
//! let odd = automaton.add_state(false);
//! automaton.add_transition(0, &[], even);
//! automaton.add_transition(1, &[even], odd);
//! automaton.add_transition(1, &[odd], even);
//!
//! let leaf = Term::new(0, []);
//! assert!(automaton.accepts(&leaf) && !automaton.accepts(&Term::new(1, [leaf])));
//! ```
//!
//! Functions that take a `limit` refuse to make more states, transitions or nodes of a term than that.
//! No function recurses on a term, so terms may be of any depth.

mod contexts;
mod decide;
mod determinize;
mod inclusion;
mod minimize;
mod smallest;
mod term;

use std::collections::BTreeSet;

pub use decide::{few_terms, inclusion_witness_by_subsets, size, smallest_term};
pub use determinize::{TreeSubsets, determinize};
pub use inclusion::{difference_witness, inclusion_witness};
pub use minimize::Congruence;
pub use smallest::Smallest;
pub use term::Term;

use crate::{State, Symbol, TooLarge};

/// `symbol(children) -> to`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Transition {
    /// The symbol at the node.
    pub symbol: Symbol,
    /// The states of its subterms.
    pub children: Vec<State>,
    /// The state that the node may then have.
    pub to: State,
}

/// A bottom-up tree automaton. It may be nondeterministic and incomplete.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TreeAutomaton {
    arities: Vec<usize>,
    accepting: Vec<bool>,
    transitions: BTreeSet<Transition>,
}

impl TreeAutomaton {
    /// An automaton with no states, over symbols with these numbers of arguments.
    pub fn new(arities: Vec<usize>) -> Self {
        Self {
            arities,
            accepting: Vec::new(),
            transitions: BTreeSet::new(),
        }
    }

    /// Adds a state.
    pub fn add_state(&mut self, accepting: bool) -> State {
        self.accepting.push(accepting);
        (self.accepting.len() - 1) as State
    }

    /// Adds a transition, unless it is there already.
    ///
    /// # Panics
    ///
    /// If the symbol or a state does not exist, or the number of children is not the symbol's arity.
    pub fn add_transition(&mut self, symbol: Symbol, children: &[State], to: State) {
        assert_eq!(
            children.len(),
            self.arities[symbol as usize],
            "the children do not fit the symbol's arity"
        );
        assert!(
            children
                .iter()
                .chain([&to])
                .all(|state| self.states().contains(state)),
            "no such state"
        );
        self.transitions.insert(Transition {
            symbol,
            children: children.to_vec(),
            to,
        });
    }

    /// The number of arguments of each symbol.
    pub fn arities(&self) -> &[usize] {
        &self.arities
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.accepting.len()
    }

    /// All states, in ascending order.
    pub fn states(&self) -> std::ops::Range<State> {
        0..self.state_count() as State
    }

    /// Whether `state` is final.
    pub fn is_accepting(&self, state: State) -> bool {
        self.accepting[state as usize]
    }

    /// The transitions, in the order of their symbols and then of their children.
    pub fn transitions(&self) -> impl ExactSizeIterator<Item = &Transition> + Clone {
        self.transitions.iter()
    }

    /// The transitions on `symbol` whose children start with `prefix`.
    fn starting_with(&self, symbol: Symbol, prefix: &[State]) -> impl Iterator<Item = &Transition> {
        let from = self.transitions.range(
            Transition {
                symbol,
                children: prefix.to_vec(),
                to: 0,
            }..,
        );
        from.take_while(move |found| found.symbol == symbol && found.children.starts_with(prefix))
    }

    /// Whether no two transitions have the same left side.
    pub fn is_deterministic(&self) -> bool {
        self.left_sides() == self.transitions.len()
    }

    /// Whether every left side has a transition.
    pub fn is_complete(&self) -> bool {
        self.left_sides() == self.possible_left_sides(self.state_count())
    }

    fn left_sides(&self) -> usize {
        let neighbours = self.transitions().zip(self.transitions().skip(1));
        self.transitions.len()
            - neighbours
                .filter(|(a, b)| (a.symbol, &a.children) == (b.symbol, &b.children))
                .count()
    }

    fn possible_left_sides(&self, states: usize) -> usize {
        self.arities
            .iter()
            .map(|&arity| states.saturating_pow(arity as u32))
            .fold(0, usize::saturating_add)
    }

    /// The same automaton, with a trap state for the left sides that have no transition, if there are any.
    ///
    /// # Errors
    ///
    /// If that takes more than `limit` transitions.
    pub fn complete(&self, limit: usize) -> Result<Self, TooLarge> {
        let mut complete = self.clone();
        if self.is_complete() {
            return Ok(complete);
        }
        let trap = complete.add_state(false);
        let states = complete.state_count();
        TooLarge::check(self.possible_left_sides(states), limit)?;
        for (symbol, &arity) in (0..).zip(&self.arities) {
            for number in 0..states.pow(arity as u32) {
                let digit = |place: usize| (number / states.pow(place as u32) % states) as State;
                let children: Vec<State> = (0..arity).map(digit).collect();
                if self.starting_with(symbol, &children).next().is_none() {
                    complete.add_transition(symbol, &children, trap);
                }
            }
        }
        Ok(complete)
    }

    /// The states that the root of `term` can have, in ascending order.
    pub fn run(&self, term: &Term) -> Vec<State> {
        term.fold(|symbol, children: Vec<Vec<State>>| {
            let firsts = children
                .first()
                .map_or(vec![&[][..]], |states| states.chunks(1).collect());
            let fits = |transition: &&Transition| {
                transition.children.len() == children.len()
                    && transition
                        .children
                        .iter()
                        .zip(&children)
                        .all(|(state, set)| set.binary_search(state).is_ok())
            };
            let candidates = firsts
                .into_iter()
                .flat_map(|first| self.starting_with(symbol, first));
            Vec::from_iter(
                candidates
                    .filter(fits)
                    .map(|transition| transition.to)
                    .collect::<BTreeSet<_>>(),
            )
        })
    }

    /// Whether the root of `term` can have a final state.
    pub fn accepts(&self, term: &Term) -> bool {
        self.run(term)
            .into_iter()
            .any(|state| self.is_accepting(state))
    }
}
