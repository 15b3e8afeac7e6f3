//! Finds the rules that compete by another length here than in their source.

use automata_core::State;
use lexgen_compiler::machine::test_in;

use super::DraftAutomaton;
use crate::spec::{Delimiters, Matcher, Pattern, Spec};

impl DraftAutomaton {
    /// The states in which `rule` matches.
    pub(super) fn states_of(&self, rule: usize) -> Vec<State> {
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
    let is_delimited =
        |rule: usize| !spec.is_bytes && matches!(spec.rules[rule].matcher, Matcher::Delimited(..));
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
    // In flex too only the opener competes.
    for index in 0..if spec.is_bytes { 0 } else { spec.rules.len() } {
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
            rival = rival.or(automaton.matches(state).into_iter().find(|&rule| {
                rule != index
                    && !(rule < index && ends_alike(&spec.rules[rule].matcher, delimiters))
            }));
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

/// Whether `rival` only has a longer opener than a nested rule, and its token always ends where that one's does.
fn ends_alike(rival: &Matcher, delimiters: &Delimiters) -> bool {
    let (
        Matcher::Delimited(
            Delimiters::Balanced {
                opener,
                open,
                close,
            },
            _,
        ),
        Delimiters::Nested {
            open: own_open,
            close: own_close,
        },
    ) = (rival, delimiters)
    else {
        return false;
    };
    let text = String::from_iter(
        opener
            .fixed_text()
            .iter()
            .flatten()
            .map(|letter| letter.value),
    );
    let is_plain =
        |extra: &str| !extra.contains(|letter| open.contains(letter) || close.contains(letter));
    (open, close) == (own_open, own_close) && text.strip_prefix(&**open).is_some_and(is_plain)
}
