//! Rules that depend on more than their own match: the previous token, a closer, the end of the input.

use conformance::{grammar, lex, show};
use lexgen::{ErrorKind, Lexer, Stream, StreamError};

#[test]
fn a_pop_comes_back_to_the_mode_that_was_switched_to() {
    grammar! {
        [modes(Operand, Operator, Text), mode_group(Code = Operand | Operator, Any = Code | Text), skip(" ", mode = *)]
        #[token("(", mode = Code, push = Operand, switch = Operator)] Open,
        #[token(")", mode = Any, pop)] Close,
        #[token("-")] Negate,
        #[token("-", mode = Operator, switch = Operand)] Subtract,
    }
    assert_eq!(
        lex!("-(-) - -"),
        "Negate 0..1, Open 1..2, Negate 2..3, Close 3..4, Subtract 5..6, Negate 7..8"
    );
}

#[test]
fn skips_and_trivia_are_not_the_previous_token_and_an_error_leaves_none() {
    grammar! {
        [skip " ", trivia(Comment)]
        #[regex("[a-z]")] Name,
        #[token("#")] Comment,
        #[token("-", after = Name)] Subtract,
        #[token("-", not_after = Name)] Negate,
        #[token("@", |_| Token::Name)] Alias,
    }
    assert_eq!(
        lex!("-a #-"),
        "Negate 0..1, Name 1..2, Comment 3..4, Subtract 4..5"
    );
    assert_eq!(lex!("a?-"), "Name 0..1, ! 1..2, Negate 2..3");
    assert_eq!(lex!("@-"), "Name 0..1, Subtract 1..2");

    let mut lexer = Token::lexer("a--");
    lexer.next();
    let after_name = lexer.checkpoint();
    assert_eq!(lexer.peek(), Some(Ok(Token::Subtract)));
    assert_eq!(lexer.nth(1), Some(Ok(Token::Negate)));
    lexer.rewind(&after_name);
    assert_eq!(lexer.next(), Some(Ok(Token::Subtract)));
}

#[test]
fn a_closer_repeats_its_opener() {
    grammar! {
        <'s> [skip " ", skip("#", until = "}}{{")]
        #[regex(r"\[(?<level>=*)\[", until = "]{level}]")] Long(&'s str),
        #[regex("<<(?<tag>[A-Z]+)(?<flag>!)?\n", until = "\n{tag}{flag}")] Here { tag: &'s str },
        #[regex(r"@(?<mark>.)", until = "{mark}")] Marked { text: &'s str },
    }
    assert_eq!(
        lex!("[==[ ]] ]=] ]==] #}{[[]]"),
        r#"Long("[==[ ]] ]=] ]==]") 0..16, Long("[[]]") 20..24"#
    );
    assert_eq!(
        lex!("<<END!\nEND!\nEND\nEND!"),
        r#"Here { tag: "END" } 0..20"#
    );
    assert_eq!(lex!("@é a é"), r#"Marked { text: "@é a é" } 0..8"#);
    let error = Token::lexer(" [=[ ]] ").next().unwrap().unwrap_err();
    assert_eq!(
        (error.kind(), error.span()),
        (ErrorKind::Unterminated, 1..8)
    );
}

#[test]
fn a_bounded_look_ahead_may_stand_anywhere() {
    grammar! {
        <'s> []
        #[regex(r"([^$<]|\$(?!\{))+")] Text,
        #[token("${")] Insert,
        #[regex(r"<.*?(?=ab).")] Lazy,
        #[regex(r"<<((?<first>1)(?=2)|(?<second>1))2?", priority = 9)] Pick { first: Option<&'s str>, second: Option<&'s str> },
    }
    assert_eq!(lex!("a$$${$"), "Text 0..3, Insert 3..5, Text 5..6");
    assert_eq!(lex!("<aabab"), "Lazy 0..3, Text 3..6");
    assert_eq!(
        lex!("<<12<<1"),
        r#"Pick { first: Some("1"), second: None } 0..4, Pick { first: None, second: Some("1") } 4..7"#
    );
}

#[test]
fn the_end_token_comes_once_and_only_where_the_input_ends() {
    grammar! {
        [modes(Code, Text, Other), skip " "]
        #[token("a")] Name,
        #[token("'", switch = Text)] Quote,
        #[token("?", mode = Text | Other, switch = Other)] Question,
        #[lexer(end, mode = Code)] End,
        #[lexer(end, mode = Text)] Unclosed,
    }
    assert_eq!(
        [lex!(""), lex!("a "), lex!("'"), lex!("'?")],
        [
            "End 0..0",
            "Name 0..1, End 2..2",
            "Quote 0..1, Unclosed 1..1",
            "Quote 0..1, Question 1..2"
        ]
    );
    assert_eq!(show(Token::tokenize("")), "End 0..0");
    assert_eq!(
        show(Lexer::<Token>::new_partial("a").spanned()),
        "Name 0..1"
    );

    let mut lexer = Token::lexer("a");
    assert_eq!((lexer.by_ref().count(), lexer.next()), (2, None));
    lexer.seek(0).unwrap();
    assert_eq!(lexer.count(), 2);

    let mut stream = Stream::<Token>::new();
    stream.push(b"a\xFF");
    stream.finish();
    let items = Vec::from_iter(stream.tokens());
    assert!(matches!(
        items[..],
        [
            Ok((Ok(Token::Name), _)),
            Err(StreamError::InvalidUtf8 { .. })
        ]
    ));
}

#[test]
fn a_catch_all_takes_each_stretch_where_no_rule_matches() {
    grammar! {
        <'s> []
        #[regex(r"\{\{[a-z]+\}\}")] Tag,
        #[regex("!", priority = 0)] Weakest,
        #[catch_all(run)] Text(&'s str),
    }
    assert_eq!(
        lex!("é {{ {{{a}}!{{b"),
        r#"Text("é {{ {") 0..7, Tag 7..12, Weakest 12..13, Text("{{b") 13..16"#
    );
}

#[test]
fn a_callback_fails_with_its_own_message_or_kind() {
    grammar! {
        []
        #[token("a", |_| Err::<(), _>("unfinished string"))] Message,
        #[token("b", |_| Err::<(), _>(ErrorKind::Unterminated))] Kind,
    }
    let errors = Token::lexer("ab")
        .map(Result::unwrap_err)
        .map(|error| (error.kind(), error.to_string()));
    let expected = [
        (ErrorKind::Rejected, "unfinished string at byte 0"),
        (ErrorKind::Unterminated, "unterminated token at byte 1"),
    ];
    assert!(errors.eq(expected.map(|(kind, text)| (kind, text.to_owned()))));
    assert!(size_of::<lexgen::Error>() <= 5 * size_of::<u64>());
}

#[test]
fn a_lexer_that_delegates_keeps_its_modes() {
    #[derive(Lexer)]
    enum Digit {
        #[regex("[0-9]")]
        Digit,
    }
    fn two_digits(lexer: &mut Lexer<Token>) -> usize {
        lexer.delegate(|digits: &mut Lexer<Digit>| {
            digits.nth(1);
            digits.span().start
        })
    }
    fn elsewhere(lexer: &mut Lexer<Token>) {
        lexer.delegate(|digits: &mut Lexer<Digit>| {
            *digits = Digit::lexer("1234567890");
            digits.nth(9);
        });
    }
    grammar! {
        [modes(Outer, Inner)]
        #[token("(", push = Inner)] Open,
        #[token("#", two_digits, mode = Inner)] Code(usize),
        #[token("?", elsewhere, mode = Inner)] Elsewhere,
        #[token(")", mode = Inner, pop)] Close,
    }
    let expected = "Open 0..1, Code(3) 1..4, Elsewhere 4..5, Close 5..6";
    assert_eq!(lex!("(#12?)"), expected);

    let text = "(#12?)".repeat(50);
    let mut stream = Stream::<Token>::new().callback_window(3);
    let mut tokens = Vec::new();
    for byte in text.bytes() {
        stream.push([byte]);
        tokens.extend(stream.tokens().map(Result::unwrap));
    }
    stream.finish();
    tokens.extend(stream.tokens().map(Result::unwrap));
    assert_eq!(show(tokens), lex!(&text));
}

#[test]
fn a_grammar_without_them_keeps_no_history() {
    #[derive(Lexer)]
    #[lexer(trivia(A))]
    enum Without {
        #[token("a", until = "b")]
        A,
    }
    assert_eq!(size_of::<<Without as lexgen::Lex<'_>>::__Modes>(), 0);
}
