//! Translates `yyless` by a constant. What it gives back becomes a look-ahead.

use super::c::run::Value;
use crate::spec::{Class, Matcher, Move, Pattern, Rule, Spec};

/// Makes `rule` end where `yyless` with this argument has it.
pub(super) fn give_back(rule: &mut Rule, argument: &Value) {
    let split = match (&rule.matcher, argument) {
        (Matcher::Pattern(pattern), &Value::Number(kept @ 0..)) => {
            cut(pattern, |before, _| before == Some(kept as usize))
        }
        (Matcher::Pattern(pattern), &Value::Length(extra @ ..=0)) => cut(pattern, |_, after| {
            after == Some(extra.unsigned_abs() as usize)
        }),
        _ => None,
    };
    let moves_on =
        matches!(rule.moves[..], [Move::Pop | Move::Switch(_)]) && rule.variant.is_none();
    rule.matcher = match split {
        Some((head, tail)) if tail == Pattern::EMPTY => Matcher::Pattern(head),
        Some((head, tail)) if head == Pattern::EMPTY && moves_on && tail.length() == Some(1) => {
            Matcher::Pattern(Pattern::ahead(tail, false))
        }
        Some((head, tail)) if !head.can_be_empty() => Matcher::Followed(head, tail),
        _ => return rule.add_problem(format!("the `yyless` of {} is not run", rule.label)),
    };
}

/// The two sides of the place in `pattern` whose fixed lengths, before it and after it, are the wanted ones.
fn cut(
    pattern: &Pattern,
    is_wanted: impl Fn(Option<usize>, Option<usize>) -> bool,
) -> Option<(Pattern, Pattern)> {
    let parts = pattern.in_sequence();
    let mut sides = (0..=parts.len()).map(|index| {
        let (before, after) = parts.split_at(index);
        [before, after].map(|side| Pattern::sequence(side.iter().copied().cloned()))
    });
    sides
        .find(|[head, tail]| is_wanted(head.length(), tail.length()))
        .map(Into::into)
}

/// In flex a rule that gives back its one character beats the later rules for that. Here it would lose to them. So the
/// default rule loses those characters, and any other such rule is a problem.
pub(super) fn settle_empty_matches(spec: &mut Spec) {
    for index in 0..spec.rules.len() {
        let Matcher::Pattern(Pattern::Look { body, .. }) = spec.rules[index].matcher.clone() else {
            continue;
        };
        let bytes = Vec::from_iter((0..=u8::MAX).filter(|&byte| body.matches(&[byte])));
        let modes = spec.rules[index].modes.clone();
        let mut later = spec
            .rules
            .split_off(index + 1)
            .into_iter()
            .flat_map(|rule| apart(rule, &modes))
            .collect::<Vec<_>>();
        for rule in later
            .iter_mut()
            .filter(|rule| rule.modes.iter().any(|mode| modes.contains(mode)))
        {
            match &mut rule.matcher {
                Matcher::Pattern(pattern) if rule.is_implicit => {
                    let mut rest = Class::default();
                    for byte in (0..=u8::MAX)
                        .filter(|byte| pattern.matches(&[*byte]) && !bytes.contains(byte))
                    {
                        match rest.ranges.last_mut() {
                            Some((_, high)) if u32::from(*high) + 1 == u32::from(byte) => {
                                *high = byte.into()
                            }
                            _ => rest.ranges.push((byte.into(), byte.into())),
                        }
                    }
                    *pattern = Pattern::class(rest);
                }
                Matcher::Pattern(Pattern::Look { .. }) => {}
                Matcher::Pattern(pattern)
                | Matcher::Followed(pattern, _)
                | Matcher::Until(pattern, _)
                | Matcher::Delimited(_, pattern)
                    if bytes.iter().any(|&byte| pattern.matches(&[byte])) =>
                {
                    let message = format!(
                        "{} gives all its text back, so here it loses to {}",
                        spec.rules[index].label, rule.label
                    );
                    spec.rules[index].add_problem(message);
                }
                _ => {}
            }
        }
        later
            .retain(|rule| !rule.is_implicit || rule.matcher != Matcher::Pattern(Pattern::NOTHING));
        spec.rules.extend(later);
    }
}

/// A default rule as one for these modes, and one for its others.
fn apart(rule: Rule, modes: &[usize]) -> Vec<Rule> {
    if !rule.is_implicit {
        return vec![rule];
    }
    let sides: (Vec<usize>, Vec<usize>) = rule.modes.iter().partition(|mode| modes.contains(mode));
    let sides = <[_; 2]>::from(sides)
        .into_iter()
        .filter(|modes| !modes.is_empty());
    sides
        .map(|modes| Rule {
            modes,
            ..rule.clone()
        })
        .collect()
}
