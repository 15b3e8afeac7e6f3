//! Finding matches. All of it reads only bytes and a mode, and none of it runs the user's code.
//!
//! The [`front`] finishes the commonest tokens, and the generated scanner nearly all the others. That hands the
//! rest to a [`Search`], which walks the machine's tables. `lanes` guesses the matches of a whole block at once.

mod ends;
mod folding;
pub(crate) mod front;
#[cfg(feature = "std")]
pub(crate) mod lanes;
pub(crate) mod memo;
mod nested;
mod search;
mod stray;
mod until;
mod walk;

pub use ends::Ends;
use memo::Memo;
pub(crate) use search::Search;

use crate::machine::{Action, Found, Input, Machine, steps};

/// Moves `ends` to the first match from its end on, past any blanks, and gives the match's action. That is
/// [`Action::END`] if there is none, or if more input could change it.
///
/// Generated code calls this once, with its scanner, in a function that is never inlined.
#[inline(always)]
pub fn by_scanner<M: Memo>(
    machine: &Machine,
    bytes: &[u8],
    partial: bool,
    mode: u16,
    ends: &mut Ends,
    memo: &mut M,
    scan: impl FnOnce(&[u8], usize, u16, bool, &mut usize) -> Found,
) -> Action {
    steps::add_scan();
    let found = if memo.is_needed_at(ends.end) {
        Found::walk(ends.end)
    } else {
        scan(bytes, ends.end, mode, partial, &mut ends.furthest)
    };
    ends.set(found.start, found.end);
    if machine.is_complete(found) {
        return found.action;
    }
    complete(
        machine,
        Input { bytes, partial },
        mode,
        found.action,
        ends,
        memo,
    )
}

/// Does what the scanner left undone for the match at `ends`.
#[cold]
#[inline(never)]
fn complete<M: Memo>(
    machine: &Machine,
    input: Input<'_>,
    mode: u16,
    action: Action,
    ends: &mut Ends,
    memo: &mut M,
) -> Action {
    let mut search = match action {
        Action::WALK if ends.start == input.bytes.len() => return Action::END,
        Action::WALK => Search::new(machine, ends.start, mode, memo),
        _ => Search::after(Found::new(ends.start, ends.end, action), mode),
    };
    let found = search
        .run(machine, input, memo)
        .unwrap_or(Found::end(ends.start));
    ends.end = found.end;
    ends.furthest = ends.furthest.max(search.furthest());
    ends.opener_end = search.opener_end().unwrap_or(found.end);
    found.action
}
