//! The product construction: two automata run side by side, in O(knm) for n and m states.
//!
//! The two number their symbols alike. A symbol that one lacks leads nowhere in it.

use super::Word;
use crate::interner::Interner;
use crate::{Dfa, Label, NONE, State, Symbol, TooLarge};

type Labels = [Option<Label>; 2];

/// The reachable pairs of states, found breadth first. `NONE` stands for the trap.
struct Product<'a> {
    sides: [&'a Dfa; 2],
    pairs: Interner,
    limit: usize,
}

impl<'a> Product<'a> {
    fn new(sides: [&'a Dfa; 2], roots: [Option<&State>; 2], limit: usize) -> Self {
        let mut pairs = Interner::new();
        pairs.intern(&roots.map(|root| *root.unwrap_or(&NONE)));
        Self {
            sides,
            pairs,
            limit,
        }
    }

    fn of_starts(sides: [&'a Dfa; 2], limit: usize) -> Self {
        Self::new(sides, sides.map(|dfa| dfa.starts().first()), limit)
    }

    fn symbol_count(&self) -> usize {
        self.sides[0]
            .symbol_count()
            .max(self.sides[1].symbol_count())
    }

    fn each<T>(&self, pair: State, ask: impl Fn(&Dfa, State) -> Option<T>) -> [Option<T>; 2] {
        let states = self.pairs.get(pair);
        [0, 1].map(|side| {
            Some(states[side])
                .filter(|&state| state != NONE)
                .and_then(|state| ask(self.sides[side], state))
        })
    }

    /// Calls `edge` with each symbol, the pair that it leads to, and whether that is new.
    fn expand(
        &mut self,
        pair: State,
        mut edge: impl FnMut(Symbol, State, bool),
    ) -> Result<(), TooLarge> {
        for symbol in 0..self.symbol_count() as Symbol {
            let targets = self.each(pair, |dfa, state| dfa.next(state, symbol));
            if targets != [None, None] {
                let (to, is_new) = self.pairs.intern(&targets.map(|to| to.unwrap_or(NONE)));
                edge(symbol, to, is_new);
            }
        }
        TooLarge::check(self.pairs.len(), self.limit)
    }

    fn into_dfa(mut self, label: impl Fn(Labels) -> Option<Label>) -> Result<Dfa, TooLarge> {
        let mut dfa = Dfa::new(self.symbol_count());
        dfa.add_start(0);
        while dfa.state_count() < self.pairs.len() {
            let pair = dfa.add_state(label(self.each(dfa.state_count() as State, Dfa::label)));
            self.expand(pair, |symbol, to, _| dfa.set_edge(pair, symbol, to))?;
        }
        Ok(dfa)
    }

    fn shortest(mut self, wanted: impl Fn(Labels) -> bool) -> Result<Option<Word>, TooLarge> {
        let mut parents = vec![(0, 0)];
        let mut pair = 0;
        while (pair as usize) < parents.len() {
            if wanted(self.each(pair, Dfa::label)) {
                let trail =
                    std::iter::successors(Some(pair), |&pair| Some(parents[pair as usize].0));
                let mut word: Word = trail
                    .take_while(|&pair| pair != 0)
                    .map(|pair| parents[pair as usize].1)
                    .collect();
                word.reverse();
                return Ok(Some(word));
            }
            self.expand(pair, |symbol, _, is_new| {
                if is_new {
                    parents.push((pair, symbol));
                }
            })?;
            pair += 1;
        }
        Ok(None)
    }
}

/// The words that either accepts, with the label from `a` where both do.
///
/// # Errors
///
/// If the product has more than `limit` states.
pub fn union(a: &Dfa, b: &Dfa, limit: usize) -> Result<Dfa, TooLarge> {
    Product::of_starts([a, b], limit).into_dfa(|[a, b]| a.or(b))
}

/// The words that both accept, with the label from `a`.
///
/// # Errors
///
/// If the product has more than `limit` states.
pub fn intersection(a: &Dfa, b: &Dfa, limit: usize) -> Result<Dfa, TooLarge> {
    Product::of_starts([a, b], limit).into_dfa(|[a, b]| b.and(a))
}

/// The words over the same alphabet that `dfa` does not accept, with the label 0. It is complete.
pub fn complement(dfa: &Dfa) -> Dfa {
    let mut others = Dfa::new(dfa.symbol_count());
    let trap = dfa.state_count() as State;
    for state in 0..=trap {
        let own = Some(state).filter(|&state| state != trap);
        others.add_state(
            own.and_then(|state| dfa.label(state))
                .is_none()
                .then_some(0),
        );
        for symbol in 0..dfa.symbol_count() as Symbol {
            others.set_edge(
                state,
                symbol,
                own.and_then(|state| dfa.next(state, symbol))
                    .unwrap_or(trap),
            );
        }
    }
    others.add_start(*dfa.starts().first().unwrap_or(&trap));
    others
}

/// A shortest word that `a` accepts and `b` does not. `None` means that `b` includes `a`.
///
/// # Errors
///
/// If the search meets more than `limit` pairs of states.
pub fn inclusion_witness(a: &Dfa, b: &Dfa, limit: usize) -> Result<Option<Word>, TooLarge> {
    Product::of_starts([a, b], limit).shortest(|[a, b]| a.is_some() && b.is_none())
}

/// A shortest word that only one accepts, or that they label differently. `None` means that they are
/// equivalent.
///
/// # Errors
///
/// If the search meets more than `limit` pairs of states.
pub fn difference_witness(a: &Dfa, b: &Dfa, limit: usize) -> Result<Option<Word>, TooLarge> {
    Product::of_starts([a, b], limit).shortest(|[a, b]| a != b)
}

/// A shortest word that leads `p` and `q` to different labels. `None` means that they are equivalent.
pub fn distinguishing_word(dfa: &Dfa, p: State, q: State) -> Option<Word> {
    Product::new([dfa, dfa], [Some(&p), Some(&q)], usize::MAX)
        .shortest(|[a, b]| a != b)
        .ok()
        .flatten()
}
