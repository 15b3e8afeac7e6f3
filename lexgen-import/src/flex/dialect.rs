//! Finds the keywords that depend on a dialect: a condition that the scanner only reads chooses between the keyword's own
//! token and that of a later rule.

use super::c::run::{Given, Scanner};
use super::c::{self, CKind};
use super::cases::{Case, Source};
use crate::spec::{Dialect, Matcher};

/// The dialect of the first of `cases`, which are in the order in which they win a tie.
pub(super) fn find(scanner: Scanner<'_>, sources: &[Source], cases: &[Case]) -> Option<Dialect> {
    let (case, later) = cases.split_first()?;
    let (Matcher::Pattern(pattern), [choice], [_]) = (
        &case.matcher,
        &case.reading.path.choices[..],
        &case.reading.problems[..],
    ) else {
        return None;
    };
    let text = Vec::from_iter(
        pattern
            .fixed_text()?
            .iter()
            .map(|letter| letter.value as u8),
    );
    let takes_text = |other: &&Case| {
        other.condition == case.condition
            && matches!(&other.matcher, Matcher::Pattern(own) if own.matches(&text))
    };
    let fallback = &later.iter().find(takes_text)?.reading.effect;

    let condition = &choice.condition.text;
    let names = Vec::from_iter(c::tokens(condition, 0).filter(|token| token.kind == CKind::Name));
    let is_written = |name: &str| {
        sources
            .iter()
            .any(|source| c::assigned(&source.code.tokens).any(|own| own == name))
    };
    if names
        .iter()
        .any(|name| is_written(&name.text) || name.text == "yytext")
    {
        return None;
    }

    let code = &sources[case.source].code;
    let mut given = Given {
        condition: case.condition,
        ..Given::default()
    };
    let effects = code.effects(scanner, &given);
    if effects.len() != 2
        || !effects.contains(fallback)
        || !(case.reading.effect.yields.is_token() && fallback.yields.is_token())
    {
        return None;
    }
    for name in names {
        let value = scanner.declarations.first_value(&name.text);
        given.counters.extend(value.map(|value| (name.text, value)));
    }
    let is_keyword_at_first = code.effects(scanner, &given).contains(&case.reading.effect);
    Some(Dialect {
        condition: condition.clone(),
        holds_at_first: choice.holds == is_keyword_at_first,
        applies_if: choice.holds,
    })
}
