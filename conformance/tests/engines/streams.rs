//! What a stream does besides tokens, which `random_grammars` covers: positions, limits and failures.

use std::io::{self, Read};

use conformance::grammar;
use lexgen::{ColumnUnit, Filter, Grammar, Lex, Lexer, Lines, Stream, StreamError, StreamSource};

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

impl<'a> Trickle<'a> {
    fn new(bytes: &'a [u8], size: usize, fails: bool) -> Self {
        Self {
            bytes,
            size,
            fails,
            interrupted: false,
        }
    }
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
        let items = stream().read(Trickle::new(bytes, size, fails));
        Vec::from_iter(items.map(describe)).join(", ")
    });
    assert!(
        outcomes.iter().all(|outcome| *outcome == outcomes[0]),
        "{outcomes:#?}"
    );
    outcomes[0].clone()
}

#[test]
fn a_failure_comes_after_the_tokens_before_it_with_its_offset() {
    assert_eq!(
        outcome(Stream::new, b"ab 1 \xE2\x82 c", false),
        "0..2, 3..4, invalid UTF-8 at byte 5"
    );
    assert_eq!(
        outcome(Stream::new, b"\xC3\xA9 \xF0\x9F", false),
        "0..2, invalid UTF-8 at byte 3"
    );
    assert_eq!(
        outcome(Stream::new, b"ab 1 c", true),
        "0..2, 3..4, cannot read past byte 6: the disk is on fire"
    );
    assert_eq!(outcome(Stream::new, b"", false), "");
    assert_eq!(
        outcome(Stream::new, b"one two\xFF", false),
        "0..3, 4..7, invalid UTF-8 at byte 7"
    );
    assert_eq!(
        outcome(Stream::new, b"one two\xE2\x82", false),
        "0..3, 4..7, invalid UTF-8 at byte 7"
    );
}

#[test]
fn the_limit_holds_exactly() {
    assert_eq!(
        outcome(|| Stream::new().limit(4), b"abcd abcd", false),
        "0..4, 5..9"
    );
    let refused = "0..1, the token at byte 2 is longer than 4 bytes; `Stream::limit` raises that";
    assert_eq!(
        outcome(|| Stream::new().limit(4), b"a abcde a", false),
        refused
    );
}

#[test]
fn an_endless_token_is_refused() {
    let mut items = Stream::<Token>::new().limit(100_000).read(io::repeat(b'a'));
    assert!(matches!(
        items.next(),
        Some(Err(StreamError::TooLong { offset: 0, .. }))
    ));
    assert!(items.next().is_none());
}

#[test]
fn a_callback_sees_its_window_and_is_caught_past_it() {
    assert_eq!(outcome(Stream::new, b"%a b c% d", false), "0..7, 8..9");
    let mut stream = Stream::<Token>::new().callback_window(2);
    stream.push("%a b");
    assert!(matches!(
        stream.tokens().next(),
        Some(Err(StreamError::CallbackOutran { offset: 0, .. }))
    ));
}

#[test]
fn spans_and_positions_count_from_the_start_of_the_input() {
    let text = "\u{FEFF}é 1\r\n🦀 2\rab\n\n 3 ".repeat(40);
    let mut whole = Token::lexer(&text);
    whole.by_ref().count();
    for size in 1..9 {
        let mut stream = Stream::<Token>::new().callback_window(0);
        let mut lines = Lines::new(&text);
        let mut reader = Trickle::new(text.as_bytes(), size, false);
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

/// What a stream with default settings gives for `text`, and the error that ends it.
macro_rules! streamed {
    ($text:expr $(, $setting:ident($value:expr))?) => {{
        let mut tokens = Vec::new();
        let mut items = Stream::<Token>::new()$(.$setting($value))?.read($text);
        let error = items.find_map(|item| item.map(|token| tokens.push(token)).err());
        (tokens, error)
    }};
}

/// Takes the text up to the next `%`, and says whether there was one.
fn close<'s>(lexer: &mut Lexer<'s, impl Lex<'s, Source = str>>) -> bool {
    let closer = lexer.remainder().find('%');
    lexer.bump(closer.map_or(0, |at| at + 1));
    closer.is_some()
}

#[test]
fn a_callback_finds_a_distant_closer_whatever_it_does_on_a_miss() {
    grammar! {
        [skip r"\s+", error((), |lexer| { close(lexer); })]
        #[regex("[a-z]+")] Word,
        #[token("1", close)]
        #[token("2", |lexer| if close(lexer) { Token::Long } else { Token::Word })]
        #[token("3", |lexer| if close(lexer) { Filter::Emit(()) } else { Filter::Skip })]
        #[token("4", |lexer| { let rest = lexer.remainder(); lexer.bump(rest.find('%').or(rest.find('\n')).unwrap() + 1) })]
        #[token("5", |lexer| { let copy = lexer.clone(); lexer.bump(copy.remainder().find('%').map_or(0, |at| at + 1)) })]
        Long,
    }
    // No rule takes `?`, so there the callback for errors searches.
    for opener in ["1", "2", "3", "4", "5", "?"] {
        let text = format!("a {opener}{}% b", "some text\n".repeat(20_000));
        let (tokens, error) = streamed!(text.as_bytes());
        assert!(
            error.is_none() && tokens.len() == 3,
            "{opener}: {} tokens, {error:?}",
            tokens.len()
        );
        assert_eq!(tokens, Vec::from_iter(Token::lexer(&text).spanned()));
    }
}

#[test]
fn a_callback_that_searches_past_the_limit_in_vain_fails_the_stream() {
    fn is_short(lexer: &mut Lexer<Token>) -> bool {
        lexer.slice().len() < 3
    }
    grammar! { [skip " "] #[regex("[a-z]+", is_short)] Word, #[token("<", close)] Long }
    let text = format!("long a <{}%", "ab ".repeat(100_000));
    let (tokens, error) = streamed!(text.as_bytes(), limit(100));
    assert!(
        tokens.len() == 2 && matches!(error, Some(StreamError::CallbackOutran { offset: 7, .. })),
        "{error:?}"
    );

    // After a reader fails, a callback's token stands only if it did not look at what is missing.
    let reader = Trickle::new(b"a b < c ", 3, true);
    let (tokens, error) = streamed!(reader);
    assert!(
        tokens.len() == 2 && matches!(error, Some(StreamError::Io { offset: 8, .. })),
        "{error:?}"
    );
}

#[test]
fn a_closure_that_cannot_read_ahead_does_not_wait() {
    grammar! {
        [skip(" ", |lexer| lexer.extras += 1), extras = usize, error((), |_| ())]
        #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())] Number(u8),
        #[token("@", |l: &mut Lexer<Token>| l.span().start)] At(usize),
        #[token("!", |lexer| { let other = &*lexer; other.slice().len() })] Unknown(usize),
    }
    let mut stream = Stream::<Token>::new();
    stream.push("1 ? @ ! 2 ");
    assert_eq!(
        conformance::show(stream.tokens().flatten()),
        "Number(1) 0..1, ! 2..3, At(4) 4..5"
    );
    stream.finish();
    assert_eq!(
        conformance::show(stream.tokens().flatten()),
        "Unknown(1) 6..7, Number(2) 8..9"
    );
}

#[test]
fn a_callback_reads_text_by_its_span() {
    grammar! { [skip " "] #[regex("[a-z]+", |lexer| lexer.slice_at(lexer.span()).map(str::to_owned))] Word(String) }
    let text = "one two three ".repeat(20_000);
    let (tokens, _) = streamed!(text.as_bytes(), callback_window(0));
    assert!(tokens.into_iter().eq(Token::lexer(&text).spanned()));
    assert_eq!(Token::lexer("é").slice_at(0..1), None);
}

#[test]
fn a_callback_cannot_change_a_streams_source() {
    grammar! { [] #[token("a")] A, #[token("@", |lexer| *lexer = Lexer::new("aaaaaaaa"))] Include }
    let (tokens, error) = streamed!(&b"a@a"[..]);
    assert!(
        tokens.len() == 1 && matches!(error, Some(StreamError::SourceReplaced { offset: 1, .. }))
    );
}

#[test]
fn positions_are_right_in_any_order() {
    let text = "\u{FEFF}é 1\r\n🦀 2\rab\n\n 3 long line é🦀 ".repeat(20);
    let mut rng = fastrand::Rng::with_seed(1);
    let mut stream = Stream::<Token>::new();
    for chunk in text.as_bytes().chunks(47) {
        stream.push(chunk);
        let spans = Vec::from_iter(stream.tokens().map(|item| item.unwrap().1));
        for _ in 0..4 * spans.len() {
            let offset = spans[rng.usize(..spans.len())].start;
            let unit = [ColumnUnit::Bytes, ColumnUnit::Chars, ColumnUnit::Utf16][rng.usize(..3)];
            assert_eq!(
                stream.position(offset, unit),
                Some(Lines::new(&text).position(offset, unit))
            );
        }
    }
}

#[test]
fn generic_code_needs_no_hidden_items() {
    fn names<T: Grammar<'static, Source: StreamSource, Extras: Default>>(
        text: &str,
    ) -> Vec<&'static str> {
        let mut stream = Stream::<T>::new();
        stream.push(text);
        stream.finish();
        stream
            .tokens()
            .map(|item| item.unwrap().0.unwrap().name())
            .collect()
    }
    fn count<T: for<'s> Grammar<'s, Source = str, Extras = ()>>(stream: &mut Stream<T>) -> usize {
        stream.tokens().count()
    }
    #[derive(Lexer)]
    #[lexer(utf8 = false, type S = &[u8])]
    enum Borrowed<S> {
        #[regex("[a-z]+")]
        Text(S),
    }
    #[derive(Lexer)]
    enum Owned {
        #[token("a")]
        A,
    }
    assert_eq!(names::<Token>("a 1"), ["Word", "Number"]);
    assert_eq!(names::<Borrowed<_>>("a"), ["Text"]);
    let mut stream = Stream::<Owned>::new();
    stream.push("aa");
    assert_eq!(count(&mut stream), 2);
}
