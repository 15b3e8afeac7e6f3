//! Inclusion and equivalence of NFAs, with [antichains](super::antichain) in place of the subset construction.

use std::collections::{BTreeMap, HashMap};

use super::Word;
use super::antichain::{Antichains, Pair, PairId, SetId};
use crate::nfa::Step;
use crate::{Nfa, State, Symbol, TooLarge};

/// A shortest word that `a` accepts and `b` does not. `None` means that `b` includes `a`.
///
/// The two number their symbols alike, and each runs from its first start state. Every path counts,
/// whatever its label or preference, unless it has a [test](Step::Test).
///
/// ```
/// use automata_core::decide::nfa_inclusion_witness;
///
/// // Over one symbol, it accepts the words of at least `least` symbols.
/// let at_least = |least| {
///     let mut nfa = automata_core::nfa::Builder::new();
///     let mut state = nfa.add_state();
///     nfa.add_start(state);
///     for _ in 0..least {
///         let next = nfa.add_state();
///         nfa.add_edge(state, Some(0), next);
///         state = next;
///     }
///     nfa.add_edge(state, Some(0), state);
///     nfa.set_label(state, 0);
///     nfa.finish(1)
/// };
/// assert_eq!(nfa_inclusion_witness(&at_least(2), &at_least(1), 100)?, None);
/// assert_eq!(nfa_inclusion_witness(&at_least(1), &at_least(2), 100)?, Some(vec![0]));
/// # Ok::<(), automata_core::TooLarge>(())
/// ```
///
/// # Errors
///
/// If the search meets more than twice `limit` pairs of a state and a set, or does as much work.
pub fn nfa_inclusion_witness(a: &Nfa, b: &Nfa, limit: usize) -> Result<Option<Word>, TooLarge> {
    let mut search = WordSearch::new(a, b, limit);
    let [first, second] = search.both.starts();
    search.start(first, second)?;
    search.run()
}

/// A shortest word that only one of them accepts. `None` means that they are equivalent.
///
/// # Errors
///
/// As for [`nfa_inclusion_witness`], which also says what an NFA accepts.
pub fn nfa_difference_witness(a: &Nfa, b: &Nfa, limit: usize) -> Result<Option<Word>, TooLarge> {
    let mut search = WordSearch::new(a, b, limit);
    let [first, second] = search.both.starts();
    search.start(first, second)?;
    search.start(second, first)?;
    search.run()
}

#[derive(Clone, Copy)]
enum WordOrigin {
    Start,
    /// The symbol is `None` for an ε-move.
    Move(PairId, Option<Symbol>),
}

/// Both automata as one, with the states of the second after those of the first.
#[derive(Clone, Copy)]
struct Union<'a> {
    first: &'a Nfa,
    second: &'a Nfa,
}

impl<'a> Union<'a> {
    /// The automaton that has `state`, and the number of its state 0.
    fn side(self, state: State) -> (&'a Nfa, State) {
        let offset = self.first.state_count() as State;
        if state < offset {
            (self.first, 0)
        } else {
            (self.second, offset)
        }
    }

    fn starts(self) -> [Option<State>; 2] {
        let offset = self.first.state_count() as State;
        let first = self.first.starts().first().copied();
        let second = self.second.starts().first().map(|start| start + offset);
        [first, second]
    }

    fn accepts(self, state: State) -> bool {
        let (nfa, offset) = self.side(state);
        nfa.label(state - offset).is_some()
    }

    /// Each edge's symbols, which are `None` for an ε-move, and its target.
    fn edges(self, state: State) -> impl Iterator<Item = (Option<&'a [Symbol]>, State)> {
        let (nfa, offset) = self.side(state);
        nfa.edges(state - offset).iter().map(move |edge| {
            let symbols = match edge.step {
                Step::Symbols(set) => Some(nfa.symbols(set)),
                Step::Test(_) => Some(&[][..]),
                Step::Empty | Step::Mark(_) => None,
            };
            (symbols, edge.to + offset)
        })
    }
}

struct WordSearch<'a> {
    both: Union<'a>,
    antichains: Antichains<WordOrigin>,
    /// The part of the subset construction that the search has needed. A missing symbol leads to no state.
    successors: HashMap<SetId, BTreeMap<Symbol, SetId>>,
    /// All false between two closures.
    is_in_closure: Vec<bool>,
}

impl<'a> WordSearch<'a> {
    fn new(first: &'a Nfa, second: &'a Nfa, limit: usize) -> Self {
        Self {
            both: Union { first, second },
            antichains: Antichains::new(limit),
            successors: HashMap::new(),
            is_in_closure: vec![false; first.state_count() + second.state_count()],
        }
    }

    /// Also looks for a word that is accepted from `own` and not from `other`.
    fn start(&mut self, own: Option<State>, other: Option<State>) -> Result<(), TooLarge> {
        let Some(state) = own else {
            return Ok(());
        };
        let set = self.closure(Vec::from_iter(other))?;
        self.antichains.offer(Pair {
            state,
            set,
            size: 0,
            origin: WordOrigin::Start,
        })
    }

    fn run(mut self) -> Result<Option<Word>, TooLarge> {
        let nowhere = self.antichains.set_of(Vec::new())?;
        while let Some(id) = self.antichains.settle_next()? {
            let pair = self.antichains.pair(id);
            let others = self.antichains.members(pair.set);
            let accepts = |&state: &State| self.both.accepts(state);
            if accepts(&pair.state) && !others.iter().any(accepts) {
                return Ok(Some(self.word(id)));
            }
            self.add_successors(pair.set)?;
            for (symbols, state) in self.both.edges(pair.state) {
                let Some(symbols) = symbols else {
                    let origin = WordOrigin::Move(id, None);
                    self.antichains.offer(Pair {
                        state,
                        origin,
                        ..pair
                    })?;
                    continue;
                };
                let successors = &self.successors[&pair.set];
                for &symbol in symbols {
                    self.antichains.offer(Pair {
                        state,
                        set: successors.get(&symbol).copied().unwrap_or(nowhere),
                        size: pair.size + 1,
                        origin: WordOrigin::Move(id, Some(symbol)),
                    })?;
                }
            }
        }
        Ok(None)
    }

    fn add_successors(&mut self, set: SetId) -> Result<(), TooLarge> {
        if self.successors.contains_key(&set) {
            return Ok(());
        }
        let mut targets = BTreeMap::<Symbol, Vec<State>>::new();
        let members = self.antichains.members(set).to_vec();
        for member in members {
            for (symbols, to) in self.both.edges(member) {
                let symbols = symbols.unwrap_or_default();
                self.antichains.charge(1 + symbols.len())?;
                for &symbol in symbols {
                    targets.entry(symbol).or_default().push(to);
                }
            }
        }
        let mut successors = BTreeMap::new();
        for (symbol, states) in targets {
            successors.insert(symbol, self.closure(states)?);
        }
        self.successors.insert(set, successors);
        Ok(())
    }

    fn closure(&mut self, mut pending: Vec<State>) -> Result<SetId, TooLarge> {
        let mut closure = Vec::new();
        let mut steps = 0;
        while let Some(state) = pending.pop() {
            if std::mem::replace(&mut self.is_in_closure[state as usize], true) {
                continue;
            }
            closure.push(state);
            for (symbols, to) in self.both.edges(state) {
                steps += 1;
                if symbols.is_none() {
                    pending.push(to);
                }
            }
        }
        for &state in &closure {
            self.is_in_closure[state as usize] = false;
        }
        self.antichains.charge(steps)?;
        self.antichains.set_of(closure)
    }

    fn word(&self, mut id: PairId) -> Word {
        let mut word = Word::new();
        while let WordOrigin::Move(before, symbol) = self.antichains.pair(id).origin {
            word.extend(symbol);
            id = before;
        }
        word.reverse();
        word
    }
}
