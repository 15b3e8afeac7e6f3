//! Every option, through both derives. lexgen-compiler tests `export_dir`.

use conformance::{grammar, lex};

macro_rules! options {
    ($library:ident, $derive:ident, $own:ident) => {
        use conformance::show;
        use $library::{Lexer, $derive as Derive};

        #[derive(Clone, Debug, Default, PartialEq)]
        struct Fault(usize);

        #[derive(Derive, Debug)]
        #[$own(crate = $library, skip " ", skip("~", |lexer| lexer.extras += 1), skip_nested("(", ")"))]
        #[$own(define(digit = "[0-9]"), subpattern letter = "[a-z]", modes(Code, Text), extras = u8)]
        #[$own(error(Fault, |lexer| Fault(lexer.span().end)), optimize = false, limits(mode_depth = 1))]
        enum Everything<'a> {
            #[regex("(?&letter)+", priority = 1)]
            Word(&'a str),
            #[token("if", ignore(case))]
            #[token("do", ignore(ascii_case), allow_greedy = true)]
            Keyword,
            #[regex("digit+", callback = |lexer| lexer.slice().len())]
            Digits(usize),
            #[regex("<(?<name>[a-z]*)>")]
            Tag { name: &'a str },
            #[token("[", mode = Code | Text, push = Text)]
            #[token("]", pop, mode = Text)]
            #[token("!", switch = Text)]
            Move,
            #[token("x", allow_shadowed, priority = 0)]
            Never,
        }

        #[test]
        fn the_options_of_rules_and_enums() {
            let mut lexer = Lexer::<Everything>::new("ab~IF (x(y)) DO 12<t>[[]!a").spanned();
            let expected = "Word(\"ab\") 0..2, Keyword 3..5, Keyword 13..15, Digits(2) 16..18, \
                Tag { name: \"t\" } 18..21, Move 21..22, ! 22..23, Move 23..24, Move 24..25, ! 25..26";
            assert_eq!((show(&mut lexer), lexer.extras), (expected.to_owned(), 1));
            assert_eq!(Lexer::<Everything>::new("?").next().unwrap().unwrap_err(), Fault(1));
        }

        /// Lexes `$source` with an enum that has these options, parameters and variants.
        macro_rules! check {
            ($options:tt, $item:item, $source:expr, $expected:literal) => {{
                #[derive(Derive, Debug)]
                #[$own(crate = $library)]
                #[$own $options]
                $item
                assert_eq!(show(Token::lexer($source).spanned()), $expected);
            }};
        }

        #[test]
        #[rustfmt::skip]
        fn types_lifetimes_and_sources() {
            check!((type S = &str), enum Token<S> { #[regex("a+")] A(S) }, "a", r#"A("a") 0..1"#);
            check!((type S = &'s str), enum Token<S> { #[regex("a+")] A(S) }, "a", r#"A("a") 0..1"#);
            check!((type S = &str), enum Token<'a, S> { #[regex("a+")] A(S), #[regex("b")] B(&'a str) }, "b", r#"B("b") 0..1"#);
            check!((type S = std::borrow::Cow<'_, str>), enum Token<S: AsRef<str>> { #[regex("a+")] A(S) }, "a", r#"A("a") 0..1"#);
            check!((type S = &str, type N = u8), enum Token<S, N> where N: Copy { #[regex("a+")] A(S), #[regex("1")] N(N) }, "1", "N(1) 0..1");
            check!((type S = &[u8], source = [u8]), enum Token<S> { #[regex("a+")] A(S) }, b"a", "A([97]) 0..1");
            check!((type S = &str, extras = Vec<S>), enum Token<S> { #[regex("a+")] A(S) }, "a", r#"A("a") 0..1"#);
            check!((type S = &str, error = Option<S>), enum Token<S> { #[regex("a+")] A(S) }, "?", "! 0..1");
            check!((type S = &'static str, lifetime = none), enum Token<S> { #[regex("a+", |_| "b")] A(S) }, &String::from("a"), r#"A("b") 0..1"#);
            check!((lifetime = 'b), enum Token<'a, 'b> { #[token("a", |_| "b")] A(&'a str), #[token("b")] B(&'b str) }, "b", r#"B("b") 0..1"#);
            check!((lifetime = none, utf8 = false), enum Token<'a> { #[token("a", |_| "b")] A(&'a str) }, b"a", r#"A("b") 0..1"#);
            check!((extras = Vec<Self>, source = str), enum Token<'a> { #[token("a")] A(&'a str) }, "a", r#"A("a") 0..1"#);
        }
    };
}

#[allow(dead_code)] // The fields are read by `Debug`.
mod native {
    options!(lexgen, Lexer, lexer);
}

#[allow(dead_code)]
mod for_logos {
    use lexgen_logos::Logos as _;

    options!(lexgen_logos, Logos, logos);
}

#[test]
fn with_ties_first_the_earlier_rule_wins_unless_a_priority_says_otherwise() {
    conformance::grammar! {
        [ties = first, skip " |xx", skip(".", priority = 0)]
        #[token("if")] If,
        #[regex("[a-z]+")] Name,
        #[token("do", allow_shadowed)] Do,
        #[token("in", priority = 2)] In,
        #[regex("[a-z0-9]+")] Other,
    }
    assert_eq!(
        conformance::lex!("if do xx in ? ifs a1"),
        "If 0..2, Name 3..5, In 9..11, Name 14..17, Other 18..20"
    );
}

#[test]
fn rules_take_the_enums_case_and_mode_unless_they_have_their_own() {
    conformance::grammar! {
        [ignore(ascii_case), mode = Code | Inner, modes(Code, Inner, Text), skip " ", skip_nested("(", ")")]
        #[token("if", switch = Inner)] If,
        #[token("pi", ignore())] Pi,
        #[token("é", ignore(case), switch = Text)] Accent,
        #[regex("[a-z ]+", mode = Text)] Text,
    }
    assert_eq!(
        conformance::lex!("IF iF(x)pi PÉ If"),
        "If 0..2, If 3..5, Pi 8..10, ! 11..12, Accent 12..14, Text 14..17"
    );
}

#[test]
fn closures_that_are_spelled_alike_are_still_two() {
    use std::sync::atomic::{AtomicU32, Ordering};

    macro_rules! count {
        () => {{
            static COUNT: AtomicU32 = AtomicU32::new(0);
            COUNT.fetch_add(1, Ordering::Relaxed)
        }};
    }
    grammar! { []
        #[token("a", |_| count!())] #[token("b", |_| count!())]
        #[token("c", value = |_| count!())] #[token("d", value = |_| count!())] Nth(u32),
    }
    assert_eq!(
        lex!("abcda"),
        "Nth(0) 0..1, Nth(0) 1..2, Nth(0) 2..3, Nth(0) 3..4, Nth(1) 4..5"
    );
}

#[test]
fn kinds_keep_their_variants_discriminants() {
    #[derive(lexgen::Lexer, Clone, Debug, PartialEq)]
    #[lexer(kinds = Kind)]
    #[repr(u16)]
    enum Token {
        #[token("a")]
        A = Self::FIRST,
        #[regex("[0-9]")]
        Digit(u8),
        #[token("b")]
        B = 3,
    }
    impl Token {
        const FIRST: u16 = 300;
    }
    assert_eq!(Kind::ALL, [Kind::A, Kind::Digit, Kind::B]);
    assert!(
        Kind::ALL
            .iter()
            .map(|&kind| u16::from(kind))
            .eq([300, 301, 3])
    );
    assert_eq!(
        [301, 0].map(|number| Kind::try_from(number).ok()),
        [Some(Kind::Digit), None]
    );
    assert_eq!(
        (Kind::B.texts(), Kind::set(&[Kind::B, Kind::A]).to_string()),
        (&["b"][..], "`a` or `b`".into())
    );
    assert_eq!(
        lexgen::ParseCursor::<Token>::new("7").eat(Kind::Digit),
        Some(Token::Digit(7))
    );

    // Only the conversions to and from `u16` need them to fit.
    #[derive(lexgen::Lexer)]
    #[lexer(kinds = Wide)]
    enum Signed {
        #[token("a")]
        A = -1,
    }
    assert_eq!(Wide::A as i32, Signed::A as i32);
}

#[test]
fn options_may_name_a_variant_that_cfg_has_removed() {
    #[derive(lexgen::Lexer, Debug)]
    #[lexer(trivia(Note))]
    enum Token {
        #[cfg(any())]
        #[token("g")]
        Gone,
        #[cfg(any())]
        Note,
        #[token("a")]
        A,
        #[token("b", after = Gone | A)]
        Both,
        #[token("c", after = Gone)]
        Never,
        #[token("d", not_after = Gone)]
        Always,
    }
    assert_eq!(lex!("abcd"), "A 0..1, Both 1..2, ! 2..3, Always 3..4");
}
