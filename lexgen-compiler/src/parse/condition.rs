//! Reads the options that say when a rule competes: `mode`, `after`, `not_after`, `when` and `unless`.

use proc_macro2::TokenStream;
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{Ident, Token};

use super::arguments::{Argument, Value, misused, set_once};
use crate::diagnostic::Diagnostics;

#[derive(Clone, Default)]
pub struct Condition {
    pub modes: Option<Modes>,
    pub previous: Option<Previous>,
    /// Flags, of which one must be on.
    pub when: Option<Vec<Ident>>,
    /// Flags, of which none may be.
    pub unless: Option<Vec<Ident>>,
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

const FORMS: &[&str] = &[
    "mode = Code | Text",
    "after = Name | Number",
    "not_after = Name | Number",
    "when = Modern",
    "unless = Modern",
];

impl Condition {
    pub(super) const OPTIONS: [&str; 5] = ["mode", "after", "not_after", "when", "unless"];

    /// Reads the options that follow `end`, all of which must be conditions.
    pub(super) fn of_end<'a>(
        arguments: impl Iterator<Item = &'a Argument>,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let mut condition = Self::default();
        for argument in arguments {
            match argument.named() {
                Some((name, Value::Assigned(value)))
                    if !value.is_empty() && Self::OPTIONS.iter().any(|option| name == option) =>
                {
                    condition.read(&name, value, diagnostics);
                }
                Some((name, _)) => misused(&name, FORMS, diagnostics),
                None => diagnostics.error(
                    argument.span(),
                    "expected an option",
                    "`end` takes `mode`, `after`, `not_after`, `when` and `unless`",
                ),
            }
        }
        condition
    }

    /// Reads `name = value`, for one of [`OPTIONS`](Self::OPTIONS).
    pub(super) fn read(&mut self, name: &Ident, value: TokenStream, diagnostics: &mut Diagnostics) {
        if name == "mode" {
            let modes = match syn::parse2::<Token![*]>(value.clone()) {
                Ok(_) => Some(Modes::All),
                Err(_) => alternatives(value, "write it like `mode = Code | Text`", diagnostics)
                    .map(Modes::Named),
            };
            set_once(&mut self.modes, modes, name, diagnostics);
        } else if name == "when" || name == "unless" {
            let help = format!("write it like `{name} = Modern`");
            let flags = alternatives(value, &help, diagnostics);
            let slot = if name == "when" {
                &mut self.when
            } else {
                &mut self.unless
            };
            set_once(slot, flags, name, diagnostics);
        } else {
            let help = format!("write it like `{name} = Name | Number`");
            let negated = name == "not_after";
            let previous = alternatives(value, &help, diagnostics)
                .map(|variants| Previous { variants, negated });
            set_once(&mut self.previous, previous, name, diagnostics);
        }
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
