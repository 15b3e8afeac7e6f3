//! Finding matches. All of it reads only bytes and a mode, and none of it runs the user's code.
//!
//! The [`front`] finishes the commonest tokens, and the generated scanner nearly all the others. That hands the
//! rest to a [`Search`], which walks the machine's tables. `lanes` guesses the matches of a whole block at once.

mod folding;
pub(crate) mod front;
#[cfg(feature = "std")]
pub(crate) mod lanes;
pub(crate) mod memo;
mod nested;
mod search;
mod walk;

use memo::Memo;
pub(crate) use search::Search;

use crate::Span;
use crate::machine::{Found, Input, Machine};

/// Moves `span` to the first match from its end on, past any blanks, and gives the match's action. That is
/// [`Found::END`] if there is none, or if more input could change it.
///
/// Generated code calls this once, with its scanner, in a function that is never inlined.
#[inline(always)]
pub fn by_scanner<M: Memo>(
    machine: &Machine,
    bytes: &[u8],
    partial: bool,
    mode: u8,
    span: &mut Span,
    memo: &mut M,
    scan: impl FnOnce(&[u8], usize, u8, bool) -> Found,
) -> u16 {
    let found = if memo.is_needed_at(span.end) {
        Found::walk(span.end)
    } else {
        scan(bytes, span.end, mode, partial)
    };
    *span = found.start..found.end;
    if machine.is_complete(found) {
        return found.action;
    }
    complete(
        machine,
        Input { bytes, partial },
        mode,
        found.action,
        span,
        memo,
    )
}

/// Does what the scanner left undone for the match at `span`.
#[cold]
#[inline(never)]
fn complete<M: Memo>(
    machine: &Machine,
    input: Input<'_>,
    mode: u8,
    action: u16,
    span: &mut Span,
    memo: &mut M,
) -> u16 {
    let mut search = match action {
        Found::WALK if span.start == input.bytes.len() => return Found::END,
        Found::WALK => Search::new(machine, span.start, mode, memo),
        _ => Search::after(Found::new(span.start, span.end, action)),
    };
    let found = search
        .run(machine, input, memo)
        .unwrap_or(Found::end(span.start));
    span.end = found.end;
    found.action
}
