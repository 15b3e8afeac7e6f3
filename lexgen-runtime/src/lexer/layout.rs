//! The part of the step that follows indentation.
//!
//! An indent, a dedent or an error of indentation is one more match, with no text. It takes the place of the line's
//! first match, which is then found again. So to every reader it is a match like any other.

use lexgen_tables::layout::{Addition, Blocks, LineStage};
use lexgen_tables::role::Role;

use super::history::Ending;
use super::modes::Modes;
use crate::machine::{Action, Ends};
use crate::source::BYTE_ORDER_MARK;
use crate::traits::Item;
use crate::vector::find_either;
use crate::{Grammar, Lex, Lexer, Source, Span, find};

impl<'s, T: Grammar<'s>> Lexer<'s, T> {
    /// Forgets the open brackets of a `layout`, so that line breaks and indentation count again. A parser calls it when
    /// it gives a bracket up.
    pub fn close_brackets(&mut self) {
        if let Some(blocks) = self.modes.blocks_mut() {
            blocks.line.brackets = 0;
        }
    }
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    pub(crate) const HAS_LAYOUT: bool = T::__Modes::HAS_LAYOUT;

    /// Whether the layout may put an item before the next match.
    #[inline(always)]
    pub(super) fn is_between_lines(&self) -> bool {
        self.modes
            .blocks()
            .is_some_and(|blocks| blocks.line.stage != LineStage::Begun)
    }

    /// Whether trivia has taken the last line's break.
    #[inline(always)]
    pub(crate) fn is_newline_due(&self) -> bool {
        self.modes
            .blocks()
            .is_some_and(|blocks| blocks.line.stage == LineStage::Ended)
    }

    /// The action to take for the current match, before which the last token or skip ended at `from`. If the layout
    /// puts an item first, the current token becomes empty.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn lay_out(&mut self, from: usize, action: Action) -> Action {
        if !Self::HAS_LAYOUT {
            return action;
        }
        match self.addition_before(from, action) {
            Some(addition) => addition,
            None => self.pass_if_simple(action),
        }
    }

    /// The action for an item that comes before the current match. The current token is then that item's.
    #[inline(always)]
    pub(super) fn addition_before(&mut self, from: usize, action: Action) -> Option<Action> {
        if !self.is_between_lines() && action != Action::END
            || self.is_gathering(self.token.start) && action != Action::SKIP
        {
            return None;
        }
        let (addition, place) = self.next_addition(from, action)?;
        let tables = &T::__MACHINE.layout;
        self.token.furthest = self.token.furthest.max(self.token.end);
        self.token.set(place, place);
        Some(match addition {
            Addition::Newline => tables.newline,
            Addition::Indent => tables.indent,
            Addition::Dedent => tables.dedent,
            Addition::Fault(fault) => tables.failing(fault),
        })
    }

    /// That item, and where it is.
    #[inline(always)]
    fn next_addition(&mut self, from: usize, action: Action) -> Option<(Addition, usize)> {
        if let Some(newline) = self.modes.blocks_mut()?.due_newline() {
            return Some((newline, from));
        }
        let start = self.token.start;
        if action == Action::SKIP {
            self.pass_skipped(from..self.token.end);
            return None;
        }
        if self.is_between_lines() {
            self.pass_skipped(from..start);
        }
        let has_ended = !self.partial && self.modes.history().ending != Ending::Token;
        let is_mark = self.base + start == 0 && self.starts_with_mark_alone();
        let blocks = self.modes.blocks_mut()?;
        let addition = match action {
            Action::END if has_ended => blocks.end_input(),
            Action::END => None,
            _ if T::__MACHINE.layout.role_of(action).begins_line() && !is_mark => {
                blocks.begin_line()
            }
            _ => None,
        };
        Some((addition?, start))
    }

    /// Whether the current match, which is the first, has nothing but a byte-order mark.
    #[cold]
    fn starts_with_mark_alone(&self) -> bool {
        self.token.end <= BYTE_ORDER_MARK.len()
            && self.source.__bytes().starts_with(BYTE_ORDER_MARK)
    }

    /// Follows the plain skips at `span` on a blank line.
    #[inline(always)]
    fn pass_skipped(&mut self, span: Span) {
        if let Some(blocks) = self.modes.blocks_mut()
            && are_few_spaces(self.source.__bytes(), span.clone())
        {
            return blocks.line.measure_spaces(span.len() as u32);
        }
        self.pass_each_skip(span);
    }

    /// Where one skip ends matters only if they have a line break. They are then found again.
    #[inline(never)]
    fn pass_each_skip(&mut self, span: Span) {
        let input = self.input();
        let Some(blocks) = self.modes.blocks_mut() else {
            return;
        };
        let mut rest = span.start + blocks.line.measure(&input.bytes[span.clone()])..span.end;
        let has_break = find_either(&input.bytes[..rest.end], rest.start, b'\n', b'\r') < rest.end;
        let (mode, mut memo) = (self.machine_mode(), self.memo);
        let mut skip = Ends::new(span.start, span.start);
        while !rest.is_empty() {
            if !has_break
                || find::next_match(T::__MACHINE, input, mode, &mut skip, &mut memo) != Action::SKIP
            {
                skip.end = rest.end;
            }
            let end = skip.end.clamp(rest.start, rest.end);
            self.pass(Role::SKIP, rest.start..end);
            rest.start = end;
        }
    }

    /// Follows the match for `action` if it is simple, and lies within a line that has begun. Most do.
    #[inline(always)]
    pub(super) fn pass_within_line(&mut self, action: Action) -> bool {
        let Some(Blocks { line, .. }) = self.modes.blocks_mut() else {
            return true;
        };
        let role = T::__MACHINE.layout.role_of(action);
        let is_within = T::__MACHINE.is_simple(action)
            && !role.may_end_line()
            && line.stage == LineStage::Begun;
        if is_within {
            line.brackets = role.brackets_after(line.brackets);
        }
        is_within
    }

    /// Follows any simple match. Any other is followed once its code has run, by [`pass_made`](Self::pass_made).
    #[inline(always)]
    pub(super) fn pass_if_simple(&mut self, action: Action) -> Action {
        if self.pass_within_line(action) || !T::__MACHINE.is_simple(action) {
            return action;
        }
        let role = T::__MACHINE.layout.role_of(action);
        if self.pass(role, self.token.start..self.token.end) {
            return T::__MACHINE.layout.blank;
        }
        action
    }

    /// Follows what a step has made of the current match, and gives what to yield for it.
    #[inline(always)]
    pub(super) fn pass_made(
        &mut self,
        item: Option<Item<'s, T>>,
        own_start: usize,
    ) -> Option<Item<'s, T>> {
        let tables = &T::__MACHINE.layout;
        let role = match &item {
            Some(item) => tables.role_of_variant(item.as_ref().ok().map(T::__variant)),
            None => Role::SKIP,
        };
        // Gathered text has been followed already.
        let start = if T::__MACHINE.has_more {
            own_start.clamp(self.token.start, self.token.end)
        } else {
            self.token.start
        };
        if self.pass(role, start..self.token.end) {
            return T::__simple::<false>(self, tables.blank).map(Ok);
        }
        item
    }

    /// [`Blocks::pass`], for the text at `span` less any byte-order mark.
    #[inline(always)]
    fn pass(&mut self, role: Role, span: Span) -> bool {
        let mut text = &self.source.__bytes()[span.clone()];
        if self.base + span.start == 0 {
            text = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text);
        }
        self.modes
            .blocks_mut()
            .is_some_and(|blocks| blocks.pass(role, text))
    }
}

/// Whether `span` has at most 32 bytes, all spaces. It takes no loop, whose end the processor could not foresee.
#[inline(always)]
fn are_few_spaces(bytes: &[u8], span: Span) -> bool {
    let Some(chunk) = bytes.get(span.start..).and_then(<[u8]>::first_chunk::<32>) else {
        return false;
    };
    let leading = |half: [u8; 16]| {
        (u128::from_le_bytes(half) ^ u128::from_le_bytes([b' '; 16])).trailing_zeros() as usize / 8
    };
    let halves = chunk.as_chunks().0;
    let (first, second) = (leading(halves[0]), leading(halves[1]));
    span.len() <= first + second * (first / 16)
}
