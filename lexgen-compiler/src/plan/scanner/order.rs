//! Orders states so that as many edges as possible lead forward.

use automata_core::{Dfa, State};

/// The states that `roots` reach through `included` ones, in reverse post-order: only an edge that
/// closes a cycle leads backward.
pub(super) fn reverse_post_order(dfa: &Dfa, roots: &[State], included: &[bool]) -> Vec<State> {
    let mut unseen = included.to_vec();
    let mut order = Vec::new();
    // The search takes the last of each list first, so the result keeps the order of the alphabet.
    let mut path: Vec<(Option<State>, Vec<State>)> = vec![(None, roots.to_vec())];
    while let Some((state, successors)) = path.last_mut() {
        match successors.pop() {
            Some(next) if std::mem::take(&mut unseen[next as usize]) => {
                path.push((Some(next), dfa.edges(next).map(|(_, to)| to).collect()));
            }
            Some(_) => {}
            None => {
                order.extend(*state);
                path.pop();
            }
        }
    }
    order.reverse();
    order
}
