//! What a stream does besides tokens, which `random_grammars.rs` covers: positions, limits and failures.

use std::io::{self, Read};

use conformance::grammar;
use lexgen::{ColumnUnit, Lines, Stream, StreamError};

grammar! {
    [skip r"\s+", extras = Vec<usize>]
    #[regex(r"\pL+")] Word,
    #[regex("[0-9]+", |lexer| lexer.extras.push(lexer.span().start))] Number,
    #[token("%", |lexer| lexer.bump(lexer.remainder().find('%').map_or(lexer.remainder().len(), |at| at + 1)))] Scanned,
}

/// Gives a few bytes at a time, is interrupted between them, and at the end may fail.
struct Trickle<'a> {
    bytes: &'a [u8],
    size: usize,
    fails: bool,
    interrupted: bool,
}

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.interrupted = !self.interrupted;
        match self.bytes {
            _ if self.interrupted => Err(io::ErrorKind::Interrupted.into()),
            [] if self.fails => Err(io::Error::other("the disk is on fire")),
            _ => self.bytes.read(&mut buffer[..self.size]),
        }
    }
}

/// The spans and the error, which must be the same for every size of chunk.
fn outcome(stream: impl Fn() -> Stream<Token>, bytes: &[u8], fails: bool) -> String {
    let describe = |item: Result<(_, lexgen::Span), StreamError>| {
        item.map_or_else(|error| error.to_string(), |(_, span)| format!("{span:?}"))
    };
    let outcomes = [1, 2, 3, 7, 1000].map(|size| {
        Vec::from_iter(stream().read(Trickle { bytes, size, fails, interrupted: false }).map(describe)).join(", ")
    });
    assert!(outcomes.iter().all(|outcome| *outcome == outcomes[0]), "{outcomes:#?}");
    outcomes[0].clone()
}

#[test]
fn a_failure_comes_after_the_tokens_before_it_with_its_offset() {
    assert_eq!(outcome(Stream::new, b"ab 1 \xE2\x82 c", false), "0..2, 3..4, invalid UTF-8 at byte 5");
    assert_eq!(outcome(Stream::new, b"\xC3\xA9 \xF0\x9F", false), "0..2, invalid UTF-8 at byte 3");
    assert_eq!(outcome(Stream::new, b"ab 1 c", true), "0..2, 3..4, cannot read past byte 6: the disk is on fire");
    assert_eq!(outcome(Stream::new, b"", false), "");
}

#[test]
fn the_limit_holds_exactly() {
    assert_eq!(outcome(|| Stream::new().limit(4), b"abcd abcd", false), "0..4, 5..9");
    let refused = "0..1, the token at byte 2 is longer than 4 bytes; `Stream::limit` raises that";
    assert_eq!(outcome(|| Stream::new().limit(4), b"a abcde a", false), refused);
}

#[test]
fn an_endless_token_is_refused() {
    let mut items = Stream::<Token>::new().limit(100_000).read(io::repeat(b'a'));
    assert!(matches!(items.next(), Some(Err(StreamError::TooLong { offset: 0, .. }))) && items.next().is_none());
}

#[test]
fn a_callback_sees_its_window_and_is_caught_past_it() {
    assert_eq!(outcome(Stream::new, b"%a b c% d", false), "0..7, 8..9");
    let mut stream = Stream::<Token>::new().callback_window(2);
    stream.push("%a b");
    assert!(matches!(stream.tokens().next(), Some(Err(StreamError::CallbackOutran { offset: 0, .. }))));
}

#[test]
fn spans_and_positions_count_from_the_start_of_the_input() {
    let text = "\u{FEFF}é 1\r\n🦀 2\rab\n\n 3 ".repeat(40);
    let mut whole = Token::lexer(&text);
    whole.by_ref().count();
    for size in 1..9 {
        let (mut stream, mut lines) = (Stream::<Token>::new().callback_window(0), Lines::new(&text));
        let mut reader = Trickle { bytes: text.as_bytes(), size, fails: false, interrupted: false };
        while stream.read_from(&mut reader).unwrap() {
            let mut batch = stream.tokens();
            while let Some((_, span)) = batch.next().transpose().unwrap() {
                assert_eq!(batch.slice(), Some(&text[span.clone()]));
                assert_eq!(
                    batch.position(span.start, ColumnUnit::Utf16),
                    Some(lines.position(span.start, ColumnUnit::Utf16))
                );
            }
        }
        assert_eq!(*stream.extras(), whole.extras);
    }
}
