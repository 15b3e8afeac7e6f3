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
//! # Features
//!
//! | feature | adds |
//! |---|---|
//! | `alloc` | `Cursor`, `Tokens`, `Stream`, `Incremental` and `Indented` |
//! | `std` (default) | `alloc`, streams from `io::Read`, and the vector lanes behind `tokenize` and `Cursor` |
//! | `rayon` | `std`, and `Tokens::par_fill`, which uses several threads |
//! | `ropey` | `alloc`, and ropey 1's ropes as the text of an `Incremental` |
//! | `forbid_unsafe` | nothing: it swaps the vector code for its scalar twin, so that no `unsafe` is left |
#![no_std]
#![forbid(unsafe_code)]

pub use lexgen_macros::Lexer;
pub use lexgen_runtime::*;
