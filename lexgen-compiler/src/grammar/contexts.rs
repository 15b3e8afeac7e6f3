//! Sorts the previous token into *contexts*: the classes of variants that no `after` or `not_after` tells apart.
//!
//! With `after = A | B` and `not_after = B`, there are three: `A`, `B`, and all the rest. That last is context 0,
//! which is also the context at the start of the input and after an error.

use automata_core::Interner;
use syn::Ident;
use syn::ext::IdentExt;

use crate::bit_set::BitSet;
use crate::diagnostic::{Diagnostics, suggest};
use crate::parse::{Declaration, Previous};

/// A context is a 16-bit number, and the greatest marks trivia.
const MOST_CONTEXTS: usize = lexgen_tables::TRIVIA as usize;

#[derive(Clone, Debug, PartialEq)]
pub struct Contexts {
    pub count: usize,
    /// The context after each variant. Trivia has none, and leaves the context as it was.
    pub after_variant: Vec<Option<u16>>,
    /// The context after an error, or after the catch-all token that stands for it.
    pub after_error: Option<u16>,
}

impl Contexts {
    /// For a grammar that never looks at the previous token.
    pub const ONE: Self = Self {
        count: 1,
        after_variant: Vec::new(),
        after_error: Some(0),
    };

    pub(super) fn new(declaration: &Declaration, diagnostics: &mut Diagnostics) -> Self {
        let trivia = Vec::from_iter(
            declaration
                .options
                .trivia
                .iter()
                .filter_map(|name| checked(declaration, name, diagnostics)),
        );
        let of_rules = declaration.rules.iter().map(|rule| &rule.condition);
        let of_ends = declaration.ends.iter().map(|end| &end.condition);
        let of_ends = of_ends.chain(declaration.end_rejections.iter().map(|end| &end.condition));

        // For each variant, the lists that have it.
        let mut lists_of = vec![Vec::new(); declaration.variants.len()];
        for (list, condition) in of_rules.chain(of_ends).enumerate() {
            for name in condition
                .previous
                .iter()
                .flat_map(|previous| &previous.variants)
            {
                let Some(variant) = checked(declaration, name, diagnostics) else {
                    continue;
                };
                if trivia.contains(&variant) {
                    let message = format!("`{name}` is trivia, so it is never the previous token");
                    diagnostics.error(name.span(), message, "remove it here, or from `trivia`");
                }
                lists_of[variant].push(list as u32);
            }
        }

        let mut classes = Interner::new();
        classes.intern(&[]);
        let mut count = 1;
        let mut after_variant = Vec::new();
        for (variant, lists) in lists_of.into_iter().enumerate() {
            let (class, is_new) = classes.intern(&lists);
            count += usize::from(is_new);
            after_variant.push((!trivia.contains(&variant)).then_some(class as u16));
        }
        if count > MOST_CONTEXTS {
            let message = format!(
                "`after` and `not_after` tell more than {MOST_CONTEXTS} kinds of previous token apart"
            );
            diagnostics.error(
                declaration.name.span(),
                message,
                "use fewer distinct lists of variants",
            );
            return Self::ONE;
        }
        let after_error = declaration
            .catch_all
            .map_or(Some(0), |variant| after_variant[variant]);
        Self {
            count,
            after_variant,
            after_error,
        }
    }

    /// The context after a token of this variant.
    pub fn after(&self, variant: usize) -> Option<u16> {
        *self.after_variant.get(variant)?
    }

    /// The contexts in which `previous` holds.
    pub(super) fn allowed_by(
        &self,
        declaration: &Declaration,
        previous: Option<&Previous>,
    ) -> BitSet {
        let mut all = BitSet::below(self.count);
        let Some(previous) = previous else {
            return all;
        };
        let mut listed = BitSet::default();
        for name in &previous.variants {
            if let Some(context) = find(declaration, name).and_then(|variant| self.after(variant)) {
                listed.insert(context.into());
            }
        }
        if !previous.negated {
            return listed;
        }
        all.remove_all(&listed);
        all
    }
}

fn find(declaration: &Declaration, name: &Ident) -> Option<usize> {
    declaration
        .variants
        .iter()
        .position(|variant| variant.name.unraw() == name.unraw())
}

/// [`find`], with an error if there is no such variant in any configuration.
pub(super) fn checked(
    declaration: &Declaration,
    name: &Ident,
    diagnostics: &mut Diagnostics,
) -> Option<usize> {
    let variant = find(declaration, name);
    if variant.is_none() && !declaration.has_removed_variant(name) {
        let known = Vec::from_iter(
            declaration
                .variants
                .iter()
                .map(|variant| variant.name.to_string()),
        );
        diagnostics.error(
            name.span(),
            format!("the enum has no variant `{name}`"),
            suggest(&name.to_string(), &known),
        );
    }
    variant
}
