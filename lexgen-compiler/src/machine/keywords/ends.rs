//! Follows all the spellings of a keyword through a machine at once.

use automata_core::State;

use super::{FOLDS, Keyword, units};
use crate::machine::Machine;
use crate::sort;

/// Where the spellings of a keyword lead, whatever the outcomes of the tests on the way.
pub(super) struct Ends {
    /// Whether no path runs out of edges.
    pub(super) all_arrive: bool,
    pub(super) all_accept: bool,
    pub(super) winners: Vec<usize>,
    /// The winners for the spellings with a rare character.
    pub(super) rare_winners: Vec<usize>,
    /// The states on the way in which a rare character could be the next.
    pub(super) before_rare_letters: Vec<State>,
}

impl Ends {
    pub(super) fn of(machine: &Machine, keyword: &Keyword, start: State) -> Self {
        let mut before_rare_letters = Vec::new();
        let unit = machine.alphabet.unit();
        let (mut plain, mut rare) = (
            Reached::from(machine, [Some(start)].into_iter()),
            Reached::default(),
        );
        for value in units(unit, &keyword.text) {
            let cases = if keyword.ignore_case {
                [value, (value as u8).to_ascii_uppercase().into()]
            } else {
                [value; 2]
            };
            let mut next_rare = rare.after(machine, &cases);
            if let Some((_, form)) = FOLDS
                .iter()
                .find(|fold| keyword.folds && u32::from(fold.0) == value)
            {
                let before = Reached {
                    states: [&plain.states[..], &rare.states].concat(),
                    lost: false,
                };
                let form = units(unit, form.to_string().as_bytes());
                next_rare.states.extend(
                    form.into_iter()
                        .fold(before, |reached, value| reached.after(machine, &[value]))
                        .states,
                );
                before_rare_letters.extend_from_slice(&plain.states);
            }
            (plain, rare) = (plain.after(machine, &cases), next_rare);
        }
        let winners = |reached: &Reached| {
            sort::distinct(
                reached
                    .states
                    .iter()
                    .filter_map(|&state| machine.rule(state))
                    .collect(),
            )
        };
        let all_accept = !plain.lost
            && plain
                .states
                .iter()
                .all(|&state| machine.rule(state).is_some());
        Self {
            all_arrive: !plain.lost,
            all_accept,
            winners: winners(&plain),
            rare_winners: winners(&rare),
            before_rare_letters,
        }
    }
}

/// States that are not test states, and whether some path to them ran out of edges.
#[derive(Default)]
struct Reached {
    states: Vec<State>,
    lost: bool,
}

impl Reached {
    fn from(machine: &Machine, targets: impl Iterator<Item = Option<State>>) -> Self {
        let (mut reached, mut pending) = (Self::default(), Vec::from_iter(targets));
        while let Some(target) = pending.pop() {
            match target.map(|state| (state, machine.test(state))) {
                None => reached.lost = true,
                Some((_, Some((_, outcomes)))) => pending.extend(outcomes),
                Some((state, None)) => reached
                    .states
                    .extend((!reached.states.contains(&state)).then_some(state)),
            }
        }
        reached
    }

    fn after(&self, machine: &Machine, values: &[u32]) -> Self {
        let targets = self
            .states
            .iter()
            .flat_map(|&state| values.iter().map(move |&value| machine.next(state, value)));
        let next = Self::from(machine, targets);
        Self {
            lost: self.lost || next.lost,
            ..next
        }
    }
}
