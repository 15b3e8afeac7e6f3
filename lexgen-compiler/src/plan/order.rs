//! Orders states so that as many edges as possible lead forward, and finds the cycles that prevent that.

use automata_core::State;

use crate::sort;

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

/// The strongly connected components of the graph in which each node has these targets, by Kosaraju's algorithm.
pub(super) fn components(targets: &[Vec<State>]) -> Vec<Vec<usize>> {
    let mut sources = vec![Vec::new(); targets.len()];
    for (from, targets) in targets.iter().enumerate() {
        for &to in targets {
            sources[to as usize].push(from);
        }
    }
    let all = Vec::from_iter((0..targets.len() as State).rev());
    let mut is_free = vec![true; targets.len()];
    let mut components = Vec::new();
    for root in reverse_post_order(all, is_free.clone(), |node| targets[node as usize].clone()) {
        let mut members = Vec::new();
        let mut pending = vec![root as usize];
        while let Some(node) = pending.pop() {
            if std::mem::take(&mut is_free[node]) {
                members.push(node);
                pending.extend_from_slice(&sources[node]);
            }
        }
        if !members.is_empty() {
            components.push(sort::distinct(members));
        }
    }
    components
}
