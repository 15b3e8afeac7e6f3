//! logos hides a module of this name, but published crates import it all the same, to move a token's ends.

use crate::source::Chunk;
use crate::{Lex, Lexer, Source};

/// Offsets count from the start of [`Lexer::source`].
pub trait LexerInternal<'s> {
    /// The enum of tokens.
    type Token: Lex<'s>;

    /// Where the current token starts.
    fn offset(&self) -> usize;

    /// The byte or bytes at `offset`.
    fn read<C: Chunk<'s>>(&self, offset: usize) -> Option<C>;

    /// Makes the current token empty, at its end.
    fn trivia(&mut self);

    /// [`end`](Self::end), at the first boundary between characters from `offset` on.
    fn end_to_boundary(&mut self, offset: usize);

    /// Makes the current token end at `offset`.
    ///
    /// # Panics
    ///
    /// If that is past the end of the source or inside a character.
    fn end(&mut self, offset: usize);

    /// Whether more input may follow the source.
    fn is_prefix(&self) -> bool;
}

impl<'s, T: Lex<'s>> LexerInternal<'s> for Lexer<'s, T> {
    type Token = T;

    fn offset(&self) -> usize {
        self.watcher.note_place();
        self.token.start
    }

    fn read<C: Chunk<'s>>(&self, offset: usize) -> Option<C> {
        self.source().read(offset)
    }

    fn trivia(&mut self) {
        self.token.start = self.token.end;
    }

    fn end_to_boundary(&mut self, offset: usize) {
        self.end(self.source.find_boundary(offset));
    }

    #[track_caller]
    fn end(&mut self, offset: usize) {
        assert!(
            self.source().is_boundary(offset),
            "cannot end the token past the source or inside a character"
        );
        self.token.start = self.token.start.min(offset);
        self.token.end = offset;
    }

    fn is_prefix(&self) -> bool {
        self.partial
    }
}
