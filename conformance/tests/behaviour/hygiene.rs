//! Generated code stands up to hostile names and strict lints. Clippy checks this file in CI.
#![forbid(unsafe_code)]
#![deny(
    warnings,
    unused_qualifications,
    missing_debug_implementations,
    rust_2018_idioms
)]
#![deny(clippy::pedantic, clippy::nursery)]

#[no_implicit_prelude]
#[allow(dead_code, unused_imports, non_camel_case_types, clippy::enum_glob_use)]
mod hostile {
    use self::Token::*;

    struct Option;
    struct Result;
    struct Found;
    struct Default;
    struct u8;
    struct str;
    mod core {}

    const fn lexer<'s>(_: &::lexgen::Lexer<'s, Token<'s>>) -> u32 {
        7
    }

    #[derive(
        ::lexgen::Lexer,
        ::core::clone::Clone,
        ::core::fmt::Debug,
        ::core::cmp::PartialEq,
        ::core::cmp::Eq,
    )]
    #[lexer(skip " +", modes(Some, None), kinds = Kind)]
    pub enum Token<'s> {
        #[token("error")]
        Error,
        #[regex("[a-zé]+", mode = Some | None)]
        Some(&'s ::core::primitive::str),
        #[token("7", lexer, push = None)]
        Ok(u32),
        #[regex(r"@(?<start>[0-9])\b")]
        Err { start: u32 },
        #[nested("(", ")")]
        Source,
        #[regex(r"\+\+?(?!=)")]
        Extras,
        #[token("-")]
        Mode,
        #[regex("#+", value = |text| text.len() + 1)]
        Output(usize),
        #[catch_all]
        None,
    }
}

/// A constant or a variant with the name of a variable would turn its binding into a pattern.
#[allow(dead_code, non_upper_case_globals)]
mod constants {
    macro_rules! constants {
        ($($name:ident)*) => { $(const $name: () = ();)* };
    }

    constants!(action blanks byte bytes end error extras f field from group_0 last lead lexer mode other partial pos);
    constants!(resumes source span start state tokens variant width window cut_0 found rest len);
    constants!(formatter index kind kinds number result token words);

    #[derive(lexgen::Lexer, Debug)]
    #[lexer(skip " +", skip "#[^#]", modes(Code, Text), kinds = Kind)]
    pub enum Token<'s> {
        #[regex("[a-zé]+")]
        Name(&'s str),
        #[token("if", push = Text)]
        If,
        #[token(";", mode = Code | Text)]
        End,
        #[regex("<(?<x>[0-9]+)>")]
        #[regex("(?<x>1+)1+(23)*")]
        Tag { x: u8 },
        #[token("!", |_| 1)]
        One(u8),
        #[regex("2+", value = lexgen::decode::integer)]
        Two(u8),
        #[catch_all]
        Other,
    }

    #[derive(lexgen_logos::Logos)]
    #[logos(crate = lexgen_logos, skip " +")]
    pub enum ForLogos {
        #[regex("(ab)+", |_| true)]
        Pairs,
    }
}

#[derive(lexgen::Lexer, Debug)]
#[lexer(optimize = false, utf8 = false, kinds = EmptyKind)]
enum Empty {}

#[derive(lexgen::Lexer, Debug, PartialEq)]
#[lexer(kinds = ParameterisedKind)]
enum Parameterised<'s, N: core::str::FromStr, const WIDTH: usize> {
    #[regex("[0-9]+")]
    Number(N),
    #[regex("[a-z]+", |lexer| lexer.slice().get(..WIDTH))]
    Prefix(&'s str),
}

#[test]
fn hostile_names_lex() {
    use hostile::Token;
    let expected = [
        Token::Error,
        Token::Err { start: 1 },
        Token::Ok(7),
        Token::Some("a"),
        Token::None,
    ];
    assert!(Token::lexer("error @1 7a?").flatten().eq(expected));
    assert_eq!(constants::Token::lexer("a;<1>! if").count(), 5);
    assert!(
        Empty::lexer(b"ab")
            .map(|token| token.is_err())
            .eq([true, true])
    );
    assert!(
        Parameterised::<u8, 2>::lexer("1abc")
            .flatten()
            .eq([Parameterised::Number(1), Parameterised::Prefix("ab")])
    );
}
