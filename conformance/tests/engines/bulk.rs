//! `tokenize` and its buffer. `random_grammars` holds the engines equal on random grammars.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::sync::mpsc;
use std::time::Duration;

use conformance::{engines, grammar};
use lexgen::{Cursor, Engine, Filter, Span, Tokens};

grammar! {
    <'s> [skip " +", skip r"/\*([^*]|\*+[^*/])*\*+/", extras = Vec<Span>, modes(Code, Text)]
    #[regex(r"\p{XID_Start}\p{XID_Continue}*")] Name(&'s str),
    #[token("if")] If,
    #[token("i", priority = 3)] I,
    #[token("select_distinct_rows", ignore(case))] Select,
    #[regex("[0-9]+")] Byte(u8),
    #[regex(r"[0-9]+\.[0-9]+")] Float,
    #[regex("'[^']*'")] Quoted,
    #[regex("[./]")] Single,
    #[regex(">>?", |lexer| { lexer.extras.push(lexer.span()); let _ = lexer.give_back(1); })] Angle,
    #[token("#", |lexer| { lexer.extras.push(lexer.span()); lexer.bump(usize::from(lexer.remainder().starts_with('#'))); })] Hashes,
    #[token("~", |lexer| { lexer.extras.push(lexer.span()); Filter::<()>::Skip })] Dropped,
    #[token("`", push = Text)] #[token("`", mode = Text, pop)] Tick,
    #[regex("[^`]+", mode = Text)] Raw,
}

const SAMPLE: &str = "if i x1 é SELECT_distinct_rows 1.5 1. 300 'a b /* ' /* ' */ >> ## ~ `if ' ` ? ſelect_distinct_rows/ ";

/// Also that each callback ran once, and in order.
fn assert_engines_agree(text: &str) {
    let mut lexer = Token::lexer(text).spanned();
    let expected = Vec::from_iter(&mut lexer);
    let mut tokens = Tokens::new();
    for (index, engine) in engines().into_iter().enumerate() {
        let mut bulk = Token::lexer(text);
        if (text.len() + index).is_multiple_of(2) {
            tokens.__fill_forcing(&mut bulk, engine);
        } else {
            tokens.__par_fill_forcing(&mut bulk, engine);
        }
        assert!(
            tokens.iter().eq(expected.iter().cloned()) && bulk.extras == lexer.extras,
            "{engine:?} on {} bytes",
            text.len()
        );

        let mut cursor = Cursor::__forcing(Token::lexer(text), engine);
        for (item, span) in &expected {
            cursor.peek_nth(span.start % 3);
            assert_eq!((cursor.next().as_ref(), &cursor.span()), (Some(item), span));
        }
        assert!(cursor.next().is_none() && *cursor.extras() == lexer.extras);
    }
}

/// The shifts put every byte of the sample on every seam: between lanes, blocks and threads.
#[test]
fn every_token_crosses_every_seam() {
    for shift in 0..SAMPLE.len() {
        assert_engines_agree(&(" ".repeat(shift) + &SAMPLE.repeat(700)));
    }
}

/// A vector's lanes are as long as the input allows.
#[test]
fn lanes_may_have_any_length() {
    let text = SAMPLE.repeat(70);
    for length in (1024..text.len())
        .step_by(61)
        .filter(|&length| text.is_char_boundary(length))
    {
        assert_engines_agree(&text[..length]);
    }
}

/// Lanes name a character by its class, and have names for only 63 of those outside ASCII.
#[test]
fn characters_of_every_width_and_class_cross_every_seam() {
    grammar! {
        [skip r"\s+"]
        #[regex(r"\p{XID_Start}\p{XID_Continue}*")] Name,
        #[token("für")] For,
        #[token("если", ignore(case))] If,
        #[regex("«[^»]*»")] Quoted,
        #[regex("(→→)*←")] Arrows,
        #[regex("⠁⠂⠃⠄⠅⠆⠇⠈⠉⠊⠋⠌⠍⠎⠏⠐⠑⠒⠓⠔⠕⠖⠗⠘⠙⠚⠛⠜⠝⠞⠟⠠⠡⠢⠣⠤⠥⠦⠧⠨⠩⠪⠫⠬⠭⠮⠯⠰⠱⠲⠳⠴⠵⠶⠷⠸⠹⠺⠻⠼⠽⠾⠿|⠿|🦀+")] Picture,
    }
    let pieces = [
        "für", "ЕСЛИ", "имя", "名前", "あ", "𝔘", "x", " ", " ", "\u{3000}", "«", "»", "→", "←",
        "⠁⠂", "⠿", "🦀", "×", "、",
    ];
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..20 {
        let text = String::from_iter((0..36_000).map(|_| pieces[rng.usize(..pieces.len())]));
        for engine in engines() {
            let mut tokens = Tokens::new();
            tokens.__fill_forcing(&mut Token::lexer(&text), engine);
            assert!(
                tokens.into_iter().eq(Token::lexer(&text).spanned()),
                "{engine:?}"
            );
        }
    }
}

#[test]
fn tokens_may_outlast_blocks() {
    for text in ["'", "/*", "`", "x", " "]
        .map(|opener| format!("a {opener}{}*/'` b{SAMPLE}", "x ".repeat(50_000)))
    {
        assert_engines_agree(&text);
    }
    assert_engines_agree(&"x".repeat(100_000));
    assert_engines_agree(&"/* ".repeat(25_000));
}

fn pool(threads: usize) -> rayon::ThreadPool {
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()
        .unwrap()
}

#[test]
fn par_fill_equals_the_iterator_on_any_number_of_threads() {
    let text = SAMPLE.repeat(22_000);
    for threads in [1, 3] {
        let mut tokens = Tokens::new();
        pool(threads).install(|| tokens.par_fill(&mut Token::lexer(&text)));
        assert!(tokens.iter().eq(Token::lexer(&text).spanned()));
    }
}

/// Every worker of the global pool waits for the caller, so any job that the caller waited for would never end.
#[test]
fn tokenize_does_not_wait_for_the_pool() {
    let mut releases = Vec::new();
    let (started, wait_for_start) = mpsc::channel();
    for _ in 0..rayon::current_num_threads() {
        let (release, wait_for_release) = mpsc::channel::<()>();
        let started = started.clone();
        rayon::spawn(move || {
            started.send(()).unwrap();
            wait_for_release.recv().unwrap_err();
        });
        releases.push(release);
        wait_for_start.recv().unwrap();
    }
    let (result, wait_for_result) = mpsc::channel();
    std::thread::spawn(move || result.send(Token::tokenize(&"if x ".repeat(500_000)).len()));
    assert_eq!(
        wait_for_result.recv_timeout(Duration::from_secs(300)),
        Ok(1_000_000)
    );
}

#[test]
fn a_callback_may_give_the_lexer_another_source() {
    grammar! {
        [skip " +", extras = &'s str]
        #[regex("[a-z]+")] Word,
        #[regex("[0-9]+")] Number,
        #[token("@", |lexer| { *lexer = lexgen::Lexer::with_extras(lexer.extras, ""); lexgen::Skip })] Include,
        // The new lexer is just where the old one was.
        #[token("=", |lexer| {
            let end = lexer.span().end;
            *lexer = lexgen::Lexer::with_extras(lexer.extras, "");
            lexer.bump(end);
        })] Swap,
    }
    let other = "1234567 ".repeat(20_000);
    for (before, mark, other) in [
        (0, "@", &*other),
        (9_000, "@", &other),
        (9_000, "@", "1"),
        (9_000, "=", &other),
    ] {
        let text = format!("{}{mark} {}", "abc ".repeat(before), "abc ".repeat(40_000));
        let lexer = Token::lexer_with_extras(&text, other);
        let mut tokens = Tokens::new();
        for engine in engines() {
            tokens.__fill_forcing(&mut lexer.clone(), engine);
            assert!(
                tokens.iter().eq(lexer.clone().spanned()),
                "{engine:?} {mark} {before}"
            );
            tokens.__par_fill_forcing(&mut lexer.clone(), engine);
            assert!(
                tokens.iter().eq(lexer.clone().spanned()),
                "threads, {engine:?} {mark} {before}"
            );
        }
    }
}

#[test]
fn after_a_panic_the_buffer_holds_the_tokens_before_it() {
    grammar! { [skip " +"] #[regex("[0-9]+")] Byte(u8), #[token("!", |_| -> bool { panic!("in a callback") })] Bang }
    let mut tokens = Tokens::new();
    for before in [0, 5, 3_000, 9_001] {
        let good = "7 ? 300 ".repeat(before);
        let text = format!("{good}! {}", "1 ".repeat(9_000));
        for engine in engines() {
            let fill = AssertUnwindSafe(|| tokens.__fill_forcing(&mut Token::lexer(&text), engine));
            assert!(catch_unwind(fill).is_err());
            assert!(
                tokens == Token::tokenize(&good),
                "{engine:?} after {before}"
            );
            assert_eq!(format!("{tokens:?}").matches("Byte(7)").count(), before);
        }
    }
}

#[cfg(unix)]
#[test]
fn nothing_is_read_past_a_page_boundary() {
    const SIZE: usize = 1 << 16;
    // SAFETY: this maps fresh memory, forbids the second half, and borrows only the first.
    let readable = unsafe {
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
        let pages = libc::mmap(
            std::ptr::null_mut(),
            2 * SIZE,
            libc::PROT_READ | libc::PROT_WRITE,
            flags,
            -1,
            0,
        );
        assert!(
            pages != libc::MAP_FAILED
                && libc::mprotect(pages.byte_add(SIZE), SIZE, libc::PROT_NONE) == 0
        );
        std::slice::from_raw_parts_mut(pages.cast::<u8>(), SIZE)
    };
    let mut lengths = Vec::from_iter(0..40);
    for block in [1024, 2560, 7936, 31744, 63488] {
        lengths.extend([block + 15, block + 16]);
    }
    for ending in [
        "if",
        "a_long_identifier_that_ends",
        "'open",
        "     ",
        "123456",
    ] {
        let text = "if x 'y' ".repeat(SIZE) + ending;
        readable.copy_from_slice(&text.as_bytes()[text.len() - SIZE..]);
        for length in &lengths {
            assert_engines_agree(std::str::from_utf8(&readable[SIZE - length..]).unwrap());
        }
    }
}

#[test]
fn the_buffer_answers_by_index_and_by_offset() {
    let mut tokens = Token::tokenize(SAMPLE);
    Token::tokenize_into("if ? 7", &mut tokens);
    assert_eq!(tokens.len(), 3);
    assert_eq!(tokens.iter().len(), 3);
    assert_eq!(tokens[2], Some(Token::Byte(7)));
    assert_eq!(tokens.offsets(), Some((&[0, 3, 5][..], &[2, 4, 6][..])));
    assert_eq!(tokens.get(0), Some((Ok(&Token::If), 0..2)));
    assert_eq!(tokens.get(3), None);
    assert_eq!(tokens.span(3), None);
    assert_eq!(
        tokens.get(1).unwrap().0.err(),
        tokens.errors().next().map(|(_, error)| error)
    );
    assert_eq!(
        [0, 1, 2, 3, 5, 6].map(|offset| tokens.index_at(offset)),
        [Some(0), Some(0), None, Some(1), Some(2), None]
    );
    assert_eq!(tokens, Token::tokenize("if ? 7"));
    assert_eq!(tokens.into_iter().len(), 3);
    assert!(
        Token::tokenize(SAMPLE)
            .into_iter()
            .eq(Token::lexer(SAMPLE).spanned())
    );
    assert!(Token::tokenize(" ").is_empty() && Engine::for_grammar::<Token>() > Engine::Scalar);
}

#[test]
fn refilling_a_buffer_drops_the_fields_that_it_held() {
    grammar! { [skip " ", extras = Rc<()>] #[token("a", |lexer| Rc::clone(&lexer.extras))] Owner(Rc<()>) }
    let shared = Rc::new(());
    let mut tokens = Tokens::new();
    for (text, owners) in [("a a a", 3), ("a ?", 1), ("", 0)] {
        tokens.fill(&mut Token::lexer_with_extras(text, Rc::clone(&shared)));
        assert_eq!(Rc::strong_count(&shared), 1 + owners);
    }
}

#[cfg(target_pointer_width = "64")]
#[test]
fn offsets_past_four_gibibytes_do_not_wrap() {
    grammar! { [utf8 = false] #[token("\0\0")] Zeros }
    // Zeroed pages that are never touched take no memory.
    let source = vec![0; (1 << 32) + 3];
    let far = (1 << 32) - 2;
    let mut lexer = Token::lexer(&source);
    lexer.seek(far).unwrap();
    let tokens = Tokens::from_lexer(&mut lexer.clone());
    assert!(tokens.iter().eq(lexer.spanned()) && tokens.iter().eq(tokens.clone()));
    assert_eq!(tokens.offsets(), None);
    assert_eq!(tokens.span(1), Some(far + 2..far + 4));
    assert_eq!(tokens.index_at(far + 4), Some(2));
}
