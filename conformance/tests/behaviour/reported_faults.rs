//! Kinds of fault that people have reported against other lexer generators. The grammars and their
//! tokens are model-written, and each test names the public report that shows the kind.

/// Checks the tuned and the plain machine. Tokens are written as `Name 0..2`, with `!` for an error.
macro_rules! check {
    ([$($option:tt)*] { $($variants:tt)* } $($input:expr => $expected:literal,)*) => {
        check!(@ [$($option)*] { $($variants)* } $($input => $expected,)*);
        check!(@ [optimize = false, $($option)*] { $($variants)* } $($input => $expected,)*);
    };
    (@ [$($option:tt)*] { $($variants:tt)* } $($input:expr => $expected:literal,)*) => {{
        #[derive(lexgen::Lexer, Debug)]
        #[lexer($($option)*)]
        enum Token { $($variants)* }
        $(assert_eq!(conformance::show(Token::lexer($input).spanned()), $expected);)*
    }};
}

/// maciejhirsz/logos#532: a lazy repeat runs on past the first closer.
#[test]
fn lazy_block() {
    check! {
        [skip " +"] {
            #[regex(r"(?s)\{-.*?-\}")] Note,
            #[regex("[a-z]+")] Word,
        }
        "{- a -} b {- c -}" => "Note 0..7, Word 8..9, Note 10..17",
        "{-\n--}x" => "Note 0..6, Word 6..7",
    }
}

/// maciejhirsz/logos#565: an ordinary linear-time line comment is refused at compile time with a misleading message.
#[test]
fn line_comment_refused() {
    check! {
        [skip r"[ \r\n]+"] {
            #[regex(r"%[^\r\n]*")] Pct,
            #[regex("!.*")] Bang,
            #[regex("[a-z]+")] Word,
        }
        "a %b c\r\n!d e\nf" => "Word 0..1, Pct 2..6, Bang 8..12, Word 13..14",
    }
}

/// maciejhirsz/logos#397: users expect a high priority to beat a longer match; it only breaks ties.
#[test]
fn priority_vs_length() {
    check! {
        [skip " +"] {
            #[token("[", priority = 900)] Open,
            #[regex("[^ ]+", priority = 1)] Blob,
        }
        "[ [ab" => "Open 0..1, Blob 2..5",
    }
}

/// Shopify/bluejay#133: the error span changed silently from one byte (0.15) to the whole failed attempt (0.16).
#[test]
fn error_span_width() {
    check! {
        [] {
            #[token("==>")] Imply,
            #[regex("[a-z]+")] Word,
        }
        "==a==>" => "! 0..2, Word 2..3, Imply 3..6",
    }
}

/// maciejhirsz/logos#126: a counted repeat of a Unicode class blows up code size and compile time.
#[test]
fn unicode_counted_repeat() {
    check! {
        [skip " +"] {
            #[regex(r"\p{Ll}{1,8}")] Name,
        }
        "éßжabcdefg hi" => "Name 0..11, Name 11..13, Name 14..16",
    }
}

/// maciejhirsz/logos#91: no way to let end of input close a token.
#[test]
fn end_anchor() {
    check! {
        [skip " +"] {
            #[regex("<[a-z]*>")] Closed,
            #[regex(r"<[a-z]*\z")] Unclosed,
            #[token("<", priority = 9)] Lt,
            #[regex("[a-z]+")] Word,
        }
        "<a> <b <c" => "Closed 0..3, Lt 4..5, Word 5..6, Unclosed 7..9",
    }
}

/// maciejhirsz/logos#415: a number glued to letters cannot be told from a clean one.
#[test]
fn word_boundary() {
    check! {
        [skip " +"] {
            #[regex(r"[0-9]+(?-u:\b)", priority = 9)] Num,
            #[regex("[0-9]+", priority = 1)] Glued,
            #[regex("[a-z]+")] Word,
        }
        "71 8kg 9" => "Num 0..2, Glued 3..4, Word 4..6, Num 7..8",
    }
}

/// westes/flex#556: a class of multi-byte characters is treated as a set of single bytes.
#[test]
fn class_of_multibyte() {
    check! {
        [] {
            #[regex("[山川]+", priority = 9)] Pick,
            #[regex(".", priority = 1)] Other,
        }
        "山川屝" => "Pick 0..6, Other 6..9",
    }
}

/// maciejhirsz/logos#251: the dot takes one byte of a multi-byte character: panic or invalid str.
#[test]
fn dot_splits_char() {
    check! {
        [] {
            #[regex(".")] Any,
        }
        "ж€🦀" => "Any 0..2, Any 2..5, Any 5..9",
    }
}

/// maciejhirsz/logos#349: bad input ends the stream instead of giving an error.
#[test]
fn error_becomes_end() {
    check! {
        [] {
            #[token("PING")] Ping,
        }
        "x" => "! 0..1",
        "PINGy" => "Ping 0..4, ! 4..5",
    }
}

/// maciejhirsz/logos#481: falls back to the first accepted prefix instead of the latest.
#[test]
fn three_nested_prefixes() {
    check! {
        [] {
            #[token("{")] Brace,
            #[token("{%")] Tag,
            #[token("{%raw")] Raw,
            #[token("{%-")] Trim,
            #[regex("[^{]+")] Text,
        }
        "{%ra{%raw{x" => "Tag 0..2, Text 2..4, Raw 4..9, Brace 9..10, Text 10..11",
    }
}

/// maciejhirsz/logos#478: an operator keeps the digits read for a failed float.
#[test]
fn sign_swallows_digit() {
    check! {
        [] {
            #[token("+")] Plus,
            #[regex("[0-9]+")] Int,
            #[regex(r"\+?([0-9]+p[0-9]+|[0-9]*,[0-9]+)")] Real,
        }
        "+7" => "Plus 0..1, Int 1..2",
        "+7p2+,5" => "Real 0..4, Real 4..7",
    }
}

/// maciejhirsz/logos#420: error although a shorter rule had matched before a long loop failed.
#[test]
fn overlap_needs_suffix() {
    check! {
        [] {
            #[regex("[a-z]+")] Word,
            #[regex("[0-9]+")] Int,
            #[regex("[a-z][a-z0-9]*:")] Label,
        }
        "r2d2" => "Word 0..1, Int 1..2, Word 2..3, Int 3..4",
        "r2d2:" => "Label 0..5",
    }
}

/// maciejhirsz/logos#461: in byte mode a failed radix prefix is not given back.
#[test]
fn bytes_radix_prefix() {
    check! {
        [utf8 = false] {
            #[regex(r"\+?(0[qz])?[0-9]+")] Int,
            #[token("+")] Plus,
        }
        b"+0q" => "Int 0..2, ! 2..3",
    }
}

/// osa1/lexgen#16: no fallback after a long failed loop; the usual fix is quadratic.
#[test]
fn rescan_prefix() {
    check! {
        [] {
            #[regex("-+>")] Rule,
            #[token("-")] Dash,
        }
        "---" => "Dash 0..1, Dash 1..2, Dash 2..3",
        "--->-" => "Rule 0..4, Dash 4..5",
    }
}

/// maciejhirsz/logos#424: a loop whose body can be empty overflows the stack on tiny input.
#[test]
fn nullable_loop() {
    check! {
        [] {
            #[regex(r"\[(x*y?)*\]")] Box,
            #[token("[")] Open,
            #[regex("[0-9]([0-9']?)*")] Digits,
        }
        "[" => "Open 0..1",
        "[xxyyx]1''2[]" => "Box 0..7, Digits 7..11, Box 11..13",
    }
}

/// maciejhirsz/logos#504: each skipped token adds a stack frame.
#[test]
fn many_skips() {
    check! {
        [skip r"~[a-z]*\n"] {
            #[regex("[a-z]+")] Word,
        }
        &("~\n".repeat(60_000) + "end") => "Word 120000..120003",
    }
}
