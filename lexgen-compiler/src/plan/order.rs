//! Orders states so that as many edges as possible lead forward.

use automata_core::State;

/// The states that `roots` reach through `included` ones, in reverse post-order: only an edge that
/// closes a cycle leads backward. The search takes the last of each list first, so the result keeps the
/// order of the lists where it can.
pub fn reverse_post_order(
    roots: Vec<State>,
    mut included: Vec<bool>,
    targets: impl Fn(State) -> Vec<State>,
) -> Vec<State> {
    let mut order = Vec::new();
    let mut path = vec![(None, roots)];
    while let Some((state, successors)) = path.last_mut() {
        match successors.pop() {
            Some(next) if std::mem::take(&mut included[next as usize]) => {
                path.push((Some(next), targets(next)))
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
