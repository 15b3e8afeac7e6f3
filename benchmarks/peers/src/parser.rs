//! A lexer as a parser written by hand uses it: tokens have fields, and each is fetched by a call.

use std::hash::{Hash, Hasher};
use std::hint::black_box;

use crate::Contestant;

/// One library's contestants, for each shape of lexer and parser.
pub struct Parsers {
    /// For C.
    pub c: Contestant,
    /// For JSON.
    pub json: Contestant,
    /// For Rust.
    pub rust: Contestant,
    /// For C, with white space and comments as tokens.
    pub trivia: Contestant,
    /// For C, with a callback on every name.
    pub callback: Contestant,
    /// For C, with `utf8 = false` and names of Unicode classes.
    pub bytes: Contestant,
    /// For JSON, with strings read by `morph` to a second lexer.
    pub morph: Contestant,
    /// For C, with a `clone` to peek at each token before it is taken.
    pub peek: Contestant,
    /// For C, with a parser that branches on each token's kind.
    pub branch: Contestant,
}

/// Goes one of four ways, as a parser does for each token. The processor cannot always foresee which.
#[inline(always)]
pub fn branch_on(kind: u16) {
    match kind % 4 {
        0 => _ = black_box(0u8),
        1 => _ = black_box(1u16),
        2 => _ = black_box(2u32),
        _ => _ = black_box(3u64),
    }
}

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

/// The [`Parsers`] of `$library`, given an item that defines any callbacks that it needs for Rust.
#[macro_export]
macro_rules! parsers {
    ($library:ident $(, $rust_callbacks:item)?) => {
        $crate::Parsers {
            c: $crate::parser!($library, "c_fields.rs"),
            json: $crate::parser!($library, "json_fields.rs"),
            rust: $crate::parser!($library, "rust_fields.rs" $(, $rust_callbacks)?),
            trivia: $crate::parser!($library, "c_trivia.rs"),
            callback: $crate::parser!($library, "c_callback.rs"),
            bytes: $crate::parser!($library, "c_bytes.rs"),
            morph: {
                $crate::define_parser!($library, "json_pieces.rs");

                #[inline(never)]
                fn string<'s>(
                    lexer: $library::Lexer<'s, generated::Token<'s>>,
                    sink: &mut $crate::Sink<'_>,
                ) -> $library::Lexer<'s, generated::Token<'s>> {
                    let mut inside = lexer.morph::<generated::Piece<'s>>();
                    while let Some(Ok(piece)) = inside.next() {
                        sink.push($crate::kind(&piece), inside.span());
                        if let generated::Piece::Quote = piece {
                            break;
                        }
                    }
                    inside.morph()
                }

                |text, mut sink| {
                    let mut parser = Parser::new(text);
                    while let Some(kind) = parser.advance() {
                        sink.push(kind, parser.lexer.span());
                        if let Some(Ok(generated::Token::Quote)) = parser.token {
                            parser.lexer = string(parser.lexer, &mut sink);
                        }
                    }
                    sink.len
                }
            },
            peek: {
                $crate::define_parser!($library, "c_fields.rs");

                #[inline(never)]
                fn peek(parser: &Parser<'_>) -> Option<u16> {
                    let token = parser.lexer.clone().next()?;
                    Some(token.as_ref().map_or($crate::ERROR, $crate::kind))
                }

                |text, mut sink| {
                    let mut parser = Parser::new(text);
                    while let Some(kind) = peek(&parser) {
                        parser.advance();
                        sink.push(kind, parser.lexer.span());
                    }
                    sink.len
                }
            },
            branch: {
                $crate::define_parser!($library, "c_fields.rs");

                |text, mut sink| {
                    let mut parser = Parser::new(text);
                    while let Some(kind) = parser.advance() {
                        $crate::branch_on(kind);
                        sink.push(kind, parser.lexer.span());
                    }
                    sink.len
                }
            },
        }
    };
}

/// The [`Contestant`] that takes each token of the enum in `$file`.
#[macro_export]
macro_rules! parser {
    ($library:ident, $file:literal $(, $callbacks:item)?) => {{
        $crate::define_parser!($library, $file $(, $callbacks)?);

        |text, mut sink| {
            let mut parser = Parser::new(text);
            while let Some(kind) = parser.advance() {
                sink.push(kind, parser.lexer.span());
            }
            sink.len
        }
    }};
}

/// Defines `Parser` for the enum in a file that the build script wrote.
#[macro_export]
macro_rules! define_parser {
    ($library:ident, $file:literal $(, $callbacks:item)?) => {
        #[allow(warnings, clippy::all)]
        mod generated {
            include!(concat!(env!("OUT_DIR"), "/", $file));
            $($callbacks)?
        }

        struct Parser<'s> {
            lexer: $library::Lexer<'s, generated::Token<'s>>,
            token: Option<Result<generated::Token<'s>, ()>>,
        }

        impl<'s> Parser<'s> {
            fn new(text: &'s str) -> Self {
                Self {
                    lexer: $library::Lexer::new(text.as_ref()),
                    token: None,
                }
            }

            #[inline(never)]
            fn bump(&mut self) {
                self.token = self.lexer.next().map(|token| token.map_err(drop));
            }

            /// Takes a token, and gives its kind.
            #[inline(always)]
            fn advance(&mut self) -> Option<u16> {
                self.bump();
                let token = self.token.as_ref()?;
                Some(token.as_ref().map_or($crate::ERROR, $crate::kind))
            }
        }
    };
}
