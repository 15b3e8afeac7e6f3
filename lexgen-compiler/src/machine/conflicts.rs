//! Finds rules that tie, which is an error, and rules that can never win, which is a warning.

use automata_core::{Interner, State};

use super::Stages;
use super::witness::{Search, Witness};
use crate::diagnostic::Diagnostics;
use crate::grammar::Grammar;
use crate::sort;

/// The rules with the highest priority among those that match in `state`.
fn leaders(grammar: &Grammar, stages: &Stages, state: State) -> Vec<usize> {
    let best = stages
        .matches(state)
        .map(|rule| grammar.rules[rule].priority)
        .max();
    let mut leaders = Vec::from_iter(
        stages
            .matches(state)
            .filter(|&rule| Some(grammar.rules[rule].priority) == best),
    );
    // The rule for stray characters loses even to a priority of 0.
    if leaders.len() > 1 {
        leaders.retain(|&rule| !grammar.rules[rule].is_stray());
    }
    leaders
}

/// Each pair of rules that tie, with a shortest text on which they do, if the search could find one.
pub(super) fn ties(grammar: &Grammar, stages: &Stages) -> Vec<(usize, usize, Option<Witness>)> {
    let tied: Vec<State> = stages
        .dfa
        .states()
        .filter(|&state| leaders(grammar, stages, state).len() > 1)
        .collect();
    let (mut ties, mut pairs) = (Vec::new(), Interner::new());
    if tied.is_empty() {
        return ties;
    }
    let search = Search {
        dfa: &stages.dfa,
        alphabet: &stages.regex.alphabet,
        tests: &stages.regex.tests,
    };
    let reached: Vec<_> = match search
        .run(&stages.dfa.starts()[..stages.machine.mode_count], |state| {
            tied.binary_search(&state).is_ok()
        }) {
        Some(found) => found
            .into_iter()
            .map(|(state, witness)| (state, Some(witness)))
            .collect(),
        None => tied.iter().map(|&state| (state, None)).collect(),
    };
    for (state, witness) in reached {
        let leaders = leaders(grammar, stages, state);
        for &later in &leaders[1..] {
            if pairs.intern(&[leaders[0] as u32, later as u32]).1 {
                ties.push((leaders[0], later, witness.clone()));
            }
        }
    }
    ties
}

pub(super) fn report(grammar: &Grammar, stages: &Stages, diagnostics: &mut Diagnostics) {
    for (first, second, witness) in ties(grammar, stages) {
        let (first, second) = (&grammar.rules[first], &grammar.rules[second]);
        let text = witness.map_or("the same text".to_owned(), |witness| witness.to_string());
        let message = format!(
            "{} and {} both match {text}, and both have priority {}",
            first.describe(),
            second.describe(),
            first.priority
        );
        let help = format!(
            "give the one that should win a higher priority, such as `priority = {}`{}",
            first.priority.saturating_add(1),
            if grammar.modes.len() > 1 {
                ", or put them in different modes"
            } else {
                ""
            }
        );
        diagnostics.error(first.span, message, help.clone());
        diagnostics.error(
            second.span,
            format!(
                "this is the rule that ties with {} on {text}",
                first.describe()
            ),
            help,
        );
    }

    let mut wins = vec![false; grammar.rules.len()];
    let mut beaten_by = vec![Vec::new(); grammar.rules.len()];
    stages
        .machine
        .lifted
        .keywords
        .iter()
        .for_each(|keyword| wins[keyword.rule] = true);
    for state in stages.dfa.states() {
        let leaders = leaders(grammar, stages, state);
        leaders.iter().for_each(|&rule| wins[rule] = true);
        stages
            .matches(state)
            .filter(|&rule| !wins[rule])
            .for_each(|rule| beaten_by[rule].extend_from_slice(&leaders));
    }
    for (number, rule) in grammar
        .rules
        .iter()
        .enumerate()
        .filter(|(number, rule)| !wins[*number] && !rule.allow_shadowed)
    {
        let winners = sort::distinct(std::mem::take(&mut beaten_by[number]));
        let winners = winners.iter().map(|&winner| &grammar.rules[winner]);
        let (cause, fix) = match winners.clone().map(|winner| winner.priority).min() {
            None => (
                "it matches no text".to_owned(),
                "mend the pattern".to_owned(),
            ),
            Some(least) => (
                format!(
                    "it is shadowed by {}",
                    Vec::from_iter(winners.map(|winner| winner.describe())).join(" and ")
                ),
                format!(
                    "raise its priority from {} to more than {least}",
                    rule.priority
                ),
            ),
        };
        let help = format!("{fix}, remove it, or silence this with the option `allow_shadowed`");
        diagnostics.warning(
            rule.span,
            format!("{} can never win: {cause}", rule.describe()),
            help,
        );
    }
}
