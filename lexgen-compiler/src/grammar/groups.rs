//! The named groups of a pattern.

use super::shape::map_groups;
use automata_core::regex::looks_around;
use regex_syntax::hir::{Capture, Hir, HirKind};

/// `pattern`, in which only the groups with these `names` are still named, each with its index among them.
pub(super) fn keep_groups(pattern: &Hir, names: &[String]) -> Hir {
    let renumber = |group: Capture| match names
        .iter()
        .position(|name| Some(&**name) == group.name.as_deref())
    {
        Some(index) => Hir::capture(Capture {
            index: index as u32,
            ..group
        }),
        None if looks_around(&group) => Hir::capture(group),
        None => Hir::capture(Capture {
            name: None,
            ..group
        }),
    };
    map_groups(pattern, &renumber)
}

/// The names of the groups that are not inside a look-ahead or look-behind.
pub(super) fn group_names(pattern: &Hir) -> Vec<String> {
    let mut names = Vec::new();
    collect_names(pattern, &mut names);
    names
}

pub(super) fn collect_names(pattern: &Hir, names: &mut Vec<String>) {
    if let HirKind::Capture(group) = pattern.kind() {
        if looks_around(group) {
            return;
        }
        names.extend(group.name.as_deref().map(str::to_owned));
    }
    if pattern.properties().explicit_captures_len() > 0 {
        for part in pattern.kind().subs() {
            collect_names(part, names);
        }
    }
}
