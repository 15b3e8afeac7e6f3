//! What an edit costs, counted in the machine's steps and in the chunks that it asks for.

use std::cell::Cell;

use conformance::edits::Chunks;
use conformance::grammar;
use lexgen::__private::take_steps;
use lexgen::{Incremental, Text};

use super::Token;
use super::editor::Editor;

/// A text in small chunks, which counts those that it gives.
struct Counted {
    chunks: Chunks,
    given: Cell<usize>,
}

impl Counted {
    const CHUNK: usize = 8;

    fn new(text: &str) -> Self {
        Self {
            chunks: Chunks {
                bytes: text.into(),
                size: Self::CHUNK,
            },
            given: Cell::new(0),
        }
    }
}

impl Text for Counted {
    fn byte_len(&self) -> usize {
        self.chunks.bytes.len()
    }

    fn chunk_at(&self, offset: usize) -> (&str, usize) {
        self.given.set(self.given.get() + 1);
        self.chunks.chunk_at(offset)
    }
}

/// The bytes that are read when `inserted` is put into `text` at `offset`.
fn bytes_read(text: &str, offset: usize, inserted: &str) -> usize {
    let mut tokens = Incremental::<Token>::new(text);
    let edited = Counted::new(&[&text[..offset], inserted, &text[offset..]].concat());
    tokens
        .edit(offset..offset, inserted.len(), &edited)
        .unwrap();
    edited.given.get() * Counted::CHUNK
}

#[test]
fn an_edit_reads_only_the_text_near_it() {
    let text = "one 2.5 and 34.\n".repeat(500);
    for offset in 4000..4016 {
        let bytes = bytes_read(&text, offset, "x");
        assert!(bytes < 400, "{bytes} at {offset}");
    }
}

#[test]
fn a_long_token_is_read_a_few_times_at_most() {
    let words = "a b ".repeat(1000);
    let text = format!("{words}{words}*/{}", words.repeat(40));
    let closed_soon = bytes_read(&text, words.len(), "/*");
    assert!(closed_soon < 20 * words.len(), "{closed_soon}");

    let never_closed = bytes_read(&words.repeat(10), 0, "/*");
    assert!(never_closed < 2 * 10 * words.len(), "{never_closed}");
}

#[test]
fn a_far_attempt_does_not_lex_the_tokens_between_again() {
    thread_local!(static WORDS: Cell<usize> = const { Cell::new(0) });

    grammar! {
        [skip " "]
        #[regex("<[a-z ]*>")] Tag,
        #[token("<")] Less,
        #[regex("[a-z]+", |_| WORDS.set(WORDS.get() + 1))] Word,
    }
    let text = format!("<{}", "a ".repeat(500));
    let mut tokens = Incremental::<Token>::new(&text);
    assert_eq!(WORDS.take(), 500);
    tokens
        .edit(text.len()..text.len(), 1, &(text + "b"))
        .unwrap();
    assert!(WORDS.get() < 5, "{}", WORDS.get());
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
fn an_edit_copies_few_tokens_however_the_text_was_typed() {
    thread_local!(static CLONES: Cell<usize> = const { Cell::new(0) });

    struct Field;

    impl Clone for Field {
        fn clone(&self) -> Self {
            CLONES.set(CLONES.get() + 1);
            Self
        }
    }

    #[derive(lexgen::Lexer, Clone)]
    enum Token {
        #[token("a", |_| Field)]
        A(Field),
    }

    let mut text = "a".repeat(400);
    let mut tokens = Incremental::<Token>::new(&text);
    for offset in (100..400).chain([200; 300]) {
        text.insert(offset, 'a');
        tokens.edit(offset..offset, 1, &text).unwrap();
        let clones = CLONES.take();
        assert!(clones < 40, "{clones} at {offset}");
    }
}
