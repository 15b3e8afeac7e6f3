//! Kinds, their sets, and the parse cursor.

use std::cell::Cell;
use std::collections::HashSet;

use conformance::grammar;
use lexgen::{Cursor, Engine, KindSet, Lexer, ParseCursor};

grammar! { <'s> [kinds = Kind, skip " +", trivia(Comment), modes(Code, Raw), flags(Modern)]
    #[regex("[a-z]+")] #[lexer(describe = "identifier")] Name(&'s str),
    #[regex("[0-9]+")] WholeNumber { value: u32 },
    #[regex("#[a-z]*")] Comment,
    #[token(",")] Comma,
    #[token("(")] Open,
    #[token(")")] Close,
    #[token(">")] Greater,
    #[token(">>")] Shift,
    #[token("<>")] #[token("!=")] #[token("<>", mode = Raw, priority = 9)] NotEqual,
    #[token("\n")] Break,
    #[token("async", when = Modern)] Async,
    #[regex(".+", mode = Raw)] HTTPLine(&'s str),
}

type Input<'s> = ParseCursor<'s, Token<'s>>;

#[test]
fn a_kind_is_described_by_its_option_its_spelling_or_its_name() {
    let described = Vec::from_iter(Kind::ALL.iter().map(Kind::to_string)).join("|");
    let expected =
        r"identifier|whole number|comment|`,`|`(`|`)`|`>`|`>>`|`<>`|`\n`|`async`|http line";
    assert_eq!(described, expected);
    assert_eq!(Kind::NotEqual.texts(), ["<>", "!="]);
    assert!(Kind::Name.texts().is_empty());
    assert_eq!(
        Kind::from(&Token::WholeNumber { value: 1 }),
        Kind::WholeNumber
    );
    for (number, &kind) in (0..).zip(Kind::ALL) {
        assert_eq!(
            (u16::from(kind), Kind::try_from(number)),
            (number, Ok(kind))
        );
    }
    assert_eq!(Kind::try_from(12).unwrap_err().number, 12);
}

#[test]
#[allow(non_camel_case_types, clippy::upper_case_acronyms)]
fn variants_may_have_the_names_that_generated_code_uses() {
    grammar! { [kinds = Kind]
        #[token("all")] ALL,
        #[token("<", until = ">")] Error,
        #[regex("a+", priority = 0)] #[lexer(describe = "\u{1B}[2J")] Output,
        #[regex("b+")] LINE_COMMENT,
        #[regex("c+")] r#type,
        #[lexer(end, describe = "the end")] Kind,
    }
    let all = KindSet::<Kind>::all().to_string();
    assert_eq!(
        all,
        r"`all`, error, \u{1b}[2J, line comment, type or the end"
    );
}

#[test]
fn a_set_of_many_kinds_equals_a_hash_set() {
    macro_rules! wide {
        ($($name:ident)*) => { grammar! { [kinds = Wide] #[token("a")] $(#[allow(dead_code)] $name,)* } };
    }
    wide!(
        A0 A1 A2 A3 A4 A5 A6 A7 A8 A9 B0 B1 B2 B3 B4 B5 B6 B7 B8 B9 C0 C1 C2 C3 C4 C5 C6 C7 C8 C9
        D0 D1 D2 D3 D4 D5 D6 D7 D8 D9 E0 E1 E2 E3 E4 E5 E6 E7 E8 E9 F0 F1 F2 F3 F4 F5 F6 F7 F8 F9
        G0 G1 G2 G3 G4 G5 G6 G7 G8 G9
    );
    let all = Vec::from_iter(KindSet::<Wide>::all());
    assert_eq!(all, Wide::ALL);
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let [a, b] = [(); 2].map(|()| rng.choose_multiple(all.iter().copied(), 20));
        let [ours_a, ours_b] = [&a, &b].map(|kinds| Wide::set(kinds));
        let [a, b] = [a, b].map(HashSet::<Wide>::from_iter);
        for (ours, right) in [
            (ours_a | ours_b, &a | &b),
            (ours_a & ours_b, &a & &b),
            (ours_a - ours_b, &a - &b),
        ] {
            assert_eq!(
                (HashSet::from_iter(ours), ours.len()),
                (right.clone(), right.len())
            );
            assert!(
                all.iter()
                    .all(|kind| ours.contains(*kind) == right.contains(kind))
            );
            assert_eq!((!ours).len(), all.len() - right.len());
        }
    }
}

#[test]
fn an_error_lists_what_was_tried_since_the_last_token() {
    let mut input = Input::new("(a b");
    assert!(!input.at(Kind::Greater));
    assert_eq!(input.expect(Kind::Open), Ok(Token::Open));
    assert_eq!(
        input.eat(Kind::Name | Kind::WholeNumber),
        Some(Token::Name("a"))
    );
    assert_eq!(input.unexpected().to_string(), "unexpected identifier");
    assert_eq!(input.eat(Kind::Close), None);
    let error = input.expect(Kind::Comma).unwrap_err();
    assert_eq!(error.to_string(), "expected `,` or `)`, found identifier");
    assert_eq!(
        (error.span(), error.found(), input.slice()),
        (3..4, Some(Kind::Name), "a")
    );
    let error = input.expect_end().unwrap_err();
    assert_eq!(
        error.to_string(),
        "expected `,`, `)` or the end of the input, found identifier"
    );

    input.skip_until(Kind::Close);
    let error = input.expect(Kind::Close).unwrap_err();
    assert_eq!(
        error.to_string(),
        "expected `)`, found the end of the input"
    );
    assert_eq!(
        (error.span(), input.span(), input.expect_end()),
        (4..4, 3..4, Ok(()))
    );
}

#[test]
fn taking_a_token_forgets_what_was_tried_before_a_drop() {
    let mut input = Input::new("a b");
    assert!(!input.at(Kind::Comma));
    input.drop_peeked();
    assert_eq!(input.next(), Some(Token::Name("a")));
    assert_eq!(input.unexpected().to_string(), "unexpected identifier");
}

#[test]
fn to_peek_at_a_kind_changes_nothing_that_follows() {
    let source = "(async, ab >> cd) #e async ? 12 <> f\n".repeat(200);
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..20 {
        let by_lanes = Cursor::__forcing(Lexer::new(&source[..]), Engine::Avx512);
        let mut both = [Input::from(by_lanes), Input::new(&source)];
        while both[0].peek_kind().is_some() {
            let choice = rng.u8(..20);
            let [peeker, plain] = both.each_mut().map(|input| {
                let mut next = None;
                match choice {
                    0 => input.set_mode(TokenMode::Raw),
                    1 => input.set_flag(TokenFlag::Modern, !input.flag(TokenFlag::Modern)),
                    2 => drop(input.give_back(1)),
                    3 => input.rewind(&input.checkpoint()),
                    4 => next = Some((input.trivia().to_vec(), input.unexpected())),
                    // A clone leaves the lanes for a while, so the start has none.
                    5 if input.span().end > 1000 => *input = input.clone(),
                    _ => {}
                }
                let before = (input.span(), input.slice());
                let token = input.next();
                input.set_mode(TokenMode::Code);
                (before, next, token, input.span(), input.errors().len())
            });
            assert_eq!(peeker, plain);
        }
    }
}

#[test]
fn trivia_and_errors_are_kept_from_the_parser() {
    let mut input = Input::new("#x a #y ? #z b ?");
    assert_eq!(input.trivia(), [(Token::Comment, 0..2)]);
    assert_eq!(input.peek_nth(1), Some(&Token::Name("b")));
    assert_eq!((input.peek_nth_kind(2), input.errors().len()), (None, 0));
    assert_eq!(input.next(), Some(Token::Name("a")));
    assert_eq!(
        input.trivia(),
        [(Token::Comment, 5..7), (Token::Comment, 10..12)]
    );
    assert_eq!((input.span(), input.peek_span()), (3..4, Some(13..14)));
    assert_eq!(input.by_ref().count(), 1);
    assert_eq!(input.error_spans(), [8..9, 15..16]);
    assert_eq!(input.errors()[1].span(), 15..16);
}

#[test]
fn a_change_of_mode_takes_back_what_was_peeked() {
    let mut input = Input::new("a ? #x async");
    input.next();
    assert_eq!(
        (input.peek_kind(), input.errors().len()),
        (Some(Kind::Name), 1)
    );
    input.set_flag(TokenFlag::Modern, true);
    assert_eq!(
        (input.peek_kind(), input.errors().len()),
        (Some(Kind::Async), 1)
    );
    input.push_mode(TokenMode::Raw).unwrap();
    assert_eq!((input.mode(), input.trivia().len()), (TokenMode::Raw, 0));
    assert_eq!(input.next(), Some(Token::HTTPLine(" ? #x async")));
    assert_eq!(input.errors(), []);
}

#[test]
fn both_cursors_split_a_token_whatever_was_peeked() {
    for peeks in 0..4 {
        let mut cursor = Cursor::<Token>::new(">> a b");
        let mut input = Input::from(cursor.clone());
        cursor.next();
        input.next();
        for distance in 0..peeks {
            cursor.peek_nth(distance);
            input.peek_nth(distance);
        }
        assert!(cursor.give_back(2).is_err() && input.give_back(2).is_err());
        assert_eq!((cursor.give_back(1), input.give_back(1)), (Ok(()), Ok(())));
        assert_eq!((cursor.span(), cursor.slice()), (0..1, ">"));
        assert_eq!((input.span(), input.slice()), (0..1, ">"));
        assert_eq!(cursor.spanned().next(), Some((Ok(Token::Greater), 1..2)));
        assert_eq!((input.next(), input.span()), (Some(Token::Greater), 1..2));
    }
}

#[test]
fn dropping_what_was_peeked_lets_callbacks_see_new_extras() {
    fn name<'s>(lexer: &mut Lexer<'s, Token>) -> Token {
        if lexer.extras == lexer.slice() {
            Token::Type
        } else {
            Token::Name
        }
    }
    grammar! { [kinds = Kind, extras = String, skip " "] #[regex("[a-z]+", name)] Name, Type }
    let mut input = ParseCursor::<Token>::new("t t t");
    input.next();
    assert_eq!(input.peek_nth_kind(1), Some(Kind::Name));
    *input.extras_mut() = "t".to_owned();
    input.drop_peeked();
    assert_eq!(Vec::from_iter(input), [Token::Type, Token::Type]);
}

#[test]
fn a_checkpoint_copies_no_errors() {
    thread_local!(static CLONES: Cell<usize> = const { Cell::new(0) });
    #[derive(Debug, Default, PartialEq)]
    struct Counted;
    impl Clone for Counted {
        fn clone(&self) -> Self {
            CLONES.set(CLONES.get() + 1);
            Self
        }
    }
    grammar! { [kinds = Kind, error = Counted] #[token("a")] A }
    let source = "?a".repeat(100_000);
    let mut input = ParseCursor::<Token>::new(&source);
    let start = input.checkpoint();
    loop {
        let before = input.checkpoint();
        input.next();
        input.rewind(&before);
        if input.next().is_none() {
            break;
        }
    }
    assert_eq!((input.errors().len(), CLONES.get()), (100_000, 200_000));
    let end = input.checkpoint();
    input.rewind(&start);
    assert_eq!(input.errors(), []);
    input.rewind(&end);
    assert_eq!(input.error_spans().last(), Some(&(199_998..199_999)));
}

#[test]
fn a_parse_fails_on_any_lexical_error_and_reports_it_once() {
    let pair = |input: &mut Input<'_>| {
        input.expect(Kind::WholeNumber)?;
        input.expect(Kind::Comma)?;
        input.expect(Kind::Name).map(drop)
    };
    for (text, span, is_lexical) in [
        ("1?, b", 1..2, true),
        ("1, b ?", 5..6, true),
        ("99999999999, b", 0..11, true),
        ("1, b c", 5..6, false),
    ] {
        let error = Input::new(text).parse(pair).unwrap_err();
        assert_eq!(
            (error.span(), error.is_lexical()),
            (span, is_lexical),
            "{text}"
        );
    }
    assert_eq!(
        Input::new("1?, b").parse(pair).unwrap_err().to_string(),
        "unexpected character '?'"
    );
    assert_eq!(Input::new("1, b").parse(pair), Ok(()));
}

#[test]
fn an_error_quotes_the_source_and_at_the_end_follows_the_last_token() {
    let mut input = Input::new("!= a  #x");
    assert_eq!(
        input.expected("expression").to_string(),
        "expected expression, found `!=`"
    );
    assert_eq!(input.next().and(input.peek_slice()), Some("a"));
    assert_eq!(input.nth(1), None);
    assert_eq!(
        (input.unexpected().span(), input.peek_slice()),
        (4..4, None)
    );

    grammar! { [kinds = Kind] #[token("+")] #[regex("[^+]+")] Any }
    let message = |text: &str| ParseCursor::<Token>::new(text).unexpected().to_string();
    assert_eq!(message("\x1B\"\n"), r#"unexpected `\u{1b}"\n`"#);
    assert_eq!(
        message(&"é".repeat(99)),
        format!("unexpected `{}…`", "é".repeat(40))
    );
}

#[test]
fn a_look_past_the_end_forgets_nothing() {
    let mut input = Input::new("a, #note");
    assert_eq!(
        [1, 2, 1].map(|n| input.peek_nth_kind(n)),
        [Some(Kind::Comma), None, Some(Kind::Comma)]
    );
}
