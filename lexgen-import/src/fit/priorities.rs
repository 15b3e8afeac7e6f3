//! Gives a priority only to the rules that need one.
//!
//! In the source the first rule wins a tie. The module cannot keep that order: skips come first, and the rules of one
//! variant stand together. It matters only for rules that match the same text.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::DraftAutomaton;
use crate::spec::{DEFAULT_PRIORITY, Matcher, Spec};

/// Two rules, of which the earlier in the source must win.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Contest {
    winner: usize,
    loser: usize,
    /// By how much its priority must be higher: 0 if it is written first too, and otherwise 1.
    margin: usize,
}

pub(super) fn assign(spec: &mut Spec, automaton: &DraftAutomaton) {
    let mut position = vec![0; spec.rules.len()];
    for (written, &(_, rule)) in automaton.draft.module.rules.iter().enumerate() {
        position[rule] = written;
    }
    let states = automaton.stages.dfa.states();
    let mut ties = BTreeSet::from_iter(states.map(|state| automaton.matches(state)));
    ties.remove(&Vec::new());

    // An implicit rule that never wins goes, so that no other needs a priority to beat it.
    let mut is_kept = Vec::from_iter(spec.rules.iter().map(|rule| !rule.is_implicit));
    for tie in &ties {
        is_kept[tie[0]] = true;
    }
    let mut contests = BTreeSet::new();
    for tie in &ties {
        let winner = tie[0];
        for &loser in &tie[1..] {
            if is_kept[loser] && !spec.rules[winner].does_the_same(&spec.rules[loser]) {
                let margin = usize::from(position[winner] > position[loser]);
                contests.insert(Contest {
                    winner,
                    loser,
                    margin,
                });
            }
        }
    }

    let count = spec.rules.len();
    let changed = |priorities: &Vec<usize>| {
        priorities
            .iter()
            .filter(|&&priority| priority != DEFAULT_PRIORITY)
            .count()
    };
    let candidates = [
        lower_losers(&contests, count),
        Some(raise_winners(&contests, count)),
    ];
    let priorities = candidates
        .into_iter()
        .flatten()
        .min_by_key(changed)
        .expect("winners can always be raised");

    let mut can_win = vec![false; count];
    for tie in &ties {
        let kept = tie.iter().filter(|&&rule| is_kept[rule]);
        let winner = kept.max_by_key(|&&rule| (priorities[rule], Reverse(position[rule])));
        can_win[*winner.expect("the first is kept")] = true;
    }
    for (index, rule) in spec.rules.iter_mut().enumerate() {
        rule.priority = priorities[index];
        let has_pattern =
            !matches!(&rule.matcher, Matcher::Pattern(pattern) if pattern.length() == Some(0));
        rule.is_shadowed = !can_win[index] && has_pattern;
    }
    let mut is_kept = is_kept.into_iter();
    spec.rules.retain(|_| is_kept.next() == Some(true));
}

/// A winner comes before its loser, so going backwards settles each loser first.
fn raise_winners(contests: &BTreeSet<Contest>, count: usize) -> Vec<usize> {
    let mut priorities = vec![DEFAULT_PRIORITY; count];
    for &Contest {
        winner,
        loser,
        margin,
    } in contests.iter().rev()
    {
        priorities[winner] = priorities[winner].max(priorities[loser] + margin);
    }
    priorities
}

/// `None` if a priority would have to be below 0.
fn lower_losers(contests: &BTreeSet<Contest>, count: usize) -> Option<Vec<usize>> {
    let mut priorities = vec![DEFAULT_PRIORITY; count];
    for &Contest {
        winner,
        loser,
        margin,
    } in contests
    {
        priorities[loser] = priorities[loser].min(priorities[winner].checked_sub(margin)?);
    }
    Some(priorities)
}
