//! An error keeps its cause, whatever the error type.

use std::num::{IntErrorKind, ParseFloatError, ParseIntError};

use conformance::grammar;
use lexgen::{ErrorKind, Incremental, decode};

#[test]
fn a_float_that_is_too_large_is_an_error() {
    type Real = f32;
    grammar! { [skip " "]
        #[regex("-?[0-9]+e[0-9]+|inf")] Double(f64),
        #[regex("(?<real>[0-9]+e[0-9]+)f(?<more>[0-9]+e[0-9]+)?")] Single { real: Real, more: Option<f32> },
    }
    let tokens: Result<Vec<_>, _> = Token::lexer("1e308 inf").collect();
    assert_eq!(
        tokens.unwrap(),
        [Token::Double(1e308), Token::Double(f64::INFINITY)]
    );
    for (text, ty) in [
        ("1e999", "f64"),
        ("-1e309", "f64"),
        ("1e39f", "Real"),
        ("1e3f1e39", "f32"),
    ] {
        let error = Token::lexer(text).next().unwrap().unwrap_err();
        assert_eq!(
            (error.kind(), error.span()),
            (ErrorKind::Parse, 0..text.len())
        );
        assert_eq!(
            error.message().to_string(),
            format!("the number does not fit in `{ty}`")
        );
    }
}

#[test]
fn an_error_type_that_converts_from_a_fields_error_gets_that() {
    #[derive(Clone, Debug, Default, PartialEq)]
    enum Problem {
        Integer(IntErrorKind),
        Float,
        Literal(String),
        #[default]
        Other,
    }
    impl From<ParseIntError> for Problem {
        fn from(error: ParseIntError) -> Self {
            Self::Integer(*error.kind())
        }
    }
    impl From<ParseFloatError> for Problem {
        fn from(_: ParseFloatError) -> Self {
            Self::Float
        }
    }
    impl From<decode::Error> for Problem {
        fn from(error: decode::Error) -> Self {
            Self::Literal(error.to_string())
        }
    }
    grammar! { [skip " ", error = Problem]
        #[regex("[0-9]+")] Byte(u8),
        #[regex("@(?<row>[0-9]*)(:(?<scale>[.0-9]+))?")] At { row: u8, scale: Option<f32> },
        #[regex("0x[0-9a-z]*", value = decode::integer)] Hex(u8),
        #[regex("[a-z]+")] Flag(bool),
    }
    let errors = Token::lexer("256 @ @1:.. 0xg maybe ?").map(Result::unwrap_err);
    assert!(errors.eq([
        Problem::Integer(IntErrorKind::PosOverflow),
        Problem::Integer(IntErrorKind::Empty),
        Problem::Float,
        Problem::Literal("invalid digit".into()),
        Problem::Other,
        Problem::Other,
    ]));
}

#[test]
fn an_error_type_needs_no_default_if_it_is_made_in_another_way() {
    #[derive(Clone, Debug, PartialEq)]
    struct Problem(String);
    impl From<lexgen::Error> for Problem {
        fn from(error: lexgen::Error) -> Self {
            Self(error.message().to_string())
        }
    }
    {
        grammar! { [error = Problem, reject("!", "no")] #[token("a")] A }
        let problem = Err(Problem("no".into()));
        assert_eq!(Token::lexer("!").next(), Some(problem.clone()));
        assert_eq!(Incremental::<Token>::new("!").get(0), Some((problem, 0..1)));
    }
    {
        #[derive(Clone, Debug, PartialEq)]
        struct At(usize);
        grammar! { [error(At, |lexer| At(lexer.span().start))] #[token("a")] A }
        assert_eq!(Token::lexer("a?").last(), Some(Err(At(1))));
    }
    grammar! { [error = (), reject("!", "no")] #[token("a")] A }
    assert_eq!(Token::lexer("!").next(), Some(Err(())));
}

#[test]
fn a_message_quotes_only_a_real_type() {
    grammar! { [] #[regex("[0-9]+", |lexer| lexer.slice().parse::<u8>())] Byte(u8) }
    let error = Token::lexer("256").next().unwrap().unwrap_err();
    assert_eq!(
        error.message().to_string(),
        "cannot parse the token as an integer for `Byte`"
    );
}
