//! The part of the step that follows indentation.
//!
//! An indent, a dedent or an error of indentation is one more match, with no text. It takes the place of the line's
//! first match, which is then found again. So to every reader it is a match like any other.

use lexgen_tables::layout::{Addition, Blocks, HeldMatch, LineStage};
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
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn is_newline_due(&self) -> bool {
        self.modes
            .blocks()
            .is_some_and(|blocks| blocks.line.stage == LineStage::Ended)
    }

    /// The action to take for the current match, before which the last token or skip ended at `from`. If the layout
    /// puts an item first, the current token becomes empty.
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
        if !self.is_between_lines() && action != Action::END {
            return None;
        }
        let (addition, place) = self.next_addition(from, action)?;
        let tables = &T::__MACHINE.layout;
        self.token.furthest = self.token.furthest.max(self.token.end);
        let held = HeldMatch {
            start: self.base + self.token.start,
            len: self.token.end - self.token.start,
            action: action.0,
            machine_mode: self.machine_mode(),
        };
        self.modes.blocks_mut()?.held = held;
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
        let text = &self.source.__bytes()[span.clone()];
        let Some(blocks) = self.modes.blocks_mut() else {
            return;
        };
        let measured = blocks.line.measure(text);
        if measured < text.len() {
            self.pass_each_skip(span.start, span.start + measured..span.end);
        }
    }

    /// Where one skip ends matters only if they have a line break. They are then found again, from the `first` on.
    #[inline(never)]
    fn pass_each_skip(&mut self, first: usize, mut rest: Span) {
        let input = self.input();
        let has_break = find_either(&input.bytes[..rest.end], rest.start, b'\n', b'\r') < rest.end;
        let (mode, mut memo) = (self.machine_mode(), self.memo);
        let mut skip = Ends::new(first, first);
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

    /// Follows a simple match. Any other is followed once its code has run, by [`pass_made`](Self::pass_made).
    #[inline(always)]
    pub(super) fn pass_if_simple(&mut self, action: Action) -> Action {
        if !Self::HAS_LAYOUT || !T::__MACHINE.is_simple(action) {
            return action;
        }
        let role = T::__MACHINE.layout.role_of(action);
        if !role.may_end_line()
            && !self.is_between_lines()
            && let Some(Blocks { line, .. }) = self.modes.blocks_mut()
        {
            line.brackets = role.brackets_after(line.brackets);
            return action;
        }
        if self.pass(role, self.token.start..self.token.end) {
            return T::__MACHINE.layout.blank;
        }
        action
    }

    /// Follows what a step has made of the current match, and gives what to yield for it.
    #[inline(always)]
    pub(super) fn pass_made(&mut self, item: Option<Item<'s, T>>) -> Option<Item<'s, T>> {
        let tables = &T::__MACHINE.layout;
        let role = match &item {
            Some(item) => tables.role_of_variant(item.as_ref().ok().map(T::__variant)),
            None => Role::SKIP,
        };
        if self.pass(role, self.token.start..self.token.end) {
            return T::__simple::<false>(self, tables.blank).map(Ok);
        }
        item
    }

    /// [`Blocks::pass`], for the text at `span` less any byte-order mark.
    #[inline]
    fn pass(&mut self, role: Role, span: Span) -> bool {
        let mut text = &self.source.__bytes()[span.clone()];
        if self.base + span.start == 0 {
            text = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text);
        }
        self.modes
            .blocks_mut()
            .is_some_and(|blocks| blocks.pass(role, text))
    }

    /// Makes the match that the layout last put off the current token, if that is the next and is simple.
    #[inline(always)]
    pub(super) fn take_held_match(&mut self) -> Option<Action> {
        let held = self.modes.blocks()?.held;
        let is_next =
            held.start == self.base + self.token.end && held.machine_mode == self.machine_mode();
        if !is_next || !T::__MACHINE.is_simple(Action(held.action)) {
            return None;
        }
        // Modes can be carried to a lexer over another part of the input, so the end is checked.
        let end = self.token.end + held.len;
        if !self.source.is_boundary(end) {
            return None;
        }
        self.token.set(self.token.end, end);
        Some(Action(held.action))
    }
}
