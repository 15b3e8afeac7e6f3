//! `decode` is held to serde_json and the standard library, and `value` brings its errors to their place.

use std::borrow::Cow;

use conformance::grammar;
use lexgen::{Error, ErrorKind, Incremental, Span, decode};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// The inside of a string, from pieces that JSON and `decode::string` judge alike.
fn json_inside() -> impl Strategy<Value = String> {
    let piece = prop_oneof![
        4 => "[a-z é🦀/']{0,20}",
        4 => r#"\\["\\/bfnrt]"#,
        2 => r"\\u[0-9a-fA-F]{4}",
        2 => r"\\u[dD][89abAB][0-9a-f]{2}\\u[dD][c-fC-F][0-9a-f]{2}",
        1 => r"\\u[dD][89a-f][0-9a-f]{2}|\\u[0-9a-f]{0,3}g|\\[aeqé ]",
    ];
    prop::collection::vec(piece, 0..6).prop_map(|pieces| pieces.concat())
}

fn with_underscores(text: &str, from: usize, places: u64) -> String {
    let mut spelt = String::new();
    for (index, character) in text.char_indices() {
        spelt.push(character);
        if index >= from && places >> (index % 64) & 1 == 1 {
            spelt.push('_');
        }
    }
    spelt
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn strings_are_those_of_serde_json(inside in json_inside()) {
        let text = format!("\"{inside}\"");
        let ours = decode::string(&text);
        let theirs = serde_json::from_str::<String>(&text).ok();
        prop_assert_eq!(ours.as_deref().ok(), theirs.as_deref());
        prop_assert_eq!(matches!(ours, Ok(Cow::Borrowed(_))), !inside.contains('\\'));
        prop_assert_eq!(decode::string(text.as_bytes()), ours.clone());
        if let Err(error) = ours {
            prop_assert!(text[error.span()].starts_with('\\'));
        }
    }

    #[test]
    fn what_rust_escapes_comes_back(text: String, character: char) {
        let escaped = format!("\"{}\"", text.escape_default());
        prop_assert_eq!(decode::string(&escaped).unwrap(), &*text);
        prop_assert_eq!(decode::character(&format!("{character:?}")), Ok(character));
        let doubled = format!("'{}'", text.replace('\'', "''"));
        prop_assert_eq!(decode::doubled_quotes(&doubled).unwrap(), text);
    }

    #[test]
    fn decimals_are_those_of_the_standard_library(text in "[-+]?([0-9]{0,4}|[0-9]{17,21}|[0-9]{38,40})[-z]?") {
        macro_rules! check {
            ($($integer:ty)*) => {$(
                prop_assert_eq!(decode::integer::<$integer>(&text).ok(), text.parse().ok());
            )*};
        }
        check!(u8 i8 u16 i16 u32 i32 u64 i64 u128 i128 usize isize);
    }

    #[test]
    fn prefixes_and_underscores_change_no_integer(number: i128, shift in 0..128u32, places: u64) {
        let number = number >> shift;
        let sign = if number < 0 { "-" } else { "" };
        let size = number.unsigned_abs();
        for digits in [format!("{size}"), format!("{size:#x}"), format!("0X{size:X}"), format!("{size:#o}"), format!("{size:#b}")] {
            let text = sign.to_owned() + &with_underscores(&digits, 1, places);
            prop_assert_eq!(decode::integer(&text), Ok(number));
            prop_assert_eq!(decode::integer(&text).ok(), i32::try_from(number).ok());
        }
    }

    #[test]
    fn floats_are_those_of_the_standard_library(
        text in r"[-+]?[0-9]{0,25}(\.[0-9]{0,25})?([eE][-+]?[0-9]{0,3})?",
        places: u64,
    ) {
        let spelt = with_underscores(&text, 0, places & places >> 7);
        let double = text.parse::<f64>().ok().filter(|number| number.is_finite());
        prop_assert_eq!(decode::float(&spelt).ok().map(f64::to_bits), double.map(f64::to_bits));
        let single = text.parse::<f32>().ok().filter(|number| number.is_finite());
        prop_assert_eq!(decode::float(&spelt).ok().map(f32::to_bits), single.map(f32::to_bits));
    }

    #[test]
    fn every_error_is_a_part_of_its_text(text in r#"["'«»\\ux{}0-9a-fé_+.-]{0,12}"#, bytes: Vec<u8>) {
        for error in errors_of(text.as_bytes()) {
            prop_assert!(text.get(error.span()).is_some());
        }
        for error in errors_of(&bytes) {
            prop_assert!(bytes.get(error.span()).is_some());
        }
    }
}

fn errors_of(text: &[u8]) -> impl Iterator<Item = decode::Error> {
    let errors = [
        decode::string(text).err(),
        decode::doubled_quotes(text).err(),
        decode::character(text).err(),
        decode::integer::<i8>(text).err(),
        decode::float::<f32>(text).err(),
    ];
    errors.into_iter().flatten()
}

#[test]
fn a_bad_escape_is_named_and_marked() {
    for (text, marked, cause) in [
        (r#""a\éb""#, r"\é", "unknown escape"),
        (r#""a\""#, r"\", "unknown escape"),
        (r#""\x4g""#, r"\x4", "two hexadecimal"),
        (r#""\u12""#, r"\u12", "four hexadecimal"),
        (r#""\u{}""#, r"\u{}", "in braces"),
        (r#""\u{0000041}""#, r"\u{0000041}", "in braces"),
        (r#""\u{110000}""#, r"\u{110000}", "past the last"),
        (r#""\ud83d\u0041""#, r"\ud83d", "surrogate"),
        (r#"r"a""#, r#"r"a""#, "quote"),
        ("\"", "\"", "quote"),
    ] {
        let error = decode::string(text).unwrap_err();
        assert_eq!(&text[error.span()], marked);
        assert!(error.to_string().contains(cause), "{error}");
    }
    assert_eq!(decode::string(r"`\xe9\0\`\u{41}`").unwrap(), "é\0`A");
    assert_eq!(decode::doubled_quotes("[a]]b]").unwrap(), "a]b");
    assert_eq!(decode::doubled_quotes("'a'b'").unwrap_err().span(), 2..3);
    assert!(matches!(
        decode::doubled_quotes("«a©»"),
        Ok(Cow::Borrowed("a©"))
    ));
}

fn errors<T>(items: impl IntoIterator<Item = (Result<T, Error>, Span)>) -> Vec<(Span, Span)> {
    let spans = |(item, span): (Result<T, Error>, Span)| Some((item.err()?.span(), span));
    items.into_iter().filter_map(spans).collect()
}

#[test]
fn an_error_points_inside_its_token_in_every_engine() {
    grammar! { [skip " +"]
        #[regex(r#""[^"]*""#, value = decode::string)] Text(String),
        #[regex(r#"b"[^"]*""#, value = |text| decode::string(&text[1..]))] Bytes(Box<str>),
        #[regex("[0-9][0-9a-z]*", value = decode::integer)] Byte(u8),
    }
    let source = r#""a\qb" b"\q" 0b12 256 7"#;
    let expected = [
        (2..4, 0..6),
        (9..11, 7..12),
        (16..17, 13..17),
        (18..21, 18..21),
    ];
    assert_eq!(errors(Token::lexer(source).spanned()), expected);
    assert_eq!(
        errors(lexgen::Cursor::<Token>::new(source).spanned()),
        expected
    );
    assert_eq!(errors(Token::tokenize(source)), expected);

    let mut stream = lexgen::Stream::<Token>::new();
    let mut streamed = Vec::new();
    for byte in source.bytes() {
        stream.push(&[byte]);
        streamed.extend(stream.tokens().map(Result::unwrap));
    }
    assert_eq!(errors(streamed), expected);

    let mut edited = Incremental::<Token>::new(&*format!("1 2 3 4 {source}"));
    edited.edit(0..8, 0, source).unwrap();
    assert_eq!(errors(&edited), expected);

    let error = Token::lexer("256").next().unwrap().unwrap_err();
    assert_eq!(
        (error.kind(), error.rule()),
        (ErrorKind::Parse, Some("Byte"))
    );
    assert_eq!(
        error.to_string(),
        "the number does not fit in `u8` at byte 0"
    );
}

#[test]
fn a_value_may_be_alone_or_in_an_option_or_a_result() {
    fn double(text: &str) -> usize {
        2 * text.len()
    }
    grammar! { <'s> [skip " +"]
        #[regex("a+", value = double)] Alone(usize),
        #[regex("b.", value = |text| text.strip_suffix('!'))] Some { text: &'s str },
        #[regex("[0-9]+", value = str::parse)] Parsed(u8),
        #[regex("-[0-9]+", value = |text| text[1..].parse())] Inferred(u8),
        #[regex("c+", value = |text| if text == "c" { Ok(()) } else { Err("too long") })] Own(()),
        #[regex("d", value = |_| Some(1u8))] Optional(Option<u8>),
    }
    let say = |item: Result<Token, Error>| match item {
        Ok(token) => format!("{token:?}"),
        Err(error) => error.message().to_string(),
    };
    assert_eq!(
        Vec::from_iter(Token::lexer("aa b! b? 7 -8 700 c cc d").map(say)),
        [
            "Alone(4)",
            "Some { text: \"b\" }",
            "cannot parse the token as `&'s str` for `Some`",
            "Parsed(7)",
            "Inferred(8)",
            "cannot parse the token as an integer for `Parsed`",
            "Own(())",
            "too long",
            "Optional(Some(1))",
        ]
    );
}

#[test]
fn an_error_type_of_the_users_gets_the_inner_span() {
    #[derive(Clone, Debug, Default, PartialEq)]
    struct Own(Span);
    impl From<Error> for Own {
        fn from(error: Error) -> Self {
            Self(error.span())
        }
    }
    {
        grammar! { [error = Own] #[regex("'[^']*'", value = decode::character)] Character(char) }
        assert_eq!(Token::lexer(r"'\q'").next(), Some(Err(Own(1..3))));
    }
    {
        grammar! { [error(Error, |_, error| error), utf8 = false] #[regex("'[^']*'", value = decode::character)] Character(char) }
        assert_eq!(errors(Token::lexer(br"'\q'").spanned()), [(1..3, 0..4)]);
    }
    grammar! { [] #[regex("'[^']*'", |lexer| decode::character(lexer.slice()))] Character(char) }
    assert_eq!(errors(Token::lexer(r"'\q'").spanned()), [(0..4, 0..4)]);
}
