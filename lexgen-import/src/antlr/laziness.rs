//! Makes a rule with lazy loops match what it does in ANTLR.
//!
//! ANTLR takes the longest of such a rule's alternatives, where the derive takes the first. So the alternatives may have
//! to be rules of their own. Each way to write the rule is checked against ANTLR's automaton.

use super::automaton::{Comparison, difference};
use crate::spec::Pattern;

const MOST_ALTERNATIVES: usize = 32;

/// The patterns of the rules that together stand for `pattern`, and how they compare with it.
pub(super) fn rules_for(pattern: &Pattern) -> (Vec<Pattern>, Comparison) {
    let whole = vec![pattern.clone()];
    if !pattern.is_lazy() || difference(pattern, &whole) == Comparison::Same {
        return (whole, Comparison::Same);
    }
    let (mut rules, plain): (Vec<_>, Vec<_>) = alternatives(pattern)
        .into_iter()
        .partition(Pattern::is_lazy);
    let mut lazy_together = vec![Pattern::choice(rules.clone())];
    if !plain.is_empty() {
        lazy_together.push(Pattern::choice(plain.clone()));
        rules.push(Pattern::choice(plain));
    }
    if difference(pattern, &lazy_together) == Comparison::Same {
        return (lazy_together, Comparison::Same);
    }
    let difference = difference(pattern, &rules);
    (rules, difference)
}

/// The ways through `pattern`, split at each choice that has a lazy loop in it.
fn alternatives(pattern: &Pattern) -> Vec<Pattern> {
    let ways = match pattern {
        _ if !pattern.is_lazy() => Vec::new(),
        Pattern::Name(definition) => alternatives(&definition.pattern),
        Pattern::Choice(parts) => parts.iter().flat_map(alternatives).collect(),
        Pattern::Sequence(parts) => {
            let mut ways = vec![Pattern::EMPTY];
            for part in parts {
                let next = match part {
                    Pattern::Choice(choices) if ways.iter().all(|way| !way.is_lazy()) => {
                        choices.iter().flat_map(alternatives).collect()
                    }
                    _ => alternatives(part),
                };
                if ways.len() * next.len() > MOST_ALTERNATIVES {
                    return vec![pattern.clone()];
                }
                let extend = |way: &Pattern| {
                    Vec::from_iter(
                        next.iter()
                            .map(|next| Pattern::sequence([way.clone(), next.clone()])),
                    )
                };
                ways = ways.iter().flat_map(extend).collect();
            }
            ways
        }
        _ => Vec::new(),
    };
    if ways.len() < 2 {
        vec![pattern.clone()]
    } else {
        ways
    }
}
