//! Runs the DFA of a look-ahead.

use super::{Input, Machine, Test, steps};

/// A state at a position.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub(crate) state: u16,
    pub(crate) pos: usize,
}

/// Moves a look-ahead over one character, or gives its verdict. `None` means that it needs more input.
#[inline]
pub(crate) fn step_ahead(
    machine: &Machine,
    input: Input<'_>,
    place: &mut Place,
) -> Option<Option<bool>> {
    steps::add(1);
    let mut row = machine.row(place.state);
    while let Some(&Test::Look(look)) = row.test().map(|test| &machine.tests[usize::from(test)]) {
        let Some(state) = row.next(look.holds(machine, input, place.pos)?.into()) else {
            return Some(Some(false));
        };
        row = machine.row(state);
    }
    if row.action().is_some() {
        return Some(Some(true));
    }
    let Some((class, width)) = machine.read(input.bytes, place.pos) else {
        return (!input.partial).then_some(Some(false));
    };
    let Some(state) = row.next(class) else {
        return Some(Some(false));
    };
    *place = Place {
        state,
        pos: place.pos + width,
    };
    Some(None)
}

/// Whether the look-ahead at `place` matches, if a short look settles that. `place` is left where it stopped.
pub(super) fn matches_nearby(
    machine: &Machine,
    input: Input<'_>,
    place: &mut Place,
) -> Option<bool> {
    let start = place.pos;
    while place.pos - start <= Machine::SHORT {
        if let Some(verdict) = step_ahead(machine, input, place)? {
            return Some(verdict);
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
    let mut place = Place { state, pos };
    loop {
        if let Some(matches) = step_ahead(machine, input, &mut place)? {
            return Some(matches != negated);
        }
    }
}
