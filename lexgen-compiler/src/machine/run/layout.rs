//! Feeds the pieces of a direct run to its layout.

use std::ops::Range;

use lexgen_tables::layout::Addition;
use lexgen_tables::role::Role;

use super::{MARK, Piece, Run};
use crate::grammar::layout;

impl Run<'_> {
    fn role_of(&self, piece: Piece) -> Option<Role> {
        let layout = self.grammar.layout.as_ref()?;
        let role = match piece {
            Piece::Match(rule) => layout.role_of(&self.grammar.rules[rule]),
            Piece::ByteOrderMark => layout::Role::Skip,
            _ => layout.error_role,
        };
        Some(Role(role.bits()))
    }

    /// The item that comes before the piece at `span`, which must then be found again.
    pub(super) fn addition_before(&mut self, piece: Piece, span: Range<usize>) -> Option<Addition> {
        let is_mark = span.end <= MARK.len() && span.start == 0 && self.input.starts_with(MARK);
        let layout = self.grammar.layout.as_ref()?;
        let role = match piece {
            Piece::Match(rule) => Role(
                layout
                    .first_role_of(&self.grammar.rules[rule], &self.grammar.rules)
                    .bits(),
            ),
            _ => self.role_of(piece)?,
        };
        if is_mark || self.gathered > 0 || !role.begins_line() {
            return None;
        }
        self.blocks.as_mut()?.begin_line()
    }

    /// Follows the piece at `span`, and gives what it is under the layout.
    pub(super) fn lay_out(&mut self, piece: Piece, span: Range<usize>) -> Piece {
        let (Some(role), Some(blocks)) = (self.role_of(piece), &mut self.blocks) else {
            return piece;
        };
        let mut text = &self.input[span.clone()];
        if span.start == 0 {
            text = text.strip_prefix(MARK).unwrap_or(text);
        }
        match (blocks.pass(role, text), piece) {
            (true, Piece::Match(rule)) => Piece::Blank(rule),
            _ => piece,
        }
    }
}
