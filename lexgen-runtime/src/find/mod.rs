//! Finding matches. All of it reads only bytes and a mode, and none of it runs the user's code.
//!
//! The generated scanner finds nearly every match. It hands the rest to a [`Search`], which walks the
//! machine's tables. `lanes` guesses the matches of a whole block at once.

mod folding;
#[cfg(feature = "std")]
pub(crate) mod lanes;
pub(crate) mod memo;
mod nested;
mod search;
mod walk;

use memo::Memo;
pub(crate) use search::Search;

use crate::Lex;
use crate::machine::{Found, Input};

/// The first match at or after `from`, past any plain skips that the scanner drops by itself. Its action
/// is [`Found::END`] if there is none, or if more input could change it.
#[inline(always)]
pub(crate) fn next_match<'s, T: Lex<'s>>(
    bytes: &[u8],
    from: usize,
    mode: u8,
    partial: &bool,
    memo: &mut T::__Memo,
) -> Found {
    let found = if memo.is_needed_at(from) {
        Found::walk(from)
    } else {
        T::__scan(bytes, from, mode, partial)
    };
    if T::__MACHINE.is_complete(found) {
        return found;
    }
    let mut copy = *memo;
    let Found { end, action, .. } = complete::<T>(
        Input {
            bytes,
            partial: *partial,
        },
        Found::new(found.start, found.end, found.action),
        mode,
        &mut copy,
    );
    *memo = copy;
    Found::new(found.start, end, action)
}

/// Does what the scanner left undone.
#[inline(never)]
fn complete<'s, T: Lex<'s>>(
    input: Input<'_>,
    found: Found,
    mode: u8,
    memo: &mut T::__Memo,
) -> Found {
    let mut search = match found.action {
        Found::WALK if found.start == input.bytes.len() => return Found::end(found.start),
        Found::WALK => Search::new(T::__MACHINE, found.start, mode, memo),
        _ => Search::after(found),
    };
    search
        .run(T::__MACHINE, input, memo)
        .unwrap_or(Found::end(found.start))
}
