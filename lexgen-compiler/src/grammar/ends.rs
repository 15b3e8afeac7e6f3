//! The token and the error that are yielded when the input ends.

use proc_macro2::Span;
use syn::ext::IdentExt;

use super::modes::ModeNames;
use super::{Contexts, FlagTest, Situation};
use crate::bit_set::BitSet;
use crate::diagnostic::{Diagnostics, printable};
use crate::parse::{Condition, Declaration};

#[derive(Clone, Debug, PartialEq)]
pub struct End {
    /// `None` for an error.
    pub variant: Option<usize>,
    /// The variant's name, or the error's message.
    pub text: String,
    /// The modes in which it is yielded.
    pub modes: BitSet,
    /// Likewise for contexts.
    pub contexts: BitSet,
    pub flags: FlagTest,
}

impl End {
    pub(super) fn comes_in(&self, situation: Situation) -> bool {
        self.modes.contains(situation.mode.into())
            && self.contexts.contains(situation.context.into())
            && self.flags.holds(situation.flags)
    }

    fn clashes_with(&self, other: &Self) -> bool {
        self.variant.is_some() == other.variant.is_some()
            && self.text != other.text
            && self.modes.intersects(&other.modes)
            && self.contexts.intersects(&other.contexts)
            && self.flags.meets(other.flags)
    }
}

/// The errors in the order of the declaration's, and then the tokens.
pub(super) fn resolve(
    declaration: &Declaration,
    names: &ModeNames,
    contexts: &Contexts,
    diagnostics: &mut Diagnostics,
) -> Vec<End> {
    let mut ends: Vec<End> = Vec::new();
    let mut add = |variant, text, condition: &Condition, span: Span| {
        let modes = match &condition.modes {
            Some(modes) => names.set(modes, diagnostics).unwrap_or_default(),
            None => names.all(),
        };
        let end = End {
            variant,
            text,
            modes,
            contexts: contexts.allowed_by(declaration, condition.previous.as_ref()),
            flags: FlagTest::new(condition, &declaration.options, diagnostics),
        };
        if let Some(other) = ends.iter().find(|other| other.clashes_with(&end)) {
            let [first, second] = [other, &end].map(|end| printable(&end.text));
            diagnostics.error(
                span,
                format!("`{first}` and `{second}` could both end the input"),
                "keep one, or set them apart with `mode`, `after` or `not_after`",
            );
        }
        ends.push(end);
    };
    for error in &declaration.end_rejections {
        add(None, error.message.clone(), &error.condition, error.span);
    }
    for end in &declaration.ends {
        let name = declaration.variants[end.variant].name.unraw().to_string();
        add(Some(end.variant), name, &end.condition, end.span);
    }
    ends
}
