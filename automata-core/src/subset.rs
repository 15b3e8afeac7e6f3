//! The subset construction of Rabin and Scott. Exponential at worst, so it works within a limit.
//!
//! Two additions serve lexers:
//!
//! - A subset with an edge that waits on a test becomes a *test state*. Its only two edges are on
//!   the extra symbols that [`test_symbol`] gives, for the test failing and holding. They consume no
//!   input, and to a minimiser they are symbols like any other.
//! - The states of a lazy pattern stay in order of preference, and those after its accepting state
//!   are dropped. The last match of that pattern is then the one that a backtracking search finds.
//!
//! Invariant: a test state has no label and no edge on a real symbol. So every test at a position is answered
//! before the machine accepts or reads on there, and each only once, since a subset remembers the outcomes so far.
//! For the rules `a\b` and `ab`, the subset after `a` asks `\b`. Where that holds it leads to a state that accepts
//! the first rule, and where it fails to one that does not. Both of those read the `b`.

use crate::interner::Interner;
use crate::nfa::Step;
use crate::{Dfa, Label, NONE, Nfa, State, Symbol, TooLarge};

/// Time and memory follow the sizes of the subsets and of the alphabet as well as the number of
/// states, so each state that the limit allows also allows this many elementary steps.
const STEPS_PER_STATE: usize = 400;

/// The symbol for one outcome of `test`, in a DFA made from an NFA with `symbol_count` symbols.
pub fn test_symbol(symbol_count: usize, test: u32, holds: bool) -> Symbol {
    symbol_count as Symbol + 2 * test + Symbol::from(holds)
}

/// A DFA, and the NFA states behind each of its states.
#[derive(Clone, Debug)]
pub struct Subsets {
    dfa: Dfa,
    /// For each state: the number of members, the members, then the outcomes of tests so far.
    keys: Interner,
}

impl Subsets {
    /// The automaton. A state has the least label among its members. The empty subset is left out.
    pub fn dfa(&self) -> &Dfa {
        &self.dfa
    }

    /// The automaton alone.
    pub fn into_dfa(self) -> Dfa {
        self.dfa
    }

    /// The NFA states that `state` stands for. They are closed under ε-moves.
    pub fn members(&self, state: State) -> &[State] {
        split_key(self.keys.get(state)).0
    }
}

fn split_key(key: &[u32]) -> (&[State], &[Symbol]) {
    key[1..].split_at(key[0] as usize)
}

/// The DFA for `nfa`, with a start state for each of its start states.
///
/// # Errors
///
/// If the DFA has more than `limit` states, or takes as much work as so many states of ordinary size.
pub fn determinize(nfa: &Nfa, limit: usize) -> Result<Subsets, TooLarge> {
    determinize_knowing(nfa, limit, &|_, _| None)
}

/// Gives the outcome of a test, if that follows from the outcomes so far at its position. Those are [`test_symbol`]s.
#[doc(hidden)]
pub type Implied<'a> = &'a dyn Fn(u32, &[Symbol]) -> Option<bool>;

/// [`determinize`], which asks no test whose outcome is `implied`.
#[doc(hidden)]
pub fn determinize_knowing(
    nfa: &Nfa,
    limit: usize,
    implied: Implied<'_>,
) -> Result<Subsets, TooLarge> {
    let mut construction = WordConstruction::new(nfa, limit, implied);
    for &start in nfa.starts() {
        let state = construction.state_for(&[start], &[])?;
        construction.subsets.dfa.add_start(state);
    }
    let mut state = 0;
    while (state as usize) < construction.pending_test.len() {
        match construction.pending_test[state as usize] {
            NONE => construction.add_symbol_edges(state)?,
            test => construction.add_test_edges(state, test)?,
        }
        state += 1;
    }
    Ok(construction.subsets)
}

struct WordConstruction<'a> {
    nfa: &'a Nfa,
    implied: Implied<'a>,
    subsets: Subsets,
    /// For each DFA state, the test that it asks.
    pending_test: Vec<u32>,
    /// The sets of edge targets seen so far, so that each is closed only once.
    kernels: Interner,
    state_of_kernel: Vec<State>,
    /// The sort key of each NFA state. All states of a lazy pattern share one, so they keep their order.
    rank: Vec<State>,
    /// The closure that last visited each NFA state.
    visited: Vec<usize>,
    /// By rank, the closure in which a pattern last matched.
    matched: Vec<usize>,
    closures: usize,
    stack: Vec<State>,
    key: Vec<u32>,
    targets: Vec<Vec<State>>,
    steps: usize,
    limit: usize,
}

impl<'a> WordConstruction<'a> {
    fn new(nfa: &'a Nfa, limit: usize, implied: Implied<'a>) -> Self {
        let mut rank: Vec<State> = (0..nfa.state_count() as State).collect();
        for lazy in nfa.fragments.iter().filter(|fragment| fragment.ordered) {
            rank[lazy.first as usize..lazy.end as usize].fill(lazy.first);
        }
        Self {
            nfa,
            implied,
            subsets: Subsets {
                dfa: Dfa::new(nfa.symbol_count() + 2 * nfa.test_count()),
                keys: Interner::new(),
            },
            pending_test: Vec::new(),
            kernels: Interner::new(),
            state_of_kernel: Vec::new(),
            rank,
            visited: vec![0; nfa.state_count()],
            matched: vec![0; nfa.state_count()],
            closures: 0,
            stack: Vec::new(),
            key: Vec::new(),
            targets: vec![Vec::new(); nfa.symbol_count()],
            steps: 0,
            limit,
        }
    }

    /// One state's edges can take more than all the memory there is, so this is asked as they are made.
    fn check(&self) -> Result<(), TooLarge> {
        if self.pending_test.len() > self.limit
            || self.steps > self.limit.max(1000).saturating_mul(STEPS_PER_STATE)
        {
            return Err(TooLarge {
                limit: self.limit,
                culprit: self.culprit(),
            });
        }
        Ok(())
    }

    fn add_symbol_edges(&mut self, state: State) -> Result<(), TooLarge> {
        let mut targets = std::mem::take(&mut self.targets);
        for &member in self.subsets.members(state) {
            for edge in self.nfa.edges(member) {
                if let Step::Symbols(set) = edge.step {
                    self.steps += self.nfa.symbols(set).len();
                    self.check()?;
                    for &symbol in self.nfa.symbols(set) {
                        targets[symbol as usize].push(edge.to);
                    }
                }
            }
        }
        for (symbol, kernel) in (0..).zip(&mut targets) {
            if kernel.is_empty() {
                continue;
            }
            let (number, is_new) = self.kernels.intern(kernel);
            if is_new {
                let target = self.state_for(kernel, &[])?;
                self.state_of_kernel.push(target);
            }
            self.subsets
                .dfa
                .set_edge(state, symbol, self.state_of_kernel[number as usize]);
            kernel.clear();
        }
        self.targets = targets;
        Ok(())
    }

    fn add_test_edges(&mut self, state: State, test: u32) -> Result<(), TooLarge> {
        let key = self.subsets.keys.get(state).to_vec();
        let (members, earlier) = split_key(&key);
        for holds in [false, true] {
            let outcome = test_symbol(self.nfa.symbol_count(), test, holds);
            let target = self.state_for(members, &[earlier, &[outcome]].concat())?;
            self.subsets.dfa.set_edge(state, outcome, target);
        }
        Ok(())
    }

    /// The DFA state for the closure of `kernel`, given the `outcomes` of tests at this position.
    fn state_for(&mut self, kernel: &[State], outcomes: &[Symbol]) -> Result<State, TooLarge> {
        let pending_test = self.close(kernel, outcomes);
        let rank = &self.rank;
        self.key[1..].sort_by_key(|&member| rank[member as usize]);
        self.key[0] = (self.key.len() - 1) as u32;
        let mut label = None;
        if pending_test == NONE {
            label = self.key[1..]
                .iter()
                .filter_map(|&member| self.nfa.label(member))
                .min();
        } else {
            self.key.extend_from_slice(outcomes);
            // The members alone may equal those of a subset whose tests have all failed.
            self.key.push(test_symbol(
                self.nfa.symbol_count(),
                self.nfa.test_count() as u32,
                false,
            ));
        }
        let (state, is_new) = self.subsets.keys.intern(&self.key);
        if is_new {
            self.subsets.dfa.add_state(label);
            self.pending_test.push(pending_test);
            self.steps += self.subsets.dfa.symbol_count();
        }
        self.check()?;
        Ok(state)
    }

    /// Puts the ε-closure of `kernel` in `key[1..]`, depth first. Returns the least undecided test.
    fn close(&mut self, kernel: &[State], outcomes: &[Symbol]) -> u32 {
        let mut pending_test = NONE;
        self.closures += 1;
        self.key.clear();
        self.key.push(0);
        self.stack.extend(kernel.iter().rev());
        while let Some(state) = self.stack.pop() {
            self.steps += 1;
            let rank = self.rank[state as usize] as usize;
            if self.visited[state as usize] == self.closures || self.matched[rank] == self.closures
            {
                continue;
            }
            self.visited[state as usize] = self.closures;
            if self.nfa.label(state).is_some() {
                self.matched[rank] = self.closures;
            }
            self.key.push(state);
            for edge in self.nfa.edges(state).iter().rev() {
                match edge.step {
                    Step::Symbols(_) => {}
                    Step::Test(test) => match self.outcome(test, outcomes) {
                        Some(true) => self.stack.push(edge.to),
                        Some(false) => {}
                        None => pending_test = pending_test.min(test),
                    },
                    _ => self.stack.push(edge.to),
                }
            }
        }
        pending_test
    }

    fn outcome(&self, test: u32, outcomes: &[Symbol]) -> Option<bool> {
        let is_known =
            |&holds: &bool| outcomes.contains(&test_symbol(self.nfa.symbol_count(), test, holds));
        let known = [false, true].into_iter().find(is_known);
        known.or_else(|| (self.implied)(test, outcomes))
    }

    /// The pattern whose own share of the subsets is largest: the one that blows up by itself.
    fn culprit(&self) -> Option<Label> {
        const SAMPLE: usize = 4000;
        let fragments = &self.nfa.fragments;
        let owner = |member: State| fragments.partition_point(|fragment| fragment.end <= member);
        let mut shares = Interner::new();
        let mut sizes = vec![0; fragments.len() + 1];
        let mut budget = SAMPLE * 100;
        for state in self.subsets.dfa.states().rev().take(SAMPLE) {
            let members = self.subsets.members(state);
            for share in members.chunk_by(|&a, &b| owner(a) == owner(b)) {
                let (_, is_new) = shares.intern(share);
                if is_new {
                    sizes[owner(share[0])] += share.len();
                }
            }
            let Some(left) = budget.checked_sub(members.len()) else {
                break;
            };
            budget = left;
        }
        fragments
            .iter()
            .zip(sizes)
            .max_by_key(|&(_, size)| size)
            .map(|(fragment, _)| fragment.label)
    }
}
