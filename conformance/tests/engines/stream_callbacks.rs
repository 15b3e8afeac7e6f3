//! Callbacks that replace their lexer, or read through another, cannot make a stream lie.

use std::panic::{AssertUnwindSafe, catch_unwind};

use conformance::grammar;
use lexgen::{Lex, Lexer, Stream, StreamError};

/// Leaves `lexer` at offset 2 of another text. In `TEXT`, that is inside a character.
fn replace<'s, T: Lex<'s, Source = str, Extras = ()>>(lexer: &mut Lexer<'s, T>) {
    *lexer = Lexer::new("ab");
    lexer.bump(2);
}

const TEXT: &str = "@é and more";

#[test]
fn a_panic_after_a_replacement_ends_the_stream() {
    grammar! { <'s> [] #[token("@", |lexer| -> bool { replace(lexer); panic!() })] At, #[regex("[^@]+")] Text(&'s str) }
    for keeps_batch in [false, true] {
        let mut stream = Stream::<Token>::new();
        stream.push(TEXT);
        stream.finish();
        let mut batch = stream.tokens();
        assert!(catch_unwind(AssertUnwindSafe(|| batch.next())).is_err());
        if !keeps_batch {
            drop(batch);
            batch = stream.tokens();
        }
        assert!(matches!(
            batch.next(),
            Some(Err(StreamError::SourceReplaced { offset: 0, .. }))
        ));
        assert!(batch.next().is_none());
    }
}

#[test]
fn a_method_with_a_harmless_name_is_watched_too() {
    trait LooksHarmless {
        fn extras(&mut self);
        fn slice(&mut self);
    }
    impl<'s> LooksHarmless for Lexer<'s, Token<'s>> {
        fn extras(&mut self) {
            replace(self);
        }
        fn slice(&mut self) {
            replace(self);
        }
    }
    grammar! { <'s> [] #[token("@", |lexer| lexer.extras())] At, #[token("#", |lexer| lexer.slice())] Hash, #[regex("[^@#]+")] Text(&'s str) }
    for text in [TEXT, "#é and more"] {
        let mut stream = Stream::<Token>::new();
        stream.push(text);
        stream.finish();
        let items = Vec::from_iter(stream.tokens());
        assert!(
            matches!(
                items[..],
                [Err(StreamError::SourceReplaced { offset: 0, .. })]
            ),
            "{items:?}"
        );
        assert!(stream.tokens().next().is_none());
    }
}

/// Pushes `text` in chunks of `size` bytes, and gives the tokens or the first error.
macro_rules! in_chunks {
    ($stream:expr, $text:expr, $size:expr) => {{
        let mut stream: Stream<Token> = $stream;
        let mut items = Vec::new();
        for chunk in $text.as_bytes().chunks($size) {
            stream.push(chunk);
            items.extend(stream.tokens());
        }
        stream.finish();
        items.extend(stream.tokens());
        Result::<Vec<_>, _>::from_iter(items)
    }};
}

#[test]
fn an_error_callback_changes_neither_fields_nor_errors() {
    grammar! {
        [skip r"\s+", error(usize, |lexer| usize::from(lexer.remainder().is_empty()))]
        #[regex(r"<<(?<tag>[A-Z]+)(?=\n)", until = "\n{tag}\n")] Here { tag: String },
    }
    let text = "é<<END\ntext\nEND\n?<<A\nA\né";
    let expected = Vec::from_iter(Token::lexer(text).spanned());
    assert_eq!(expected[1].0, Ok(Token::Here { tag: "END".into() }));
    for size in 1..=text.len() {
        assert_eq!(in_chunks!(Stream::new(), text, size).unwrap(), expected);
        assert_eq!(
            in_chunks!(Stream::new().callback_window(3), text, size).unwrap(),
            expected
        );
    }
}

#[test]
fn a_lexer_inside_a_callback_does_not_take_the_buffers_end_for_the_inputs() {
    #[derive(Lexer, Clone, PartialEq)]
    #[lexer(skip r"/\*([^*]|\*+[^*/])*\*+/")]
    enum Inside {
        #[token("}")]
        Close,
        #[regex("[^}]")]
        Other,
    }
    grammar! {
        [skip r" +|/\*([^*]|\*+[^*/])*\*+/"]
        #[token("{", |lexer| lexer.delegate(|inside: &mut Lexer<Inside>| inside.any(|token| token == Ok(Inside::Close))))]
        #[token("[", |lexer| lexer.any(|token| token == Ok(Token::Close)))]
        #[token("(", |lexer| lexer.clone().nth(1) != Some(Ok(Token::Other)))] Block,
        #[token("}")] Close,
        #[regex("[a-z/*]")] Other,
    }
    for opener in ["{", "[", "( a"] {
        let text = format!("{opener} /* }} xxxxxxxxxxxxxxxxxxxx */ }} end");
        let expected = Vec::from_iter(Token::lexer(&text).spanned());
        assert_eq!(in_chunks!(Stream::new(), text, 1).unwrap(), expected);
        let too_small = in_chunks!(Stream::new().callback_window(12), text, 1);
        assert!(
            matches!(
                too_small,
                Err(StreamError::CallbackOutran { offset: 0, .. })
            ),
            "{opener}: {too_small:?}"
        );
    }
}

#[test]
fn with_no_promise_a_callback_that_looks_ahead_gets_all_the_input_or_an_error() {
    grammar! { []
        #[token("<", |lexer| if lexer.remainder().contains('>') { Token::Open } else { Token::Less })] Open,
        #[regex("[a>]")] Other,
        Less,
    }
    let short = format!("<{}>", "a".repeat(60_000));
    let long = format!("<{}>", "a".repeat(70_000));
    for size in [1000, 100_000] {
        let tokens = in_chunks!(Stream::new().limit(100), short, size).unwrap();
        assert_eq!(tokens[0], (Ok(Token::Open), 0..1));
        let error = in_chunks!(Stream::new().limit(100), long, size).unwrap_err();
        assert!(matches!(
            error,
            StreamError::CallbackOutran { offset: 0, .. }
        ));
        assert!(error.to_string().contains("`Stream::callback_window`"));
    }
}

#[test]
fn a_callback_may_take_all_of_its_window_and_no_more_however_the_input_is_cut() {
    grammar! { [] #[token("<", |lexer| lexer.bump(lexer.remainder().bytes().take_while(|&byte| byte == b'a').count()))] Run, #[token(";")] End }
    for size in 1..9 {
        let tokens = in_chunks!(Stream::new().callback_window(3), "<aa;<aaa;;;;", size).unwrap();
        assert_eq!(tokens[2], (Ok(Token::Run), 4..8));
        let error = in_chunks!(Stream::new().callback_window(3), ";<aaaa;;", size).unwrap_err();
        assert!(matches!(
            error,
            StreamError::CallbackOutran { offset: 1, .. }
        ));
    }
}

#[test]
fn an_error_names_what_follows_it_however_the_input_is_cut() {
    grammar! { [] #[regex(r"'.(?<!\\)'")] Character, #[regex(r"`.(?<!\\)`", unterminated = "open")] Quoted, #[regex("[a-z]+")] Name }
    for text in [r"'\name", r"`\name"] {
        let expected = Vec::from_iter(Token::lexer(text).spanned());
        assert_eq!(expected[0].0.as_ref().unwrap_err().character(), Some('n'));
        for size in 1..=text.len() {
            assert_eq!(in_chunks!(Stream::new(), text, size).unwrap(), expected);
        }
    }
}

#[test]
fn the_limit_holds_for_skips_and_attempts_however_the_input_is_cut() {
    grammar! { [skip " +", skip "#.*\n", skip ","] #[regex("[a-z]")] Letter, #[regex("a+!")] Shout }
    for size in [1, 10, 1000] {
        for (piece, end) in [("#", "\n"), (" ", ""), ("a", "")] {
            let text = |count| format!("b{}{end}b", piece.repeat(count));
            assert!(in_chunks!(Stream::new().limit(100), text(99), size).is_ok());
            let error = in_chunks!(Stream::new().limit(100), text(101), size).unwrap_err();
            assert!(matches!(error, StreamError::TooLong { offset: 1, .. }));
        }
        assert_eq!(
            in_chunks!(Stream::new().limit(100), ",".repeat(300), size).unwrap(),
            []
        );
    }
}
