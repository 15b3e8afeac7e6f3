//! Without `std` there are no lanes, and a cursor's matches are the scanner's.

use super::Item;
use crate::{Lex, Lexer};

pub(super) struct Matches;

impl Matches {
    pub(super) fn new<'s, T: Lex<'s>>(_: &Lexer<'s, T>) -> Self {
        Self
    }

    pub(super) fn find_again<'s, T: Lex<'s>>(&mut self, _: &Lexer<'s, T>) {}

    #[inline]
    pub(super) fn next_item<'s, T: Lex<'s>>(
        &mut self,
        lexer: &mut Lexer<'s, T>,
    ) -> Option<Item<'s, T>> {
        lexer.next()
    }
}
