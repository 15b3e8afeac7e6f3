//! What is known of a token that has begun and has no match.
//!
//! A state of the subset construction holds the NFA states of each rule that has read the whole text so far. Two
//! things follow from that: the labels for `unterminated`, and the rule that an error names.

use automata_core::regex::{Alphabet, RegexNfa};
use automata_core::subset::Subsets;
use automata_core::{Dfa, Interner, Label, State, Symbol, minimize};

use crate::grammar::Grammar;

/// A DFA that reads the text of an error, and ends at a label if only one variant's match is under way. Mostly one
/// character settles that, and the state then only loops, so the DFA is small. A label is the index of a rule of that
/// variant.
#[derive(Clone, Debug)]
pub struct Beginnings {
    pub alphabet: Alphabet,
    /// It has the machine's modes and tests.
    pub dfa: Dfa,
}

pub(super) struct Attempts<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) regex: &'a RegexNfa,
    pub(super) subsets: &'a Subsets,
    pub(super) mode_count: usize,
}

impl Attempts<'_> {
    /// The rules that have read the text that leads to `state`, in order.
    fn rules_under_way(&self, state: State) -> Vec<usize> {
        let members = self.subsets.members(state).iter();
        let owners = members.filter_map(|&member| self.regex.owner(member));
        let mut rules = Vec::from_iter(owners.map(|rule| rule as usize));
        rules.dedup();
        rules
    }

    fn is_test(&self, state: State) -> bool {
        let mut edges = self.subsets.dfa().edges(state);
        edges.any(|(symbol, _)| symbol as usize >= self.regex.alphabet.class_count())
    }

    /// For each state, whether the machine is in it before it has read a character. No text leads back to such a state.
    fn before_first_character(&self) -> Vec<bool> {
        let dfa = self.subsets.dfa();
        let mut is_before = vec![false; dfa.state_count()];
        let mut pending = dfa.starts()[..self.mode_count].to_vec();
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut is_before[state as usize], true) && self.is_test(state) {
                pending.extend(dfa.edges(state).map(|(_, to)| to));
            }
        }
        is_before
    }

    /// Makes each state of `dfa` in which no rule matches accept the strongest `unterminated` that is under way.
    pub(super) fn label_unfinished(&self, dfa: &mut Dfa) {
        let rules = &self.grammar.rules;
        let mut takers = vec![None; rules.len()];
        for (number, rule) in rules.iter().enumerate() {
            if let Some(origin) = rule.unfinished
                && let Some(own) = rules.iter().position(|rule| rule.origin == origin)
            {
                takers[own] = Some(number as Label);
            }
        }
        if takers.iter().all(Option::is_none) {
            return;
        }
        let is_before = self.before_first_character();
        for state in dfa.reachable_from(&dfa.starts()[..self.mode_count]) {
            let has_match = dfa.label(state).is_some_and(|rule| {
                !rules[rule as usize].is_stray() && !rules[rule as usize].is_empty()
            });
            if has_match || is_before[state as usize] || self.is_test(state) {
                continue;
            }
            let mut candidates = self.rules_under_way(state);
            candidates.retain(|&rule| takers[rule].is_some());
            if let Some(&rule) = candidates.iter().min_by_key(|&&rule| !rules[rule].priority) {
                dfa.set_label(state, takers[rule]);
            }
        }
    }

    /// `labelled` is the DFA of the subsets, with all its labels.
    pub(super) fn beginnings(&self, labelled: &Dfa) -> Beginnings {
        let is_before = self.before_first_character();
        let mut dfa = Dfa::new(labelled.symbol_count());
        let mut states = Vec::new();
        let mut numbers = vec![None; labelled.state_count()];
        let mut number = |state: State, states: &mut Vec<State>| {
            *numbers[state as usize].get_or_insert_with(|| {
                states.push(state);
                states.len() as State - 1
            })
        };
        for &start in &labelled.starts()[..self.mode_count] {
            dfa.add_start(number(start, &mut states));
        }
        while let Some(&state) = states.get(dfa.state_count()) {
            let sole = if is_before[state as usize] {
                None
            } else {
                self.sole_variant(state)
            };
            let from = dfa.add_state(sole);
            // A `reject` may read on after the variant's rules have stopped.
            if sole.is_some() && !self.has_rejection_under_way(state) {
                for class in 0..self.regex.alphabet.class_count() as Symbol {
                    dfa.set_edge(from, class, from);
                }
                continue;
            }
            for (symbol, to) in labelled.edges(state) {
                // An attempt that has passed a match gives no error.
                if labelled.label(to).is_none() {
                    dfa.set_edge(from, symbol, number(to, &mut states));
                }
            }
        }
        with_fewest_classes(&self.regex.alphabet, &minimize::minimal(&dfa))
    }

    fn has_rejection_under_way(&self, state: State) -> bool {
        let mut under_way = self.rules_under_way(state).into_iter();
        under_way.any(|rule| self.grammar.rules[rule].rejection.is_some())
    }

    /// A rule of the one variant that is under way in `state`, unless another is or a skip. A `reject` does not count.
    fn sole_variant(&self, state: State) -> Option<Label> {
        let rules = &self.grammar.rules;
        let mut under_way = self.rules_under_way(state);
        under_way.retain(|&rule| rules[rule].rejection.is_none());
        let name = rules[*under_way.first()?].name.as_ref()?;
        let is_sole = under_way
            .iter()
            .all(|&rule| rules[rule].name.as_ref() == Some(name));
        is_sole.then_some(under_way[0] as Label)
    }
}

/// The same DFA, over an alphabet in which the classes that it treats alike are one.
fn with_fewest_classes(fine: &Alphabet, dfa: &Dfa) -> Beginnings {
    let mut columns = Interner::new();
    let mut column_of = Vec::new();
    for class in 0..fine.class_count() as Symbol {
        let targets = dfa
            .states()
            .map(|state| dfa.next(state, class).unwrap_or(State::MAX));
        column_of.push(columns.intern(&Vec::from_iter(targets)).0);
    }
    let last_column = column_of.iter().copied().max().unwrap_or(0);
    let members = |column| fine.ranges(|class| column_of[class as usize] == column);
    let alphabet = Alphabet::new(fine.unit(), &Vec::from_iter((1..=last_column).map(members)));

    let classes = alphabet
        .examples()
        .into_iter()
        .map(|example| fine.class_of(example));
    let tests = fine.class_count() as Symbol..dfa.symbol_count() as Symbol;
    let meanings = Vec::from_iter(classes.chain(tests));
    let mut coarse = Dfa::new(meanings.len());
    for from in dfa.states() {
        coarse.add_state(dfa.label(from));
        for (symbol, &meaning) in (0..).zip(&meanings) {
            if let Some(to) = dfa.next(from, meaning) {
                coarse.set_edge(from, symbol, to);
            }
        }
    }
    for &start in dfa.starts() {
        coarse.add_start(start);
    }
    Beginnings {
        alphabet,
        dfa: coarse,
    }
}
