//! What the conformance tests share: random grammars, and a brute-force oracle for their tokens.

pub mod oracle;
pub mod random;
pub mod spec;

use lexgen::{Lex, Lexer, Source, Span};

/// The number of the rule that matched, or `None` for an error, and where.
pub type Lexed = (Option<usize>, Span);

/// The callback of [`spec::Rule::callback`].
pub fn callback<'s, T: Lex<'s, Source: Source<Slice<'s>: AsRef<[u8]>>>>(lexer: &mut Lexer<'s, T>) -> bool {
    if lexer.slice().as_ref().ends_with(b"_") {
        return false;
    }
    lexer.bump(usize::from(matches!(lexer.remainder().as_ref(), [b'0' | b'1', ..])));
    true
}

/// A lexer's source.
pub trait FromBytes {
    /// The source with these bytes, which for `str` must be UTF-8.
    fn from_bytes(bytes: &[u8]) -> &Self;
}

impl FromBytes for str {
    fn from_bytes(bytes: &[u8]) -> &str {
        std::str::from_utf8(bytes).unwrap()
    }
}

impl FromBytes for [u8] {
    fn from_bytes(bytes: &[u8]) -> &[u8] {
        bytes
    }
}

/// Collects spanned tokens as [`Lexed`]. It is a plain loop, since each adapter would be compiled once
/// for each grammar.
#[macro_export]
macro_rules! drain {
    ($items:expr) => {{
        let mut tokens = Vec::new();
        for (token, span) in $items {
            tokens.push((if let Ok(token) = token { Some(token as usize) } else { None }, span));
        }
        tokens
    }};
}

/// Tokens as `Name 0..2, ! 2..3`, with `!` for an error.
pub fn show<T: std::fmt::Debug, E>(tokens: impl IntoIterator<Item = (Result<T, E>, Span)>) -> String {
    let show = |(token, span): (Result<T, E>, Span)| {
        token.map_or(format!("! {span:?}"), |token| format!("{token:?} {span:?}"))
    };
    Vec::from_iter(tokens.into_iter().map(show)).join(", ")
}

/// Declares an enum `Token` with the derive, in place.
#[macro_export]
macro_rules! grammar {
    ($(<$lifetime:lifetime>)? [$($option:tt)*] $($variants:tt)*) => {
        #[derive(lexgen::Lexer, Clone, Debug, PartialEq)]
        #[lexer($($option)*)]
        enum Token$(<$lifetime>)? { $($variants)* }
    };
}

/// The tokens of a source under the `Token` in scope, as [`show`] writes them.
#[macro_export]
macro_rules! lex {
    ($source:expr) => {
        $crate::show(Token::lexer($source).spanned())
    };
}
