//! The line format of the UMBC automata simulators, with `class` lines added.

mod classes;
mod read;
mod write;

use std::collections::BTreeSet;

use super::{ParseError, fields};
use crate::decide::Word;
use crate::regex::{Ranges, Unit};
use crate::{Dfa, Nfa, State, Symbol, nfa};
use classes::ClassLines;

/// The spellings of an empty move, and of the empty word.
const EMPTY: [&str; 2] = ["#e", "ε"];

/// A word automaton with names, and the inputs to run on it: a `.dfa` or `.nfa` file.
///
/// | line | meaning |
/// |---|---|
/// | `start STATE` | the start state |
/// | `final STATE` | an accepting state |
/// | `FROM SYMBOL TO` | a transition; the symbol `#e` or `ε` makes it an empty move |
/// | `class SYMBOL = [^a-z]` | the symbol stands for each character of a class, in the syntax of patterns |
/// | `trace …`, `limit N` | nothing |
/// | `enddef` | the end of the machine |
/// | `tape WORD` | an input |
///
/// In a file with a `class` line every other symbol is one character, and no two symbols share one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WordFile {
    states: Vec<String>,
    symbols: Vec<String>,
    /// Present if the file has a `class` line.
    classes: Option<ClassLines>,
    start: State,
    finals: BTreeSet<State>,
    transitions: BTreeSet<TransitionLine>,
    tapes: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct TransitionLine {
    from: State,
    /// `None` for an empty move.
    symbol: Option<Symbol>,
    to: State,
}

impl WordFile {
    /// The name of each state.
    pub fn states(&self) -> &[String] {
        &self.states
    }

    /// The name of each symbol.
    pub fn symbols(&self) -> &[String] {
        &self.symbols
    }

    /// If the file has a `class` line: whether it reads characters or bytes, and those of each symbol.
    pub fn classes(&self) -> Option<(Unit, &[Ranges])> {
        let classes = self.classes.as_ref()?;
        Some((classes.unit, &classes.sets))
    }

    /// The inputs, as written.
    pub fn tapes(&self) -> &[String] {
        &self.tapes
    }

    /// The automaton. Its accepting states have the label 0.
    pub fn to_nfa(&self) -> Nfa {
        let mut nfa = nfa::Builder::new();
        for _ in &self.states {
            nfa.add_state();
        }
        nfa.add_start(self.start);
        for &state in &self.finals {
            nfa.set_label(state, 0);
        }
        for &TransitionLine { from, symbol, to } in &self.transitions {
            nfa.add_edge(from, symbol, to);
        }
        nfa.finish(self.symbols.len())
    }

    /// The automaton, with the same numbers for its states, if it is deterministic. Its table has a cell
    /// for each state and symbol.
    pub fn to_dfa(&self) -> Option<Dfa> {
        let mut dfa = Dfa::new(self.symbols.len());
        for state in 0..self.states.len() as State {
            dfa.add_state(self.finals.contains(&state).then_some(0));
        }
        dfa.add_start(self.start);
        for &TransitionLine { from, symbol, to } in &self.transitions {
            let symbol = symbol?;
            if dfa.next(from, symbol).is_some() {
                return None;
            }
            dfa.set_edge(from, symbol, to);
        }
        Some(dfa)
    }

    /// The symbols of `text`. Each is the longest name that fits, and white space may part them. `#e`
    /// and `ε` are the empty word. A file with [classes](Self::classes) takes every character as it is.
    ///
    /// # Errors
    ///
    /// Where no symbol fits. The automaton does not accept such a text.
    pub fn word(&self, text: &str) -> Result<Word, ParseError> {
        if let Some(classes) = &self.classes {
            return classes.word(text);
        }
        let mut word = Vec::new();
        for mut rest in fields(text).filter(|field| !EMPTY.contains(field)) {
            while !rest.is_empty() {
                let symbols = (0..).zip(&self.symbols);
                let fitting = symbols.filter(|(_, name)| rest.starts_with(*name));
                let Some((symbol, name)) = fitting.max_by_key(|(_, name)| name.len()) else {
                    return Err(not_in_alphabet(text, rest));
                };
                word.push(symbol);
                rest = &rest[name.len()..];
            }
        }
        Ok(word)
    }
}

/// The error for the first character of `rest`.
fn not_in_alphabet(text: &str, rest: &str) -> ParseError {
    let first = String::from_iter(rest.chars().next());
    ParseError::new(text, rest, format!("`{first}` is not in the alphabet"))
}

fn is_keyword(field: &str) -> bool {
    ["start", "final", "trace", "limit", "enddef", "tape"]
        .iter()
        .any(|keyword| field.eq_ignore_ascii_case(keyword))
}
