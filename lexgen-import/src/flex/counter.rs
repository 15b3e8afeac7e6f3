//! Turns a counter of nested comments into pushes and pops.
//!
//! It runs every action with each value that the counter can have in each start condition, up to some depth. In a condition
//! that has several values, the counter must rise and fall by one, and the condition must be left only at the lowest.

use std::collections::{BTreeMap, BTreeSet};

use super::action::Reading;
use super::c::run::Value;
use crate::spec::Move;

/// The counter is followed this far from its first value.
const MOST_DEPTH: i64 = 5;

/// By a rule's index and a start condition.
pub(super) type Readings = BTreeMap<(usize, usize), Reading>;

/// One run of an action.
struct Transition {
    value: i64,
    next_condition: usize,
    next_value: i64,
    reading: Reading,
}

/// The readings with no counter in them, if it is such a one. `read` runs the rules of a condition with a value, and says of
/// each whether it is an `<<EOF>>`.
pub(super) fn resolve(
    name: &str,
    first_value: i64,
    read: &dyn Fn(usize, i64) -> Vec<(usize, bool, Reading)>,
) -> Option<Readings> {
    let mut steps: BTreeMap<(usize, usize), Vec<Transition>> = BTreeMap::new();
    let mut values: BTreeMap<usize, BTreeSet<i64>> = BTreeMap::new();
    let mut pending = vec![(0, first_value)];
    while let Some((condition, value)) = pending.pop() {
        if value.abs_diff(first_value) > MOST_DEPTH.unsigned_abs()
            || !values.entry(condition).or_default().insert(value)
        {
            continue;
        }
        for (rule, is_end, reading) in read(condition, value) {
            let Some(&Value::Number(next_value)) = reading.path.variables.get(name) else {
                return None;
            };
            let (next_condition, next_value) = match reading.effect.moves[..] {
                _ if is_end => (condition, value),
                [] => (condition, next_value),
                [.., Move::Switch(next)]
                    if reading
                        .effect
                        .moves
                        .iter()
                        .all(|own| matches!(own, Move::Switch(_))) =>
                {
                    (next, next_value)
                }
                _ => return None,
            };
            pending.push((next_condition, next_value));
            steps
                .entry((rule, condition))
                .or_default()
                .push(Transition {
                    value,
                    next_condition,
                    next_value,
                    reading,
                });
        }
    }
    let counts = |condition: usize| {
        values
            .get(&condition)
            .is_some_and(|values| values.len() > 1)
    };
    let lowest = |condition: usize| values.get(&condition)?.first().copied();
    // The one condition to which a pop must return.
    let way_out = |condition: usize| {
        let own = steps
            .iter()
            .filter(|(key, _)| key.1 == condition)
            .flat_map(|(_, steps)| steps);
        let targets = BTreeSet::from_iter(
            own.map(|step| step.next_condition)
                .filter(|&next| next != condition),
        );
        targets
            .first()
            .copied()
            .filter(|&only| targets.len() == 1 && !counts(only))
    };
    if counts(0) {
        return None;
    }

    let mut readings = Readings::new();
    for (&(rule, condition), steps) in &steps {
        let moves_of = |step: &Transition| match (
            counts(condition),
            step.next_condition == condition,
            step.next_value - step.value,
        ) {
            (false, ..) if !counts(step.next_condition) => Some(step.reading.effect.moves.clone()),
            (false, ..) if lowest(step.next_condition) == Some(step.next_value) => Some(vec![
                Move::Switch(way_out(step.next_condition)?),
                Move::Push(step.next_condition),
            ]),
            (true, true, 0) => Some(Vec::new()),
            (true, true, 1) => Some(vec![Move::Push(condition)]),
            (true, true, -1) => Some(vec![Move::Pop]),
            (true, false, _) if lowest(condition) == Some(step.value) => Some(vec![Move::Pop]),
            _ => None,
        };
        let mut reading = steps[0].reading.clone();
        let moves = moves_of(&steps[0])?;
        let agrees = |step: &Transition| {
            moves_of(step).as_ref() == Some(&moves)
                && step.reading.effect.yields == reading.effect.yields
                && step.reading.effect.less == reading.effect.less
        };
        if !steps.iter().all(agrees) {
            return None;
        }
        reading.problems = steps
            .iter()
            .flat_map(|step| step.reading.problems.clone())
            .collect();
        if counts(condition) || counts(steps[0].next_condition) {
            reading.effect.moves = moves;
        }
        readings.insert((rule, condition), reading);
    }
    Some(readings)
}
