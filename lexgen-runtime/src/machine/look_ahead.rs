//! Runs the DFA of a look-ahead.

use super::{Input, Machine, State, Test, steps};

/// A state at a position.
#[derive(Clone, Copy, Debug)]
pub(crate) struct StateAt {
    pub(crate) state: State,
    pub(crate) pos: usize,
}

/// What a look-ahead knows after a step.
pub(crate) enum Verdict {
    Matches(bool),
    Open,
}

/// Moves a look-ahead over one character, unless that settles it. `None` means that it needs more input.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn step_ahead(
    machine: &Machine,
    input: Input<'_>,
    place: &mut StateAt,
) -> Option<Verdict> {
    steps::add(1);
    let mut row = machine.row(place.state);
    if row.test().is_some() {
        let Some(state) = pass_assertions(machine, input, *place).ok()? else {
            return Some(Verdict::Matches(false));
        };
        row = machine.row(state);
    }
    if row.action().is_some() {
        return Some(Verdict::Matches(true));
    }
    let Some((class, width)) = machine.read(input.bytes, place.pos) else {
        return (!input.partial).then_some(Verdict::Matches(false));
    };
    let Some(state) = row.next(class) else {
        return Some(Verdict::Matches(false));
    };
    *place = StateAt {
        state,
        pos: place.pos + width,
    };
    Some(Verdict::Open)
}

struct NeedsInput;

/// Where the assertions at `place` lead, if anywhere.
#[inline(never)]
fn pass_assertions(
    machine: &Machine,
    input: Input<'_>,
    place: StateAt,
) -> Result<Option<State>, NeedsInput> {
    let mut next = Some(place.state);
    while let Some(row) = next.map(|state| machine.row(state))
        && let Some(&Test::Look(look)) = row.test().map(|test| &machine.tests[usize::from(test)])
    {
        next = row.after_test(look.holds(machine, input, place.pos).ok_or(NeedsInput)?);
    }
    Ok(next)
}

/// Whether the look-ahead at `place` matches, if a short look settles that. `place` is left where it stopped.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn matches_nearby(
    machine: &Machine,
    input: Input<'_>,
    place: &mut StateAt,
) -> Option<bool> {
    let start = place.pos;
    while place.pos - start <= Machine::SHORT {
        if let Verdict::Matches(matches) = step_ahead(machine, input, place)? {
            return Some(matches);
        }
    }
    None
}

/// Whether a test holds at `pos`. It reads as far as that takes, so a look-ahead must be bounded.
pub(crate) fn holds(machine: &Machine, input: Input<'_>, test: Test, pos: usize) -> Option<bool> {
    let (state, negated) = match test {
        Test::Look(look) => return look.holds(machine, input, pos),
        Test::Ahead { start, negated, .. } => (start, negated),
    };
    let mut place = StateAt { state, pos };
    loop {
        if let Verdict::Matches(matches) = step_ahead(machine, input, &mut place)? {
            return Some(matches != negated);
        }
    }
}
