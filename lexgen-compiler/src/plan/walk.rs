//! Plans the table walk: whether it needs the memo to stay linear, and which loops it can pass by vector.

use automata_core::State;

use super::byte_view::ByteView;
use crate::machine::Machine;

/// The words of the memo: its header and two bits for each state, or none.
pub(super) fn memo_words(machine: &Machine) -> usize {
    if can_overrun(machine) {
        2 + machine.dfa.state_count().div_ceil(32)
    } else {
        0
    }
}

/// Whether the machine can read any distance past the end of a token, and find that it need not have.
fn can_overrun(machine: &Machine) -> bool {
    let dfa = &machine.dfa;
    let accepting = machine
        .states()
        .into_iter()
        .filter(|&state| dfa.label(state).is_some());
    let mut roots: Vec<State> = accepting
        .flat_map(|state| dfa.edges(state).map(|(_, to)| to))
        .collect();
    roots.extend_from_slice(&dfa.starts()[machine.mode_count..]);
    // A keyword that is passed ends a token in a state that does not accept.
    if machine.lifted.longest_passed > 0 {
        roots.extend_from_slice(machine.starts());
    }

    // Peels off the non-accepting states that no other leads to. What is left lies on or after a cycle.
    let mut undecided = dfa.reachable_from(&roots);
    undecided.retain(|&state| dfa.label(state).is_none());
    let mut entries = vec![0usize; dfa.state_count()];
    for (_, to) in undecided.iter().flat_map(|&state| dfa.edges(state)) {
        entries[to as usize] += 1;
    }
    let mut left = undecided.len();
    undecided.retain(|&state| entries[state as usize] == 0);
    while let Some(state) = undecided.pop() {
        left -= 1;
        for (_, to) in dfa.edges(state).filter(|&(_, to)| dfa.label(to).is_none()) {
            entries[to as usize] -= 1;
            if entries[to as usize] == 0 {
                undecided.push(to);
            }
        }
    }
    left > 0
}

/// For each state that loops on all bytes but one or two, those two.
pub(super) fn exits(view: &ByteView<'_>) -> Vec<Option<[u8; 2]>> {
    let dfa = &view.machine.dfa;
    let exits = |state| {
        if !view.grammar.optimize || dfa.edges(state).all(|(_, to)| to != state) {
            return None;
        }
        match Vec::from_iter(view.loop_bytes(state).complement().bytes().take(3))[..] {
            // To stop at a byte that loops does no harm.
            [] => Some([0, 0]),
            [only] => Some([only, only]),
            [first, second] => Some([first, second]),
            _ => None,
        }
    };
    dfa.states().map(exits).collect()
}
