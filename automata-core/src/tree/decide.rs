//! Exact questions about the language of a tree automaton, each answered with a witness.

use super::contexts::Frames;
use super::{Smallest, Term, TreeAutomaton, determinize, inclusion_witness};
use crate::decide::order::topological;
use crate::decide::{Count, Few, Pump, Size};
use crate::multimap::MultiMap;
use crate::{State, TooLarge};

/// An accepted term with the fewest nodes. `None` means that the language is empty.
///
/// # Errors
///
/// If that term has more than `limit` nodes.
pub fn smallest_term(automaton: &TreeAutomaton, limit: usize) -> Result<Option<Term>, TooLarge> {
    smallest_in(automaton, |state| automaton.is_accepting(state), limit)
}

fn smallest_in(
    automaton: &TreeAutomaton,
    is_wanted: impl Fn(State) -> bool,
    limit: usize,
) -> Result<Option<Term>, TooLarge> {
    let smallest = Smallest::new(automaton);
    match smallest.least(is_wanted) {
        Some(state) => smallest.term(state, limit),
        None => Ok(None),
    }
}

/// The number of accepted terms, or proof that there is no end to them.
///
/// # Errors
///
/// If the proof, or the deterministic automaton that a count needs, passes `limit`.
pub fn size(automaton: &TreeAutomaton, limit: usize) -> Result<Size<Term>, TooLarge> {
    let frames = Frames::new(automaton);
    let useful = frames
        .edges
        .iter()
        .filter(|(_, (_, to))| frames.is_useful(*to));
    let (symbols, edges): (Vec<_>, Vec<_>) = useful
        .map(|&(from, (frame, to))| (frame, (from, to)))
        .unzip();
    match topological(automaton.state_count(), &edges) {
        Ok(order) if automaton.is_deterministic() => Ok(Size::Finite(count(&frames, &order))),
        // A term may have several runs, and must count once.
        Ok(_) => size(determinize(automaton, limit)?.automaton(), limit),
        Err(cycle) => {
            let state = edges[cycle[0]].0;
            Ok(Size::Infinite(Pump {
                first: frames
                    .smallest
                    .term(state, limit)?
                    .expect("the state is reachable"),
                repeated: frames.context(
                    &Vec::from_iter(cycle.into_iter().map(|edge| symbols[edge])),
                    limit,
                )?,
                last: frames.context(&frames.to_accepting(state), limit)?,
            }))
        }
    }
}

fn count(frames: &Frames<'_>, order: &[State]) -> Count {
    let automaton = frames.automaton;
    let taken = automaton
        .transitions()
        .filter(|transition| frames.smallest.can_take(transition));
    let into = MultiMap::new(
        automaton.state_count(),
        &Vec::from_iter(taken.map(|transition| (transition.to, transition))),
    );
    let mut counts = vec![Count::from(0); automaton.state_count()];
    let mut total = Count::from(0);
    for &state in order.iter().filter(|&&state| frames.is_useful(state)) {
        for transition in into.get(state) {
            let terms = transition
                .children
                .iter()
                .fold(Count::from(1), |terms, &q| terms.times(&counts[q as usize]));
            counts[state as usize] = terms.plus(&counts[state as usize]);
        }
        if automaton.is_accepting(state) {
            total = total.plus(&counts[state as usize]);
        }
    }
    total
}

/// Whether the language is empty, a single term, or more.
///
/// # Errors
///
/// If a witness, or the search for the second, passes `limit`.
pub fn few_terms(automaton: &TreeAutomaton, limit: usize) -> Result<Few<Term>, TooLarge> {
    let Some(first) = smallest_term(automaton, limit)? else {
        return Ok(Few::None);
    };
    // A cycle gives a second term at once, where the search below might pass the limit.
    if let Size::Infinite(Pump {
        first: base,
        repeated,
        last,
    }) = size(automaton, limit)?
    {
        let others = [last.plug(&base), last.plug(&repeated.plug(&base))];
        let second = others[usize::from(others[0] == first)].clone();
        return Ok(Few::Many(first, second));
    }
    let mut only = TreeAutomaton::new(automaton.arities().to_vec());
    let root = first.fold(|symbol, children: Vec<State>| {
        let known = only
            .starting_with(symbol, &children)
            .next()
            .map(|transition| transition.to);
        let to = known.unwrap_or_else(|| only.add_state(false));
        only.add_transition(symbol, &children, to);
        to
    });
    only.accepting[root as usize] = true;
    Ok(match inclusion_witness(automaton, &only, limit)? {
        Some(second) => Few::Many(first, second),
        None => Few::One(first),
    })
}

/// [`inclusion_witness`] by the textbook's method, which first determinises the two side by side.
///
/// # Errors
///
/// If the subset construction, or the term, passes `limit`.
///
/// # Panics
///
/// If the two have different symbols.
pub fn inclusion_witness_by_subsets(
    a: &TreeAutomaton,
    b: &TreeAutomaton,
    limit: usize,
) -> Result<Option<Term>, TooLarge> {
    witness_by_subsets(a, b, |in_a, in_b| in_a && !in_b, limit)
}

/// A smallest term that `is_witness`, which is told whether `a` and `b` accept it.
pub(super) fn witness_by_subsets(
    a: &TreeAutomaton,
    b: &TreeAutomaton,
    is_witness: fn(bool, bool) -> bool,
    limit: usize,
) -> Result<Option<Term>, TooLarge> {
    assert_eq!(
        a.arities(),
        b.arities(),
        "the automata have different symbols"
    );
    let offset = a.state_count() as State;
    let mut both = a.clone();
    both.accepting.extend(&b.accepting);
    for transition in b.transitions() {
        let children = Vec::from_iter(transition.children.iter().map(|child| child + offset));
        both.add_transition(transition.symbol, &children, transition.to + offset);
    }
    let subsets = determinize(&both, limit)?;
    let is_wanted = |subset| {
        let members = subsets.members(subset);
        let (of_a, of_b) = members.split_at(members.partition_point(|&member| member < offset));
        let accept = |states: &[State]| states.iter().any(|&state| both.is_accepting(state));
        is_witness(accept(of_a), accept(of_b))
    };
    smallest_in(subsets.automaton(), is_wanted, limit)
}
