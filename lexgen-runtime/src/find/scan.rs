//! Finds the next match with the generated scanner.
//!
//! A table says where a token's first byte leads. [`without_call`] finishes the tokens of one byte, and those that stay
//! in the inlined loop. Any other goes on [`by_function`], in the code of its state, so a token pays for no state that it
//! does not pass. What that code cannot do is left to [`complete`].
//!
//! All of this is inlined with a constant machine, and what a grammar does not need is folded away.

use super::memo::{Known, Memo};
use super::{Search, blanks};
use crate::machine::scanner::{FirstBytes, InlinedLoop, Scanned};
use crate::machine::{Action, Ends, Found, Input, Machine, State, steps};
use crate::vector::{IS_OPTIMISED, find_by_vector, rarely};

/// Moves `ends` to the match after it, by all three steps, and gives its action.
#[inline(always)]
pub(crate) fn next_match<M: Memo>(
    machine: &Machine,
    input: Input<'_>,
    mode: u16,
    ends: &mut Ends,
    memo: &mut M,
) -> Action {
    if let Some(action) = without_call(machine, input, mode, ends) {
        return action;
    }
    let action = by_function(machine, input, mode, ends, memo);
    complete(machine, input, mode, action, ends, memo)
}

/// Moves the start of `ends` past its end and any blanks. If the token there needs no call, it also moves the end, and
/// gives the action.
#[inline(always)]
pub(crate) fn without_call(
    machine: &Machine,
    input: Input<'_>,
    mode: u16,
    ends: &mut Ends,
) -> Option<Action> {
    steps::add_scan();
    let bytes = input.bytes;
    let start = blanks::skip(machine, input, ends.end, mode);
    ends.start = start;
    let (Some(row), true) = (machine.scanner.row(mode), start < bytes.len()) else {
        return None;
    };
    let first = bytes[start];
    let action = row.action(first);
    if let Some(inlined) = &machine.scanner.inlined
        && action.0 == inlined.action.0
    {
        if !IS_OPTIMISED {
            return None;
        }
        return finish_loop(machine, inlined, row, input, mode, ends);
    }

    let end = start + 1;
    let follower = if end < bytes.len() {
        row.class(bytes[end])
    } else {
        // One of any class may be yet to come.
        rarely();
        u16::MAX
    };
    if row.exceptions(first) & follower != 0 {
        return None;
    }
    ends.end = end;
    Some(action)
}

/// Finishes the token at the start of `ends`, if it ends in the inlined loop and within one vector.
#[cfg_attr(not(debug_assertions), inline(always))]
fn finish_loop(
    machine: &Machine,
    inlined: &InlinedLoop,
    row: &FirstBytes,
    input: Input<'_>,
    mode: u16,
    ends: &mut Ends,
) -> Option<Action> {
    let (bytes, start) = (input.bytes, ends.start);
    let block: &[u8; 16] = bytes[start..].first_chunk()?;
    if inlined.has_exceptions && row.exceptions(bytes[start]) & row.class(block[1]) != 0 {
        return None;
    }
    let len = find_by_vector(block, 0, inlined.probes, inlined.inverted)?;
    if row.class(block[len]) & inlined.continued_by != 0 {
        return None;
    }
    let end = start + len;
    ends.end = end;
    let Some(table) = inlined.keywords else {
        return Some(inlined.action);
    };
    let keywords = &machine.keywords[table];
    let read = |word: usize| u64::from_le_bytes(block.as_chunks().0[word]);
    let action = if machine.is_fieldless(inlined.action) {
        keywords.find_by(bytes, start, end, mode, read)
    } else {
        keywords.find_branching(bytes, start, end, mode, read)
    };
    machine.past_guard(action, keywords, input, [start, end], &mut ends.furthest)
}

/// Moves the end of `ends` to that of the match at its start, as far as the generated code can find that.
#[inline(always)]
pub(crate) fn by_function<M: Memo>(
    machine: &Machine,
    input: Input<'_>,
    mode: u16,
    ends: &mut Ends,
    memo: &M,
) -> Action {
    let start = ends.start;
    if start >= input.bytes.len() {
        rarely();
        ends.end = start;
        return Action::END;
    }
    if memo.is_needed_at(start) {
        rarely();
        return by_short_attempt(machine, input, mode, ends, memo.lag(start));
    }
    enter(machine, input, mode, ends)
}

/// [`by_function`] where the memo is needed. The scanner sees only a little of the input, and a token for which that is
/// too little is left to the table walk. That must first move the memo over its `lag`, so time stays linear if the scanner
/// has read as much in vain.
#[inline(never)]
fn by_short_attempt(
    machine: &Machine,
    input: Input<'_>,
    mode: u16,
    ends: &mut Ends,
    lag: usize,
) -> Action {
    let cut = machine.boundary_up_to(input.bytes, ends.start + lag.max(Machine::SHORT));
    let is_cut = cut < input.bytes.len();
    let near = Input {
        bytes: &input.bytes[..cut],
        partial: input.partial || is_cut,
    };
    let action = enter(machine, near, mode, ends);
    if is_cut && ends.end == cut || action == Action::OVERRAN {
        return Action::WALK;
    }
    action
}

#[inline(always)]
fn enter(machine: &Machine, input: Input<'_>, mode: u16, ends: &mut Ends) -> Action {
    let start = ends.start;
    let function = match machine.scanner.row(mode) {
        Some(row) => row.function(input.bytes[start]),
        None => 0,
    };
    ends.last = State::NONE;
    if machine.starts.len() > 1 {
        ends.mode = mode;
    }
    if !matches!(machine.tests, []) {
        ends.partial = input.partial;
    }
    let Scanned { end, action } = (machine.scanner.enter)(input.bytes, start + 1, ends, function);
    ends.end = end;
    action
}

/// Does what [`by_function`] left undone. The action is then [`Action::END`] if there is no match, or if more input
/// could change it. A skip takes in the blanks after it.
#[inline(always)]
pub(crate) fn complete<M: Memo>(
    machine: &Machine,
    input: Input<'_>,
    mode: u16,
    mut action: Action,
    ends: &mut Ends,
    memo: &mut M,
) -> Action {
    if input.partial && ends.end == input.bytes.len() && action != Action::END {
        action = Action::WALK;
    }
    if !machine.is_complete(action, ends.start) {
        action = search(machine, input, mode, action, ends, memo);
    }
    if matches!(action, Action::SKIP) {
        ends.end = blanks::skip_singly(machine, input, ends.end, mode);
    }
    action
}

#[cold]
#[inline(never)]
fn search<M: Memo>(
    machine: &Machine,
    input: Input<'_>,
    mode: u16,
    mut action: Action,
    ends: &mut Ends,
    memo: &mut M,
) -> Action {
    if action == Action::OVERRAN && !input.partial {
        Known(memo.as_mut()).learn_overrun(ends.last, ends.end, ends.furthest);
        action = machine
            .accept(ends.last, input.bytes, ends.end, ends)
            .action;
    }
    let mut search = match action {
        Action::WALK | Action::OVERRAN => Search::new(machine, ends.start, mode, memo),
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
