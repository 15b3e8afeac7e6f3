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
