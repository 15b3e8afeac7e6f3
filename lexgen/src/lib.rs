//! A lexer generator. Describe the tokens on an enum, and the derive builds the minimal automaton for
//! them at compile time.
//!
//! ```
//! use lexgen::Lexer;
//!
//! #[derive(Lexer, Debug, Clone, PartialEq)]
//! #[lexer(skip r"[ \t\r\n]+")]
//! #[lexer(define(letter = "[A-Za-z]", digit = "[0-9]"))]
//! enum Token<'s> {
//!     #[token("if")]
//!     If,
//!     #[regex("letter(letter|digit)*")]
//!     Ident(&'s str),
//!     #[regex("digit+")]
//!     Number(u64),
//! }
//!
//! let tokens: Result<Vec<_>, lexgen::Error> = Token::lexer("if x1 42").collect();
//! assert_eq!(tokens?, [Token::If, Token::Ident("x1"), Token::Number(42)]);
//! # Ok::<(), lexgen::Error>(())
//! ```
//!
//! [The derive's page](derive@Lexer) has every attribute, the rules of matching, and the
//! [Cargo features](derive@Lexer#cargo-features).
//!
//! | you have | take |
//! |---|---|
//! | a loop over tokens | a [`Lexer`](struct@Lexer), from `Token::lexer(text)` |
//! | a parser that you write by hand | a `ParseCursor` |
//! | your own code to peek and go back | a `Cursor` |
//! | a use for all the tokens at once | `Tokens`, from `Token::tokenize(text)` |
//! | input in chunks | a `Stream` |
//! | a text that is being edited | an `Incremental` |
#![cfg_attr(docsrs, feature(doc_cfg))]
#![no_std]
#![forbid(unsafe_code)]

// The manual's pages are the reference. Of two definitions of a link the first counts, so these replace the pages' own.
// Only rustdoc reads the files.
/// Derives a lexer from an enum of token patterns.
///
/// [closer]: #5-a-closer-ends-the-token
/// [errors]: Error
/// [indentation]: struct.Lexer.html#method.close_brackets
/// [memo]: #8-time-is-linear-and-stack-use-is-constant
/// [modes]: struct.Lexer.html#method.mode
/// [parsers]: HasKind
/// [pattern]: #patterns
/// [previous token]: #4-the-previous-token
/// [values]: decode
///
#[cfg_attr(doc, doc = include_str!("../attributes.md"))]
#[cfg_attr(doc, doc = include_str!("../matching.md"))]
#[doc(inline)]
pub use lexgen_macros::Lexer;
#[doc(inline)]
pub use lexgen_runtime::*;
