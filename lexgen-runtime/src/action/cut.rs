//! Finds named groups by cutting a match, as lexgen-compiler's `plan::groups::cuts` planned.
//!
//! Each function gives a position inside `piece`. A set has 1 for its members.

use crate::{Lex, Lexer, Source, Span};

/// The source's bytes, and where the current match starts and ends in them.
#[inline(always)]
pub fn whole<'s, T: Lex<'s>>(lexer: &Lexer<'s, T>) -> (&'s [u8], usize, usize) {
    (lexer.source.__bytes(), lexer.own_start(), lexer.token.end)
}

/// `width` bytes after the start.
#[inline(always)]
pub fn from_start(piece: Span, width: usize) -> usize {
    (piece.start + width).min(piece.end)
}

/// `width` bytes before the end.
#[inline(always)]
pub fn from_end(piece: Span, width: usize) -> usize {
    piece.end.saturating_sub(width).max(piece.start)
}

/// After the run of `set` at the start.
#[inline(always)]
pub fn after_run(bytes: &[u8], piece: Span, set: &[u8; 256]) -> usize {
    piece.start
        + bytes[piece]
            .iter()
            .take_while(|&&byte| set[usize::from(byte)] == 1)
            .count()
}

/// Before the run of `set` at the end.
#[inline(always)]
pub fn before_run(bytes: &[u8], piece: Span, set: &[u8; 256]) -> usize {
    piece.end
        - bytes[piece]
            .iter()
            .rev()
            .take_while(|&&byte| set[usize::from(byte)] == 1)
            .count()
}

/// The end if the first byte is in `set`, and otherwise the start.
#[inline(always)]
pub fn end_if_first_in(bytes: &[u8], piece: Span, set: &[u8; 256]) -> usize {
    match bytes[piece.clone()].first() {
        Some(&byte) if set[usize::from(byte)] == 1 => piece.end,
        _ => piece.start,
    }
}

/// The span of a group that takes part in the match only if `condition` is not empty.
#[inline(always)]
pub fn unless_empty(condition: Span, group: Span) -> Option<Span> {
    if condition.is_empty() {
        None
    } else {
        Some(group)
    }
}

/// [`whole`], for the opener of a rule with `until`.
#[inline(always)]
pub fn opener<'s, T: Lex<'s>>(lexer: &Lexer<'s, T>) -> (&'s [u8], usize, usize) {
    (
        lexer.source.__bytes(),
        lexer.own_start(),
        lexer.token.opener_end,
    )
}
