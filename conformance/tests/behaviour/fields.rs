//! Fields, named groups, errors, the catch-all variant and token metadata.

use std::borrow::Cow;

use conformance::{grammar, lex};
use lexgen::{ErrorKind, Grammar};

#[test]
fn a_field_is_the_slice_or_is_parsed() {
    type Name<'s> = &'s str;
    grammar! {
        <'s> [skip " "]
        #[regex("[a-z]+")] Aliased(Name<'s>),
        #[regex("[A-Z]+")] Borrowed(Cow<'s, str>),
        #[regex("[0-9]+")] Byte(u8),
        #[regex("_+")] Named { text: String },
    }
    assert_eq!(
        lex!("a B 7 256 _"),
        r#"Aliased("a") 0..1, Borrowed("B") 2..3, Byte(7) 4..5, ! 6..9, Named { text: "_" } 10..11"#
    );
    {
        grammar! { <'s> [utf8 = false] #[regex("[0-9]+")] Number(u8), #[regex(b"[\x80-\xFF]+")] Raw(&'s [u8]) }
        assert_eq!(lex!(b"12\xFF"), "Number(12) 0..2, Raw([255]) 2..3");
    }
}

#[test]
fn named_groups_fill_named_fields() {
    grammar! {
        <'s> [skip " "]
        #[regex(r"(?<row>\d+)(:(?<col>\d+))?")] At { row: u8, col: Option<u32> },
        #[regex(r"<(?<name>\w+?)(?<digits>\d*)>(?=;)")] Tag { digits: &'s str, name: &'s str },
        #[regex(r";((?<type>[a-z]),)+")] Last { r#type: char },
    }
    let expected = r#"At { row: 1, col: Some(23) } 0..4, At { row: 4, col: None } 5..6, ! 7..12, Tag { digits: "12", name: "é" } 13..19, Last { type: 'b' } 19..24"#;
    assert_eq!(lex!("1:23 4 300:1 <é12>;a,b,"), expected);
}

/// Among the ways to match the whole token, the groups are those that the `regex` crate would give.
#[test]
fn groups_equal_those_of_the_regex_crate() {
    macro_rules! check {
        ($($pattern:literal)*) => {$({
            grammar! { <'s> [] #[regex($pattern)] Rule { x: Option<&'s str>, y: Option<&'s str> } }
            let regex = regex_automata::meta::Regex::new(concat!(r"\A(?:", $pattern, r")\z")).unwrap();
            let mut rng = fastrand::Rng::with_seed(1);
            let mut compared = 0;
            for _ in 0..500 {
                let text = String::from_iter((0..rng.usize(1..7)).map(|_| ['a', 'b', 'é'][rng.usize(..3)]));
                let mut lexer = Token::lexer(&text);
                let (Some(Ok(Token::Rule { x, y })), "") = (lexer.next(), lexer.remainder()) else { continue };
                let mut groups = regex.create_captures();
                regex.captures(&text, &mut groups);
                assert_eq!([x, y], ["x", "y"].map(|name| groups.get_group_by_name(name).map(|span| &text[span.range()])), "{text}");
                compared += 1;
            }
            assert!(compared > 10, $pattern);
        })*};
    }
    check! { "(?<x>a|ab)(?<y>.*)" "(?<x>.*)(?<y>a.*)" "(?<x>.*?)(?<y>b+)$" "(?:(?<x>a)|(?<y>b)|é)+" "(?<x>a*)*(?<y>[bé]+)" r"(?<x>.+?)(?-u:\b)(?<y>.*)$" }
    // These are found by cuts.
    check! { "a(?<x>.*)b" "(?<x>a+)(?<y>b[ab]*)" "(?<x>[aé]*é)(?<y>[ab]*)" "(?<x>a+)(b(?<y>.*))?" "a(?<x>.*)|(?<y>[bé].?)" "(?<x>é(?<y>a|bb)?)a*?é" }
}

#[test]
fn an_error_says_where_and_why() {
    grammar! {
        [skip " "]
        #[regex("'[a-z]*'")] Text,
        #[regex("[0-9]+")] Byte(u8),
        #[regex("-[0-9]+", |lexer| lexer.slice().parse())] Signed(i8),
        #[token("no", |_| false)] Refused,
    }
    let errors = Vec::from_iter(Token::lexer("é 'a 999 -999 no '").map(|token| token.unwrap_err()));
    assert_eq!(
        Vec::from_iter(errors.iter().map(ToString::to_string)),
        [
            "unexpected character 'é' at byte 0",
            "unterminated token `Text` (cut short by character ' ') at byte 3",
            "cannot parse the token as `u8` for `Byte` at byte 6",
            "cannot parse the token as an integer for `Signed` at byte 10",
            "invalid token `Refused` at byte 15",
            "unterminated token `Text` (cut short by the end of the input) at byte 18",
        ]
    );
    assert_eq!(
        (errors[1].kind(), errors[1].span(), errors[1].character()),
        (ErrorKind::Unterminated, 3..5, Some(' '))
    );
}

#[test]
fn an_error_type_that_converts_from_the_default_gets_its_details() {
    #[derive(Clone, Debug, Default, PartialEq)]
    struct Mine(usize);
    impl From<lexgen::Error> for Mine {
        fn from(error: lexgen::Error) -> Self {
            Mine(error.span().start)
        }
    }
    grammar! { [error = Mine] #[token("a")] A }
    assert_eq!(
        Vec::from_iter(Token::lexer("a?")),
        [Ok(Token::A), Err(Mine(1))]
    );
}

#[test]
fn a_catch_all_stands_in_for_every_error() {
    grammar! { <'s> [] #[regex("[0-9]+")] Byte(u8), #[nested("(", ")")] Group, #[catch_all] Other(&'s str) }
    assert_eq!(
        lex!("é999(()"),
        r#"Other("é") 0..2, Other("999") 2..5, Other("(()") 5..8"#
    );
}

#[test]
fn a_closure_may_take_the_lexer_by_shared_reference() {
    grammar! { [] #[regex("a+", |lexer: &lexgen::Lexer<Token>| lexer.span().len())] Length(usize) }
    assert_eq!(lex!("aa"), "Length(2) 0..2");
}

#[test]
fn a_lossless_grammar_keeps_a_byte_order_mark() {
    grammar! { [] #[token("a")] A, #[catch_all] Other }
    assert_eq!(lex!("\u{FEFF}a"), "Other 0..3, A 3..4");
    assert_eq!(
        conformance::show(Token::tokenize("\u{FEFF}a")),
        "Other 0..3, A 3..4"
    );
    {
        grammar! { [skip " "] #[token("a")] A, #[catch_all] Other }
        assert_eq!(lex!("\u{FEFF}a"), "A 3..4");
    }
}

#[test]
fn a_variant_has_a_fixed_text_only_if_all_its_rules_agree() {
    grammar! { [] #[token("+")] r#Plus, #[token("<>")] #[token("!=")] Differs, #[regex("a")] Pattern }
    let described = Vec::from_iter(
        Token::lexer("+<>a")
            .flatten()
            .map(|token| (token.name(), token.fixed_text())),
    );
    assert_eq!(
        described,
        [("Plus", Some("+")), ("Differs", None), ("Pattern", None)]
    );
}
