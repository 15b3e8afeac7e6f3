//! What one parser needs to run on tokens from anywhere, and to build its tree in an arena.

use std::hint::black_box;

use lexgen::{Cursor, Engine, HasKind, Lex, Lexer, ParseCursor};

/// A token of either library.
pub trait Token<'s>: Copy {
    type Kind: Copy + PartialEq;

    fn kind(&self) -> Self::Kind;

    fn leaf(self) -> Leaf<'s>;
}

/// A parser's tokens. A lexical error must fail the parse.
pub trait Source<'s, Kind: PartialEq> {
    type Token: Token<'s, Kind = Kind>;

    fn peek(&mut self) -> Option<Kind>;

    fn take(&mut self) -> Option<Self::Token>;

    #[inline(always)]
    fn eat(&mut self, kind: Kind) -> Option<Self::Token> {
        if self.peek() == Some(kind) {
            self.take()
        } else {
            None
        }
    }

    fn is_finished(&mut self) -> bool;
}

/// An iterator, with its next token held.
pub struct Held<T, I> {
    next: Option<T>,
    has_failed: bool,
    rest: I,
}

impl<T, E, I: Iterator<Item = Result<T, E>>> Held<T, I> {
    pub fn new(rest: I) -> Self {
        let mut held = Self {
            next: None,
            has_failed: false,
            rest,
        };
        held.advance();
        held
    }

    #[inline(never)]
    fn advance(&mut self) {
        match self.rest.next() {
            Some(Ok(token)) => self.next = Some(token),
            other => {
                self.next = None;
                self.has_failed |= other.is_some();
            }
        }
    }
}

impl<'s, T: Token<'s>, E, I: Iterator<Item = Result<T, E>>> Source<'s, T::Kind> for Held<T, I> {
    type Token = T;

    #[inline(always)]
    fn peek(&mut self) -> Option<T::Kind> {
        self.next.as_ref().map(T::kind)
    }

    #[inline(always)]
    fn take(&mut self) -> Option<T> {
        let token = self.next;
        self.advance();
        token
    }

    fn is_finished(&mut self) -> bool {
        self.next.is_none() && !self.has_failed
    }
}

impl<'s, K: lexgen::TokenKind, T: Lex<'s> + HasKind<Kind = K> + Token<'s, Kind = K>> Source<'s, K>
    for ParseCursor<'s, T>
{
    type Token = T;

    #[inline(always)]
    fn peek(&mut self) -> Option<K> {
        self.peek_kind()
    }

    #[inline(always)]
    fn take(&mut self) -> Option<T> {
        self.next()
    }

    #[inline(always)]
    fn eat(&mut self, kind: K) -> Option<T> {
        ParseCursor::eat(self, kind)
    }

    fn is_finished(&mut self) -> bool {
        self.expect_end().is_ok()
    }
}

/// Tokens that were made beforehand.
impl<'s, T: Token<'s>> Source<'s, T::Kind> for &[T] {
    type Token = T;

    #[inline(always)]
    fn peek(&mut self) -> Option<T::Kind> {
        self.first().map(T::kind)
    }

    #[inline(always)]
    fn take(&mut self) -> Option<T> {
        self.split_off_first().copied()
    }

    fn is_finished(&mut self) -> bool {
        self.is_empty()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Leaf<'s> {
    Text(&'s str),
    Number(f64),
    Other,
}

#[derive(Debug, PartialEq)]
pub enum Node<'s> {
    Leaf(Leaf<'s>),
    Branch(&'static &'static str, Id, Id),
}

/// An index in an arena.
pub type Id = u32;
/// An empty list, or a part that is left out.
pub const NONE: Id = Id::MAX;

pub struct Parser<'s, 'a, S> {
    pub tokens: S,
    pub arena: &'a mut Vec<Node<'s>>,
}

impl<'s, S> Parser<'s, '_, S> {
    #[inline]
    pub fn leaf(&mut self, token: impl Token<'s>) -> Id {
        self.arena.push(Node::Leaf(token.leaf()));
        self.arena.len() as Id - 1
    }

    #[inline]
    pub fn branch(&mut self, label: &'static &'static str, left: Id, right: Id) -> Id {
        self.arena.push(Node::Branch(label, left, right));
        self.arena.len() as Id - 1
    }
}

/// A language with a grammar for each library.
pub trait Language<'s> {
    type Kind: lexgen::TokenKind;
    type Ours: Lex<'s, Source = str, Extras = ()>
        + HasKind<Kind = Self::Kind>
        + Token<'s, Kind = Self::Kind>;
    type Theirs: logos::Logos<'s, Source = str, Extras = ()> + Token<'s, Kind = Self::Kind>;

    fn file<S: Source<'s, Self::Kind>>(parser: &mut Parser<'s, '_, S>) -> Option<Id>;
}

/// The sources that [`parse`] has, in its order.
pub const SOURCES: [&str; 6] = [
    "logos",
    "iterator",
    "AVX-512",
    "AVX2",
    "no lanes",
    "made before",
];

/// Fills `arena` with the tree of `text`, whose tokens are `made`, and says whether that is valid.
pub fn parse<'s, L: Language<'s>>(
    source: usize,
    text: &'s str,
    made: &[L::Ours],
    arena: &mut Vec<Node<'s>>,
) -> bool {
    let cursor =
        |engine| ParseCursor::from(Cursor::with_engine(Lexer::<L::Ours>::new(text), engine));
    match source {
        0 => run::<L>(Held::new(logos::Lexer::<L::Theirs>::new(text)), arena),
        1 => run::<L>(Held::new(Lexer::<L::Ours>::new(text)), arena),
        2..5 => run::<L>(
            cursor([Engine::Avx512, Engine::Avx2, Engine::Scalar][source - 2]),
            arena,
        ),
        _ => run::<L>(made, arena),
    }
}

#[inline(always)]
fn run<'s, L: Language<'s>>(tokens: impl Source<'s, L::Kind>, arena: &mut Vec<Node<'s>>) -> bool {
    arena.clear();
    let mut parser = Parser { tokens, arena };
    black_box(L::file(&mut parser)).is_some() && parser.tokens.is_finished()
}

/// Declares `Ours` and `Theirs`, with the same variants. Those with a field have one list of attributes for each.
macro_rules! tokens {
    (
        [$($own:tt)*] [$($their:tt)*]
        $($fixed:ident = $text:tt)*;
        $($variant:ident($field:ty) as $leaf:ident [$($own_rules:tt)*] [$($their_rules:tt)*])*
    ) => {
        #[derive(lexgen::Lexer, Clone, Copy)]
        #[lexer(kinds = Kind)]
        $($own)*
        pub enum Ours<'s> { $(#[token($text)] $fixed,)* $($($own_rules)* $variant($field),)* }

        #[derive(logos::Logos, Clone, Copy)]
        $($their)*
        pub enum Theirs<'s> { $(#[token($text)] $fixed,)* $($($their_rules)* $variant($field),)* }

        tokens!(@impl Ours $($fixed)*; $($variant $leaf)*);
        tokens!(@impl Theirs $($fixed)*; $($variant $leaf)*);
    };
    (@impl $name:ident $($fixed:ident)*; $($variant:ident $leaf:ident)*) => {
        impl<'s> super::source::Token<'s> for $name<'s> {
            type Kind = Kind;

            #[inline(always)]
            fn kind(&self) -> Kind {
                match self { $(Self::$fixed => Kind::$fixed,)* $(Self::$variant(_) => Kind::$variant,)* }
            }

            #[inline(always)]
            fn leaf(self) -> super::source::Leaf<'s> {
                match self { $(Self::$variant(field) => super::source::Leaf::$leaf(field),)* _ => super::source::Leaf::Other }
            }
        }
    };
}
pub(super) use tokens;
