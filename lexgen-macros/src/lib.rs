//! The derives of lexgen. Depend on `lexgen`, which exports them.
#![forbid(unsafe_code)]

use lexgen_compiler::{Flavor, derive};
use proc_macro::TokenStream;

/// Depend on the crate `lexgen` for this derive. Its page there has every attribute.
#[proc_macro_derive(Lexer, attributes(lexer, token, regex, nested, catch_all))]
pub fn lexer(input: TokenStream) -> TokenStream {
    derive(input.into(), Flavor::Lexer).into()
}

/// Derives a lexer from an enum that was written for logos.
#[proc_macro_derive(Logos, attributes(logos, token, regex, extras, error, end))]
pub fn logos(input: TokenStream) -> TokenStream {
    derive(input.into(), Flavor::Logos).into()
}
