//! Finds the rules that compete by another length here than in their source.

use std::collections::HashSet;

use automata_core::State;
use lexgen_compiler::machine::test_in;

use super::DraftAutomaton;
use crate::spec::{Matcher, Pattern, Spec};

impl DraftAutomaton {
    /// The states in which `rule` matches.
    fn states_of(&self, rule: usize) -> Vec<State> {
        let states = self.stages.dfa.states();
        Vec::from_iter(states.filter(|&state| self.matches(state).contains(&rule)))
    }

    fn successors(&self, state: State) -> impl Iterator<Item = State> {
        self.stages.dfa.edges(state).map(|(_, to)| to)
    }
}

/// A delimited rule competes only by its opener, where in ANTLR it is longer than that. So it moves ahead of the rules
/// that match just the opener. Returns whether any moved.
pub(super) fn move_openers_ahead(spec: &mut Spec, automaton: &DraftAutomaton) -> bool {
    let is_delimited = |rule: usize| matches!(spec.rules[rule].matcher, Matcher::Delimited(..));
    for state in automaton.stages.dfa.states() {
        let matches = automaton.matches(state);
        if let Some(&opener) = matches.iter().find(|&&rule| is_delimited(rule))
            && opener != matches[0]
        {
            spec.rules[matches[0]..=opener].rotate_right(1);
            return true;
        }
    }
    false
}

/// A delimited rule whose opener another could beat becomes a plain pattern. Returns whether any did.
pub(super) fn unroll_outrun_openers(spec: &mut Spec, automaton: &DraftAutomaton) -> bool {
    let mut has_changed = false;
    for index in 0..spec.rules.len() {
        let Matcher::Delimited(delimiters, unrolled) = &spec.rules[index].matcher else {
            continue;
        };
        let openers = automaton.states_of(index);
        let ends_elsewhere = |other: &usize| matches!(&spec.rules[*other].matcher, Matcher::Delimited(others, _) if others != delimiters);
        let mut rival = openers
            .iter()
            .flat_map(|&state| automaton.matches(state))
            .find(ends_elsewhere);
        let onward = Vec::from_iter(
            openers
                .iter()
                .flat_map(|&state| automaton.successors(state)),
        );
        for state in automaton.stages.dfa.reachable_from(&onward) {
            rival = rival.or(automaton
                .matches(state)
                .into_iter()
                .find(|&rule| rule != index));
        }
        if let Some(rival) = rival {
            let rival = spec.rules[rival].label.clone();
            let matcher = Matcher::Pattern(unrolled.clone());
            let rule = &mut spec.rules[index];
            rule.matcher = matcher;
            rule.add_problem(format!(
                "{} is recursive, and is followed only to a fixed depth, because {rival} can outrun its opener",
                rule.label
            ));
            has_changed = true;
        }
    }
    has_changed
}

/// ANTLR counts `EOF` as one more character, so a rule that takes it beats an earlier one with the same text.
pub(super) fn report_ties_at_end(spec: &mut Spec, automaton: &DraftAutomaton) {
    let takes_end = |part: &Pattern| *part == Pattern::EndOfInput;
    let has_end =
        |matcher: &Matcher| matches!(matcher, Matcher::Pattern(pattern) if pattern.has(&takes_end));
    if !spec.rules.iter().any(|rule| has_end(&rule.matcher)) {
        return;
    }
    let dfa = &automaton.stages.dfa;
    for state in dfa.states() {
        let Some((_, [Some(within), Some(at_end)])) =
            test_in(dfa, automaton.stages.regex.alphabet.class_count(), state)
        else {
            continue;
        };
        let [within, at_end] = [within, at_end].map(|state| automaton.matches(state));
        let is_robbed = |&&rule: &&usize| {
            has_end(&spec.rules[rule].matcher)
                && !spec.rules[rule].does_the_same(&spec.rules[at_end[0]])
        };
        if let Some(&by_end) = at_end.iter().skip(1).find(is_robbed)
            && within.contains(&at_end[0])
        {
            let rival = spec.rules[at_end[0]].label.clone();
            let rule = &mut spec.rules[by_end];
            rule.add_problem(format!(
                "at the end of the input, ANTLR lets {} beat {rival} by the length of `EOF`",
                rule.label
            ));
        }
    }
}

/// flex counts a trailing context in the length of a match.
pub(super) fn report_trailing_contexts(spec: &mut Spec, limit: usize) {
    // As flex sees it, each such rule matches its context too. Two added rules match its parts: the head beside it, and
    // the context in an added mode.
    let mut as_flex = spec.clone();
    as_flex.modes.push("Context".into());
    let mut heads = Vec::new();
    for (index, rule) in spec.rules.iter().enumerate() {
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
    for (index, head) in heads {
        let cause = match &automaton {
            Ok(automaton) => match outrun_rival(spec, automaton, index, head) {
                Some(rival) => format!("lets it beat {}", spec.rules[rival].label),
                None => continue,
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
            && (other < rule || head_of(other) != head_of(rule))
    };
    let wins_tie = |&other: &usize| {
        other < rule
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
