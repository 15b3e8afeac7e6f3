//! Refuses empty matches whose moves could go round for ever.
//!
//! A pop ends when the stack does, so only a ring of switches can. It needs one next character that all of them allow.

use automata_core::regex::look_ahead;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use super::{Rule, shape};
use crate::diagnostic::Diagnostics;
use crate::parse::Move;

struct Switch<'a> {
    rule: &'a Rule,
    to: usize,
    next: ClassUnicode,
}

pub(super) fn check(rules: &[Rule], diagnostics: &mut Diagnostics) {
    let mut switches = Vec::new();
    for rule in rules.iter().filter(|rule| rule.is_empty()) {
        if let Some(Move::Switch(to)) = rule.mode_move {
            let next = next_characters(&rule.pattern, everything());
            switches.push(Switch {
                rule,
                to: to.into(),
                next,
            });
        }
    }
    // If some sets have a common member, one of their ranges starts with such a one.
    let ranges = switches.iter().flat_map(|switch| switch.next.iter());
    for first in crate::sort::distinct(ranges.map(|range| range.start() as usize).collect()) {
        let allows = |switch: &&Switch<'_>| {
            switch
                .next
                .iter()
                .any(|range| (range.start() as usize..=range.end() as usize).contains(&first))
        };
        if let Some(switch) = in_a_ring(switches.iter().filter(allows).collect()) {
            let message =
                "this rule can match no text, and its `switch` can lead back to it for ever";
            let help = "give it a look-ahead that the other empty matches rule out, or make it take some text";
            return diagnostics.error(switch.rule.span, message, help);
        }
    }
}

/// Drops the switches after which no other can come, until none is dropped.
fn in_a_ring<'a, 'r>(mut switches: Vec<&'a Switch<'r>>) -> Option<&'a Switch<'r>> {
    loop {
        let before = switches.clone();
        switches.retain(|switch| {
            before
                .iter()
                .any(|next| next.rule.modes.contains(switch.to))
        });
        if switches.len() == before.len() {
            return switches.pop();
        }
    }
}

fn everything() -> ClassUnicode {
    ClassUnicode::new([ClassUnicodeRange::new('\0', char::MAX)])
}

/// At least the characters that can come next where `pattern` matches, given those that can after it.
fn next_characters(pattern: &Hir, mut after: ClassUnicode) -> ClassUnicode {
    let mut all = ClassUnicode::empty();
    match pattern.kind() {
        HirKind::Capture(group) if shape::is_look_around(pattern) => {
            match look_ahead(group) {
                Some(false) => after.intersect(&next_characters(&group.sub, everything())),
                Some(true)
                    if shape::one_character(&group.sub).is_some()
                        && group.sub.properties().is_utf8() =>
                {
                    after.difference(&shape::characters(&group.sub));
                }
                _ => {}
            }
            return after;
        }
        HirKind::Empty | HirKind::Look(_) => return after,
        HirKind::Literal(literal) if literal.0[0].is_ascii() => {
            return shape::characters(&Hir::literal(&literal.0[..1]));
        }
        HirKind::Literal(_) => {
            return ClassUnicode::new([ClassUnicodeRange::new('\u{80}', char::MAX)]);
        }
        HirKind::Class(_) => return shape::characters(pattern),
        HirKind::Concat(parts) => {
            return parts
                .iter()
                .rev()
                .fold(after, |after, part| next_characters(part, after));
        }
        HirKind::Repetition(repeat) => {
            all = next_characters(&repeat.sub, everything());
            if repeat.min == 0 {
                all.union(&after);
            }
        }
        kind => kind
            .subs()
            .iter()
            .for_each(|part| all.union(&next_characters(part, after.clone()))),
    }
    all
}
