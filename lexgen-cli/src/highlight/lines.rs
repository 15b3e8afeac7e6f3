//! Finds the tokens of a mode that may go on past the end of a line, where TextMate stops.
//!
//! If a new token would go on just as the old one does, as in a run of blanks, the token is *cut* there. Any other
//! becomes a *region*: a rule with `begin` and `end`, which stands for the state after the line feed.

use std::collections::{BTreeMap, HashMap, HashSet};

use automata_core::{State, Symbol};
use indexmap::IndexSet;
use regex_syntax::hir::ClassUnicodeRange;

use super::automaton::Automaton;
use super::category::is_blank;
use super::scopes::{Doubt, Scopes};
use super::spelling::{End, characters_at};

/// In one mode. Each is searched for on every line.
const MOST_REGIONS: usize = 32;

pub struct Region {
    /// The rule whose scope it has.
    pub rule: usize,
    /// Whether it begins as soon as the token comes to its state, and not only at the end of the line. The token must
    /// then be sure to be this one.
    pub begins_early: bool,
}

#[derive(Default)]
pub struct LineEnds {
    pub regions: BTreeMap<State, Region>,
    pub doubts: Vec<Doubt>,
}

impl LineEnds {
    pub fn new(automaton: &Automaton<'_>, scopes: &Scopes, mode: usize) -> Self {
        let dfa = &automaton.machine.dfa;
        let start = automaton.start(mode);
        let states = dfa.reachable_from(&[start]);
        let matched = Vec::from_iter(
            states
                .iter()
                .copied()
                .filter(|&state| automaton.accepts(state)),
        );
        let after_match = HashSet::<State>::from_iter(dfa.reachable_from(&matched));
        let mut line_ends = Self::default();
        let crossings = HashMap::<State, State>::from_iter(
            states
                .iter()
                .filter_map(|&from| Some((from, crossing(automaton, start, from)?))),
        );
        let has_loop = |state| dfa.edges(state).any(|(_, to)| to == state);
        let open = states
            .iter()
            .filter_map(|from| crossings.get(from).copied());
        let mut open = Vec::from_iter(IndexSet::<State>::from_iter(open));
        open.sort_by_key(|&state| !has_loop(state));
        for (index, &state) in open.iter().enumerate() {
            let onward = dfa.reachable_from(&[state]);
            let rules = likely_rules(automaton, &onward);
            // The scope of blanks cannot be seen.
            let mut visible = rules
                .iter()
                .filter(|&&rule| !is_blank(&automaton.grammar.rules[rule]));
            let Some(&rule) = visible.next().or(rules.first()) else {
                continue;
            };
            let mut doubt = |rule, reason| line_ends.doubts.push((rule, reason));
            if index >= MOST_REGIONS {
                doubt(rule, "its lines can end in too many ways");
                continue;
            }
            let does_more = |&rule: &usize| {
                let rule = &automaton.grammar.rules[rule];
                rule.mode_move.is_some() || rule.extension.is_some()
            };
            if let Some(rule) = rules.iter().copied().find(does_more) {
                doubt(rule, "it can span lines before its move or its closer");
                if automaton.accepts(state) {
                    continue;
                }
            }
            let is_sure = visible.all(|&other| scopes.of(other) == scopes.of(rule));
            if !is_sure {
                doubt(rule, "only a later line tells it from another token");
            }
            let mut later = onward.iter().filter_map(|from| crossings.get(from));
            if later.any(|&to| !automaton.are_alike(to, state)) {
                doubt(rule, "its lines can end in more than one of its parts");
            }
            let readers = automaton.machine.past_tests(vec![state]);
            let follows_match = after_match.contains(&state);
            let may_fail_soon = follows_match && can_get_stuck(automaton, state);
            let is_unfinished = readers.iter().any(|&reader| !automaton.accepts(reader));
            let may_go_back = follows_match && is_unfinished;
            if may_fail_soon || may_go_back && !looks_open(automaton, scopes, rule) {
                doubt(rule, "a later line can show that a shorter token was meant");
            }
            let begins_early =
                is_sure && has_loop(state) && !may_fail_soon && !rules.iter().any(does_more);
            line_ends
                .regions
                .insert(state, Region { rule, begins_early });
        }
        line_ends
    }
}

/// Whether a token of `rule` that is never closed should keep its colour, as any editor shows a comment or a string.
pub fn looks_open(automaton: &Automaton<'_>, scopes: &Scopes, rule: usize) -> bool {
    let first = characters_at(&automaton.grammar.rules[rule].pattern, End::First);
    let is_mark =
        |range: &ClassUnicodeRange| range.len() == 1 && range.start().is_ascii_punctuation();
    scopes.is_in(rule, "string") || scopes.is_in(rule, "comment") && first.iter().any(is_mark)
}

/// The state after a line feed from `from`, unless the token ends there or can be cut.
fn crossing(automaton: &Automaton<'_>, start: State, from: State) -> Option<State> {
    let (machine, dfa) = (&automaton.machine, &automaton.machine.dfa);
    let state = dfa.next(from, automaton.line_feed)?;
    let Some(&rule) = automaton.rules_at(state).first() else {
        return Some(state);
    };
    let rule = &automaton.grammar.rules[rule];
    let readers = machine.past_tests(vec![start]);
    // The new token must have a match at once, since it cannot go back to where the old one had.
    let restarts = |(class, to): (Symbol, State)| {
        let is_same = |&reader: &State| {
            dfa.next(reader, class)
                .is_some_and(|own| automaton.are_alike(own, to))
        };
        rule.mode_move.is_none()
            && rule.extension.is_none()
            && !readers.is_empty()
            && readers.iter().all(is_same)
            && is_whole(automaton, state, to)
    };
    (!dfa.edges(state).all(restarts)).then_some(state)
}

/// Whether whatever goes on through `to` is the same token as that of `state`.
fn is_whole(automaton: &Automaton<'_>, state: State, to: State) -> bool {
    let onward = automaton.machine.dfa.reachable_from(&[to]);
    let is_same =
        |other: State| automaton.rules_at(other).first() == automaton.rules_at(state).first();
    onward
        .into_iter()
        .all(|other| !automaton.accepts(other) || is_same(other))
        && (automaton.accepts(to) || is_line_break(automaton, to))
}

/// Whether `state` waits only for the line feed of a CRLF, which an editor never leaves out.
fn is_line_break(automaton: &Automaton<'_>, state: State) -> bool {
    automaton
        .machine
        .dfa
        .edges(state)
        .all(|(class, _)| class == automaton.line_feed)
}

/// The rules that win in `states`, the nearest first. One that gives an error comes only if there is no other.
fn likely_rules(automaton: &Automaton<'_>, states: &[State]) -> Vec<usize> {
    let grammar = automaton.grammar;
    let mut rules = Vec::new();
    for &state in states {
        let own = automaton.rules_at(state);
        let sure = own
            .iter()
            .find(|&&rule| super::context::is_unconditional(grammar, rule));
        let likely = sure.or(own.first()).copied();
        rules.extend(likely.filter(|rule| !rules.contains(rule)));
    }
    let is_error = |&rule: &usize| grammar.rules[rule].rejection.is_some();
    if !rules.iter().all(is_error) {
        rules.retain(|rule| !is_error(rule));
    }
    rules
}

/// Whether some text stops the machine before it has a match, from `state` on.
fn can_get_stuck(automaton: &Automaton<'_>, state: State) -> bool {
    let machine = &automaton.machine;
    let mut seen = HashSet::new();
    let mut pending = vec![state];
    while let Some(state) = pending.pop() {
        if automaton.accepts(state) || !seen.insert(state) {
            continue;
        }
        let wanted = machine.test(state).map_or(automaton.class_count(), |_| 2);
        if machine.dfa.edges(state).count() < wanted {
            return true;
        }
        pending.extend(machine.dfa.edges(state).map(|(_, to)| to));
    }
    false
}
