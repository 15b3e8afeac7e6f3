//! Runs each engine on the enum of a random grammar, and gives the tokens as the oracle does.

use conformance::model::{self, Count, Modelled};
use conformance::{Describe, DescribeError, FromBytes, describe, describe_all};
use fastrand::Rng;
use lexgen::{Cursor, Engine, Grammar, Lex, Lexer, Stream, StreamError, StreamSource, Tokens};
use lexgen_oracle::Described;

/// The enum of a random grammar, under either derive.
pub trait RandomToken<'s>:
    Lex<'s, Source: FromBytes, Extras: Count, Error: DescribeError> + Describe + Clone
{
}

impl<'s, T: Lex<'s, Source: FromBytes, Extras: Count, Error: DescribeError> + Describe + Clone>
    RandomToken<'s> for T
{
}

/// The input of a stream.
pub type Chunks<'a> = &'a mut dyn Iterator<Item = &'a [u8]>;

/// What a stream gave.
pub struct Streamed {
    pub tokens: Vec<Described>,
    /// All that each bad token says.
    pub messages: Vec<String>,
    /// The error that ended it.
    pub failure: Option<StreamError>,
}

/// The tokens of the iterator.
pub fn iterate<'s, T: RandomToken<'s>>(input: &'s [u8]) -> Vec<Described> {
    let lexer = Lexer::<T>::new(FromBytes::from_bytes(input));
    describe_all(lexer.spanned())
}

/// The tokens of the iterator, when more input may follow.
pub fn iterate_partial<'s, T: RandomToken<'s>>(input: &'s [u8]) -> Vec<Described> {
    let lexer = Lexer::<T>::new_partial(FromBytes::from_bytes(input));
    describe_all(lexer.spanned())
}

/// The tokens of a buffer that `engine` fills.
pub fn fill<'s, T: RandomToken<'s>>(
    input: &'s [u8],
    engine: Engine,
    with_threads: bool,
) -> Vec<Described> {
    let mut lexer = Lexer::<T>::new(FromBytes::from_bytes(input));
    let mut tokens = Tokens::new();
    if with_threads {
        tokens.__par_fill_forcing(&mut lexer, engine);
    } else {
        tokens.__fill_forcing(&mut lexer, engine);
    }
    describe_all(tokens.iter())
}

/// The tokens of a cursor that peeks and rewinds at random. Each peek must give what is later taken.
pub fn wander<'s, T: RandomToken<'s>>(
    input: &'s [u8],
    engine: Engine,
    rng: &mut Rng,
) -> Vec<Described> {
    let lexer = Lexer::<T>::new(FromBytes::from_bytes(input));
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
            4 => cursor = cursor.clone(),
            5 => cursor.drop_peeked(),
            6..80 => {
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

/// Holds both cursors to their model.
pub fn follow_model<'s, T: Modelled<'s> + RandomToken<'s>>(
    input: &'s [u8],
    engine: Engine,
    rng: &mut Rng,
) {
    model::check::<T>(FromBytes::from_bytes(input), engine, None, rng);
}

/// The tokens of a stream with this limit, and with this window for its callbacks or the default.
pub fn stream<T>(chunks: Chunks<'_>, limit: usize, window: Option<usize>) -> Streamed
where
    T: Grammar<'static, Source: StreamSource, Extras: Count>,
    for<'a> T::Streamed<'a>: Describe + Lex<'a, Error: DescribeError>,
{
    let mut stream = Stream::<T>::new().limit(limit).__forcing(Engine::Avx512);
    if let Some(window) = window {
        stream = stream.callback_window(window);
    }
    let mut streamed = Streamed {
        tokens: Vec::new(),
        messages: Vec::new(),
        failure: None,
    };
    for chunk in chunks.map(Some).chain([None]) {
        match chunk {
            Some(chunk) => stream.push(chunk),
            None => stream.finish(),
        }
        for item in stream.tokens() {
            match item {
                Ok(token) => {
                    if let Err(error) = &token.0 {
                        streamed.messages.push(format!("{error:?}"));
                    }
                    streamed.tokens.push(describe(token));
                }
                Err(error) => streamed.failure = Some(error),
            }
        }
    }
    streamed
}
