//! The tokens that are yielded when the input ends.

use syn::ext::IdentExt;

use super::Contexts;
use super::modes::ModeNames;
use crate::bit_set::BitSet;
use crate::diagnostic::Diagnostics;
use crate::parse::Declaration;

#[derive(Clone, Debug)]
pub struct End {
    pub variant: usize,
    pub name: String,
    /// The modes in which it is yielded.
    pub modes: BitSet,
    /// Likewise for contexts.
    pub contexts: BitSet,
}

pub(super) fn resolve(
    declaration: &Declaration,
    names: &ModeNames,
    contexts: &Contexts,
    diagnostics: &mut Diagnostics,
) -> Vec<End> {
    let mut ends: Vec<End> = Vec::new();
    for written in &declaration.ends {
        let modes = match &written.condition.modes {
            Some(modes) => names.set(modes, diagnostics).unwrap_or_default(),
            None => names.all(),
        };
        let end = End {
            variant: written.variant,
            name: declaration.variants[written.variant]
                .name
                .unraw()
                .to_string(),
            modes,
            contexts: contexts.allowed_by(declaration, written.condition.previous.as_ref()),
        };
        let clashes = |other: &&End| {
            other.variant != end.variant
                && other.modes.intersects(&end.modes)
                && other.contexts.intersects(&end.contexts)
        };
        if let Some(other) = ends.iter().find(clashes) {
            let message = format!(
                "`{}` and `{}` could both end the input",
                other.name, end.name
            );
            diagnostics.error(
                written.span,
                message,
                "keep one, or set them apart with `mode`, `after` or `not_after`",
            );
        }
        ends.push(end);
    }
    ends
}
