//! `Cursor`. `random_grammars` and `bulk.rs` hold it equal to the iterator.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use conformance::grammar;
use lexgen::{Cursor, Engine};

grammar! {
    <'s> [skip " +", extras = Vec<usize>, modes(Code, Text)]
    #[regex("[a-z]+")] Name(&'s str),
    #[token("#", |lexer| lexer.extras.push(lexer.span().start))] Hash,
    #[token("(", push = Code)] Open,
    #[token(")", pop)] Close,
    #[token("<", push = Text)] Less,
    #[regex("[^;]+", mode = Text)] Raw(&'s str),
    #[token(";", mode = *)] Semicolon,
}

/// Cursors for `text`, by the scanner and by lanes, which need more text after it.
fn cursors(text: &str) -> [Cursor<'static, Token<'static>>; 2] {
    let text = String::leak(format!("{text};{}", " x".repeat(40_000)));
    [Engine::Scalar, Engine::Avx512].map(|engine| Cursor::__forcing(Token::lexer(text), engine))
}

#[test]
fn a_callback_runs_once_when_its_token_is_first_peeked_or_taken() {
    for mut cursor in cursors("a # b # #") {
        cursor.peek();
        assert!(cursor.extras().is_empty());
        assert_eq!(cursor.peek_nth(1), Some(&Ok(Token::Hash)));
        assert_eq!(cursor.extras(), &[2]);
        cursor.nth(3);
        assert_eq!(cursor.extras(), &[2, 6]);
    }
}

#[test]
fn peeking_leaves_the_span_the_slice_and_the_mode() {
    for mut cursor in cursors("one <two") {
        cursor.next();
        assert_eq!(cursor.peek_nth(1), Some(&Ok(Token::Raw("two"))));
        assert_eq!((cursor.span(), cursor.slice()), (0..3, "one"));
        assert_eq!(
            (cursor.mode(), cursor.peek_span()),
            (TokenMode::Code, Some(4..5))
        );
        cursor.next();
        assert_eq!((cursor.slice(), cursor.mode()), ("<", TokenMode::Text));
    }
}

#[test]
fn peeking_past_the_end_moves_nothing() {
    let mut cursor = Cursor::<Token>::new("a b ");
    cursor.next();
    assert_eq!(cursor.peek_nth(usize::MAX), None);
    assert_eq!((cursor.span(), cursor.peek_span()), (0..1, Some(2..3)));
    assert_eq!(cursor.next(), Some(Ok(Token::Name("b"))));
    assert_eq!((cursor.peek_span(), cursor.span()), (None, 2..3));
    assert_eq!((cursor.next(), cursor.span()), (None, 4..4));
    assert_eq!(cursor.next(), None);
}

#[test]
fn a_new_mode_applies_to_the_text_of_peeked_tokens() {
    for mut cursor in cursors("a b c") {
        cursor.next();
        cursor.peek_nth(1);
        cursor.push_mode(TokenMode::Text).unwrap();
        assert_eq!(cursor.next(), Some(Ok(Token::Raw(" b c"))));
        cursor.pop_mode().unwrap();
        assert_eq!(cursor.nth(1), Some(Ok(Token::Name("x"))));
    }
}

/// The peeked tokens pop the mode that was pushed, and write over its place in the stack.
#[test]
fn dropping_peeked_tokens_restores_the_stack() {
    grammar! { [modes(A, B)] #[token(")", mode = *, pop)] Close, #[token("s", mode = *, switch = A)] Switch, #[token("(", mode = *, push = A)] Open }
    let mut lexer = Token::lexer(")s(");
    lexer.set_mode(TokenMode::B);
    lexer.push_mode(TokenMode::A).unwrap();
    let mut cursor = Cursor::from(lexer);
    cursor.peek_nth(2);
    cursor.pop_mode().unwrap();
    assert_eq!(cursor.mode(), TokenMode::B);
}

#[test]
fn rewinding_and_dropping_peeked_tokens_restore_a_stack_of_any_depth() {
    grammar! { [modes(A, B)] #[token(")", mode = *, pop)] Close, #[token("(", mode = *, push = A)] Open }
    for depth in [1, 31, 32, 33, 200] {
        let text = ")".repeat(depth) + &"(".repeat(depth);
        let mut lexer = Token::lexer(&text);
        lexer.set_mode(TokenMode::B);
        for _ in 0..depth {
            lexer.push_mode(TokenMode::B).unwrap();
        }
        let mut cursor = Cursor::from(lexer);
        let checkpoint = cursor.checkpoint();
        cursor.nth(2 * depth);
        cursor.rewind(&checkpoint);
        cursor.peek_nth(2 * depth);
        for _ in 0..depth {
            cursor.pop_mode().unwrap();
            assert_eq!(cursor.mode(), TokenMode::B);
        }
    }
}

#[test]
fn a_checkpoint_restores_extras_and_peeked_tokens_from_any_distance() {
    for mut cursor in cursors("a # b #") {
        cursor.next();
        cursor.peek();
        let early = cursor.checkpoint();
        let rest = Vec::from_iter(&mut cursor);
        let late = cursor.checkpoint();
        cursor.rewind(&early);
        assert_eq!((cursor.slice(), &cursor.extras()[..]), ("a", &[2][..]));
        assert!(cursor.by_ref().eq(rest) && cursor.extras() == &[2, 6]);
        cursor.rewind(&early);
        cursor.rewind(&late);
        assert_eq!(cursor.next(), None);
    }
}

#[test]
fn the_lexer_comes_back_at_the_last_token_taken() {
    for mut cursor in cursors("a b c") {
        cursor.next();
        cursor.peek_nth(5);
        assert!(cursor.into_lexer().remainder().starts_with(" b c"));
    }
}

#[test]
fn after_a_callback_panics_it_goes_on_as_the_lexer_does() {
    grammar! {
        [skip " +"]
        #[regex("[a-z]")] Letter,
        #[token("!", |lexer| -> bool { lexer.bump(2); panic!("in a callback") })] Bang,
    }
    let text = format!("a b ! c d{}", " x".repeat(1000));
    let mut cursor = Cursor::__forcing(Token::lexer(&text), Engine::Avx512);
    assert!(catch_unwind(AssertUnwindSafe(|| cursor.nth(2))).is_err());
    assert_eq!(
        (cursor.next(), cursor.slice()),
        (Some(Ok(Token::Letter)), "d")
    );
}

#[test]
fn it_may_be_sent_to_another_thread() {
    let [_, mut cursor] = cursors("a b");
    cursor.next();
    let second = std::thread::spawn(move || cursor.next()).join().unwrap();
    assert_eq!(second, Some(Ok(Token::Name("b"))));
}

/// The model is a list of all tokens and an index in it.
#[test]
fn checkpoints_taken_at_any_depth_of_peeking_hold_the_right_tokens() {
    grammar! { [extras = u32] #[token("a", |lexer| { lexer.extras += 1; lexer.extras })] Counted(u32) }
    let text = "a".repeat(3000);
    let all = Vec::from_iter(Token::lexer(&text));
    let mut rng = fastrand::Rng::with_seed(1);
    let mut cursor = Cursor::<Token>::new(&text);
    let mut taken = 0;
    let mut saved = vec![(cursor.checkpoint(), taken)];
    for _ in 0..20_000 {
        match rng.u8(..40) {
            0 => {
                let (checkpoint, index) = &saved[rng.usize(..saved.len())];
                cursor.rewind(checkpoint);
                taken = *index;
            }
            1..4 => saved.push((cursor.checkpoint(), taken)),
            4..10 => {
                let ahead = rng.usize(..400);
                assert_eq!(cursor.peek_nth(ahead), all.get(taken + ahead));
            }
            _ => {
                assert_eq!(cursor.next().as_ref(), all.get(taken));
                taken += 1;
            }
        }
    }
}

#[test]
fn a_checkpoint_and_a_rewind_copy_none_of_the_peeked_tokens() {
    thread_local!(static CLONES: Cell<usize> = const { Cell::new(0) });

    /// The `Cell` shows that a cursor is `Send` even if its tokens are not `Sync`.
    #[derive(Debug, Default, PartialEq)]
    struct Counted(Cell<u8>);

    impl Clone for Counted {
        fn clone(&self) -> Self {
            CLONES.set(CLONES.get() + 1);
            Self::default()
        }
    }
    grammar! { [] #[token("a", |_| Counted::default())] A(Counted) }

    let mut cursor = Cursor::<Token>::new("a".repeat(1000).leak());
    let work = move || {
        cursor.peek_nth(1000);
        let mut count = 0;
        while cursor.next().is_some() {
            let checkpoint = cursor.checkpoint();
            cursor.nth(2);
            cursor.rewind(&checkpoint);
            count += 1;
        }
        (count, CLONES.get())
    };
    assert_eq!(std::thread::spawn(work).join().unwrap(), (1000, 0));
}
