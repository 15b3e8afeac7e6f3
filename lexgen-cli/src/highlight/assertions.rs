//! Anchors, word boundaries and look-behinds for Oniguruma, which sees one line and its line feed. And a pattern as its
//! author wrote it, for where the automaton cannot serve.

use automata_core::regex::look_ahead;
use lexgen_compiler::machine::look::{Behind, word_table};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look};

use super::class;
use super::regex::Regex;

pub fn look(look: Look) -> Regex {
    match look {
        Look::Start => Regex::verbatim(r"\A"),
        Look::StartLF | Look::StartCRLF => Regex::verbatim(r"(?<![^\n])"),
        Look::EndLF | Look::EndCRLF => Regex::text("\n").ahead(),
        Look::WordUnicode => Regex::verbatim(r"\b"),
        Look::WordUnicodeNegate => Regex::verbatim(r"\B"),
        _ => word_table(look).map_or(Regex::NEVER, |(unicode, holds)| by_words(unicode, holds)),
    }
}

fn by_words(unicode: bool, holds: [[bool; 2]; 2]) -> Regex {
    let word = if unicode { r"\w" } else { "[0-9A-Z_a-z]" };
    let mut cases = Vec::new();
    for (before, row) in ["!", "="].into_iter().zip(holds) {
        for (after, _) in ["!", "="].into_iter().zip(row).filter(|case| case.1) {
            cases.push(Regex::Verbatim(format!(
                "(?<{before}{word})(?{after}{word})"
            )));
        }
    }
    Regex::choice(cases)
}

pub fn behind(behind: &Behind) -> Regex {
    let range = |&(low, high): &(u32, u32)| {
        Some(ClassUnicodeRange::new(
            char::from_u32(low)?,
            char::from_u32(high)?,
        ))
    };
    let members = ClassUnicode::new(behind.members.iter().filter_map(range));
    let mut holds = Regex::Verbatim(format!("(?<={})", class::write(&members)));
    // The line feed before a line is not there to be seen.
    if class::is_within(&class::of("\n"), &members) {
        holds = Regex::choice([holds, Regex::verbatim(r"^(?!\A)")]);
    }
    if behind.negated {
        holds.negated()
    } else {
        holds
    }
}

/// A pattern with no groups. No repeat gives back what it has taken, so that it cannot take exponential time.
pub fn as_written(pattern: Option<&Hir>) -> Regex {
    let regex = pattern.map(|pattern| translate(pattern, &mut None));
    regex.filter(Regex::is_shallow).unwrap_or(Regex::NEVER)
}

/// A pattern whose named groups capture, and the index that each of those has in the grammar.
pub fn with_groups(pattern: &Hir) -> (Regex, Vec<usize>) {
    let mut groups = Some(Vec::new());
    (translate(pattern, &mut groups), groups.unwrap_or_default())
}

fn translate(pattern: &Hir, groups: &mut Option<Vec<usize>>) -> Regex {
    match pattern.kind() {
        HirKind::Empty => Regex::EMPTY,
        HirKind::Literal(text) => Regex::text(&String::from_utf8_lossy(&text.0)),
        HirKind::Class(Class::Unicode(class)) => Regex::Class(class.clone()),
        HirKind::Class(Class::Bytes(class)) => {
            let last = |byte: u8| {
                if byte.is_ascii() {
                    byte.into()
                } else {
                    char::MAX
                }
            };
            let ranges = class
                .iter()
                .map(|range| ClassUnicodeRange::new(range.start().into(), last(range.end())));
            Regex::Class(ClassUnicode::new(ranges))
        }
        &HirKind::Look(own) => look(own),
        HirKind::Repetition(repeat) => {
            let regex = translate(&repeat.sub, groups).repeat(repeat.min, repeat.max);
            if groups.is_some() {
                regex
            } else {
                Regex::Atomic(Box::new(regex))
            }
        }
        HirKind::Capture(group) => match (Behind::of(group), look_ahead(group), groups.as_mut()) {
            (Some(own), ..) => behind(&own),
            (_, Some(false), _) => translate(&group.sub, groups).ahead(),
            (_, Some(true), _) => translate(&group.sub, groups).ahead().negated(),
            (_, _, Some(indices)) if group.name.is_some() => {
                indices.push(group.index as usize);
                translate(&group.sub, groups).captured()
            }
            _ => translate(&group.sub, groups),
        },
        HirKind::Concat(parts) => Regex::sequence(Vec::from_iter(
            parts.iter().map(|part| translate(part, groups)),
        )),
        HirKind::Alternation(parts) => {
            Regex::Choice(parts.iter().map(|part| translate(part, groups)).collect())
        }
    }
}
