//! Time is linear, counted in steps; the stack stays flat; and the iterator allocates nothing.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use conformance::grammar;
use lexgen::__private::take_steps;
use lexgen::{ColumnUnit, Cursor, Incremental, Lines, Stream};

/// Runs `lex` on two sizes. Quadratic work would take 16 times the steps for 4 times the input.
fn assert_linear(name: &str, lex: impl Fn(usize) -> usize) {
    let [small, large] = [2_000, 8_000].map(|size| {
        take_steps();
        assert!(lex(size) > 0, "{name}");
        take_steps()
    });
    assert!(
        small >= 2_000 && large <= small * 9 / 2,
        "{name}: {small} steps, then {large}"
    );
}

/// In memory, and streamed a byte at a time.
macro_rules! hostile {
    ($name:ident, $piece:literal, $end:literal, $($grammar:tt)*) => {
        #[test]
        fn $name() {
            grammar! { $($grammar)* }
            assert_linear("whole", |size| Token::lexer(&($piece.repeat(size) + $end)).count());
            assert_linear("streamed", |size| {
                let mut stream = Stream::<Token>::new();
                let mut count = 0;
                for byte in ($piece.repeat(size) + $end).bytes() {
                    stream.push([byte]);
                    count += stream.tokens().count();
                }
                stream.finish();
                count + stream.tokens().count()
            });
        }
    };
}

hostile!(unclosed_comments, "/* x ", "", [skip r" |/\*([^*]|\*+[^*/])*\*+/"] #[regex("[/*x]")] Single);
hostile!(a_long_failed_loop, "-", "", [] #[regex("-+>")] Arrow, #[token("-")] Dash);
hostile!(failed_loops_out_of_step, "a", "", [] #[regex("(aaa)+b|(aaaaa)+c")] Long, #[token("a")] A);
hostile!(a_lazy_rule_that_never_closes, "<", "", [] #[regex("<.*?>")] Tag, #[token("<")] Less);
hostile!(a_look_ahead_that_holds_far_away, "a", "b", [] #[regex("a(?=a*b)")] A, #[token("b")] B);
hostile!(a_look_ahead_that_fails_far_away, "a", "", [] #[regex("a(?=a*b)")] A);
hostile!(a_look_ahead_past_the_token, "a", "", [] #[regex("aa(?=a*b)")] Two, #[token("a")] One);
hostile!(a_negated_look_ahead_in_a_loop, "a", "b", [] #[regex("a+(?!a*b)", priority = 3)] Run, #[token("a")] One);
hostile!(unclosed_nested_comments, "/* ", "", [] #[nested("/*", "*/")] Comment);
hostile!(stray_text_that_nearly_matches, "a", "", [] #[regex("a+b")] Long, #[catch_all(run)] Other);
hostile!(stray_text_between_tokens, "a-", "", [] #[regex("a[a-]+b")] Long, #[token("-")] Dash, #[catch_all(run)] Other);
hostile!(a_bounded_look_ahead_in_a_failed_loop, "a", "", [] #[regex("(a(?=aa|b))+b")] Long, #[token("a")] A);
hostile!(a_negated_look_ahead_in_a_failed_loop, "a", "", [] #[regex("(a(?!c))+b")] Long, #[token("a")] A);
hostile!(a_keyword_that_a_failed_name_passes, "a", "1", [] #[regex(r"[a-z]+\b", priority = 0)] Name, #[token("a")] A);
hostile!(long_tokens_after_a_failed_attempt, "<'aaaaaaaaaaaaaaaaaaaaaaaaaaaaaa'", "", [] #[regex("<[^>]*>")] Tag, #[token("<")] Less, #[regex("'a*'")] Text);
hostile!(alternating_contexts, "a", "", [] #[regex("a+b")] Long, #[token("a", not_after = X)] X, #[token("a", after = X)] Y);
hostile!(alternating_modes, "a", "", [modes(A, B)] #[regex("a+b", mode = A | B)] Long, #[token("a", switch = B)] X, #[token("a", mode = B, switch = A)] Y);

#[test]
fn peeking_and_giving_back_stay_linear() {
    grammar! { [] #[regex("-+>")] Arrow, #[regex("--?")] Dashes }
    assert_linear("peek", |size| {
        let text = "-".repeat(size);
        let mut lexer = Token::lexer(&text);
        let mut count = 0;
        while lexer.peek().is_some() {
            lexer.next();
            // A token of one byte has nothing to give.
            let _ = lexer.give_back(1);
            count += 1;
        }
        count
    });
}

#[test]
fn going_back_stays_linear() {
    grammar! {
        [skip r" |/\*([^*]|\*+[^*/])*\*+/", modes(A, B)]
        #[regex("[/*x]", mode = *)] Single,
        #[regex("y(?=y*z)", priority = 9)] Followed,
        #[token("y")] Y,
    }
    for piece in ["/* x ", "y"] {
        assert_linear("seek", |size| {
            let text = piece.repeat(size);
            let mut lexer = Token::lexer(&text);
            lexer.nth(size / 2);
            lexer.seek(0).unwrap();
            lexer.count()
        });
        assert_linear("one far peek", |size| {
            let text = piece.repeat(size);
            let mut cursor = Cursor::<Token>::new(&text);
            cursor.peek_nth(size / 2);
            cursor.into_lexer().count()
        });
        assert_linear("many near peeks", |size| {
            let text = piece.repeat(size);
            let mut cursor = Cursor::<Token>::new(&text);
            while cursor.next().is_some() {
                cursor.peek_nth(2);
                cursor.push_mode(TokenMode::A).unwrap();
                cursor.pop_mode().unwrap();
            }
            size
        });
    }
}

#[test]
fn a_short_step_back_keeps_what_a_closer_has_learnt() {
    grammar! { [skip " "] #[token("[", until_match = r"\](\([^)]*\))?")] Link, #[token("(")] Open }
    assert_linear("dropped peeks", |size| {
        let text = "[]( ".repeat(size);
        let mut cursor = Cursor::<Token>::new(&text);
        while cursor.next().is_some() {
            cursor.peek_nth(1);
            cursor.drop_peeked();
        }
        size
    });
    assert_linear("seek", |size| {
        let text = "[a](".repeat(size);
        let mut lexer = Token::lexer(&text);
        while lexer.next().is_some() {
            lexer.seek(lexer.span().start).unwrap();
            lexer.next();
        }
        size
    });
}

#[test]
#[cfg(target_os = "linux")]
fn a_buffer_marks_only_its_own_memory_for_huge_pages() {
    grammar! { [] #[regex("[a-z]")] Letter }
    let marked = || {
        let maps = std::fs::read_to_string("/proc/self/smaps").unwrap();
        let flags = maps.lines().filter(|line| line.starts_with("VmFlags:"));
        flags.filter(|line| line.contains(" hg")).count()
    };
    let before = marked();
    let text = "a".repeat(4 << 20);
    // The allocator takes later blocks of this size from its heap.
    drop(std::hint::black_box(vec![1u8; 30 << 20]));
    for _ in 0..2 {
        // The text is denser than the room that is reserved, so the columns also outgrow their mappings.
        let tokens = Token::tokenize(&text);
        assert_eq!(
            tokens.get(text.len() - 1),
            Some((Ok(&Token::Letter), text.len() - 1..text.len()))
        );
        assert!(tokens.clone() == tokens && tokens.span(7) == Some(7..8));
    }
    assert_eq!(marked(), before);
}

#[test]
fn a_long_token_in_small_chunks_is_not_scanned_again() {
    grammar! { [] #[regex("'[^']*'")] Text }
    assert_linear("chunks", |size| {
        let mut stream = Stream::<Token>::new();
        let chunks = ["'"].into_iter().chain(vec!["ab"; size]).chain(["'"]);
        let mut count = 0;
        for chunk in chunks {
            stream.push(chunk);
            count += stream.tokens().count();
        }
        count
    });
}

#[test]
fn a_long_closer_that_nearly_matches_everywhere_is_found_in_linear_time() {
    grammar! { [] #[regex("<(?<tag>[ab]*)>", until = "{tag}")] Text }
    for (before, after) in [("", "b"), ("b", ""), ("b", "b")] {
        let text = |size| {
            format!(
                "<{before}{}{after}>{}",
                "a".repeat(size),
                "a".repeat(4 * size)
            )
        };
        assert_linear("whole", |size| Token::lexer(&text(size)).count());
        assert_linear("streamed", |size| {
            let mut stream = Stream::<Token>::new();
            for byte in text(size).bytes() {
                stream.push([byte]);
                assert!(stream.tokens().next().is_none());
            }
            stream.finish();
            stream.tokens().count()
        });
    }
}

#[test]
fn positions_asked_backwards_stay_linear() {
    grammar! { [skip r"\s"] #[regex("[a-z]+|'[^']*'")] Word }
    for piece in ["abc def\n", "one line ", "'two\nlines' "] {
        assert_linear(piece, |size| {
            let text = piece.repeat(size);
            let mut lines = Lines::new(&text);
            let mut stream = Stream::<Token>::new();
            stream.push(&text);
            let mut batch = stream.tokens();
            while let Some(Ok((_, span))) = batch.next() {
                for offset in [span.end, span.start] {
                    assert_eq!(
                        batch.position(offset, ColumnUnit::Chars),
                        Some(lines.position(offset, ColumnUnit::Chars))
                    );
                }
            }
            size
        });
    }
}

fn with_stack<T: Send + 'static>(kibibytes: usize, work: impl FnOnce() -> T + Send + 'static) -> T {
    let builder = std::thread::Builder::new().stack_size(kibibytes << 10);
    builder.spawn(work).unwrap().join().unwrap()
}

#[test]
fn named_groups_take_little_stack_however_large_their_pattern() {
    grammar! {
        <'s> [skip " "]
        #[regex("(?<a>[a-z]{1,64})@(?<b>[a-z.]{1,255}):[a-z/]{1,1024}")] Delimited { a: &'s str, b: &'s str },
        #[regex("(?<a>[A-Z]{1,100})(?<b>[A-Z]{1,1000})")] Ambiguous { a: &'s str, b: &'s str },
        #[regex("(?<a>(0?){700})(?<b>01)")] ManyPaths { a: &'s str, b: &'s str },
    }
    let expected = [
        Token::Delimited { a: "a", b: "b" },
        Token::Ambiguous { a: "AB", b: "C" },
        Token::ManyPaths { a: "00", b: "01" },
    ];
    let lex = move || Token::lexer("a@b:c ABC 0001").flatten().eq(expected);
    assert!(with_stack(64, lex));
}

grammar! {
    <'s> [skip "~", skip("!", |_| ()), skip_nested("(", ")")]
    #[regex("(ab)+c|a")] Pairs,
    #[regex("<(?<inside>[^>]*)>")] Tag { inside: &'s str },
}

fn long_input() -> String {
    let runs = ["~", "!", "(", ")", "ab"].map(|piece| piece.repeat(50_000));
    format!("{}c<{}>", runs.concat(), "x".repeat(50_000))
}

#[test]
fn the_stack_stays_flat() {
    let input = long_input();
    assert_eq!(
        with_stack(64, move || Token::lexer(&input).flatten().count()),
        2
    );
}

/// Small tokens come from a table, whose copies would overflow the stack for these.
#[test]
fn a_large_field_takes_little_stack() {
    macro_rules! with_keywords {
        ($($name:ident $text:literal)*) => {
            grammar! { [] #[token("?", |_| [0; 8192])] Large([u8; 8192]), $(#[token($text)] $name),* }
        };
    }
    with_keywords! {
        A "a" B "b" C "c" D "d" E "e" F "f" G "g" H "h" I "i" J "j" K "k" L "l" M "m"
        N "n" O "o" P "p" Q "q" R "r" S "s" T "t" U "u" V "v" W "w" X "x" Y "y" Z "z"
    }
    assert_eq!(with_stack(384, || Token::lexer("a?z").count()), 3);
}

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });
thread_local!(static ALLOCATED_BYTES: Cell<usize> = const { Cell::new(0) });

struct Counting;

// SAFETY: every call goes on to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        ALLOCATED_BYTES.set(ALLOCATED_BYTES.get() + layout.size());
        // SAFETY: the caller's promises are those that `System` needs.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: `pointer` came from `System`, in `alloc`.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn the_iterator_allocates_nothing() {
    let input = long_input() + &"ab".repeat(100);
    let before = ALLOCATIONS.get();
    assert_eq!(
        (Token::lexer(&input).clone().count(), ALLOCATIONS.get()),
        (202, before)
    );
    assert!(before > 0);
}

#[test]
fn edits_do_not_fragment_an_incremental() {
    grammar! { [skip r"\s+"] #[regex("[a-z]+")] Word }
    let allocations = |tokens: &Incremental<Token>| {
        let before = ALLOCATIONS.get();
        drop(tokens.clone());
        ALLOCATIONS.get() - before
    };
    let mut text = "a b c d e f g\n".repeat(500);
    let mut tokens = Incremental::<Token>::new(&text);
    // Each pass takes a third of the words, and so something from every block and page.
    for _ in 0..5 {
        for start in (0..text.len() - 2).step_by(6).rev() {
            text.replace_range(start..start + 2, "");
            tokens.edit(start..start + 2, 0, &text).unwrap();
        }
    }
    let edited = allocations(&tokens);
    let fresh = allocations(&Incremental::new(&text));
    assert!(
        fresh < text.len() && edited <= 2 * fresh,
        "{edited} and {fresh}"
    );
}

#[test]
fn an_incrementals_memory_does_not_grow_with_length_times_depth() {
    grammar! { [modes(Code), limits(mode_depth = 4096)] #[token("(", push = Code)] Open, #[token("x")] Name }
    let bytes_at_depth = |depth: usize| {
        let mut text = "(".repeat(depth) + &"x".repeat(20_000 - depth);
        let mut tokens = Incremental::<Token>::new(&text);
        for at in (depth..text.len()).step_by(200) {
            text.insert(at, 'x');
            tokens.edit(at..at, 1, &text).unwrap();
        }
        assert!(tokens.iter().eq(Token::lexer(&text).spanned()));
        let before = ALLOCATED_BYTES.get();
        drop(tokens.clone());
        ALLOCATED_BYTES.get() - before
    };
    let [shallow, deep] = [1, 4000].map(bytes_at_depth);
    assert!(deep < 3 * shallow, "{shallow} and {deep}");
}
