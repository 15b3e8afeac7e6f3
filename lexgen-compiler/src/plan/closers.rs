//! Plans the search for the closer of an `until_match`.

use automata_core::State;

use super::byte_set::{ByteSet, Probe};
use super::trie::direct_classes;
use crate::grammar::Grammar;
use crate::machine::Machine;

/// With more probes than this for a closer's second byte, a vector would be slow and would pass little.
const MOST_PROBES: usize = 4;

pub struct CloserPlan {
    /// Where its two parts start.
    pub starts: [State; 2],
    /// Every closer begins with one of these, so a vector can pass the text between them.
    pub first_bytes: Option<[u8; 2]>,
    /// Probes that hit every closer's first and second bytes, which lets the vector pass more.
    pub first_pair: Option<[Vec<Probe>; 2]>,
    /// Whether the runtime first tries the closer at one place after another.
    pub has_trials: bool,
}

pub(super) fn all(grammar: &Grammar, machine: &Machine) -> Vec<(usize, CloserPlan)> {
    let mut plans = Vec::new();
    for (number, rule) in grammar.rules.iter().enumerate() {
        if rule.closer_pattern().is_some() {
            let starts = machine.closer_starts(grammar, number);
            let first_part = if rule.opener().is_some() {
                starts[0]
            } else {
                starts[1]
            };
            plans.push((
                rule.origin,
                CloserPlan {
                    starts,
                    first_bytes: first_bytes(machine, first_part).filter(|_| grammar.optimize),
                    first_pair: first_pair(machine, first_part).filter(|_| grammar.optimize),
                    has_trials: grammar.optimize,
                },
            ));
        }
    }
    plans
}

fn first_pair(machine: &Machine, start: State) -> Option<[Vec<Probe>; 2]> {
    let firsts = first_bytes(machine, start)?;
    let classes = direct_classes(&machine.alphabet);
    let mut next = Vec::new();
    for state in machine.past_tests(vec![start]) {
        for byte in firsts {
            next.extend(machine.dfa.next(state, classes[usize::from(byte)]));
        }
    }
    let seconds = next_bytes(machine, next)?.direct_probes();
    let firsts = ByteSet::from_iter(firsts).direct_probes();
    (seconds.len() <= MOST_PROBES).then_some([firsts, seconds])
}

/// The bytes with which a match from `start` can begin, if they are one or two.
fn first_bytes(machine: &Machine, start: State) -> Option<[u8; 2]> {
    match Vec::from_iter(next_bytes(machine, vec![start])?.bytes())[..] {
        [only] => Some([only, only]),
        [first, second] => Some([first, second]),
        _ => None,
    }
}

/// The bytes with which a match from `starts` can begin, if no match is empty. One character of several bytes brings in
/// all bytes outside ASCII.
fn next_bytes(machine: &Machine, starts: Vec<State>) -> Option<ByteSet> {
    let readers = machine.past_tests(starts);
    let begins = |class| {
        readers
            .iter()
            .any(|&state| machine.dfa.next(state, class).is_some())
    };
    let can_be_empty = readers
        .iter()
        .any(|&state| machine.dfa.label(state).is_some());
    if can_be_empty {
        return None;
    }
    let mut bytes = Vec::new();
    for (byte, class) in (0..=u8::MAX).zip(direct_classes(&machine.alphabet)) {
        if begins(class) {
            bytes.push(byte);
        }
    }
    if machine.wide_classes().into_iter().any(begins) {
        bytes.extend(ByteSet::NON_ASCII.bytes());
    }
    Some(ByteSet::from_iter(bytes))
}
