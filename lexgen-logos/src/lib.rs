//! logos's names over lexgen. Rename this crate in `Cargo.toml`, and a lexer written for logos 0.14,
//! 0.15 or 0.16 builds unchanged:
//!
//! ```toml
//! logos = { package = "lexgen-logos", git = "…" }
//! ```
//!
//! ```
//! # extern crate lexgen_logos as logos;
//! use logos::Logos;
//!
//! #[derive(Logos, Debug, PartialEq)]
//! #[logos(skip " +")]
//! enum Token {
//!     #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
//!     Number(u8),
//! }
//!
//! # fn main() {
//! assert_eq!(Vec::from_iter(Token::lexer("7 700")), [Ok(Token::Number(7)), Err(())]);
//! # }
//! ```
#![no_std]
#![forbid(unsafe_code)]

#[doc(hidden)]
pub use lexgen::__private;
pub use lexgen::__private::Lexer;
#[doc(hidden)]
pub use lexgen::__private::internal;
pub use lexgen::{
    Filter, FilterResult, Lex as Logos, Skip, Source, Span, SpannedIter, skip, source,
};
pub use lexgen_macros::Logos;
