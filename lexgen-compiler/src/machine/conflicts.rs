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
        .map(|rule| grammar.rules[rule].strength())
        .max();
    Vec::from_iter(
        stages
            .matches(state)
            .filter(|&rule| Some(grammar.rules[rule].strength()) == best),
    )
}

/// Two rules that match one text with one priority.
pub(super) struct Tie {
    first: usize,
    second: usize,
    /// A shortest such text, if the search could find one.
    witness: Option<Witness>,
}

pub(super) fn ties(grammar: &Grammar, stages: &Stages) -> Vec<Tie> {
    let is_tied = |&state: &State| leaders(grammar, stages, state).len() > 1;
    let tied = Vec::from_iter(stages.dfa.states().filter(is_tied));
    if tied.is_empty() {
        return Vec::new();
    }
    let mut ties = Vec::new();
    let mut pairs = Interner::new();
    let mut add = |state: State, witness: Option<Witness>| {
        let leaders = leaders(grammar, stages, state);
        let first = leaders[0];
        for &second in &leaders[1..] {
            let (_, is_new) = pairs.intern(&[first as u32, second as u32]);
            if is_new {
                ties.push(Tie {
                    first,
                    second,
                    witness: witness.clone(),
                });
            }
        }
    };
    let search = Search {
        dfa: &stages.dfa,
        alphabet: &stages.regex.alphabet,
        tests: &stages.machine.tests,
    };
    let starts = &stages.dfa.starts()[..stages.machine.mode_count];
    if let Some(found) = search.run(starts, |state| tied.binary_search(&state).is_ok()) {
        for (state, witness) in found {
            add(state, Some(witness));
        }
    } else {
        for state in tied {
            add(state, None);
        }
    }
    ties
}

pub(super) fn report(grammar: &Grammar, stages: &Stages, diagnostics: &mut Diagnostics) {
    for tie in ties(grammar, stages) {
        report_tie(grammar, tie, diagnostics);
    }
    let mut wins = vec![false; grammar.rules.len()];
    let mut beaten_by = vec![Vec::new(); grammar.rules.len()];
    for keyword in &stages.machine.lifted.keywords {
        wins[keyword.rule] = true;
    }
    for state in stages.dfa.states() {
        let leaders = leaders(grammar, stages, state);
        for &rule in &leaders {
            wins[rule] = true;
        }
        for rule in stages.matches(state).filter(|&rule| !wins[rule]) {
            beaten_by[rule].extend_from_slice(&leaders);
        }
    }
    for (number, winners) in beaten_by.into_iter().enumerate() {
        if !wins[number] && !grammar.rules[number].allow_shadowed {
            report_shadowed(grammar, number, &sort::distinct(winners), diagnostics);
        }
    }
}

fn report_tie(grammar: &Grammar, tie: Tie, diagnostics: &mut Diagnostics) {
    let first = &grammar.rules[tie.first];
    let second = &grammar.rules[tie.second];
    let text = match tie.witness {
        Some(witness) => witness.to_string(),
        None => "the same text".to_owned(),
    };
    let higher = first.priority.saturating_add(1);
    let mut help =
        format!("give the one that should win a higher priority, such as `priority = {higher}`");
    if grammar.modes.len() > 1 {
        help += ", or put them in different modes";
    }
    let message = format!(
        "{} and {} both match {text}, and both have priority {}",
        first.describe(),
        second.describe(),
        first.priority
    );
    diagnostics.error(first.span, message, help.clone());
    let message = format!(
        "this is the rule that ties with {} on {text}",
        first.describe()
    );
    diagnostics.error(second.span, message, help);
}

fn report_shadowed(
    grammar: &Grammar,
    number: usize,
    winners: &[usize],
    diagnostics: &mut Diagnostics,
) {
    let rule = &grammar.rules[number];
    let winners = Vec::from_iter(winners.iter().map(|&winner| &grammar.rules[winner]));
    let mut cause = "it matches no text".to_owned();
    let mut fix = "mend the pattern".to_owned();
    if let Some(least) = winners.iter().map(|winner| winner.priority).min() {
        let names = Vec::from_iter(winners.iter().map(|winner| winner.describe()));
        cause = format!("it is shadowed by {}", names.join(" and "));
        fix = match grammar.ties {
            Some(_) => "move it up or raise its priority".to_owned(),
            None => format!(
                "raise its priority from {} to more than {least}",
                rule.priority
            ),
        };
    }
    let message = format!("{} can never win: {cause}", rule.describe());
    let help = format!("{fix}, remove it, or silence this with the option `allow_shadowed`");
    diagnostics.warning(rule.span, message, help);
}
