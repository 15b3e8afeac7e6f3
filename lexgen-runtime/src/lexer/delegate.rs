//! Running another enum's lexer from a lexer's place.

use crate::machine::Ends;
use crate::{Grammar, Lex, Lexer, Source};

impl<'s, T: Grammar<'s>> Lexer<'s, T> {
    /// Gives `read` a lexer for other tokens, which starts after the current token. That token is then extended
    /// over all that `read` has taken. This lexer keeps its modes and extras, and spans count as they do here.
    /// If this lexer is [partial](Self::new_partial), so is the other.
    ///
    /// ```
    /// use lexgen::Lexer;
    ///
    /// #[derive(Lexer)]
    /// enum Inside {
    ///     #[regex("[a-z]")]
    ///     Letter,
    ///     #[token(">")]
    ///     Close,
    /// }
    ///
    /// fn letters(lexer: &mut Lexer<Token>) -> Result<usize, &'static str> {
    ///     lexer.delegate(|inside: &mut Lexer<Inside>| {
    ///         inside.position(|token| matches!(token, Ok(Inside::Close))).ok_or("unfinished tag")
    ///     })
    /// }
    ///
    /// #[derive(Lexer, Debug, PartialEq)]
    /// enum Token {
    ///     #[token("<", letters)]
    ///     Tag(usize),
    /// }
    /// let mut lexer = Token::lexer("<abc><d");
    /// assert_eq!((lexer.next(), lexer.slice()), (Some(Ok(Token::Tag(3))), "<abc>"));
    /// assert_eq!(lexer.next().unwrap().unwrap_err().to_string(), "unfinished tag at byte 5");
    /// ```
    pub fn delegate<U, R>(&mut self, read: impl FnOnce(&mut Lexer<'s, U>) -> R) -> R
    where
        U: Lex<'s, Source = T::Source, Extras: Default>,
    {
        self.watcher.note_remainder();
        let mut other = Lexer {
            token: Ends::new(self.token.end, self.token.end),
            base: self.base,
            partial: self.partial,
            watcher: self.watcher,
            ..Lexer::new(self.source)
        };
        let result = read(&mut other);
        // `read` may have moved its lexer back, or given it another source.
        if core::ptr::eq(other.source.__bytes(), self.source.__bytes()) {
            self.token.end = self.token.end.max(other.token.end);
            self.token.furthest = self.token.furthest.max(other.token.furthest);
        }
        result
    }
}
