//! Resolves `when` and `unless`. A setting of the flags is a byte with a bit for each.

use syn::Ident;
use syn::ext::IdentExt;

use crate::diagnostic::{Diagnostics, suggest};
use crate::parse::{Condition, Options};

/// The settings under which a rule competes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct FlagTest {
    /// One of these must be on, if there are any.
    when: u8,
    /// None of these may be.
    unless: u8,
}

impl FlagTest {
    pub(super) fn new(
        condition: &Condition,
        options: &Options,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let declared = names(options);
        let mut test = Self::default();
        for name in condition.when.iter().flatten() {
            test.when |= bit(name, &declared, diagnostics);
        }
        for name in condition.unless.iter().flatten() {
            let bit = bit(name, &declared, diagnostics);
            if test.when & bit != 0 {
                let message = format!("`{name}` cannot be both on and off");
                diagnostics.error(
                    name.span(),
                    message,
                    "remove it from `when` or from `unless`",
                );
            }
            test.unless |= bit;
        }
        test
    }

    pub fn holds(self, flags: u8) -> bool {
        (self.when == 0 || flags & self.when != 0) && flags & self.unless == 0
    }

    /// The flags that it looks at.
    pub fn mask(self) -> u8 {
        self.when | self.unless
    }

    /// Whether both hold under some setting.
    pub(super) fn meets(self, other: Self) -> bool {
        let all_allowed = !(self.unless | other.unless);
        self.holds(all_allowed) && other.holds(all_allowed)
    }
}

pub(super) fn names(options: &Options) -> Vec<String> {
    let flags = options.flags.iter().flatten();
    Vec::from_iter(flags.map(|flag| flag.unraw().to_string()))
}

fn bit(name: &Ident, declared: &[String], diagnostics: &mut Diagnostics) -> u8 {
    if let Some(index) = declared.iter().position(|flag| name.unraw() == flag) {
        return 1 << index;
    }
    let help = match declared {
        [] => format!("declare it on the enum with the option `flags({name})`"),
        _ => suggest(&name.to_string(), declared),
    };
    diagnostics.error(name.span(), format!("unknown flag `{name}`"), help);
    0
}
