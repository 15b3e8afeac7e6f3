//! `more`, moves that take no text, and `until_balanced`.

use conformance::{grammar, lex};
use lexgen::{ErrorKind, Lexer, Stream, StreamError};

grammar! { <'s>
    [modes(Code, Text), skip r"\s+", more("'", push = Text), more(r"[^'\n]+", mode = Text), reject(r"(?=\n)", "open string", mode = Text, pop)]
    #[regex("[a-z]+")] Name,
    #[token("'", mode = Text, pop)] Text(&'s str),
}

#[test]
fn gathered_text_starts_the_next_token_or_error() {
    assert_eq!(
        lex!("a 'b c' 'd\ne"),
        r#"Name 0..1, Text("'b c'") 2..7, ! 8..10, Name 11..12"#
    );
    let error = Token::lexer("a 'b").last().unwrap().unwrap_err();
    assert_eq!(
        (error.kind(), error.span()),
        (ErrorKind::Unterminated, 2..4)
    );
}

#[test]
fn a_skip_takes_the_gathered_text_and_groups_are_those_of_the_last_match() {
    grammar! { <'s> [skip " +", more "@", reject(end, "cut short", after = Pair)]
        #[regex("(?<key>[a-z])=(?<value>[a-z])")] Pair { key: &'s str, value: &'s str },
    }
    assert_eq!(
        lex!("@ @@a=b@"),
        r#"Pair { key: "a", value: "b" } 2..7, ! 7..8"#
    );
    let error = Token::lexer("a=b@").last().unwrap().unwrap_err();
    assert_eq!(
        (error.kind(), error.message().to_string()),
        (ErrorKind::Unterminated, "cut short".to_owned())
    );
}

#[test]
fn a_partial_lexer_stops_before_gathered_text() {
    let mut lexer = Lexer::<Token>::new_partial("a 'b c");
    assert_eq!(
        [lexer.next(), lexer.next(), lexer.next()],
        [Some(Ok(Token::Name)), None, None]
    );
    assert_eq!((lexer.remainder(), lexer.mode()), ("'b c", TokenMode::Code));
}

#[test]
fn a_streams_limit_holds_for_all_that_is_gathered() {
    grammar! { [more "a"] #[token("b")] B }
    let mut stream = Stream::<Token>::new().limit(10);
    let mut items = Vec::new();
    for _ in 0..20 {
        stream.push("a");
        items.extend(stream.tokens());
    }
    assert!(matches!(
        items[..],
        [Err(StreamError::TooLong { offset: 0, .. })]
    ));
}

#[test]
fn an_empty_match_loses_to_any_other_and_a_failed_one_takes_a_character() {
    grammar! { [modes(Code, Rest), skip("", mode = *, pop), skip("(?=a)", mode = Rest, switch = Code, priority = 1)]
        #[token("a")] A, #[token("(", push = Rest)] Open, #[token("ab", mode = Rest)] Pair,
    }
    assert_eq!(
        lex!("(aba(éa"),
        "Open 0..1, Pair 1..3, A 3..4, Open 4..5, ! 5..7, A 7..8"
    );
}

#[test]
fn a_longer_opener_can_balance_the_shorter() {
    grammar! { []
        #[nested("/*", "*/")] Comment,
        #[regex(r"/\*\*(?!/)", until_balanced("/*", "*/"))] Doc,
    }
    assert_eq!(
        lex!("/**//** /* */ *//**"),
        "Comment 0..4, Doc 4..16, ! 16..19"
    );
}

#[test]
fn the_end_has_one_error_though_that_changes_the_previous_token() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(more("_"), reject(end, "no name at the end", not_after = Name))]
    enum Token {
        #[token("k")]
        Name,
    }
    let spans = Vec::from_iter(Token::lexer("k__").spanned().map(|(_, span)| span));
    assert_eq!(spans, [0..1, 1..3]);
}
