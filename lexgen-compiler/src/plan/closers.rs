//! Plans the search for the closer of an `until_match`.

use automata_core::State;

use super::byte_set::ByteSet;
use super::trie::direct_classes;
use crate::grammar::Grammar;
use crate::machine::Machine;

pub struct CloserPlan {
    /// Where its two parts start.
    pub starts: [State; 2],
    /// Every closer begins with one of these, so a vector can pass the text between them.
    pub first_bytes: Option<[u8; 2]>,
    /// Every closer begins with both of these, which lets the vector pass more.
    pub first_pair: Option<[u8; 2]>,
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
                    first_bytes: first_bytes(machine, vec![first_part])
                        .filter(|_| grammar.optimize),
                    first_pair: first_pair(machine, first_part).filter(|_| grammar.optimize),
                    has_trials: grammar.optimize,
                },
            ));
        }
    }
    plans
}

/// The two bytes with which every match from `start` begins.
fn first_pair(machine: &Machine, start: State) -> Option<[u8; 2]> {
    let only_byte = |starts| {
        let [byte, other] = first_bytes(machine, starts)?;
        (byte == other).then_some(byte)
    };
    let first = only_byte(vec![start])?;
    let class = direct_classes(&machine.alphabet)[usize::from(first)];
    let readers = machine.past_tests(vec![start]);
    let next = readers
        .iter()
        .filter_map(|&state| machine.dfa.next(state, class));
    Some([first, only_byte(next.collect())?])
}

/// The bytes with which a match from `starts` can begin, if they are one or two and no match is empty.
fn first_bytes(machine: &Machine, starts: Vec<State>) -> Option<[u8; 2]> {
    let readers = machine.past_tests(starts);
    let begins = |class| {
        readers
            .iter()
            .any(|&state| machine.dfa.next(state, class).is_some())
    };
    let can_be_empty = readers
        .iter()
        .any(|&state| machine.dfa.label(state).is_some());
    if can_be_empty || machine.wide_classes().into_iter().any(begins) {
        return None;
    }
    let classes = (0..=u8::MAX).zip(direct_classes(&machine.alphabet));
    let bytes = ByteSet::from_iter(
        classes
            .filter(|&(_, class)| begins(class))
            .map(|(byte, _)| byte),
    );
    match Vec::from_iter(bytes.bytes())[..] {
        [only] => Some([only, only]),
        [first, second] => Some([first, second]),
        _ => None,
    }
}
