//! What the conformance tests share: ways to run an engine and to give its tokens as the oracle does.

pub mod direct;
pub mod edits;

use fastrand::Rng;
use lexgen::{Cursor, Engine, Lex, Lexer, Span};
use lexgen_oracle::Described;

/// The enum of a random grammar.
pub trait Describe {
    /// The number of the variant, and a number that stands for its fields.
    fn describe(self) -> (usize, u64);
}

/// A spanned token as the oracle gives it.
pub fn describe<T: Describe, E>((token, span): (Result<T, E>, Span)) -> Described {
    match token.map(T::describe) {
        Ok((variant, fields)) => ((Some(variant), span), fields),
        Err(_) => ((None, span), 0),
    }
}

/// The tokens of a cursor that peeks and rewinds at random. Each peek must give what is later taken.
pub fn wander<'s, T>(lexer: Lexer<'s, T>, engine: Engine, rng: &mut Rng) -> Vec<Described>
where
    T: Lex<'s, Extras: Clone> + Describe + Clone,
{
    let kind = |item: &Result<T, T::Error>| item.clone().ok().map(T::describe);
    let mut cursor = Cursor::__forcing(lexer, engine);
    let mut tokens = Vec::new();
    let mut saved = (cursor.checkpoint(), 0);
    let mut rewinds_left = 10;
    // The index of a token, and what a peek said of it.
    let mut promise = None;
    loop {
        match rng.u16(..400) {
            0..3 => saved = (cursor.checkpoint(), tokens.len()),
            3 if rewinds_left > 0 => {
                rewinds_left -= 1;
                cursor.rewind(&saved.0);
                tokens.truncate(saved.1);
            }
            4..80 => {
                let span = cursor.span();
                let distance = rng.usize(..4);
                promise = Some((tokens.len() + distance, cursor.peek_nth(distance).map(kind)));
                assert_eq!(cursor.span(), span);
            }
            _ => {}
        }
        let item = cursor.next();
        if let Some((_, peeked)) = promise.filter(|promise| promise.0 == tokens.len()) {
            assert_eq!(item.as_ref().map(kind), peeked);
        }
        let Some(item) = item else { return tokens };
        tokens.push(describe((item, cursor.span())));
    }
}

/// Checks each item, on a few threads. It is for a test so long that it would run alone at the end.
pub fn in_parallel<T: Sync>(items: &[T], check: impl Fn(&T) + Sync) {
    std::thread::scope(|scope| {
        for share in items.chunks(items.len().div_ceil(4)) {
            scope.spawn(|| share.iter().for_each(&check));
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

/// Collects spanned tokens as [`describe`] gives them. It is a plain loop, since each
/// adapter would be compiled once for each grammar.
#[macro_export]
macro_rules! drain {
    ($items:expr) => {{
        let mut tokens = Vec::new();
        for item in $items {
            tokens.push($crate::describe(item));
        }
        tokens
    }};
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
