//! Callbacks and extras stay exact, whatever they do with their lexer.

use std::panic::{AssertUnwindSafe, catch_unwind};

use conformance::{grammar, show};
use lexgen::{EditError, Incremental, Lexer, Span};

use super::editor::Editor;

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
fn a_callback_may_read_all_that_was_promised() {
    grammar! {
        [skip " "]
        #[token("?", |lexer| lexer.remainder().bytes().take(9).filter(|&byte| byte == b'a').count())] Near(usize),
        #[token("a")] A,
    }
    let text = "a ".repeat(50);
    let tokens = Incremental::<Token>::with_callback_window(&text, (), 9);
    Editor::with(&text, tokens).edit_at_random(&["?", "a", " ", ""]);
}

#[test]
fn a_callback_that_fails_may_have_read_past_its_promise() {
    fn close(lexer: &mut Lexer<'_, Token>) -> bool {
        let Some(quote) = lexer.remainder().find('\'') else {
            return false;
        };
        lexer.bump(quote + 1);
        true
    }

    grammar! { [skip " "] #[token("<", close)] Quoted, #[token("a")] A }
    let text = format!("a <{}", "a ".repeat(50));
    let tokens = Incremental::<Token>::with_callback_window(&text, (), 1);
    let mut editor = Editor::with(&text, tokens);
    editor.edit(90..90, "'");
    assert_eq!(show(editor.tokens.get(1)), "Quoted 2..91");
    editor.edit_at_random(&["<", "a a a ", "a", "", "'"]);
}

#[test]
fn a_callback_that_leaves_its_place_is_an_error() {
    grammar! {
        [skip " "]
        #[token("!", |lexer| *lexer = Lexer::new(lexer.remainder()))] Rest,
        #[token("<", |lexer| lexer.seek(0).is_ok())] Back,
        #[token("^", |lexer| lexer.seek(lexer.span().start).is_ok())] Stuck,
        #[regex("[a-z]")] Letter,
    }
    for mark in ["!", "<", "^"] {
        let text = format!("a b{mark} c");
        let mut tokens = Incremental::<Token>::new("a b c");
        assert_eq!(
            tokens.edit(3..3, 1, &text),
            Err(EditError::CallbackLeft { offset: 3 })
        );
        assert_eq!(show(&tokens), "Letter 0..1, Letter 2..3, Letter 4..5");

        // With no edit to refuse, the rest is an error that every look-up finds.
        let mut tokens = Incremental::<Token>::new(&text);
        assert_eq!(show(&tokens), "Letter 0..1, Letter 2..3, ! 3..6");
        let (token, _) = tokens.token_at(5).unwrap();
        assert!(
            token
                .unwrap_err()
                .to_string()
                .starts_with("a callback moved its lexer")
        );
        tokens.edit(3..4, 0, "a b c").unwrap();
        assert_eq!(show(&tokens), "Letter 0..1, Letter 2..3, Letter 4..5");
    }
}

#[test]
fn an_error_from_another_text_keeps_its_own_span() {
    #[derive(Lexer)]
    enum Inner {
        #[token("a")]
        A,
    }

    fn foreign(_: &mut lexgen_logos::Lexer<'_, Token>) -> lexgen::Error {
        Inner::lexer("aa?").find_map(Result::err).unwrap()
    }

    // `derive(Lexer)` would give the error its token's span.
    #[derive(lexgen_logos::Logos, Clone, Debug, PartialEq)]
    #[logos(crate = lexgen_logos, error(lexgen::Error, foreign), skip " ")]
    enum Token {
        #[regex("[a-z]+")]
        Word,
    }

    Editor::<Token>::new("").edit_at_random(&["?", "a", " b c "]);
}

#[derive(Lexer, Clone, PartialEq)]
#[lexer(skip r"/\*([^*]|\*+[^*/])*\*+/")]
enum Inside {
    #[token("}")]
    Close,
    #[regex("[^}]")]
    Other,
}

fn to_closer(inside: &mut Lexer<Inside>) -> bool {
    inside.any(|token| token == Ok(Inside::Close))
}

#[test]
fn a_lexer_inside_a_callback_does_not_take_the_windows_end_for_the_texts() {
    grammar! {
        [skip r" +|/\*([^*]|\*+[^*/])*\*+/"]
        #[token("{", |lexer| lexer.delegate(to_closer))]
        #[token("[", |lexer| lexer.any(|token| token == Ok(Token::Close)))] Block,
        #[token("}")] Close,
        #[regex("[a-z/*]")] Other,
    }
    for opener in ['{', '['] {
        let text = format!("a a {opener} /* }} {} */ }} end", "x".repeat(5000));
        let mut editor =
            Editor::<Token>::with(&text, Incremental::with_callback_window(&text, (), 2));
        editor.edit(5..5, " ");
        editor.edit(3000..3001, "y");
        editor.edit(0..0, "b");
    }
}

#[test]
fn a_delegate_runs_again_only_for_an_edit_near_it() {
    grammar! { [skip " "] #[regex("[a-z]+")] Name, #[token("{", |lexer| lexer.delegate(to_closer))] Block }
    let text = "ab {cd} ef ".repeat(1000);
    let mut editor = Editor::<Token>::with(&text, Incremental::with_callback_window(&text, (), 16));
    for at in [0, 5500, 11_000] {
        let change = editor.edit(at..at, "x");
        assert!(change.new.len() < 12 && editor.steps < 500, "{change:?}");
    }
}

#[test]
fn a_delegate_that_asks_for_its_offset_is_run_again_when_that_moves() {
    grammar! {
        [skip " "]
        #[regex("[a-z]+")] Name,
        #[token("{", |lexer| lexer.delegate(|inside| { to_closer(inside); inside.span().start }))] Block(usize),
    }
    let text = "ab {cd} ef ".repeat(50);
    Editor::<Token>::with(&text, Incremental::with_callback_window(&text, (), 16)).edit(0..0, "x");
}
