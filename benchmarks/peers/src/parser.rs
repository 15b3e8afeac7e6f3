//! A lexer as a parser written by hand uses it: tokens have fields, and each is fetched by a call.

use std::hash::{Hash, Hasher};

/// The number of a variant, which `as` cannot give once some have fields.
#[inline(always)]
pub fn kind<T>(token: &T) -> u16 {
    struct Last(isize);
    impl Hasher for Last {
        fn write_isize(&mut self, number: isize) {
            self.0 = number;
        }
        fn write(&mut self, _: &[u8]) {
            unreachable!("a discriminant is an `isize`")
        }
        fn finish(&self) -> u64 {
            self.0 as u64
        }
    }
    let mut number = Last(0);
    std::mem::discriminant(token).hash(&mut number);
    number.finish() as u16
}

/// The [`Contestant`](crate::Contestant) for the enum in a file that the build script wrote.
#[macro_export]
macro_rules! parser {
    ($library:ident, $file:literal) => {{
        #[allow(warnings, clippy::all)]
        mod generated {
            include!(concat!(env!("OUT_DIR"), "/", $file));
        }
        struct Parser<'s> {
            lexer: $library::Lexer<'s, generated::Token<'s>>,
            token: Option<Result<generated::Token<'s>, ()>>,
        }
        #[inline(never)]
        fn bump(parser: &mut Parser<'_>) {
            parser.token = parser.lexer.next().map(|token| token.map_err(drop));
        }
        |text, mut sink| {
            let mut parser = Parser {
                lexer: $library::Lexer::new(text),
                token: None,
            };
            loop {
                bump(&mut parser);
                let Some(token) = &parser.token else {
                    return sink.len;
                };
                sink.push(
                    token.as_ref().map_or($crate::ERROR, $crate::kind),
                    parser.lexer.span(),
                );
            }
        }
    }};
}
