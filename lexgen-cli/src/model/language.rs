//! The language of an input as an automaton with no tests and one label. For a pattern it is the texts that
//! match from end to end, and for a grammar the texts that are one token in its first mode.

use automata_core::regex::{Unit, is_lazy};
use automata_core::{Dfa, Nfa, State};
use indexmap::IndexSet;
use lexgen_compiler::grammar::{Extension, Grammar, Rule, shape};
use lexgen_compiler::machine::look::{Behind, Side};
use lexgen_compiler::machine::witness::Search;

use super::symbols::{Symbols, sides};
use super::words::{Words, nfa_of_file};
use crate::arguments::Reading;
use crate::error::Outcome;
use crate::input::Input;

const NOT_WORDS: &str = "a tree automaton accepts terms, and not words";

/// A language as an NFA, which runs from its first start state.
pub struct Language {
    pub nfa: Nfa,
    pub names: Vec<String>,
    pub symbols: Symbols,
}

impl Language {
    /// With no subset construction, unless an assertion or a lazy repeat needs one.
    pub fn of(input: &Input, reading: &Reading) -> Outcome<Self> {
        let grammar = match input {
            Input::Grammar(grammar) | Input::Pattern(grammar) => grammar,
            Input::Trees(_) => return Err(NOT_WORDS.into()),
            Input::Words(file, _) => {
                let (nfa, symbols) = nfa_of_file(file);
                let names = file.states().to_vec();
                return Ok(Self {
                    nfa,
                    names,
                    symbols,
                });
            }
        };
        check_rules(grammar)?;
        let needs_subsets = |rule: &Rule| {
            is_lazy(&rule.pattern)
                || shape::has_assertion(&rule.pattern)
                || rule.rejection.is_some()
        };
        if grammar.rules.iter().any(needs_subsets) {
            let words = deterministic(input, reading)?;
            return Ok(Self::of_dfa(&words.dfa, words.names, words.symbols));
        }
        let regex = super::thompson(grammar, reading)?;
        let numbers = (0..regex.nfa.state_count()).map(|state| state.to_string());
        Ok(Self {
            names: numbers.collect(),
            nfa: regex.nfa,
            symbols: Symbols::Classes(regex.alphabet, Vec::new()),
        })
    }

    pub fn of_dfa(dfa: &Dfa, names: Vec<String>, symbols: Symbols) -> Self {
        Self {
            nfa: Nfa::from(dfa),
            names,
            symbols,
        }
    }
}

/// The language as a DFA, with the steps that led to it.
pub fn deterministic(input: &Input, reading: &Reading) -> Outcome<Words> {
    let grammar = match input {
        Input::Grammar(grammar) | Input::Pattern(grammar) => grammar,
        Input::Words(file, _) => return Words::of_file(file, reading),
        Input::Trees(_) => return Err(NOT_WORDS.into()),
    };
    check_rules(grammar)?;
    let mut words = Words::of_grammar(grammar, reading)?;
    for state in words.dfa.states() {
        let rule = words
            .dfa
            .label(state)
            .and_then(|rule| grammar.rules.get(rule as usize));
        if rule.is_some_and(|rule| rule.rejection.is_some()) {
            words.dfa.set_label(state, None);
        }
    }
    if let Symbols::Classes(alphabet, tests) = &mut words.symbols
        && (!tests.is_empty() || words.dfa.starts().len() > 1)
    {
        words.dfa = without_tests(Search {
            dfa: &words.dfa,
            alphabet,
            tests,
        });
        tests.clear();
        words.source = None;
        words.names = words
            .dfa
            .states()
            .map(|state| format!("q{state}"))
            .collect();
    }
    for state in words.dfa.states() {
        let label = words.dfa.label(state).map(|_| 0);
        words.dfa.set_label(state, label);
    }
    words.rules.clear();
    Ok(words)
}

/// Refuses the first rule whose matches are no regular language.
fn check_rules(grammar: &Grammar) -> Outcome {
    for rule in &grammar.rules {
        let cause = match &rule.extension {
            Some(Extension::Nested { .. }) => {
                "is a nested rule, which is beyond any finite automaton"
            }
            Some(Extension::Until(_)) => {
                "has a closer, so it goes on past what the automaton matches"
            }
            Some(Extension::Empty) => "may match no text",
            Some(Extension::Stray) => {
                "is a `catch_all(run)`, so it goes on past what the automaton matches"
            }
            None if shape::has_look_ahead(&rule.pattern) => {
                "has a look-ahead, so its matches depend on the text after them"
            }
            None if grammar.unit == Unit::Byte
                && rule.pattern.properties().look_set().contains_word_unicode() =>
            {
                "has a Unicode word boundary among bytes, where only `(?-u:\\b)` is supported"
            }
            None if grammar.unit == Unit::Byte && looks_behind_at_character(rule) => {
                "looks behind at a character outside ASCII among bytes, where only a class after `(?-u)` is supported"
            }
            None => continue,
        };
        let advice = if grammar.rules.len() > 1 {
            "; pick another rule with --rule"
        } else {
            ""
        };
        return Err(format!("{} {cause}{advice}", rule.describe()).into());
    }
    Ok(())
}

pub fn looks_behind_at_character(rule: &Rule) -> bool {
    let groups = rule.patterns().into_iter().flat_map(shape::look_behinds);
    groups
        .filter_map(Behind::of)
        .any(|behind| behind.unit == Unit::Char)
}

/// A state of the result also knows the character before it, and asks its tests once it sees the next.
fn without_tests(search: Search<'_>) -> Dfa {
    let sides = sides(search.alphabet, search.tests);
    let mut dfa = Dfa::new(sides.len());
    let mut nodes = IndexSet::from([(search.dfa.starts()[0], Side::Edge)]);
    dfa.add_start(0);
    while let Some(&(state, before)) = nodes.get_index(dfa.state_count()) {
        // With no look-ahead, the tests have one outcome.
        let past_tests = |after| search.ways(state, Vec::new(), [before, after])[0].state;
        let label = past_tests(Side::Edge).and_then(|state| search.dfa.label(state));
        let from = dfa.add_state(label);
        for (class, &side) in (0..).zip(&sides) {
            if let Some(to) = past_tests(side).and_then(|state| search.dfa.next(state, class)) {
                let (target, _) = nodes.insert_full((to, side));
                dfa.set_edge(from, class, target as State);
            }
        }
    }
    dfa
}
