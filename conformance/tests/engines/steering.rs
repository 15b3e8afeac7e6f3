//! A parser that changes modes, flags and extras, with tokens peeked.

use std::cell::Cell;
use std::rc::Rc;

use conformance::model::{self, SetFlag};
use conformance::{Describe, grammar};
use lexgen::{Cursor, Engine, ErrorKind, Lexer, ParseCursor};

/// Declares a grammar with modes, flags and a layout, and holds its cursors to the model.
macro_rules! check_model {
    ([$($option:tt)*] $($variants:tt)*) => {{
        grammar! {
            [
                kinds = Kind, modes(Code, Text), mode = *, flags(Modern), trivia(Comment, Note), skip " +",
                layout(newline = Break, indent = Indent, dedent = Dedent, open = Open, close = Close, blank = Blank),
                reject(end, "Open text", mode = Text), limits(mode_depth = 40, indent_depth = 10), $($option)*
            ]
            #[regex("[a-z]+", mode = Code)] Name, #[token("go", when = Modern)] Go, #[regex("[0-9]+")] Byte(u8),
            #[regex("[a-z ]+", mode = Text, priority = 0)] Words, #[token("<", push = Text)] Enter, #[token(">", pop)] Leave,
            #[regex("#a*\n?")] Comment, #[nested("/*", "*/")] Note, #[token("(")] Open, #[token(")")] Close,
            #[token("\n")] Break, Indent, Dedent, Blank, #[lexer(end)] End, $($variants)*
        }
        impl Describe for Token {
            fn describe(self) -> (usize, u64) {
                (u16::from(Kind::from(&self)).into(), 0)
            }
        }
        let pieces = ["a", "go", " ", "  ", "\n", "\n ", "\n   ", "12", "300", "<", ">", "#a", "/**/", "(", ")", ")", "?", "+", ";"];
        let mut rng = fastrand::Rng::with_seed(1);
        for round in 0..300 {
            let count = if round % 30 == 0 { 2000 } else { round % 40 };
            let text = String::from_iter((0..count).map(|_| pieces[rng.usize(..pieces.len())]));
            let set_flag = SetFlag(
                |lexer, on| lexer.set_flag(TokenFlag::Modern, on),
                |cursor, on| cursor.set_flag(TokenFlag::Modern, on),
                |input, on| input.set_flag(TokenFlag::Modern, on),
            );
            model::check::<Token>(&text, Engine::Avx512, Some(&set_flag), &mut rng);
        }
    }};
}

#[test]
fn with_no_callbacks_the_cursors_follow_a_plain_lexer() {
    check_model!([] #[catch_all] Other);
}

#[test]
fn with_callbacks_that_count_the_cursors_follow_a_plain_lexer() {
    check_model!(
        [extras = u8, skip(";", |lexer| lexer.extras = lexer.extras.wrapping_add(1))]
        #[token("+", |lexer| lexer.extras % 2 == 0)] Plus
    );
}

#[test]
fn extras_that_own_memory_refuse_a_change_only_past_a_callback() {
    grammar! { [kinds = Kind, extras = Vec<usize>, modes(Code, Raw), mode = *, skip("\n", |lexer| lexer.extras.push(0))]
        #[regex("[a-z]+")] Name, #[regex("[0-9]")] Digit(u8), #[token("!")] Bang,
    }
    let mut input = ParseCursor::<Token>::new("ab1\n?!");
    input.next();
    input.peek();
    assert_eq!(
        (input.push_mode(TokenMode::Raw), input.give_back(1)),
        (Ok(()), Ok(()))
    );
    input.nth(1);
    assert_eq!(input.peek_kind(), Some(Kind::Bang));
    assert_eq!(
        input.pop_mode().unwrap_err().kind(),
        ErrorKind::PeekedCallback
    );

    // A checkpoint then keeps what was peeked, so that no callback runs twice.
    let checkpoint = input.checkpoint();
    let mut clone = input.clone();
    input.next();
    input.rewind(&checkpoint);
    for input in [&mut input, &mut clone] {
        assert_eq!((input.slice(), input.next()), ("1", Some(Token::Bang)));
        assert_eq!((input.extras().len(), input.errors().len()), (1, 1));
    }

    let mut cursor = Cursor::<Token>::new("ab\n!");
    cursor.next();
    cursor.peek();
    assert!(
        cursor
            .give_back(1)
            .unwrap_err()
            .to_string()
            .contains("`drop_peeked`")
    );
    let mut lexer = Token::lexer("");
    lexer.rewind(&cursor.checkpoint());
    assert_eq!(lexer.slice(), "ab");
    cursor.drop_peeked();
    assert_eq!(cursor.give_back(1), Ok(()));
}

#[test]
fn extras_behind_a_counted_pointer_allow_every_change() {
    grammar! { [extras = Rc<Cell<u8>>, modes(Code, Raw)]
        #[token("a", |lexer| lexer.extras.set(1))] Name, #[token("a", mode = Raw)] Rest,
    }
    let mut cursor = Cursor::<Token>::new("a");
    cursor.peek();
    cursor.set_mode(TokenMode::Raw);
    assert_eq!(cursor.next(), Some(Ok(Token::Rest)));
}

#[test]
fn a_parser_that_steers_scans_nothing_in_the_mode_that_it_leaves() {
    grammar! { [kinds = Kind, modes(Code, Raw)]
        #[token("<")] Open, #[token("'", until = "\"")] Text, #[token("'", mode = Raw)] Quote,
    }
    let text = "<'".repeat(300_000);
    let mut input = ParseCursor::from(Cursor::with_engine(
        Lexer::<Token>::new(&text),
        Engine::Scalar,
    ));
    let mut count = 0;
    while input.eat(Kind::Open).is_some() {
        input.set_mode(TokenMode::Raw);
        count += usize::from(input.eat(Kind::Quote).is_some());
        input.set_mode(TokenMode::Code);
    }
    assert_eq!(count, 300_000);
}
