//! The derives of lexgen. Depend on `lexgen`, which exports them.
#![forbid(unsafe_code)]

use lexgen_compiler::{Flavor, derive};
use proc_macro::TokenStream;

/// Derives a lexer from an enum of token patterns.
///
/// | attribute | on | meaning |
/// |---|---|---|
/// | `#[token("if")]` | a variant | matches exactly this text |
/// | `#[regex("[0-9]+")]` | a variant | matches a pattern, in the `regex` crate's syntax |
/// | `#[nested("/*", "*/")]` | a variant | matches from an opener to its balancing closer |
/// | `#[catch_all]` | a variant | stands in for every error |
/// | `#[lexer(skip " +")]` | the enum | drops the matches of a pattern |
/// | `#[lexer(define(digit = "[0-9]"))]` | the enum | names a pattern for later ones |
/// | `#[lexer(modes(Code, Text))]` | the enum | declares modes |
///
/// The longest match wins, and `priority = n` breaks ties of length. The enum gains `lexer`,
/// `lexer_with_extras`, `tokenize`, `tokenize_into` and `STATE_COUNT`. The manual's attribute
/// reference, `docs/attributes.md`, has every option.
#[proc_macro_derive(Lexer, attributes(lexer, token, regex, nested, catch_all))]
pub fn lexer(input: TokenStream) -> TokenStream {
    derive(input.into(), Flavor::Lexer).into()
}

/// Derives a lexer from an enum that was written for logos.
#[proc_macro_derive(Logos, attributes(logos, token, regex, extras, error, end))]
pub fn logos(input: TokenStream) -> TokenStream {
    derive(input.into(), Flavor::Logos).into()
}
