//! flex counts a trailing context in the length of a match, and lexgen does not. So a rival that ends within the context gets
//! a look-ahead against the rest of that, where one is exact.

use std::collections::HashSet;

use automata_core::State;

use super::DraftAutomaton;
use crate::spec::{Letter, Matcher, Pattern, Spec};

pub(super) fn settle(spec: &mut Spec, limit: usize) {
    // As flex sees it, each such rule matches its context too. Two added rules match its parts: the head beside it, and
    // the context in an added mode.
    let mut as_flex = spec.clone();
    as_flex.modes.push("Context".into());
    let mut heads = Vec::new();
    for (index, rule) in spec.rules.iter().enumerate() {
        // A move that takes no text is no rival.
        if let Matcher::Pattern(Pattern::Look { .. }) = &rule.matcher {
            as_flex.rules[index].matcher = Matcher::Nothing;
        }
        if let Matcher::Followed(head, context) = &rule.matcher {
            as_flex.rules[index].matcher =
                Matcher::Pattern(Pattern::sequence([head.clone(), context.clone()]));
            heads.push((index, as_flex.rules.len()));
            let context = context
                .without_empty()
                .filter(|context| !context.is_nothing());
            let mut parts = rule.clone().split([
                Matcher::Pattern(head.clone()),
                context.map_or(Matcher::Nothing, Matcher::Pattern),
            ]);
            parts[1].modes = vec![spec.modes.len()];
            as_flex.rules.extend(parts);
        }
    }
    if heads.is_empty() {
        return;
    }
    let automaton = DraftAutomaton::new(&as_flex, limit);
    let unguarded = spec.clone();
    for (index, head) in heads {
        let cause = match &automaton {
            Ok(automaton) => match guard_rivals(spec, &unguarded, automaton, index, head) {
                Err(rival) => format!("lets it beat {}", spec.rules[rival].label),
                Ok(()) => continue,
            },
            Err(_) => "may let it beat another rule".to_owned(),
        };
        let rule = &mut spec.rules[index];
        rule.add_problem(format!(
            "flex counts the length of the trailing context of {}, which {cause}",
            rule.label
        ));
    }
}

/// A rule that would win here on some text on which `rule` wins in flex. The added rules for its parts are `head` and
/// the next.
fn outrun_rival(
    spec: &Spec,
    automaton: &DraftAutomaton,
    rule: usize,
    head: usize,
    guarded: &[usize],
) -> Option<usize> {
    let dfa = &automaton.stages.dfa;
    let head_of = |index: usize| match &spec.rules[index].matcher {
        Matcher::Followed(head, _) => Some(head),
        _ => None,
    };
    // A later rule with the same head has the same length here, and loses the tie.
    let is_longer = |&other: &usize| {
        other < spec.rules.len()
            && other != rule
            && !guarded.contains(&other)
            && (other < rule || head_of(other) != head_of(rule))
    };
    let wins_tie = |&other: &usize| {
        other < rule
            && !guarded.contains(&other)
            && head_of(other).is_none()
            && !spec.rules[other].does_the_same(&spec.rules[rule])
    };

    // The state of the whole attempt, that of the context, and a rival that has matched since the head did.
    let mut pending = Vec::new();
    for state in automaton.states_of(head) {
        pending.push((
            state,
            dfa.starts()[spec.modes.len()],
            automaton.matches(state).into_iter().find(wins_tie),
        ));
    }
    let mut seen = HashSet::new();
    while let Some((state, context, rival)) = pending.pop() {
        for (symbol, context) in dfa.edges(context) {
            let Some(state) = dfa.next(state, symbol) else {
                continue;
            };
            let matches = automaton.matches(state);
            let rival = rival.or(matches.iter().copied().find(is_longer));
            if rival.is_some()
                && matches.first() == Some(&rule)
                && automaton.matches(context).contains(&(head + 1))
            {
                return rival;
            }
            if seen.insert((state, context, rival.is_some())) {
                pending.push((state, context, rival));
            }
        }
    }
    None
}

/// Guards each rule that `rule` outruns. The error is one that cannot be guarded.
fn guard_rivals(
    spec: &mut Spec,
    unguarded: &Spec,
    automaton: &DraftAutomaton,
    rule: usize,
    head: usize,
) -> Result<(), usize> {
    let mut guarded = Vec::new();
    while let Some(rival) = outrun_rival(unguarded, automaton, rule, head, &guarded) {
        let guard = guard(unguarded, automaton, rule, head, rival).ok_or(rival)?;
        let Matcher::Pattern(pattern) = &mut spec.rules[rival].matcher else {
            return Err(rival);
        };
        *pattern = Pattern::sequence([pattern.clone(), guard]);
        guarded.push(rival);
    }
    Ok(())
}

/// The assertions that keep `rival` from ending where `rule` would go on to match.
fn guard(
    spec: &Spec,
    automaton: &DraftAutomaton,
    rule: usize,
    head: usize,
    rival: usize,
) -> Option<Pattern> {
    let Matcher::Followed(own_head, context) = &spec.rules[rule].matcher else {
        return None;
    };
    let (dfa, alphabet) = (&automaton.stages.dfa, &automaton.stages.regex.alphabet);
    let is_exact = |letters: &Vec<Letter>| letters.iter().all(|letter| !letter.in_either_case);
    let letters = context.fixed_text().filter(is_exact).unwrap_or_default();
    let ends = automaton.states_of(rival);
    let ties = ends
        .iter()
        .any(|&state| automaton.matches(state).first() == Some(&rule));
    if ties
        || !automaton.stages.machine.tests.is_empty()
        || letters.is_empty() && context.length() != Some(1)
    {
        return None;
    }
    let symbol = |letter: &Letter| alphabet.class_of(letter.value.into());
    let mut guards = Vec::new();
    for taken in 0..letters.len().max(1) {
        let rest = &letters[taken..];
        let is_outrun = |state: State| match taken {
            0 => automaton.matches(state).contains(&head),
            _ => rest
                .iter()
                .try_fold(state, |state, letter| dfa.next(state, symbol(letter)))
                .is_some_and(|state| automaton.matches(state).contains(&rule)),
        };
        if !ends.iter().any(|&state| is_outrun(state)) {
            continue;
        }
        let not_ahead = Pattern::ahead(
            if taken == 0 {
                context.clone()
            } else {
                Pattern::text(rest)
            },
            true,
        );
        if ends.iter().all(|&state| is_outrun(state)) {
            guards.push(not_ahead);
            continue;
        }
        // The rival's last character must then tell which of its matches are outrun.
        let last = match (taken, own_head.in_sequence().last()) {
            (0, Some(&&Pattern::Letter(last))) if !last.in_either_case => last,
            (0, _) => return None,
            _ => letters[taken - 1],
        };
        let mut by_last = dfa
            .states()
            .filter_map(|state| dfa.next(state, symbol(&last)))
            .filter(|state| ends.contains(state));
        if !by_last.all(is_outrun) {
            return None;
        }
        let not_behind = Pattern::Look {
            body: Box::new(Pattern::Letter(last)),
            is_behind: true,
            is_negated: true,
        };
        guards.push(Pattern::choice([not_behind, not_ahead]));
    }
    Some(Pattern::sequence(guards))
}
