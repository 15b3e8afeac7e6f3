//! `Incremental`: what the random grammars lack, the errors, and what an edit costs, counted in steps.

use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};

use conformance::edits::Chunks;
use conformance::{grammar, show};
use fastrand::Rng;
use lexgen::__private::take_steps;
use lexgen::{Change, ColumnUnit, EditError, Incremental, LexOwned, Lexer, Position, Span, Text};

/// A text and its tokens.
struct Editor<T: LexOwned> {
    text: String,
    tokens: Incremental<T>,
    /// The steps of the machine in the last edit.
    steps: usize,
}

impl<T> Editor<T>
where
    T: LexOwned<OwnedSource = str, OwnedExtras: Default + Debug> + Debug + PartialEq,
{
    fn new(text: &str) -> Self {
        Self::with(text, Incremental::new(text))
    }

    fn with(text: &str, tokens: Incremental<T>) -> Self {
        let editor = Self {
            text: text.to_owned(),
            tokens,
            steps: 0,
        };
        editor.check();
        editor
    }

    fn edit(&mut self, range: Span, inserted: &str) -> Change {
        self.text.replace_range(range.clone(), inserted);
        take_steps();
        let change = self.tokens.edit(range, inserted.len(), &self.text);
        self.steps = take_steps();
        self.check();
        change.unwrap()
    }

    fn check(&self) {
        let mut lexer = Lexer::<T>::new(&self.text).spanned();
        let expected = Vec::from_iter(&mut lexer);
        assert_eq!(Vec::from_iter(&self.tokens), expected, "{:?}", self.text);
        assert_eq!(self.tokens.len(), expected.len());
        assert_eq!(self.tokens.extras(), &lexer.extras);
    }

    /// Inserts and deletes `pieces`, which are ASCII.
    fn edit_at_random(&mut self, pieces: &[&str]) {
        let mut rng = Rng::with_seed(1);
        for _ in 0..600 {
            let start = rng.usize(..=self.text.len());
            let end = self.text.len().min(start + rng.usize(..3));
            self.edit(start..end, rng.choice(pieces).unwrap());
        }
    }
}

mod numbers {
    use super::*;

    grammar! {
        [skip r"\s+", skip_nested("/*", "*/")]
        #[regex("[0-9]+")] Whole(u8),
        #[regex(r"[0-9]+\.[0-9]+")] Fraction,
        #[token(".")] Dot,
        #[regex(r"\pL+")] Word,
    }

    #[test]
    fn an_edit_reaches_back_to_a_failed_attempt() {
        let mut editor = Editor::<Token>::new("7 1.x 2 3");
        let change = editor.edit(4..5, "5");
        assert_eq!((change.old, change.new), (1..5, 1..3));
        assert_eq!(
            show(&editor.tokens),
            "Whole(7) 0..1, Fraction 2..5, Whole(2) 6..7, Whole(3) 8..9"
        );
    }

    #[test]
    fn the_cost_of_an_edit_does_not_grow_with_the_text() {
        let steps = [100, 10_000].map(|lines| {
            let mut editor = Editor::<Token>::new(&"one 2.5 /* 3 */\n".repeat(lines));
            let change = editor.edit(801..801, "x");
            assert_eq!((change.old.len(), change.new.len()), (1, 1));
            editor.steps
        });
        assert!(steps[0] > 0 && steps[0] == steps[1], "{steps:?}");
    }

    #[test]
    fn an_edit_among_skips_does_not_lex_them_all_again() {
        let mut editor = Editor::<Token>::new(&"/* skipped */\n".repeat(5000));
        let change = editor.edit(35_003..35_003, "x");
        assert_eq!((change.old, change.new), (0..0, 0..0));
        assert!(editor.steps < 200, "{}", editor.steps);
    }

    #[test]
    fn a_comment_can_be_opened_and_closed_again() {
        let mut editor = Editor::<Token>::new(&"a 1 ".repeat(500));
        assert_eq!(editor.edit(0..0, "/*").new, 0..1);
        assert_eq!(editor.edit(1002..1002, "*/").new, 0..500);
        editor.edit(0..editor.text.len(), "");
        assert!(editor.tokens.is_empty());
    }

    #[test]
    fn an_error_keeps_its_span_as_it_moves() {
        let mut editor = Editor::<Token>::new("a b c 999 ?");
        assert_eq!(editor.edit(0..0, "xx").old, 0..1);
        let (error, span) = editor.tokens.get(3).unwrap();
        assert_eq!((error.unwrap_err().span(), span), (8..11, 8..11));
    }

    #[test]
    fn tokens_are_found_by_offset_and_by_index() {
        let tokens = Incremental::<Token>::new("ab  12.");
        let found = Vec::from_iter((0..8).map(|offset| tokens.index_at(offset)));
        assert_eq!(
            found,
            [
                Some(0),
                Some(0),
                None,
                None,
                Some(1),
                Some(1),
                Some(2),
                None
            ]
        );
        assert_eq!(tokens.token_at(5), Some((Ok(Token::Whole(12)), 4..6)));
        assert_eq!(tokens.token_at(usize::MAX), None);
        assert_eq!(tokens.get(usize::MAX), None);
        assert_eq!(show(tokens.in_span(1..5)), "Word 0..2, Whole(12) 4..6");
        assert_eq!(show(tokens.in_span(2..4)), "");
        assert_eq!(show(tokens.at_indices(2..9)), "Dot 6..7");
        assert_eq!(tokens.iter().len(), 3);
        assert_eq!(
            format!("{:?}", Incremental::<Token>::new(".")),
            "[(Ok(Dot), 0..1)]"
        );
    }

    #[test]
    fn columns_outside_a_line_are_brought_into_it() {
        let tokens = Incremental::<Token>::new("a🦀\r\nb\rc\n");
        let offset = |line, column| tokens.offset(Position { line, column }, ColumnUnit::Utf16);
        assert_eq!((tokens.line_count(), tokens.text_len()), (4, 11));
        assert_eq!(offset(1, 3), Some(1));
        assert_eq!(offset(1, usize::MAX), Some(5));
        assert_eq!(offset(2, 9), Some(8));
        assert_eq!(offset(4, 9), Some(11));
        assert_eq!([offset(0, 1), offset(1, 0), offset(5, 1)], [None; 3]);
    }

    #[test]
    fn an_edit_that_does_not_fit_changes_nothing() {
        let mut editor = Editor::<Token>::new("aé 1");
        let reversed = Span { start: 2, end: 1 };
        for (range, new_len, text, message) in [
            (
                4..6,
                0,
                "aé ",
                "the edit's range 4..6 is not within the old text of 5 bytes",
            ),
            (
                reversed,
                0,
                "aé 1",
                "the edit's range 2..1 is not within the old text of 5 bytes",
            ),
            (
                0..1,
                2,
                "aé 1",
                "the edit makes the text 6 bytes long, but the new text has 5",
            ),
            (2..3, 1, "aè 1", "the edit splits a character at byte 2"),
            (0..2, 2, "abc 1", "the edit splits a character at byte 2"),
            (4..4, 1, "aé é", "the edit splits a character at byte 5"),
        ] {
            let error = editor.tokens.edit(range, new_len, text).unwrap_err();
            assert_eq!(error.to_string(), message);
            editor.check();
        }
        assert!(editor.tokens.edit(0..0, usize::MAX, "").is_err());
        editor.edit(0..1, "");
    }

    #[test]
    fn a_text_that_changed_elsewhere_is_never_sliced_inside_a_character() {
        let mut editor = Editor::<Token>::new("a bcd");
        let result = editor.tokens.edit(4..4, 1, "é bcd");
        assert_eq!(result, Err(EditError::OtherText { offset: 1 }));
        editor.check();
    }

    #[test]
    #[should_panic(expected = "lacks that byte")]
    fn a_wrong_chunk_is_no_hang() {
        struct Stuck;

        impl Text for Stuck {
            fn byte_len(&self) -> usize {
                9
            }

            fn chunk_at(&self, _: usize) -> (&str, usize) {
                ("a", 0)
            }
        }
        Incremental::<Token>::new(&Stuck);
    }

    #[test]
    fn a_clone_goes_its_own_way_and_can_be_sent() {
        let mut editor = Editor::<Token>::new("a 1");
        let clone = editor.tokens.clone();
        editor.edit(0..3, ".");
        let shown = std::thread::spawn(move || show(&clone)).join().unwrap();
        assert_eq!(shown, "Word 0..1, Whole(1) 2..3");
    }
}

#[test]
fn extras_that_agree_again_stop_the_lexing() {
    grammar! {
        [extras = i32, skip " "]
        #[token("(", |lexer| { lexer.extras += 1; lexer.extras })] Open(i32),
        #[token(")", |lexer| { lexer.extras -= 1; lexer.extras })] Close(i32),
        #[regex("[a-z]+")] Word,
    }
    let mut editor = Editor::<Token>::new(&"(a (b) c) ".repeat(100));
    assert!(editor.edit(11..12, "(x)").old.len() < 4);
    assert_eq!(editor.edit(0..0, "(").old, 0..702);
    editor.edit_at_random(&["(", ")", "a", " ", ""]);

    let tokens = Incremental::<Token>::with_extras("((", 5);
    assert_eq!(show(&tokens), "Open(6) 0..1, Open(7) 1..2");
}

#[test]
fn extras_may_own_memory_and_change_in_skips() {
    grammar! {
        [extras = Vec<usize>, skip(" +", |lexer| lexer.extras.push(lexer.slice().len()))]
        #[token("x", |lexer| lexer.extras.pop().unwrap_or(0))] Pop(usize),
    }
    Editor::<Token>::new("").edit_at_random(&[" ", "  ", "x", "xx", "?"]);
}

#[test]
fn a_token_that_holds_its_offset_is_made_again() {
    grammar! {
        [skip " "]
        #[token("@", |lexer| lexer.span().start)] Here(usize),
        #[token("<", |lexer| lexer.source()[..lexer.span().start].matches('a').count())] Behind(usize),
        #[token(">", |lexer| lexer.remainder().matches('a').count())] Ahead(usize),
        #[token("?", |lexer| lexer.clone().next().is_some())] HasNext(bool),
        #[regex("[a-z]+")] Word,
    }
    let text = format!("{0}@ {0}", "word ".repeat(1000));
    let mut editor = Editor::<Token>::new(&text);
    editor.edit(0..0, "a");
    assert!(editor.steps < 100, "{}", editor.steps);
    Editor::<Token>::new("").edit_at_random(&["@", "<", ">", "?", "a", "bcd ", " e f g "]);
}

#[test]
fn an_error_type_that_keeps_its_span_is_made_again() {
    #[derive(Clone, Debug, Default, PartialEq)]
    struct Located(Span);

    impl From<lexgen::Error> for Located {
        fn from(error: lexgen::Error) -> Self {
            Self(error.span())
        }
    }
    grammar! { [error = Located, skip " "] #[regex("[0-9]+")] Number(u8) }
    Editor::<Token>::new("").edit_at_random(&["?", "1", "99", " 1 2 "]);
}

#[test]
fn a_callback_may_run_another_lexer_or_take_tokens() {
    #[derive(Lexer, Clone)]
    enum Inner {
        #[regex(r#"[^"]+"#)]
        Text,
        #[token("\"")]
        Quote,
    }

    fn string(lexer: &mut Lexer<'_, Token>) {
        let mut inner = lexer.clone().morph::<Inner>();
        while let Some(Ok(Inner::Text)) = inner.next() {}
        *lexer = inner.morph();
    }

    grammar! {
        [skip " "]
        #[token("\"", string)] String,
        #[token("!", |lexer| lexer.next().is_some())] Takes(bool),
        #[regex("[a-z]+")] Word,
    }
    Editor::<Token>::new("").edit_at_random(&["\"", "!", "ab", " c d ", ""]);
}

#[test]
fn a_promise_keeps_a_callback_that_reads_ahead_from_running_again() {
    grammar! {
        [skip " "]
        #[regex("[a-z]+", |lexer| lexer.remainder().starts_with('('))] Name(bool),
        #[token("(")] Open,
    }
    let text = "f( g ".repeat(400);
    let mut cautious = Editor::<Token>::new(&text);
    assert_eq!(cautious.edit(1004..1004, "(").old.start, 0);

    let mut promised =
        Editor::<Token>::with(&text, Incremental::with_callback_window(&text, (), 1));
    assert_eq!(promised.edit(1004..1004, "(").old, 602..604);
    promised.edit_at_random(&["(", "f", " ", ""]);
}

#[test]
fn a_panic_in_a_callback_loses_nothing() {
    grammar! { [skip " "] #[regex("[a-z]+", |lexer| assert_ne!(lexer.slice(), "bad"))] Word }
    let mut editor = Editor::<Token>::new("a ba c");
    let edit = AssertUnwindSafe(|| editor.tokens.edit(4..4, 1, "a bad c"));
    assert!(catch_unwind(edit).is_err());
    editor.check();
    editor.edit(4..4, "t");
}

#[test]
fn many_far_attempts_are_lexed_again_in_linear_time() {
    grammar! { [] #[regex("a[ab]*c")] Long, #[token("a")] A, #[token("b")] B }
    for chunk_size in [usize::MAX, 7] {
        let [small, large] = [1_000, 4_000].map(|size| {
            let mut text = Chunks {
                bytes: "abbbbbbbbbbb".repeat(size).into_bytes(),
                size: chunk_size,
            };
            take_steps();
            let mut tokens = Incremental::<Token>::new(&text);
            let end = text.bytes.len();
            text.bytes.push(b'b');
            tokens.edit(end..end, 1, &text).unwrap();
            assert_eq!(tokens.len(), end + 1);
            take_steps()
        });
        assert!(
            small > 0 && large <= small * 5,
            "{small} steps, then {large}"
        );
    }
}

#[test]
fn bytes_may_be_edited_anywhere() {
    grammar! { [utf8 = false] #[regex(r"\pL+")] Word, #[regex(b"[\x80-\xFF]", priority = 0)] Byte }
    let mut bytes = Vec::from("aéb");
    let mut tokens = Incremental::<Token>::new(&bytes);
    bytes.remove(2);
    tokens.edit(2..3, 0, &bytes).unwrap();
    assert_eq!(show(&tokens), "Word 0..1, Byte 1..2, Word 2..3");
}

#[test]
fn an_enum_may_have_type_parameters() {
    #[derive(lexgen_logos::Logos, Clone, Debug, PartialEq)]
    #[logos(crate = lexgen_logos, type N = u32)]
    enum Token<N> {
        #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
        Number(N),
    }
    Editor::<Token<u32>>::new("12").edit_at_random(&["1", " ", "9999"]);
}
