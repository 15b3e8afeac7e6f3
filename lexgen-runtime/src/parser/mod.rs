//! The [`ParseCursor`]: what a parser that is written by hand asks of its tokens.

mod checkpoint;
mod errors;
mod input;
mod modes;
mod unexpected;

use alloc::vec::Vec;
use core::{fmt, mem};

pub use checkpoint::ParseCheckpoint;
use errors::Errors;
pub use input::ParseToken;
use input::TokenSource;
pub use unexpected::Unexpected;

use crate::cursor::copy_span;
use crate::{KindSet, Lex, Source, Span};

type SourceOf<'s, T> = <<T as ParseToken<'s>>::Lexed as Lex<'s>>::Source;
type ExtrasOf<'s, T> = <<T as ParseToken<'s>>::Lexed as Lex<'s>>::Extras;

/// The tokens of a source, for a parser that is written by hand. The enum needs the option `kinds`.
///
/// *Needs the feature `alloc`.*
///
/// It shows the parser neither [trivia](Self::trivia) nor [lexical errors](Self::errors). It remembers each kind that
/// was tried since the last token was taken, so that an error can list them.
///
/// ```
/// use lexgen::{Lexer, ParseCursor, Unexpected};
///
/// #[derive(Lexer, Debug)]
/// #[lexer(kinds = Kind, skip " +")]
/// enum Token<'s> {
///     #[regex("[a-z]+")] #[lexer(describe = "identifier")] Name(&'s str),
///     #[token(",")] Comma,
///     #[token("(")] Open,
///     #[token(")")] Close,
/// }
///
/// fn parameters<'s>(input: &mut ParseCursor<'s, Token<'s>>) -> Result<Vec<&'s str>, Unexpected<Kind>> {
///     let mut names = Vec::new();
///     input.expect(Kind::Open)?;
///     while let Some(Token::Name(name)) = input.eat(Kind::Name) {
///         names.push(name);
///         if input.eat(Kind::Comma).is_none() {
///             break;
///         }
///     }
///     input.expect(Kind::Close)?;
///     Ok(names)
/// }
///
/// assert_eq!(parameters(&mut ParseCursor::new("(a, b)")), Ok(vec!["a", "b"]));
/// let error = parameters(&mut ParseCursor::new("(a b)")).unwrap_err();
/// assert_eq!(error.to_string(), "expected `,` or `)`, found identifier");
/// ```
///
/// It can also be made `from` a [`Lexer`](crate::Lexer), a [`Cursor`](crate::Cursor) or an
/// [`Indented`](crate::Indented). Over the last its type is `ParseCursor<Layout<Token>>`.
pub struct ParseCursor<'s, T: ParseToken<'s>> {
    /// It is after the next token if that has been read, and otherwise after the last token that was taken.
    input: T::__Input,
    state: ParseState<'s, T>,
    errors: Errors<T::LexicalError>,
}

/// All that a checkpoint copies.
#[derive(Clone)]
struct ParseState<'s, T: ParseToken<'s>> {
    /// That of the last token that was taken, once the next has been read. Otherwise the input has it.
    span: Span,
    tried: KindSet<T::Kind>,
    peeked: PeekState,
    kind: Option<T::Kind>,
    /// Until the next token has been read, this is `None`, and the fields below mean nothing.
    token: Option<T>,
    trivia: Vec<(T, Span)>,
    /// Where the input was before the peek, and how many errors there were.
    mark: <T::__Input as TokenSource<'s, T>>::Mark,
    error_count: usize,
    /// How far [`ParseCursor::peek_nth`] has searched, so that a scan ahead takes linear time.
    searched: Searched,
}

/// What is known of the next token.
#[derive(Clone, Copy, PartialEq)]
enum PeekState {
    Nothing,
    /// Its kind, from the input's preview. The input has not moved, and anything that moves it must forget this.
    Kind,
    /// It has been read.
    Token,
}

/// So many of the items that the input has still to yield hold so many tokens that the parser sees.
#[derive(Clone, Copy, Default)]
struct Searched {
    items: usize,
    tokens: usize,
}

impl<'s, T: ParseToken<'s>> ParseCursor<'s, T> {
    #[inline]
    fn over(input: T::__Input) -> Self {
        Self {
            state: ParseState {
                span: input.span(),
                tried: KindSet::EMPTY,
                peeked: PeekState::Nothing,
                token: None,
                kind: None,
                trivia: Vec::new(),
                mark: input.new_mark(),
                error_count: 0,
                searched: Searched::default(),
            },
            input,
            errors: Errors::new(),
        }
    }

    #[inline(never)]
    fn find_next_kind(&mut self) -> Option<T::Kind> {
        let Some(kind) = self.input.preview_kind() else {
            return self.read_next();
        };
        self.state.kind = Some(kind);
        self.state.peeked = PeekState::Kind;
        Some(kind)
    }

    #[inline]
    fn peek_token(&mut self) {
        if self.state.peeked != PeekState::Token {
            self.read_next();
        }
    }

    #[inline(never)]
    fn read_next(&mut self) -> Option<T::Kind> {
        let state = &mut self.state;
        state.span = self.input.span();
        self.input.mark(&mut state.mark);
        state.error_count = self.errors.len();
        state.searched = Searched::default();
        state.trivia.clear();
        loop {
            if let Some(token) = self.input.read(&mut state.token, &mut self.errors) {
                // This forgets only a `None`.
                mem::forget(state.token.replace(token));
            }
            match state.token.take_if(|token| self.input.took_trivia(token)) {
                Some(trivia) => state.trivia.push((trivia, self.input.span())),
                None => break,
            }
        }
        state.kind = state.token.as_ref().map(T::kind);
        state.peeked = PeekState::Token;
        state.kind
    }

    #[inline(always)]
    fn take_peeked(&mut self) -> Option<T> {
        self.state.tried = KindSet::EMPTY;
        match mem::replace(&mut self.state.peeked, PeekState::Nothing) {
            PeekState::Kind => self.input.take_previewed(),
            PeekState::Nothing | PeekState::Token => self.state.token.take(),
        }
    }

    /// The kind of the next token, or `None` at the end. This does not count as trying a kind.
    #[inline]
    pub fn peek_kind(&mut self) -> Option<T::Kind> {
        if self.state.peeked == PeekState::Nothing {
            return self.find_next_kind();
        }
        self.state.kind
    }

    /// The next token.
    #[inline]
    pub fn peek(&mut self) -> Option<&T> {
        self.peek_token();
        self.state.token.as_ref()
    }

    /// Where the next token is.
    #[inline]
    pub fn peek_span(&mut self) -> Option<Span> {
        self.peek()?;
        Some(self.input.span())
    }

    /// The token that comes `n` after the next. All tokens up to it are kept until they are taken.
    pub fn peek_nth(&mut self, n: usize) -> Option<&T> {
        self.peek()?;
        if n == 0 {
            return self.state.token.as_ref();
        }
        let searched = &mut self.state.searched;
        if searched.tokens > n {
            *searched = Searched::default();
        }
        while searched.tokens < n {
            let is_seen = self.input.peek_nth(searched.items)?.is_some();
            searched.items += 1;
            searched.tokens += usize::from(is_seen);
        }
        self.input.peek_nth(searched.items - 1)?
    }

    /// The kind of that token.
    pub fn peek_nth_kind(&mut self, n: usize) -> Option<T::Kind> {
        self.peek_nth(n).map(T::kind)
    }

    /// Whether the next token has this kind, or one of this set. Until a token is taken, an error lists them.
    #[inline]
    pub fn at(&mut self, kinds: impl Into<KindSet<T::Kind>>) -> bool {
        let kinds = kinds.into();
        let next = self.peek_kind();
        self.state.tried |= kinds;
        next.is_some_and(|kind| kinds.contains(kind))
    }

    /// Takes the next token, if the cursor is [`at`](Self::at) such a one.
    #[inline]
    pub fn eat(&mut self, kinds: impl Into<KindSet<T::Kind>>) -> Option<T> {
        if self.at(kinds) {
            self.take_peeked()
        } else {
            None
        }
    }

    /// [`eat`](Self::eat), for a token that must come.
    ///
    /// # Errors
    ///
    /// If another comes, or none. Nothing is then taken.
    #[inline]
    pub fn expect(&mut self, kinds: impl Into<KindSet<T::Kind>>) -> Result<T, Unexpected<T::Kind>> {
        match self.eat(kinds) {
            Some(token) => Ok(token),
            None => Err(self.unexpected()),
        }
    }

    /// Checks that the input ends here. This also passes any lexical errors after the last token.
    ///
    /// # Errors
    ///
    /// If a token is left.
    pub fn expect_end(&mut self) -> Result<(), Unexpected<T::Kind>> {
        match self.peek_kind() {
            None => Ok(()),
            Some(_) => Err(self.unexpected().or_end()),
        }
    }

    /// The error for the next token, which has none of the kinds that were tried.
    #[cold]
    pub fn unexpected(&mut self) -> Unexpected<T::Kind> {
        let found = self.peek().map(T::kind);
        Unexpected::new(self.state.tried, found, self.input.span())
    }

    /// Drops tokens until the next has one of these kinds, or the input ends. A parser does that to go on after an error.
    pub fn skip_until(&mut self, kinds: impl Into<KindSet<T::Kind>>) {
        let kinds = kinds.into();
        while self.peek_kind().is_some_and(|kind| !kinds.contains(kind)) {
            self.take_peeked();
        }
        self.state.tried = KindSet::EMPTY;
    }

    /// The trivia between the last token that was taken and the next, with their spans. Those are the variants that
    /// `#[lexer(trivia(…))]` lists, and over a layout also the tokens whose role is `Trivia`.
    #[inline]
    pub fn trivia(&mut self) -> &[(T, Span)] {
        self.peek_token();
        &self.state.trivia
    }

    /// The lexical errors that have been passed: those before the last token that was taken, or before the next if the
    /// parser has looked at that. A rewind or a change of mode takes back those whose text is read again.
    pub fn errors(&self) -> &[T::LexicalError] {
        self.errors.errors()
    }

    /// The text that each of those stands for. It is for an error type that has no span of its own.
    pub fn error_spans(&self) -> &[Span] {
        self.errors.spans()
    }

    /// Where the token is that was last taken. Peeking does not change it.
    #[inline]
    pub fn span(&self) -> Span {
        if self.state.peeked == PeekState::Token {
            copy_span(&self.state.span)
        } else {
            self.input.span()
        }
    }

    /// The text of the token that was last taken.
    #[inline]
    pub fn slice(&self) -> <SourceOf<'s, T> as Source>::Slice<'s> {
        let has_moved = self.state.peeked == PeekState::Token;
        let mark = has_moved.then_some(&self.state.mark);
        self.input.slice(mark, self.span())
    }

    /// The whole source.
    #[inline]
    pub fn source(&self) -> &'s SourceOf<'s, T> {
        self.input.lexer().source()
    }

    /// The state that callbacks share. Those of peeked tokens have already run.
    #[inline]
    pub fn extras(&self) -> &ExtrasOf<'s, T> {
        &self.input.lexer().extras
    }

    /// [`extras`](Self::extras), to change. Tokens that were already peeked do not see the change, unless you call
    /// [`drop_peeked`](Self::drop_peeked).
    #[inline]
    pub fn extras_mut(&mut self) -> &mut ExtrasOf<'s, T> {
        self.input.extras_mut()
    }
}

/// It takes the next token, whatever its kind.
impl<'s, T: ParseToken<'s>> Iterator for ParseCursor<'s, T> {
    type Item = T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<T> {
        if self.state.peeked != PeekState::Nothing {
            return self.take_peeked();
        }
        self.state.tried = KindSet::EMPTY;
        loop {
            let token = self.input.read(&mut self.state.token, &mut self.errors);
            let token = token.or_else(|| self.state.token.take())?;
            if !self.input.took_trivia(&token) {
                return Some(token);
            }
        }
    }
}

impl<'s, T: ParseToken<'s>> fmt::Debug for ParseCursor<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ParseCursor")
            .field("span", &self.span())
            .field("tried", &self.state.tried)
            .field("errors", &self.errors.len())
            .finish_non_exhaustive()
    }
}
