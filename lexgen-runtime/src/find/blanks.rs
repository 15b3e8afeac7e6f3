//! Drops blanks: the bytes that are each a skip, whatever follows them.
//!
//! To stop early is always right, since the scanner then takes the rest as it does any skip.

use crate::machine::{Input, Machine};
use crate::vector::{IS_OPTIMISED, find_by_vector};

/// Where the blanks at `from` end. It calls nothing, so it gives up where a vector does not fit.
#[inline(always)]
pub(super) fn skip(machine: &Machine, input: Input<'_>, from: usize, mode: u16) -> usize {
    if !IS_OPTIMISED {
        return skip_singly(machine, input, from, mode);
    }
    let bytes = input.bytes;
    let (Some(blanks), Some(row)) = (&machine.scanner.blanks, machine.scanner.row(mode)) else {
        return from;
    };
    // The comparison settles most bytes sooner than the lookup could.
    let is_blank = |byte: u8| byte <= blanks.highest && row.is_blank(byte);
    if from >= bytes.len() || !is_blank(bytes[from]) || from + 1 >= bytes.len() {
        return from;
    }
    // A branch that is predicted costs nothing, while the token would have to wait for a vector's answer.
    if !is_blank(bytes[from + 1]) {
        return from + 1;
    }
    if !blanks.modes.is_empty() && !blanks.modes[usize::from(mode)] {
        return from;
    }
    find_by_vector(bytes, from + 2, blanks.probes, blanks.inverted).unwrap_or(from)
}

/// Where the blanks at `from` end, by a lookup for each. A match that more input could make longer is left.
#[inline]
pub(super) fn skip_singly(machine: &Machine, input: Input<'_>, from: usize, mode: u16) -> usize {
    let bytes = input.bytes;
    let Some(row) = machine.scanner.row(mode) else {
        return from;
    };
    let mut end = from;
    while end < bytes.len() && row.is_blank(bytes[end]) {
        end += 1;
    }
    if input.partial && end == bytes.len() && end > from {
        end -= 1;
        while end > from && row.continues(bytes[end - 1], bytes[end]) {
            end -= 1;
        }
    }
    end
}
