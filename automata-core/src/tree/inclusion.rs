//! Inclusion and equivalence of tree automata, with [antichains](crate::decide::antichain) in place of
//! the subset construction.
//!
//! The transitions are first *curried*, so that they take one child at a time: `f(p,q) -> r` becomes
//! `f -> f(`, then `f(` with `p` gives `f(p,`, and that with `q` gives `r`. A *prefix* such as `f(p,` is a
//! state like any other. The search then joins only two pairs at a time, and prunes after each child,
//! whatever the arity.
//!
//! Against a large deterministic automaton nothing is subsumed, and there is a pair for each member of each
//! subset. So where the search passes its limit, the subset construction may still fit.

use std::collections::{BTreeMap, HashMap};

use super::decide::witness_by_subsets;
use super::{Term, TreeAutomaton, inclusion_witness_by_subsets};
use crate::decide::antichain::{Antichains, Pair, PairId, SetId};
use crate::{State, Symbol, TooLarge};

/// A smallest term that `a` accepts and `b` does not. `None` means that `b` includes `a`.
///
/// # Errors
///
/// If the search passes `limit`, and so does the subset construction, which is tried next. The search may
/// meet twice `limit` pairs of a state and a set.
///
/// # Panics
///
/// If the two have different symbols.
pub fn inclusion_witness(
    a: &TreeAutomaton,
    b: &TreeAutomaton,
    limit: usize,
) -> Result<Option<Term>, TooLarge> {
    let outcome = search(a, b, Directions::One, limit);
    outcome.or_else(|_| inclusion_witness_by_subsets(a, b, limit))
}

/// A smallest term that only one of them accepts. `None` means that they are equivalent.
///
/// # Errors
///
/// As for [`inclusion_witness`].
///
/// # Panics
///
/// If the two have different symbols.
pub fn difference_witness(
    a: &TreeAutomaton,
    b: &TreeAutomaton,
    limit: usize,
) -> Result<Option<Term>, TooLarge> {
    let outcome = search(a, b, Directions::Both, limit);
    outcome.or_else(|_| witness_by_subsets(a, b, |in_a, in_b| in_a != in_b, limit))
}

#[derive(PartialEq)]
enum Directions {
    One,
    Both,
}

fn search(
    a: &TreeAutomaton,
    b: &TreeAutomaton,
    directions: Directions,
    limit: usize,
) -> Result<Option<Term>, TooLarge> {
    assert_eq!(
        a.arities(),
        b.arities(),
        "the automata have different symbols"
    );
    let mut curried = Curried::default();
    let first = curried.add(a);
    let second = curried.add(b);
    let mut search = TermSearch::new(&curried, limit);
    search.start(&first, &second)?;
    if directions == Directions::Both {
        search.start(&second, &first)?;
    }
    search.run(a.arities(), limit)
}

/// For each symbol, the states that it has before any child: its first prefix, or a constant's targets.
type Entries = Vec<Vec<State>>;

#[derive(Clone, Default)]
struct CurriedState {
    accepts: bool,
    /// For a prefix: where each child leads.
    targets: BTreeMap<State, Vec<State>>,
    /// For a state of the automaton: the prefixes that take it as their next child.
    prefixes: Vec<State>,
}

/// Curried automata, with their states numbered as one.
#[derive(Default)]
struct Curried {
    states: Vec<CurriedState>,
}

impl Curried {
    fn add(&mut self, automaton: &TreeAutomaton) -> Entries {
        let offset = self.states.len() as State;
        for state in automaton.states() {
            self.states.push(CurriedState {
                accepts: automaton.is_accepting(state),
                ..CurriedState::default()
            });
        }
        let mut entries = vec![Vec::new(); automaton.arities().len()];
        for transition in automaton.transitions() {
            let mut unused = self.states.len() as State;
            let mut targets = &mut entries[transition.symbol as usize];
            for &child in &transition.children {
                // Transitions that start alike share their prefixes.
                if targets.is_empty() {
                    targets.push(unused);
                }
                let prefix = targets[0];
                if prefix == unused {
                    self.states.push(CurriedState::default());
                    unused += 1;
                }
                targets = self.edge(prefix, child + offset);
            }
            targets.push(transition.to + offset);
        }
        entries
    }

    /// The targets of `prefix` with `child`, to be added to.
    fn edge(&mut self, prefix: State, child: State) -> &mut Vec<State> {
        if !self.state(prefix).targets.contains_key(&child) {
            self.states[child as usize].prefixes.push(prefix);
        }
        let targets = &mut self.states[prefix as usize].targets;
        targets.entry(child).or_default()
    }

    fn state(&self, state: State) -> &CurriedState {
        &self.states[state as usize]
    }
}

#[derive(Clone, Copy)]
enum TermOrigin {
    Symbol(Symbol),
    Join { prefix: PairId, child: PairId },
}

struct TermSearch<'a> {
    curried: &'a Curried,
    antichains: Antichains<TermOrigin>,
    /// The settled pairs of each state.
    settled: Vec<Vec<PairId>>,
    /// The part of the subset construction that the search has needed.
    successors: HashMap<(SetId, SetId), SetId>,
}

impl<'a> TermSearch<'a> {
    fn new(curried: &'a Curried, limit: usize) -> Self {
        Self {
            curried,
            antichains: Antichains::new(limit),
            settled: vec![Vec::new(); curried.states.len()],
            successors: HashMap::new(),
        }
    }

    /// Also looks for a term that the automaton of `own` accepts and that of `other` does not.
    fn start(&mut self, own: &Entries, other: &Entries) -> Result<(), TooLarge> {
        for (symbol, states) in own.iter().enumerate() {
            let set = self.antichains.set_of(other[symbol].clone())?;
            for &state in states {
                self.antichains.offer(Pair {
                    state,
                    set,
                    size: 1,
                    origin: TermOrigin::Symbol(symbol as Symbol),
                })?;
            }
        }
        Ok(())
    }

    fn run(mut self, arities: &[usize], limit: usize) -> Result<Option<Term>, TooLarge> {
        let curried = self.curried;
        let accepts = |&state: &State| curried.state(state).accepts;
        while let Some(id) = self.antichains.settle_next()? {
            let pair = self.antichains.pair(id);
            let others = self.antichains.members(pair.set);
            if accepts(&pair.state) && !others.iter().any(accepts) {
                TooLarge::check(pair.size, limit)?;
                return Ok(Some(self.term(id, arities)));
            }
            self.settled[pair.state as usize].push(id);

            let state = curried.state(pair.state);
            self.antichains
                .charge(state.targets.len() + state.prefixes.len())?;
            for (&child, targets) in &state.targets {
                for index in 0..self.settled[child as usize].len() {
                    self.join(id, self.settled[child as usize][index], targets)?;
                }
            }
            for &prefix in &state.prefixes {
                let targets = &curried.state(prefix).targets[&pair.state];
                for index in 0..self.settled[prefix as usize].len() {
                    self.join(self.settled[prefix as usize][index], id, targets)?;
                }
            }
        }
        Ok(None)
    }

    /// Offers the pairs for the input of `prefix` with that of `child` as its next child.
    fn join(&mut self, prefix: PairId, child: PairId, targets: &[State]) -> Result<(), TooLarge> {
        let left = self.antichains.pair(prefix);
        let right = self.antichains.pair(child);
        let set = self.successor(left.set, right.set)?;
        for &state in targets {
            self.antichains.offer(Pair {
                state,
                set,
                size: left.size.saturating_add(right.size),
                origin: TermOrigin::Join { prefix, child },
            })?;
        }
        Ok(())
    }

    /// Where any of `prefixes` leads with any of `children`.
    fn successor(&mut self, prefixes: SetId, children: SetId) -> Result<SetId, TooLarge> {
        /// What a new entry in the table counts as, for its memory.
        const STEPS_PER_ENTRY: usize = 20;
        if let Some(&known) = self.successors.get(&(prefixes, children)) {
            return Ok(known);
        }
        let prefix_count = self.antichains.members(prefixes).len();
        let child_count = self.antichains.members(children).len();
        self.antichains
            .charge(STEPS_PER_ENTRY + prefix_count * child_count)?;
        let mut reached = Vec::new();
        for &prefix in self.antichains.members(prefixes) {
            let targets = &self.curried.state(prefix).targets;
            for child in self.antichains.members(children) {
                reached.extend(targets.get(child).into_iter().flatten());
            }
        }
        let set = self.antichains.set_of(reached)?;
        self.successors.insert((prefixes, children), set);
        Ok(set)
    }

    fn term(&self, root: PairId, arities: &[usize]) -> Term {
        let mut nodes = Vec::new();
        let mut pending = vec![root];
        while let Some(id) = pending.pop() {
            match self.antichains.pair(id).origin {
                TermOrigin::Symbol(symbol) => nodes.push((symbol, arities[symbol as usize])),
                TermOrigin::Join { prefix, child } => pending.extend([child, prefix]),
            }
        }
        Term { nodes }
    }
}
