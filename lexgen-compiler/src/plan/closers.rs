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
            let first_bytes = first_bytes(machine, first_part).filter(|_| grammar.optimize);
            plans.push((
                rule.origin,
                CloserPlan {
                    starts,
                    first_bytes,
                },
            ));
        }
    }
    plans
}

/// The bytes with which a match from `start` can begin, if they are one or two and no match is empty.
fn first_bytes(machine: &Machine, start: State) -> Option<[u8; 2]> {
    let readers = machine.past_tests(vec![start]);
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
