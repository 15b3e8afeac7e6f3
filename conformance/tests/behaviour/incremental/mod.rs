//! `Incremental`: what the random grammars lack, the errors, and what an edit costs.

mod callbacks;
mod costs;
mod editor;

use conformance::{grammar, show};
use editor::Editor;
use lexgen::{ColumnUnit, EditError, Incremental, Position, Span, Text};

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
        format!("{:?}", tokens.iter()),
        "IncrementalIter { indices: 0..3, .. }"
    );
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

#[test]
fn a_boundary_in_bytes_sees_the_whole_of_each_neighbour() {
    grammar! { [utf8 = false, skip b"[\x80-\xFF]"] #[regex(r"\ba\b")] Alone }
    // The letter `é` and the sign `×` differ only in their second byte.
    let mut tokens = Incremental::<Token>::new(b"\xC3\x97a\xC3\xA9");
    tokens.edit(4..5, 1, b"\xC3\x97a\xC3\x97").unwrap();
    assert_eq!(show(&tokens), "Alone 2..3");
}

#[test]
fn a_line_break_can_be_joined_or_parted_anywhere() {
    let text = "ab\r".repeat(12) + &"c\n".repeat(12) + &"\r\n".repeat(12);
    let original = Incremental::<Token>::new(&text);
    for start in 0..text.len() {
        for (removed, inserted) in [(0, "\r"), (0, "\n"), (0, "x"), (1, ""), (1, "\r")] {
            let mut edited = text.clone();
            edited.replace_range(start..start + removed, inserted);
            let mut tokens = original.clone();
            tokens
                .edit(start..start + removed, inserted.len(), &edited)
                .unwrap();
            let fresh = Incremental::<Token>::new(&edited);
            for line in 1..=fresh.line_count() + 1 {
                let end = Position {
                    line,
                    column: usize::MAX,
                };
                let [found, right] =
                    [&tokens, &fresh].map(|tokens| tokens.offset(end, ColumnUnit::Bytes));
                assert_eq!(found, right, "line {line} of {edited:?}");
            }
        }
    }
}

#[test]
fn each_pop_returns_to_the_mode_that_was_pushed() {
    grammar! {
        [modes(A, B, C)]
        #[token("a", mode = *, push = A)] #[token("b", mode = *, push = B)] #[token("c", mode = *, push = C)] Open,
        #[token(")", mode = *, pop)] Close,
        #[token("~", mode = *, swap)] Swap,
        #[token(".", mode = A)] InA,
        #[token(".", mode = B)] InB,
        #[token(".", mode = C)] InC,
    }

    /// Changes the stack below its top, and not its depth.
    fn swap(lexer: &mut lexgen::Lexer<'_, Token>) {
        if lexer.pop_mode().is_ok() {
            lexer.set_mode(TokenMode::C);
            lexer.push_mode(TokenMode::B).unwrap();
        }
    }

    Editor::<Token>::new("").edit_at_random(&["a.", "b.", "c.", ").", ").", "~", ""]);
}
