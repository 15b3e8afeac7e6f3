//! Reads the closer of an `until_match`: a pattern that may repeat one group of its opener.
//!
//! No finite automaton can repeat a group. So the closer is cut in two around its `\k<name>`, each part becomes a DFA,
//! and the runtime compares the text between them.

use automata_core::regex::{is_lazy, looks_around};
use regex_syntax::hir::{Capture, ClassUnicode, Hir, HirKind};

use super::folding::Folding;
use super::groups::{group_names, keep_groups};
use super::shape::{self, map_groups};
use super::syntax::{BACKREFERENCE, Fault};
use super::until::{Closer, CloserPattern, Until};
use crate::diagnostic::{printable, suggest};
use crate::parse::Case;

/// The `closer` of a rule with this `opener`.
pub(super) fn read(closer: &Hir, opener: &Hir) -> Result<Until, Fault> {
    if is_lazy(closer) {
        let help = "use a class that stops before what follows, as in `[^>]*>`";
        return Err(Fault::whole(
            "a closer takes its longest match, so it cannot have a lazy repeat",
            help,
        ));
    }
    let flat = map_groups(closer, &|group| {
        if looks_around(&group) || repeated_name(&group).is_some() {
            return Hir::capture(group);
        }
        *group.sub
    });
    let parts = match flat.kind() {
        HirKind::Concat(parts) => &parts[..],
        _ => std::slice::from_ref(&flat),
    };
    let mut pattern = CloserPattern {
        before: Hir::empty(),
        after: flat.clone(),
    };
    let mut groups = Vec::new();
    let mut folding = Folding::None;
    for (index, part) in parts.iter().enumerate() {
        if let HirKind::Capture(group) = part.kind()
            && let Some(name) = repeated_name(group)
        {
            pattern = CloserPattern {
                before: Hir::concat(parts[..index].to_vec()),
                after: Hir::concat(parts[index + 1..].to_vec()),
            };
            folding = Folding::new(case_of(&group.sub), &group_of(opener, name)?);
            groups.push(name.to_owned());
            break;
        }
    }
    check(&pattern, opener)?;
    Ok(Until {
        closer: Closer::Pattern(pattern),
        folding,
        opener: keep_groups(opener, &groups),
        groups,
    })
}

fn check(closer: &CloserPattern, opener: &Hir) -> Result<(), Fault> {
    if has_backreference(&closer.before) || has_backreference(&closer.after) {
        return Err(Fault::whole(
            "a closer can have one `\\k<…>`, outside any repeat, alternative or look-ahead",
            "move it out, as in `(a|b)\\k<tag>`, or put neighbouring groups of the opener in one",
        ));
    }
    let whole_token = Hir::concat(vec![
        opener.clone(),
        closer.before.clone(),
        closer.after.clone(),
    ]);
    if has_loop_over(&closer.before, &whole_token) {
        return Err(Fault::whole(
            "a repeat before `\\k<…>` could run over whole tokens of this rule, which takes quadratic time",
            "remove it, since the closer is searched for anyway, or narrow its class",
        ));
    }
    Ok(())
}

/// The name of the opener's group, if `group` stands for a `\k<name>`.
fn repeated_name(group: &Capture) -> Option<&str> {
    group.name.as_deref()?.strip_prefix(BACKREFERENCE)
}

pub(super) fn has_backreference(pattern: &Hir) -> bool {
    match pattern.kind() {
        HirKind::Capture(group) if repeated_name(group).is_some() => true,
        _ if pattern.properties().explicit_captures_len() == 0 => false,
        kind => kind.subs().iter().any(has_backreference),
    }
}

/// The characters that the opener's group `name` can hold.
fn group_of(opener: &Hir, name: &str) -> Result<ClassUnicode, Fault> {
    let known = group_names(opener);
    if known.iter().any(|group| group == name) {
        return Ok(shape::characters_of_group(opener, name));
    }
    let help = match known[..] {
        [] => format!(
            "name one in the rule's pattern, as in `(?<{}>[A-Z]+)`",
            printable(name)
        ),
        _ => suggest(name, &known),
    };
    Err(Fault::whole(
        format!("the opener has no group `{}`", printable(name)),
        help,
    ))
}

/// A `\k<name>` was translated as the letter `k`, which shows the flags in force there: it has one form, two, or with
/// the Kelvin sign three.
fn case_of(letter: &Hir) -> Option<Case> {
    match letter.kind() {
        HirKind::Class(class) if class.maximum_len() == Some(1) => Some(Case::Ascii),
        HirKind::Class(_) => Some(Case::Unicode),
        _ => None,
    }
}

/// Whether `pattern` has an unbounded repeat whose characters are enough for a match of `token`.
fn has_loop_over(pattern: &Hir, token: &Hir) -> bool {
    match pattern.kind() {
        HirKind::Repetition(repeat) if repeat.max.is_none() => {
            shape::can_be_spelt_with(token, &shape::characters(&repeat.sub))
        }
        kind => kind.subs().iter().any(|part| has_loop_over(part, token)),
    }
}
