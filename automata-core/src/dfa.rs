//! Deterministic automata as a dense table, in which edges may be missing.

use crate::multimap::MultiMap;
use crate::{Label, NONE, State, Symbol};

/// A deterministic finite automaton. A missing edge rejects.
///
/// It may have several start states, as a lexer has one for each mode. Questions about "the"
/// language are about the first.
///
/// ```
/// // An even number of the one symbol.
/// let mut dfa = automata_core::Dfa::new(1);
/// let even = dfa.add_state(Some(0));
/// let odd = dfa.add_state(None);
/// dfa.add_start(even);
/// dfa.set_edge(even, 0, odd);
/// dfa.set_edge(odd, 0, even);
/// assert!(dfa.accepts([0, 0]) && !dfa.accepts([0]));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Dfa {
    symbol_count: usize,
    table: Vec<State>,
    labels: Vec<Option<Label>>,
    starts: Vec<State>,
}

impl Dfa {
    /// An automaton with no states, over the symbols below `symbol_count`.
    pub fn new(symbol_count: usize) -> Self {
        Self {
            symbol_count,
            table: Vec::new(),
            labels: Vec::new(),
            starts: Vec::new(),
        }
    }

    /// Adds a state with no edges, which accepts if it has a label.
    pub fn add_state(&mut self, label: Option<Label>) -> State {
        self.table
            .resize(self.table.len() + self.symbol_count, NONE);
        self.labels.push(label);
        (self.labels.len() - 1) as State
    }

    /// Adds `state` to the start states.
    pub fn add_start(&mut self, state: State) {
        self.starts.push(state);
    }

    /// Sets or replaces the edge out of `from` on `symbol`.
    ///
    /// # Panics
    ///
    /// If `from` or `symbol` is out of range.
    pub fn set_edge(&mut self, from: State, symbol: Symbol, to: State) {
        let row = from as usize * self.symbol_count;
        self.table[row..row + self.symbol_count][symbol as usize] = to;
    }

    /// Sets what `state` accepts.
    pub fn set_label(&mut self, state: State, label: Option<Label>) {
        self.labels[state as usize] = label;
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.labels.len()
    }

    /// All states, in ascending order.
    pub fn states(&self) -> std::ops::Range<State> {
        0..self.labels.len() as State
    }

    /// The size of the alphabet.
    pub fn symbol_count(&self) -> usize {
        self.symbol_count
    }

    /// The start states.
    pub fn starts(&self) -> &[State] {
        &self.starts
    }

    /// What `state` accepts, if anything.
    pub fn label(&self, state: State) -> Option<Label> {
        self.labels[state as usize]
    }

    /// Where `symbol` leads from `state`. A symbol outside the alphabet leads nowhere.
    pub fn next(&self, state: State, symbol: Symbol) -> Option<State> {
        self.row(state)
            .get(symbol as usize)
            .copied()
            .filter(|&to| to != NONE)
    }

    /// The edges out of `state`, in the order of their symbols.
    pub fn edges(&self, state: State) -> impl Iterator<Item = (Symbol, State)> + '_ {
        (0..)
            .zip(self.row(state).iter().copied())
            .filter(|&(_, to)| to != NONE)
    }

    /// The state that `word` leads to from the first start state.
    pub fn run(&self, word: impl IntoIterator<Item = Symbol>) -> Option<State> {
        word.into_iter()
            .try_fold(*self.starts.first()?, |state, symbol| {
                self.next(state, symbol)
            })
    }

    /// Whether `word` leads from the first start state to an accepting one.
    pub fn accepts(&self, word: impl IntoIterator<Item = Symbol>) -> bool {
        self.run(word)
            .is_some_and(|state| self.label(state).is_some())
    }

    /// Whether no edge is missing.
    pub fn is_complete(&self) -> bool {
        !self.table.contains(&NONE)
    }

    /// The states that some word leads to from one of `roots`, breadth first.
    pub fn reachable_from(&self, roots: &[State]) -> Vec<State> {
        let mut seen = vec![false; self.state_count()];
        let mut order = Vec::new();
        let mut successors = roots;
        let mut expanded = 0;
        loop {
            for &state in successors {
                if state != NONE && !std::mem::replace(&mut seen[state as usize], true) {
                    order.push(state);
                }
            }
            let Some(&state) = order.get(expanded) else {
                return order;
            };
            successors = self.row(state);
            expanded += 1;
        }
    }

    /// For each state, whether some word leads from it to an accepting state.
    pub fn live_states(&self) -> Vec<bool> {
        self.live_states_by(&self.incoming())
    }

    /// The same automaton without its unreachable and dead states, numbered breadth first. A dead
    /// start state stays, with no edges.
    #[must_use]
    pub fn trim(&self) -> Dfa {
        let live = self.live_states();
        let mut kept = self.reachable_from(&self.starts);
        kept.retain(|&state| live[state as usize] || self.starts.contains(&state));
        let mut renamed = vec![NONE; self.state_count()];
        for (new, &old) in (0..).zip(&kept) {
            renamed[old as usize] = new;
        }
        let mut trimmed = self.rebuild(&kept, |to| {
            if live[to as usize] {
                renamed[to as usize]
            } else {
                NONE
            }
        });
        trimmed.starts = self
            .starts
            .iter()
            .map(|&start| renamed[start as usize])
            .collect();
        trimmed
    }

    /// Copies the rows of `states`, renaming their targets. The copy has no start state yet.
    pub(crate) fn rebuild(&self, states: &[State], rename: impl Fn(State) -> State) -> Dfa {
        let mut copy = Dfa::new(self.symbol_count);
        for &state in states {
            copy.labels.push(self.label(state));
            copy.table.extend(
                self.row(state)
                    .iter()
                    .map(|&to| if to == NONE { NONE } else { rename(to) }),
            );
        }
        copy
    }

    pub(crate) fn row(&self, state: State) -> &[State] {
        let start = state as usize * self.symbol_count;
        &self.table[start..start + self.symbol_count]
    }

    /// For each state, the edges into it.
    pub(crate) fn incoming(&self) -> MultiMap<(Symbol, State)> {
        let mut edges = Vec::new();
        for from in self.states() {
            for (symbol, &to) in self.row(from).iter().enumerate() {
                if to != NONE {
                    edges.push((to, (symbol as Symbol, from)));
                }
            }
        }
        MultiMap::new(self.state_count(), &edges)
    }

    pub(crate) fn live_states_by(&self, incoming: &MultiMap<(Symbol, State)>) -> Vec<bool> {
        let mut live: Vec<bool> = self.labels.iter().map(Option::is_some).collect();
        let mut pending: Vec<State> = self
            .states()
            .filter(|&state| live[state as usize])
            .collect();
        while let Some(state) = pending.pop() {
            for &(_, from) in incoming.get(state) {
                if !std::mem::replace(&mut live[from as usize], true) {
                    pending.push(from);
                }
            }
        }
        live
    }
}
