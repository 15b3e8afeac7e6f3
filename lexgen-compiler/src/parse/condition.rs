//! Reads the options that say when a rule competes: `mode`, `after` and `not_after`.

use proc_macro2::TokenStream;
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{Ident, Token};

use super::arguments::set_once;
use crate::diagnostic::Diagnostics;

#[derive(Clone, Default)]
pub struct Condition {
    pub modes: Option<Modes>,
    pub previous: Option<Previous>,
}

#[derive(Clone)]
pub enum Modes {
    /// `mode = *`
    All,
    /// Modes, or groups of them.
    Named(Vec<Ident>),
}

/// What the previous token must be.
#[derive(Clone)]
pub struct Previous {
    pub variants: Vec<Ident>,
    /// Whether it must be none of them.
    pub negated: bool,
}

impl Condition {
    pub(super) const OPTIONS: [&str; 3] = ["mode", "after", "not_after"];

    /// Reads `name = value`, for one of [`OPTIONS`](Self::OPTIONS).
    pub(super) fn read(&mut self, name: &Ident, value: TokenStream, diagnostics: &mut Diagnostics) {
        if name != "mode" {
            let help = format!("write it like `{name} = Name | Number`");
            let negated = name == "not_after";
            let previous = alternatives(value, &help, diagnostics)
                .map(|variants| Previous { variants, negated });
            return set_once(&mut self.previous, previous, name, diagnostics);
        }
        let modes = match syn::parse2::<Token![*]>(value.clone()) {
            Ok(_) => Some(Modes::All),
            Err(_) => alternatives(value, "write it like `mode = Code | Text`", diagnostics)
                .map(Modes::Named),
        };
        set_once(&mut self.modes, modes, name, diagnostics);
    }
}

/// Names with bars between them.
pub(super) fn alternatives(
    tokens: TokenStream,
    help: &str,
    diagnostics: &mut Diagnostics,
) -> Option<Vec<Ident>> {
    match Punctuated::<Ident, Token![|]>::parse_separated_nonempty.parse2(tokens) {
        Ok(names) => Some(Vec::from_iter(names)),
        Err(error) => {
            diagnostics.syntax(error, help);
            None
        }
    }
}
