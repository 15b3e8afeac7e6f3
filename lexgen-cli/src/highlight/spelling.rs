//! What a rule's matches look like.

use automata_core::regex::looks_around;
use lexgen_compiler::grammar::shape;
use regex_syntax::hir::literal::{ExtractKind, Extractor};
use regex_syntax::hir::{ClassUnicode, Hir, HirKind};

const MOST_WORDS: usize = 2000;
/// A larger class is no part of a word.
const MOST_MEMBERS: usize = 24;

/// All its matches, if they are few. A letter that may have either case is given in lower case.
pub fn words(pattern: &Hir) -> Option<Vec<String>> {
    let nothing = || vec![String::new()];
    let all = match pattern.kind() {
        HirKind::Empty | HirKind::Look(_) => nothing(),
        HirKind::Capture(group) if looks_around(group) => nothing(),
        HirKind::Capture(group) => words(&group.sub)?,
        HirKind::Literal(text) => vec![String::from_utf8_lossy(&text.0).into_owned()],
        HirKind::Class(_) => members(&shape::characters(pattern))?,
        HirKind::Alternation(parts) => parts
            .iter()
            .map(words)
            .collect::<Option<Vec<_>>>()?
            .concat(),
        HirKind::Concat(parts) => parts
            .iter()
            .try_fold(nothing(), |heads, part| joined(&heads, &words(part)?))?,
        HirKind::Repetition(repeat) => {
            let (mut all, mut exact, once) = (Vec::new(), nothing(), words(&repeat.sub)?);
            for count in 0..=repeat.max.filter(|&max| max <= 4)? {
                if count > 0 {
                    exact = joined(&exact, &once)?;
                }
                all.extend(exact.iter().filter(|_| count >= repeat.min).cloned());
            }
            all
        }
    };
    (all.len() <= MOST_WORDS).then_some(all)
}

fn members(class: &ClassUnicode) -> Option<Vec<String>> {
    let all = class.iter().flat_map(|range| range.start()..=range.end());
    let mut all = Vec::from_iter(all.take(MOST_MEMBERS + 1));
    if let [upper @ 'A'..='Z', lower, ..] = all[..]
        && lower == upper.to_ascii_lowercase()
        && all.len() <= 3
    {
        all = vec![lower];
    }
    (all.len() <= MOST_MEMBERS).then(|| all.iter().map(char::to_string).collect())
}

fn joined(heads: &[String], tails: &[String]) -> Option<Vec<String>> {
    let all = heads
        .iter()
        .flat_map(|head| tails.iter().map(move |tail| format!("{head}{tail}")));
    (heads.len() * tails.len() <= MOST_WORDS).then(|| all.collect())
}

#[derive(Clone, Copy, PartialEq)]
pub enum End {
    First,
    Last,
}

/// The characters that a match may have at one of its ends.
pub fn characters_at(pattern: &Hir, end: End) -> ClassUnicode {
    let mut characters = ClassUnicode::empty();
    let mut parts = Vec::from_iter(pattern.kind().subs());
    if end == End::Last {
        parts.reverse();
    }
    match pattern.kind() {
        HirKind::Capture(group) if looks_around(group) => {}
        HirKind::Class(_) => return shape::characters(pattern),
        HirKind::Literal(text) => {
            let text = String::from_utf8_lossy(&text.0);
            let one = if end == End::First {
                text.chars().next()
            } else {
                text.chars().last()
            };
            return super::class::of(&String::from_iter(one));
        }
        kind => {
            for part in parts {
                characters.union(&characters_at(part, end));
                if matches!(kind, HirKind::Concat(_)) && !shape::can_be_empty(part) {
                    break;
                }
            }
        }
    }
    characters
}

/// The text that all its matches have at one of their ends.
pub fn text_at(pattern: &Hir, end: End) -> String {
    let mut extractor = Extractor::new();
    let literals = match end {
        End::First => extractor.kind(ExtractKind::Prefix).extract(pattern),
        End::Last => extractor.kind(ExtractKind::Suffix).extract(pattern),
    };
    let common = match end {
        End::First => literals.longest_common_prefix(),
        End::Last => literals.longest_common_suffix(),
    };
    String::from_utf8(common.unwrap_or_default().to_vec()).unwrap_or_default()
}

/// The patterns among which it chooses, or else itself.
pub fn alternatives(pattern: &Hir) -> Vec<&Hir> {
    match pattern.kind() {
        HirKind::Alternation(parts) => parts.iter().flat_map(alternatives).collect(),
        HirKind::Capture(group) if !looks_around(group) => alternatives(&group.sub),
        _ => vec![pattern],
    }
}
