//! Finds the start conditions in which a scanner gathers one token, as most do for a string.
//!
//! Such a condition is entered with no token, has none of its own but errors, and is left with one. Its rules must also do
//! something with their text, unless it opens with a quote.

use super::action::Yield;
use super::cases::{Case, Source};
use crate::spec::{Matcher, Move, Pattern};

fn target(case: &Case) -> Option<usize> {
    match case.reading.effect.moves.last() {
        None => Some(case.condition),
        Some(&(Move::Push(next) | Move::Switch(next))) => Some(next),
        Some(Move::Pop) => None,
    }
}

fn has_letter(case: &Case, letters: &[char]) -> bool {
    let is_one =
        |part: &Pattern| matches!(part, Pattern::Letter(letter) if letters.contains(&letter.value));
    matches!(&case.matcher, Matcher::Pattern(pattern) if pattern.has(&is_one))
}

/// Makes a `more` of each skip that leads into such a condition, or stays in one.
pub(super) fn mark(cases: &mut [Case], sources: &[Source], condition_count: usize) {
    let matches = Vec::from_iter(
        cases
            .iter()
            .filter(|case| !matches!(case.matcher, Matcher::End)),
    );
    let gives_token = |case: &Case| case.reading.effect.yields.is_token() && !case.reading.fails();
    let is_silent =
        |case: &Case| matches!(case.reading.effect.yields, Yield::Nothing | Yield::More);
    let leading_to = |condition: usize| {
        matches
            .iter()
            .filter(move |case| target(case) == Some(condition))
    };
    let within = |condition: usize| {
        matches
            .iter()
            .filter(move |case| case.condition == condition)
    };

    let is_open =
        |condition: usize| condition > 0 && !leading_to(condition).any(|case| gives_token(case));
    let mut gathers = Vec::from_iter((0..condition_count).map(|condition| {
        let has_closer =
            within(condition).any(|case| gives_token(case) && !has_letter(case, &['\n']));
        let keeps_text = within(condition).any(|case| {
            is_silent(case)
                && target(case) == Some(condition)
                && sources[case.source].code.does_more
        });
        let has_quote = leading_to(condition).any(|case| {
            case.condition != condition && is_silent(case) && has_letter(case, &['"', '\'', '`'])
        });
        is_open(condition) && has_closer && (keeps_text || has_quote)
    }));
    // A condition for an escape lies between two such matches.
    for condition in 0..condition_count {
        let is_inner = |other: usize| gathers[other] || other == condition;
        let goes_back = within(condition)
            .any(|case| is_silent(case) && target(case).is_some_and(|next| gathers[next]));
        gathers[condition] |= is_open(condition)
            && goes_back
            && leading_to(condition).all(|case| is_inner(case.condition));
    }
    for case in cases
        .iter_mut()
        .filter(|case| !matches!(case.matcher, Matcher::End))
    {
        if case.reading.effect.yields == Yield::Nothing
            && target(case).is_some_and(|next| gathers[next])
        {
            case.reading.effect.yields = Yield::More;
        }
    }
}
