//! Finiteness: a language is infinite exactly if a state that is reachable and live lies on a cycle.

use super::order::topological;
use super::{Count, Few, Paths, Pump, Size, Word, inclusion_witness, shortest_word};
use crate::{Dfa, Symbol};

/// The number of accepted words, or proof that there is no end to them.
pub fn size(dfa: &Dfa) -> Size<Word> {
    weighted_size(dfa, |_| 1)
}

/// [`size`], where a symbol stands for `weight` letters, at least one, as a class does for its characters.
pub fn weighted_size(dfa: &Dfa, weight: impl Fn(Symbol) -> u64) -> Size<Word> {
    let Some(&start) = dfa.starts().first() else {
        return Size::Finite(0.into());
    };
    let live = &dfa.live_states();
    let useful = |from| {
        dfa.edges(from)
            .filter(move |&(_, to)| live[to as usize])
            .map(move |(a, to)| (a, (from, to)))
    };
    let (symbols, edges): (Word, Vec<_>) = dfa
        .reachable_from(&[start])
        .into_iter()
        .flat_map(useful)
        .unzip();
    match topological(dfa.state_count(), &edges) {
        Ok(order) => {
            let mut counts: Vec<Count> = dfa
                .states()
                .map(|state| u64::from(dfa.label(state).is_some()).into())
                .collect();
            for (symbol, (from, to)) in order.into_iter().rev().flat_map(useful) {
                counts[from as usize] = counts[to as usize]
                    .times(&weight(symbol).into())
                    .plus(&counts[from as usize]);
            }
            Size::Finite(counts.swap_remove(start as usize))
        }
        Err(cycle) => {
            let state = edges[cycle[0]].0;
            Size::Infinite(Pump {
                first: Paths::new(dfa).to(state).expect("the state is reachable"),
                repeated: cycle.into_iter().map(|edge| symbols[edge]).collect(),
                last: Paths::from_root(dfa, Some(state))
                    .to_accepting(dfa)
                    .expect("the state is live"),
            })
        }
    }
}

/// Whether the language is empty, a single word, or more.
pub fn few_words(dfa: &Dfa) -> Few<Word> {
    let Some(first) = shortest_word(dfa) else {
        return Few::None;
    };
    let mut only = Dfa::new(dfa.symbol_count());
    let start = only.add_state(None);
    only.add_start(start);
    let end = first.iter().fold(start, |from, &symbol| {
        let to = only.add_state(None);
        only.set_edge(from, symbol, to);
        to
    });
    only.set_label(end, Some(0));
    // The product has at most the states of both, so it needs no limit.
    match inclusion_witness(dfa, &only, usize::MAX) {
        Ok(Some(second)) => Few::Many(first, second),
        _ => Few::One(first),
    }
}
