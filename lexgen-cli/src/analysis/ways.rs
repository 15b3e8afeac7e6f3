//! Shortest ways to an end, by breadth-first search backward from it.

use std::collections::VecDeque;

/// For each node, the first step of a shortest way out. An edge is `(from, step, to)`, and an exit is a
/// node with its last step. A way to an earlier list of exits is preferred, however long it is.
pub fn ways_out<Step: Copy>(
    node_count: usize,
    edges: impl Iterator<Item = (usize, Step, usize)>,
    exits: impl IntoIterator<Item = VecDeque<(usize, Step)>>,
) -> Vec<Option<Step>> {
    let mut incoming = vec![Vec::new(); node_count];
    for (from, step, to) in edges {
        incoming[to].push((from, step));
    }
    let mut onward = vec![None; node_count];
    for mut pending in exits {
        while let Some((from, step)) = pending.pop_front() {
            if onward[from].is_none() {
                onward[from] = Some(step);
                pending.extend(&incoming[from]);
            }
        }
    }
    onward
}
