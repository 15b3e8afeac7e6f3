//! The ways to take every token of a text. Each gives a sum of the spans, which is the same for the same tokens.

use std::hint::black_box;

use lexgen::{
    ColumnUnit, Cursor, Grammar, HasKind, Incremental, Lex, LexOwned, Lexer, Lines, ParseCursor,
    Span, Stream, Tokens,
};

/// In the order in which [`readers`] gives them.
pub const NAMES: [&str; 9] = [
    "iterator",
    "`Cursor`",
    "`ParseCursor`",
    "`tokenize_into`",
    "`tokenize`",
    "`Stream`",
    "`Incremental`",
    "positions",
    "new lexers",
];
pub const ITERATOR: usize = 0;
/// It leaves the modes and the text before each token behind, so some grammars give it other tokens.
pub const NEW_LEXERS: usize = 8;

pub type Reader<'s> = Box<dyn FnMut(&'s str) -> usize + 's>;

/// The readers of the grammar in a module of `grammars`.
macro_rules! readers {
    ($grammar:ident) => {{
        use $crate::grammars::$grammar::{For, owned};
        use $crate::readers::*;
        let readers: [Reader<'_>; NAMES.len()] = [
            Box::new(iterator::<For<0>>),
            Box::new(cursor::<For<1>>),
            Box::new(parse_cursor::<For<2>>),
            tokenize_into::<For<3>>(),
            Box::new(tokenize::<For<3>>),
            Box::new(stream::<For<5>>),
            Box::new(incremental::<owned::Token<6>>),
            Box::new(positions::<For<7>>),
            Box::new(new_lexers::<For<8>>),
        ];
        readers
    }};
}

pub trait Token<'s>: Lex<'s, Source = str, Extras: Default, Error = lexgen::Error> + 's {}

impl<'s, T> Token<'s> for T where
    T: Lex<'s, Source = str, Extras: Default, Error = lexgen::Error> + 's
{
}

#[inline(always)]
fn weigh<T>(token: Option<T>, span: Span) -> usize {
    black_box(token);
    span.start ^ span.end
}

pub fn iterator<'s, T: Token<'s>>(text: &'s str) -> usize {
    let mut sum = 0;
    for (token, span) in T::lexer(text).spanned() {
        sum += weigh(token.ok(), span);
    }
    sum
}

pub fn cursor<'s, T: Token<'s>>(text: &'s str) -> usize {
    let mut sum = 0;
    for (token, span) in Cursor::<T>::new(text).spanned() {
        sum += weigh(token.ok(), span);
    }
    sum
}

/// It looks at each token's kind before it takes the token.
pub fn parse_cursor<'s, T: Token<'s> + HasKind>(text: &'s str) -> usize {
    let mut input = ParseCursor::<T>::new(text);
    let mut sum = 0;
    loop {
        for (_, span) in input.trivia() {
            sum += span.start ^ span.end;
        }
        if black_box(input.peek_kind()).is_none() {
            let errors = input.error_spans().iter();
            return sum + errors.map(|span| span.start ^ span.end).sum::<usize>();
        }
        let token = input.next();
        sum += weigh(token, input.span());
    }
}

fn read_buffer<T>(buffer: &Tokens<T>) -> usize {
    let (starts, ends) = buffer.offsets().unwrap_or_default();
    black_box(buffer.kinds());
    let sums = starts.iter().zip(ends).map(|(start, end)| start ^ end);
    sums.map(|sum| sum as usize).sum()
}

pub fn tokenize_into<'s, T: Token<'s>>() -> Reader<'s> {
    let mut buffer = Tokens::<T>::new();
    Box::new(move |text| {
        buffer.fill(&mut T::lexer(text));
        read_buffer(&buffer)
    })
}

pub fn tokenize<'s, T: Token<'s>>(text: &'s str) -> usize {
    read_buffer(&Tokens::from_lexer(&mut T::lexer(text)))
}

pub fn stream<T: Grammar<'static, Source = str, Extras: Default>>(text: &str) -> usize {
    let mut stream = Stream::<T>::new();
    let mut reader = text.as_bytes();
    let mut sum = 0;
    while stream.read_from(&mut reader).is_ok_and(|more| more) {
        for item in stream.tokens() {
            let Ok((token, span)) = item else { return 0 };
            sum += weigh(token.ok(), span);
        }
    }
    sum
}

/// Its enum has no fields that borrow.
pub fn incremental<T>(text: &str) -> usize
where
    T: LexOwned<OwnedSource = str, OwnedExtras: Default>,
{
    let mut sum = 0;
    for (token, span) in Incremental::<T>::new(text).iter() {
        sum += weigh(token.ok(), span);
    }
    sum
}

pub fn positions<'s, T: Token<'s>>(text: &'s str) -> usize {
    let mut lines = Lines::new(text);
    let mut sum = 0;
    for (token, span) in T::lexer(text).spanned() {
        black_box(lines.position(span.start, ColumnUnit::Chars));
        sum += weigh(token.ok(), span);
    }
    sum
}

/// Some parsers keep only the rest of the text, and make a lexer for each token.
pub fn new_lexers<'s, T: Token<'s>>(text: &'s str) -> usize {
    let mut rest = text;
    let mut sum = 0;
    loop {
        let offset = text.len() - rest.len();
        let mut lexer = Lexer::<T>::new(rest);
        let Some(token) = lexer.next() else {
            return sum;
        };
        let span = lexer.span();
        sum += weigh(token.ok(), offset + span.start..offset + span.end);
        rest = lexer.remainder();
    }
}
