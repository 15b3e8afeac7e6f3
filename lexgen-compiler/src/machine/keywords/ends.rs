//! Follows all the spellings of a keyword through a machine at once.

use automata_core::State;

use crate::machine::Machine;
use crate::machine::lifted::{Keyword, rare_form, units};
use crate::sort;

/// Where the spellings of a keyword lead, whatever the outcomes of the tests on the way. Those of its own guard hold.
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
        let unit = machine.alphabet.unit();
        let [at_start, at_end] = machine.tests_of(&keyword.guard);
        let mut before_rare_letters = Vec::new();
        // Where the spellings so far lead: those in ASCII, and those with a rare character.
        let mut usual = Reached::past_tests(machine, vec![Some(start)], &at_start);
        let mut rare = Reached::default();
        let values = units(unit, &keyword.text);
        for (index, &value) in values.iter().enumerate() {
            let holding = if index + 1 == values.len() {
                &at_end[..]
            } else {
                &[]
            };
            let mut cases = [value; 2];
            if keyword.ignore_case {
                cases[1] = (value as u8).to_ascii_uppercase().into();
            }
            let mut next_rare = rare.after(machine, &cases, &[]);
            if keyword.folds
                && let Some(form) = rare_form(value as u8)
            {
                before_rare_letters.extend_from_slice(&usual.states);
                rare.states.extend_from_slice(&usual.states);
                for value in units(unit, form.to_string().as_bytes()) {
                    rare = rare.after(machine, &[value], &[]);
                }
                next_rare.states.append(&mut rare.states);
            }
            usual = usual.after(machine, &cases, holding);
            rare = next_rare;
        }
        let accepts = |&state: &State| machine.rule(state).is_some();
        Self {
            all_arrive: !usual.lost,
            all_accept: !usual.lost && usual.states.iter().all(accepts),
            winners: usual.winners(machine),
            rare_winners: rare.winners(machine),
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
    fn past_tests(machine: &Machine, mut pending: Vec<Option<State>>, holding: &[usize]) -> Self {
        let mut reached = Self::default();
        while let Some(target) = pending.pop() {
            let Some(state) = target else {
                reached.lost = true;
                continue;
            };
            if let Some((test, [fails, holds])) = machine.test(state) {
                if !holding.contains(&test) {
                    pending.push(fails);
                }
                pending.push(holds);
            } else if !reached.states.contains(&state) {
                reached.states.push(state);
            }
        }
        reached
    }

    fn after(&self, machine: &Machine, values: &[u32], holding: &[usize]) -> Self {
        let mut targets = Vec::new();
        for &state in &self.states {
            for &value in values {
                targets.push(machine.next(state, value));
            }
        }
        let mut next = Self::past_tests(machine, targets, holding);
        next.lost |= self.lost;
        next
    }

    fn winners(&self, machine: &Machine) -> Vec<usize> {
        let rules = self.states.iter().filter_map(|&state| machine.rule(state));
        sort::distinct(rules.collect())
    }
}
