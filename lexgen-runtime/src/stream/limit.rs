//! Holds each match to a stream's limit, in a way that does not depend on where the chunks are cut.
//!
//! A match is *too long* if it is longer than the limit, or if the limit's bytes and one more character do not decide
//! it. A stream that gets one byte at a time sees just that. In a larger chunk the scanner passes skips and reads ahead
//! unseen, so where it has come far enough, its matches are found again in that much input.

use crate::find::{self, memo::Memo};
use crate::machine::{Action, Ends, Input};
use crate::{Lex, Lexer, Source};

/// An attempt reads no more than this from its furthest position.
const WIDEST_CHARACTER: usize = 4;

/// Where the first match that is too long starts in the whole input, of those from `from` to the end of the lexer's.
#[inline(always)]
pub(super) fn first_too_long<'s, T: Lex<'s>>(
    lexer: &Lexer<'s, T>,
    from: usize,
    limit: usize,
) -> Option<usize> {
    let furthest = lexer.token.end.max(lexer.token.furthest) + WIDEST_CHARACTER;
    if furthest.saturating_sub(from) <= limit {
        return None;
    }
    search_again(lexer, from, limit)
}

#[cold]
#[inline(never)]
fn search_again<'s, T: Lex<'s>>(
    lexer: &Lexer<'s, T>,
    mut start: usize,
    limit: usize,
) -> Option<usize> {
    let bytes = lexer.source.__bytes();
    let mut memo = T::__Memo::EMPTY;
    // An error for a character that begins no token has an empty match.
    while (start < lexer.token.end || start == lexer.token.start) && bytes.len() - start > limit {
        let input = Input {
            bytes: &bytes[..lexer.source.find_boundary(start + limit + 1)],
            partial: true,
        };
        let mut ends = Ends::new(start, start);
        let action = find::next_match(
            T::__MACHINE,
            input,
            lexer.machine_mode(),
            &mut ends,
            &mut memo,
        );
        if ends.start > start {
            start = ends.start;
        } else if action == Action::END || ends.end - start > limit {
            return Some(lexer.base + start);
        } else if ends.end == start {
            return None;
        } else {
            start = ends.end;
        }
    }
    None
}
