//! Finds the chains of states that only spell out a text.

use automata_core::State;

use super::Literal;
use super::planner::Planner;
use crate::plan::byte_set::ByteSet;

/// The one way on from a state.
struct SoleEdge {
    byte: u8,
    /// `None` if the byte is no letter.
    ignores_case: Option<bool>,
    to: State,
}

impl Planner<'_> {
    /// The literal that begins at `first`, and the states inside it. No other edge leads to those.
    pub(super) fn literal(&self, first: State) -> Option<(Literal, Vec<State>)> {
        let mut text = Vec::new();
        let mut ignores_case = None;
        let mut passed = Vec::new();
        let mut state = first;
        while let Some(step) = self.only_step(state) {
            let is_shared = self.sources[state as usize] > 1 || self.is_entered[state as usize];
            let changes_case = ignores_case
                .zip(step.ignores_case)
                .is_some_and(|(a, b)| a != b);
            if !passed.is_empty() && is_shared || changes_case {
                break;
            }
            text.push(step.byte);
            ignores_case = ignores_case.or(step.ignores_case);
            passed.push(state);
            state = step.to;
        }
        let [_, .., last] = passed[..] else {
            return None;
        };
        let literal = Literal {
            text,
            ignores_case: ignores_case == Some(true),
            jump: self.jump(last, Some(state)),
        };
        Some((literal, passed.split_off(1)))
    }

    fn only_step(&self, state: State) -> Option<SoleEdge> {
        let view = &self.view;
        let machine = view.machine;
        let mut edges = machine.dfa.edges(state);
        let (class, to) = edges.next()?;
        let mut bytes = view.bytes_of(class)?;
        for (class, other) in edges {
            bytes = bytes.union(view.bytes_of(class).filter(|_| other == to)?);
        }
        if machine.rule(state).is_some() || view.has_rare_letters(state) {
            return None;
        }
        let byte = bytes.bytes().last()?;
        let both_cases = ByteSet::from_iter([byte, byte.to_ascii_uppercase()]);
        let is_one_letter = bytes.count() == 1 || bytes == both_cases;
        is_one_letter.then(|| SoleEdge {
            byte,
            ignores_case: byte.is_ascii_alphabetic().then_some(bytes.count() == 2),
            to,
        })
    }
}
