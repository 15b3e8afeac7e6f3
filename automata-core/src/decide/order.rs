//! Kahn's topological sort, in linear time.

use crate::State;
use crate::multimap::MultiMap;

/// The states in an order in which every edge leads forward, or else the indices of the edges of a
/// cycle, in turn.
pub(crate) fn topological(
    state_count: usize,
    edges: &[(State, State)],
) -> Result<Vec<State>, Vec<usize>> {
    let successors = MultiMap::new(state_count, edges);
    let mut entries = vec![0usize; state_count];
    for &(_, to) in edges {
        entries[to as usize] += 1;
    }
    let mut order: Vec<State> = (0..state_count as State)
        .filter(|&state| entries[state as usize] == 0)
        .collect();
    let mut done = 0;
    while let Some(&state) = order.get(done) {
        for &to in successors.get(state) {
            entries[to as usize] -= 1;
            if entries[to as usize] == 0 {
                order.push(to);
            }
        }
        done += 1;
    }
    let Some(mut state) = entries.iter().position(|&count| count > 0) else {
        return Ok(order);
    };

    // Each state that is left has an edge from another, so going back along those must come round.
    let mut back = vec![0; state_count];
    for (index, &(from, to)) in edges.iter().enumerate().rev() {
        if entries[from as usize] > 0 {
            back[to as usize] = index;
        }
    }
    let mut trail = Vec::new();
    let mut place = vec![None; state_count];
    loop {
        if let Some(first) = place[state].replace(trail.len()) {
            return Err(trail.drain(first..).rev().collect());
        }
        trail.push(back[state]);
        state = edges[back[state]].0 as usize;
    }
}
