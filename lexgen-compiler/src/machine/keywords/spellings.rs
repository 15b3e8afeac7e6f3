//! Lists the spellings of a pattern that has few.

use automata_core::regex::looks_around;
use regex_syntax::hir::{Class, Hir, HirKind};

use super::{Guard, Keyword, rare_form};
use crate::bit_set::BitSet;
use crate::grammar::shape::has_look_ahead;

const MOST_SPELLINGS: usize = 4096;
/// A larger class is no part of a keyword.
const MOST_CLASS_MEMBERS: usize = 4;
/// The runtime answers a look-ahead after a keyword in one go, which it can for this many bytes.
const MOST_AHEAD: usize = 8;

/// The spellings of `rule`, unless they are too many. They are in no mode yet.
pub(super) fn of(rule: usize, pattern: &Hir) -> Option<Vec<Keyword>> {
    let spelled = paths(pattern)?
        .into_iter()
        .map(|path| spell_guarded(rule, &path))
        .collect::<Option<Vec<_>>>()?;
    Some(spelled.concat()).filter(|spellings| spellings.len() <= MOST_SPELLINGS)
}

/// A part of a spelling.
#[derive(Clone, Copy)]
enum SpellingPart<'p> {
    Text(&'p [u8]),
    Class(&'p Class),
    /// An anchor, a word boundary, a look-ahead or a look-behind.
    Assertion(&'p Hir),
}

/// The ways through a pattern of literals, classes, assertions and choices.
fn paths(pattern: &Hir) -> Option<Vec<Vec<SpellingPart<'_>>>> {
    let paths = match pattern.kind() {
        HirKind::Empty => vec![Vec::new()],
        HirKind::Literal(literal) => vec![vec![SpellingPart::Text(&literal.0)]],
        HirKind::Class(class) => vec![vec![SpellingPart::Class(class)]],
        HirKind::Capture(group) if !looks_around(group) => paths(&group.sub)?,
        HirKind::Capture(group) if group.sub.properties().maximum_len()? > MOST_AHEAD => {
            return None;
        }
        HirKind::Capture(_) | HirKind::Look(_) => vec![vec![SpellingPart::Assertion(pattern)]],
        HirKind::Repetition(repeat) if (repeat.min, repeat.max) == (0, Some(1)) => {
            [paths(&repeat.sub)?, vec![Vec::new()]].concat()
        }
        HirKind::Alternation(choices) => choices
            .iter()
            .map(paths)
            .collect::<Option<Vec<_>>>()?
            .concat(),
        HirKind::Concat(parts) => parts.iter().try_fold(vec![Vec::new()], |heads, part| {
            product(heads, &paths(part)?)
        })?,
        _ => return None,
    };
    (paths.len() <= MOST_SPELLINGS).then_some(paths)
}

/// Each of `heads` followed by each of `tails`.
fn product<T: Clone>(mut heads: Vec<Vec<T>>, tails: &[Vec<T>]) -> Option<Vec<Vec<T>>> {
    if let [tail] = tails {
        for head in &mut heads {
            head.extend_from_slice(tail);
        }
        return Some(heads);
    }
    let all = heads
        .iter()
        .flat_map(|head| tails.iter().map(move |tail| [&head[..], tail].concat()));
    (heads.len() * tails.len() <= MOST_SPELLINGS).then(|| all.collect())
}

fn members(class: &Class) -> Option<Vec<Vec<u8>>> {
    let members: Vec<Vec<u8>> = match class {
        Class::Unicode(class) => class
            .iter()
            .flat_map(|r| r.start()..=r.end())
            .take(MOST_CLASS_MEMBERS + 1)
            .map(|c| c.to_string().into())
            .collect(),
        Class::Bytes(class) => class
            .iter()
            .flat_map(|r| r.start()..=r.end())
            .map(|byte| vec![byte])
            .collect(),
    };
    (members.len() <= MOST_CLASS_MEMBERS).then_some(members)
}

/// The keywords of a path whose assertions are all at its ends, and whose look-aheads are all at its last.
fn spell_guarded(rule: usize, path: &[SpellingPart<'_>]) -> Option<Vec<Keyword>> {
    let mut guard = Guard::default();
    let mut text = path;
    while let [rest @ .., SpellingPart::Assertion(assertion)] = text {
        guard.after.push((*assertion).clone());
        text = rest;
    }
    while let [SpellingPart::Assertion(assertion), rest @ ..] = text
        && !has_look_ahead(assertion)
    {
        guard.before.push((*assertion).clone());
        text = rest;
    }
    let mut keywords = spell(rule, text)?;
    for keyword in &mut keywords {
        keyword.guard = guard.clone();
    }
    Some(keywords)
}

fn spell(rule: usize, path: &[SpellingPart<'_>]) -> Option<Vec<Keyword>> {
    if let Some(keyword) = spell_ignoring_case(rule, path) {
        return Some(vec![keyword]);
    }
    let mut texts = vec![Vec::new()];
    for part in path {
        texts = match part {
            SpellingPart::Text(text) => product(texts, &[text.to_vec()])?,
            SpellingPart::Class(class) => product(texts, &members(class)?)?,
            SpellingPart::Assertion(_) => return None,
        };
    }
    let keyword = |text| Keyword {
        rule,
        modes: BitSet::default(),
        text,
        ignore_case: false,
        folds: false,
        guard: Guard::default(),
    };
    Some(texts.into_iter().map(keyword).collect())
}

/// The keyword for a path of ASCII in which every letter has both its cases, and either every `s` and
/// `k` has its rare form too, or none has.
fn spell_ignoring_case(rule: usize, path: &[SpellingPart<'_>]) -> Option<Keyword> {
    let mut text = Vec::new();
    let mut folds = None;
    for part in path {
        match part {
            SpellingPart::Text(other) => {
                if other
                    .iter()
                    .any(|byte| !byte.is_ascii() || byte.is_ascii_alphabetic())
                {
                    return None;
                }
                text.extend_from_slice(other);
            }
            SpellingPart::Class(class) => {
                let (letter, has_rare_form) = letter_in_any_case(class)?;
                if rare_form(letter).is_some()
                    && *folds.get_or_insert(has_rare_form) != has_rare_form
                {
                    return None;
                }
                text.push(letter);
            }
            SpellingPart::Assertion(_) => return None,
        }
    }
    let ignore_case = text.iter().any(u8::is_ascii_alphabetic);
    ignore_case.then_some(Keyword {
        rule,
        modes: BitSet::default(),
        text,
        ignore_case,
        folds: folds == Some(true),
        guard: Guard::default(),
    })
}

/// The letter in lower case whose forms are all that `class` has, and whether its rare form is among them.
fn letter_in_any_case(class: &Class) -> Option<(u8, bool)> {
    // Only a letter's ranges are all single members, and it has at most three.
    let mut forms = Vec::new();
    match class {
        Class::Unicode(class) if class.ranges().len() <= 3 => {
            for range in class.ranges() {
                forms.push((range.start() == range.end()).then_some(range.start())?);
            }
        }
        Class::Bytes(class) if class.ranges().len() == 2 => {
            for range in class.ranges() {
                forms.push((range.start() == range.end()).then_some(range.start().into())?);
            }
        }
        _ => return None,
    }
    let [upper @ 'A'..='Z', lower, ref rest @ ..] = forms[..] else {
        return None;
    };
    let letter = (upper as u8).to_ascii_lowercase();
    let fits =
        lower == char::from(letter) && (rest.is_empty() || rest == rare_form(letter).as_slice());
    fits.then_some((letter, !rest.is_empty()))
}
