//! What the conformance tests share: ways to run an engine and to give its tokens as the oracle does.

pub mod direct;
pub mod edits;
pub mod model;

use std::sync::atomic::{AtomicUsize, Ordering};

use lexgen::{Engine, Error, Span};
use lexgen_oracle::Described;

/// The enum of a random grammar.
pub trait Describe {
    /// The number of the variant, and a number that stands for its fields.
    fn describe(self) -> (usize, u64);
}

/// The error type of a random grammar.
pub trait DescribeError {
    /// The number that stands for what it says.
    fn describe(&self) -> u64;
}

impl DescribeError for Error {
    fn describe(&self) -> u64 {
        lexgen_oracle::digest_error(self.rule(), &self.message().to_string())
    }
}

impl DescribeError for () {
    fn describe(&self) -> u64 {
        0
    }
}

impl<E: DescribeError> DescribeError for &E {
    fn describe(&self) -> u64 {
        E::describe(self)
    }
}

/// A spanned token as the oracle gives it.
pub fn describe<T: Describe, E: DescribeError>((token, span): (Result<T, E>, Span)) -> Described {
    match token.map(T::describe) {
        Ok((variant, fields)) => ((Some(variant), span), fields),
        Err(error) => ((None, span), error.describe()),
    }
}

/// Collects spanned tokens, from lexgen or from logos. It is a plain loop, since each adapter would be compiled once
/// for each grammar.
pub fn describe_all<T: Describe, E: DescribeError>(
    items: impl Iterator<Item = (Result<T, E>, Span)>,
) -> Vec<Described> {
    let mut tokens = Vec::new();
    for item in items {
        tokens.push(describe(item));
    }
    tokens
}

/// Checks each item, on a few threads. It is for a test so long that it would run alone at the end. They are not
/// rayon's, which must be free to help the lexers.
pub fn in_parallel<T: Sync>(items: &[T], check: impl Fn(&T) + Sync) {
    let next = AtomicUsize::new(0);
    let work = || {
        while let Some(item) = items.get(next.fetch_add(1, Ordering::Relaxed)) {
            check(item);
        }
    };
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(work);
        }
    });
}

/// The scanner, and each kind of lanes that this processor has. Any other engine would fall back to one of them.
pub fn engines() -> Vec<Engine> {
    grammar! { [] #[token("a")] A }
    let best = Engine::for_grammar::<Token>();
    let mut engines = vec![Engine::Scalar, Engine::Portable, Engine::Avx2];
    engines.retain(|&engine| engine < best);
    engines.push(best);
    engines
}

/// A slice of either kind of source, as bytes.
pub fn bytes<S: AsRef<[u8]> + ?Sized>(slice: &S) -> &[u8] {
    slice.as_ref()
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

/// Tokens as `Name 0..2, ! 2..3`, with `!` for an error.
pub fn show<T: std::fmt::Debug, E>(
    tokens: impl IntoIterator<Item = (Result<T, E>, Span)>,
) -> String {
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
