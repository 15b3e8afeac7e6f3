//! Moving a lexer about, modes from outside, and lines and columns.

use conformance::{grammar, lex, show};
use lexgen::{ColumnUnit, ErrorKind, Lines, Position};

grammar! {
    [skip " ", extras = u32, modes(Code, Text), limits(mode_depth = 2)]
    #[regex("[a-zé]+", |lexer| lexer.extras += 1)] Word,
    #[regex("^#")] First,
    #[regex(">>?")] Angle,
    #[token("(", mode = Code | Text, push = Text)] Open,
    #[token(")", mode = Code | Text, pop)] Close,
    #[token("!", |lexer| lexer.set_mode(TokenMode::Text))] Switch,
    #[token("?", |_| false, push = Text)] Refused,
    #[regex("[^()]+", mode = Text)] Raw,
}

#[test]
fn peek_keeps_span_extras_and_mode() {
    let mut lexer = Token::lexer("a b (");
    lexer.next();
    assert_eq!(lexer.peek_spanned(), Some((Ok(Token::Word), 2..3)));
    assert_eq!(lexer.span(), 0..1);
    assert_eq!(lexer.extras, 1);
    lexer.next();
    assert_eq!(lexer.peek(), Some(Ok(Token::Open)));
    assert_eq!(lexer.extras, 2);
    assert_eq!(lexer.mode(), TokenMode::Code);
}

#[test]
fn rewind_restores_everything() {
    let mut lexer = Token::lexer("a b (c");
    lexer.next();
    let checkpoint = lexer.checkpoint();
    assert_eq!(lexer.by_ref().count(), 3);
    assert_eq!(lexer.open_mode(), Some(TokenMode::Text));
    assert_eq!(lexer.mode_depth(), 1);
    lexer.rewind(&checkpoint);
    assert_eq!(lexer.slice(), "a");
    assert_eq!(lexer.extras, 1);
    assert_eq!(lexer.open_mode(), None);
}

#[test]
fn giving_back_splits_a_token() {
    let mut lexer = Token::lexer(">>é");
    lexer.next();
    assert!(
        lexer
            .give_back(2)
            .unwrap_err()
            .to_string()
            .starts_with("the token would be empty")
    );
    assert!(lexer.give_back(1).is_ok());
    assert_eq!(lexer.span(), 0..1);
    assert_eq!(lexer.next(), Some(Ok(Token::Angle)));
    assert_eq!(lexer.span(), 1..2);
    lexer.next();
    assert_eq!(
        lexer.give_back(1).unwrap_err().to_string(),
        "the token would end inside a character"
    );
    assert_eq!(lexer.slice(), "é");
}

#[test]
fn a_lexer_that_starts_late_still_sees_what_came_before() {
    let mut lexer = Token::lexer("é# a");
    assert!(lexer.seek(1).is_err() && lexer.seek(6).is_err() && lexer.seek(2).is_ok());
    assert_eq!(show(lexer.spanned()), "! 2..3, Word 4..5");
}

#[test]
fn a_refused_bump_leaves_the_lexer_as_it_was() {
    let mut lexer = Token::lexer(">é");
    lexer.next();
    for bytes in [1, 3, usize::MAX] {
        assert!(
            std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| lexer.bump(bytes))).is_err()
        );
        assert_eq!((lexer.span(), lexer.remainder()), (0..1, "é"));
    }
}

#[test]
fn a_move_that_fails_is_an_error_and_keeps_the_mode() {
    let kinds = Vec::from_iter(Token::lexer(")?(((").filter_map(|token| Some(token.err()?.kind())));
    assert_eq!(
        kinds,
        [
            ErrorKind::UnmatchedPop,
            ErrorKind::Rejected,
            ErrorKind::TooDeep
        ]
    );
    assert_eq!(lex!("?a!a"), "! 0..1, Word 1..2, Switch 2..3, Raw 3..4");
}

#[test]
fn a_failed_rule_puts_back_the_modes_that_its_callback_wrote_over() {
    fn rebuild_stack_and_fail(lexer: &mut lexgen::Lexer<Token>) -> bool {
        while lexer.pop_mode().is_ok() {}
        lexer.set_mode(TokenMode::C);
        while lexer.push_mode(TokenMode::C).is_ok() {}
        false
    }
    grammar! {
        [modes(A, B, C), limits(mode_depth = 200)]
        #[token(")", rebuild_stack_and_fail, mode = *, pop)]
        #[token("(", rebuild_stack_and_fail, mode = *, push = A)]
        #[token("|", rebuild_stack_and_fail, mode = *, switch = A)] Fails,
    }
    for depth in [1, 2, 64, 65, 150] {
        let modes = Vec::from_iter(
            [TokenMode::A, TokenMode::B]
                .into_iter()
                .cycle()
                .take(depth + 1),
        );
        let mut lexer = Token::lexer(")(|");
        for &mode in &modes[1..] {
            lexer.push_mode(mode).unwrap();
        }
        assert_eq!(lexer.by_ref().filter(Result::is_err).count(), 3);
        assert_eq!(lexer.mode_depth(), depth);
        for &mode in modes.iter().rev() {
            assert_eq!(lexer.mode(), mode);
            let _ = lexer.pop_mode();
        }
    }
}

#[test]
fn a_parser_can_push_and_pop() {
    let mut lexer = Token::lexer("a b");
    assert_eq!(
        lexer.pop_mode().unwrap_err().kind(),
        ErrorKind::UnmatchedPop
    );
    lexer.push_mode(TokenMode::Text).unwrap();
    assert_eq!(lexer.next(), Some(Ok(Token::Raw)));
    assert_eq!(lexer.pop_mode(), Ok(()));
    assert_eq!(lexer.mode(), TokenMode::Code);
}

/// The slow, obvious twin of `Lines`.
fn position(text: &str, offset: usize, unit: ColumnUnit) -> Position {
    let mut position = Position { line: 1, column: 1 };
    for (at, character) in text.char_indices().take_while(|&(at, _)| at < offset) {
        position.column += match unit {
            ColumnUnit::Bytes => character.len_utf8().min(offset - at),
            _ if at + character.len_utf8() > offset || (at, character) == (0, '\u{FEFF}') => 0,
            ColumnUnit::Utf16 => character.len_utf16(),
            _ => 1,
        };
        if character == '\n' || character == '\r' && !text[at + 1..].starts_with('\n') {
            position = Position {
                line: position.line + 1,
                column: 1,
            };
        }
    }
    position
}

#[test]
fn positions_equal_a_count_from_the_start_in_any_order() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..400 {
        let pieces = [
            "a",
            "\n",
            "\r",
            "\r\n",
            "é",
            "🦀",
            "\u{FEFF}",
            &"long ".repeat(120),
        ];
        let text =
            String::from_iter((0..rng.usize(..12)).map(|_| pieces[rng.usize(..pieces.len())]));
        let mut lines = Lines::new(&text);
        for _ in 0..30 {
            let offset = match rng.u8(..3) {
                0 => rng.usize(..text.len() + 2),
                1 => rng.usize(..12),
                _ => text.len().saturating_sub(rng.usize(..8)),
            };
            let unit = [ColumnUnit::Bytes, ColumnUnit::Chars, ColumnUnit::Utf16][rng.usize(..3)];
            assert_eq!(
                lines.position(offset, unit),
                position(&text, offset, unit),
                "{offset} in {text:?} by {unit:?}"
            );
        }
    }
}

#[test]
fn public_types_cross_threads_and_errors_can_be_boxed() {
    fn shared<T: Send + Sync + std::fmt::Debug>(_: &T) {}
    fn boxed(error: impl std::error::Error + Send + Sync + 'static) -> String {
        Box::<dyn std::error::Error + Send + Sync>::from(error).to_string()
    }
    let mut lexer = Token::lexer(")");
    let tokens = Token::tokenize(")");
    shared(&(lexer.checkpoint(), lexer.clone().spanned()));
    shared(&(
        tokens.iter(),
        tokens.clone().into_iter(),
        Lines::new(""),
        lexgen::Stream::<Token>::new().read(&b""[..]),
    ));
    assert_eq!(
        boxed(lexer.next().unwrap().unwrap_err()),
        "closing token `Close` with nothing open at byte 0"
    );
    assert_eq!(
        boxed(lexer.seek(2).unwrap_err()),
        "the offset is out of range or inside a character"
    );
}

#[test]
fn an_error_says_whether_a_token_had_begun() {
    use lexgen::ErrorKind::{UnexpectedCharacter, Unterminated};

    grammar! { [] #[token("<->")] Arrow }
    let errors = Token::lexer("é<-?<").map(Result::unwrap_err);
    assert_eq!(
        Vec::from_iter(errors.map(|error| (error.kind(), error.span()))),
        [
            (UnexpectedCharacter, 0..2),
            (Unterminated, 2..4),
            (UnexpectedCharacter, 4..5),
            (Unterminated, 5..6)
        ]
    );
}

#[test]
fn an_error_names_what_stopped_the_machine() {
    {
        grammar! { [] #[token("<>")] Pair }
        let errors = Token::lexer("é<?<").map(|item| item.unwrap_err().character());
        assert_eq!(
            Vec::from_iter(errors),
            [Some('é'), Some('?'), Some('?'), None]
        );
    }
    grammar! { [utf8 = false] #[token("<>")] Pair }
    let errors = Token::lexer("?é".as_bytes()).map(|item| item.unwrap_err().character());
    assert_eq!(Vec::from_iter(errors), [Some('?'), None, None]);
}
