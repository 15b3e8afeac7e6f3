//! Where a lexer was, for a cursor that must drop what it has peeked.

use crate::find::memo::Memo;
use crate::lexer::modes::Modes;
use crate::lexer::rewind::shortened;
use crate::{InvalidOffset, Lex, Lexer, Source, Span};

/// A lexer's source, current token and modes.
pub struct Place<'s, T: Lex<'s>> {
    source: &'s T::Source,
    base: usize,
    partial: bool,
    start: usize,
    end: usize,
    pub(crate) modes: T::__Modes,
}

impl<'s, T: Lex<'s>> Place<'s, T> {
    #[inline(always)]
    pub(crate) fn of(lexer: &Lexer<'s, T>) -> Self {
        Self {
            source: lexer.source,
            base: lexer.base,
            partial: lexer.partial,
            start: lexer.token.start,
            end: lexer.token.end,
            modes: lexer.modes,
        }
    }

    /// [`of`](Self::of) in place, which copies only the modes in use.
    #[inline(always)]
    pub(super) fn set(&mut self, lexer: &Lexer<'s, T>) {
        self.source = lexer.source;
        self.base = lexer.base;
        self.partial = lexer.partial;
        self.start = lexer.token.start;
        self.end = lexer.token.end;
        self.modes.copy_from(&lexer.modes);
    }

    #[inline]
    pub(crate) fn slice(&self) -> <T::Source as Source>::Slice<'s> {
        let slice = self.source.slice(self.start..self.end);
        slice.expect("a lexer stops only between characters")
    }

    /// As [`Lexer::give_back`].
    pub(crate) fn give_back(&mut self, n: usize) -> Result<(), InvalidOffset> {
        self.end = shortened(self.source, self.start..self.end, n)?;
        Ok(())
    }

    /// Puts `lexer` back here, and gives its token's span. Its extras stay as they are.
    pub(super) fn restore(&self, lexer: &mut Lexer<'s, T>) -> Span {
        let view = lexer.view();
        lexer.source = self.source;
        lexer.base = self.base;
        lexer.partial = self.partial;
        lexer.token.set(self.start, self.end);
        lexer.modes.copy_from(&self.modes);
        if lexer.view() != view {
            lexer.memo = Memo::EMPTY;
        }
        lexer.token_span()
    }
}

impl<'s, T: Lex<'s>> Clone for Place<'s, T> {
    #[inline]
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}
