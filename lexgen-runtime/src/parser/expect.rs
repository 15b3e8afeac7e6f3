//! Testing the next token, and making the error if it is the wrong one.

use alloc::string::{String, ToString};
use core::fmt::Display;

use super::unexpected::{Report, spelling};
use super::{ParseCursor, Unexpected};
use crate::{HasKind, IntoKindSet, KindSet, Lex, Lexer, Source, TokenKind};

impl<'s, T: Lex<'s> + HasKind> ParseCursor<'s, T> {
    /// Runs a parser, and then [`expect_end`](Self::expect_end). So it succeeds only if the whole input was read, and
    /// had no lexical error.
    ///
    /// # Errors
    ///
    /// Those of `function`, and of `expect_end`.
    #[inline]
    pub fn parse<Tree, E>(
        &mut self,
        function: impl FnOnce(&mut Self) -> Result<Tree, E>,
    ) -> Result<Tree, E>
    where
        E: From<Unexpected<T::Kind>>,
    {
        let tree = function(self)?;
        self.expect_end()?;
        Ok(tree)
    }

    /// Whether the next token has this kind, or one of this set. Until a token is taken, an error lists them.
    #[inline(always)]
    pub fn at(&mut self, kinds: impl IntoKindSet<T::Kind>) -> bool {
        let kinds = kinds.into_kind_set();
        let next = self.peek_kind();
        self.tried |= kinds;
        next.is_some_and(|kind| kinds.contains(kind))
    }

    /// Takes the next token, if the cursor is [`at`](Self::at) such a one.
    #[inline(always)]
    pub fn eat(&mut self, kinds: impl IntoKindSet<T::Kind>) -> Option<T> {
        let kinds = kinds.into_kind_set();
        if self.peek_kind().is_some_and(|kind| kinds.contains(kind)) {
            return self.take_next();
        }
        self.tried |= kinds;
        None
    }

    /// [`eat`](Self::eat), for a token that must come.
    ///
    /// # Errors
    ///
    /// [`unexpected`](Self::unexpected), if another comes or none. Nothing is then taken.
    #[inline(always)]
    pub fn expect(&mut self, kinds: impl IntoKindSet<T::Kind>) -> Result<T, Unexpected<T::Kind>> {
        match self.eat(kinds) {
            Some(token) => Ok(token),
            None => Err(self.unexpected()),
        }
    }

    /// Checks that the input ends here, and has had no lexical error.
    ///
    /// # Errors
    ///
    /// One that stands for the first lexical error, if any has been passed. Or else, if a token is left, one for that.
    pub fn expect_end(&mut self) -> Result<(), Unexpected<T::Kind>> {
        let found = self.found();
        if self.errors.len() > 0 {
            return Err(self.lexical(0));
        }
        if found.is_none() {
            return Ok(());
        }
        let mut error = self.unexpected();
        error.0.expects_end = true;
        Err(error)
    }

    /// The error for the next token, which has none of the kinds that were tried. If a lexical error comes before that
    /// token, it stands for the lexical error.
    #[cold]
    pub fn unexpected(&mut self) -> Unexpected<T::Kind> {
        let found = self.found();
        if self.errors_ahead > 0 {
            return self.lexical(self.errors.len() - self.errors_ahead);
        }
        let end = self.span().end;
        let mut report = Report::new(self.tried, end..end);
        if let Some(kind) = found {
            report.found = found;
            report.span = self.cursor.first_span();
            report.spelling = spelling(kind, self.cursor.first_bytes());
        }
        Unexpected(report.into())
    }

    /// [`unexpected`](Self::unexpected), with your own word for what should have come: "expected expression, found `;`".
    #[cold]
    pub fn expected(&mut self, what: impl Display) -> Unexpected<T::Kind> {
        let mut error = self.unexpected();
        error.0.what = Some(what.to_string());
        error
    }

    /// Drops tokens until the next has one of these kinds, or the input ends. A parser does that to go on after an error.
    pub fn skip_until(&mut self, kinds: impl IntoKindSet<T::Kind>) {
        let kinds = kinds.into_kind_set();
        while self.peek_kind().is_some_and(|kind| !kinds.contains(kind)) {
            self.take_next();
        }
        self.tried = KindSet::EMPTY;
    }

    /// The next token's kind, unless the input has ended. Under a layout, the empty tokens there are part of that end.
    fn found(&mut self) -> Option<T::Kind> {
        let kind = self.peek_kind()?;
        let lexer = &self.cursor.lexer;
        let is_at_end = self.cursor.first_span().start == lexer.base + lexer.source.len();
        let is_error = T::__MACHINE.layout.catch_all == Some(kind.__index());
        (!Lexer::<T>::HAS_LAYOUT || !is_at_end || is_error).then_some(kind)
    }

    /// What stands for the lexical error with this index.
    #[cold]
    fn lexical(&self, index: usize) -> Unexpected<T::Kind> {
        let own = T::__AS_ERROR.map(|as_error| as_error(&self.errors()[index]));
        let (span, message) = match own {
            Some(error) => (error.span(), error.message().to_string()),
            None => (
                self.error_spans()[index].clone(),
                String::from("invalid token"),
            ),
        };
        let mut report = Report::new(self.tried, span);
        report.lexical_message = Some(message);
        Unexpected(report.into())
    }
}
