//! The Timbuk format for tree automata.

mod read;

use std::collections::BTreeSet;
use std::fmt;

use super::Names;
use crate::tree::TreeAutomaton;
use crate::{State, Symbol};

/// A tree automaton with names: a Timbuk file.
///
/// ```
/// let text = "Ops a:0 f:2\nAutomaton A\nStates q\nFinal States q\nTransitions\na -> q\nf(q,q) -> q";
/// let file: automata_core::format::TreeFile = text.parse()?;
/// assert!(file.automaton().accepts(&file.term("f(a, a)")?));
/// # Ok::<(), automata_core::format::ParseError>(())
/// ```
///
/// As published files do, it may write a constant as `a()`, declare a state as `q:0` or not at all, put a space
/// beside a colon, declare a symbol twice or with another arity than it has, use one name at several arities, and
/// leave `Ops` empty. An arity is at most 256.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TreeFile {
    name: String,
    symbols: Vec<String>,
    states: Vec<String>,
    automaton: TreeAutomaton,
}

impl TreeFile {
    /// A file with the same name and symbols for another automaton. Names of states that the format
    /// cannot hold, or that come twice, are changed.
    ///
    /// # Panics
    ///
    /// If `automaton` has other arities, or there is not one name for each state.
    #[must_use]
    pub fn with_automaton(&self, automaton: TreeAutomaton, states: Vec<String>) -> Self {
        assert_eq!(
            (automaton.arities(), automaton.state_count()),
            (self.automaton.arities(), states.len())
        );
        let states = Names::writable(states, &["(", ")", ",", "->", ":"]);
        Self {
            name: self.name.clone(),
            symbols: self.symbols.clone(),
            states,
            automaton,
        }
    }

    /// Both files over the symbols of both, numbered alike, so that their automata can be compared.
    pub fn align(&self, other: &Self) -> [Self; 2] {
        let all = BTreeSet::from_iter(self.signature().chain(other.signature()));
        let all = Vec::from_iter(all);
        [self, other].map(|file| file.over(&all))
    }

    /// Each symbol's name and arity.
    pub(super) fn signature(&self) -> impl Iterator<Item = (&str, usize)> + Clone {
        let names = self.symbols.iter().map(String::as_str);
        names.zip(self.automaton.arities().iter().copied())
    }

    /// The same automaton over a sorted signature that has all its symbols.
    fn over(&self, signature: &[(&str, usize)]) -> Self {
        let place = |own| signature.partition_point(|&symbol| symbol < own) as Symbol;
        let new_symbols = Vec::from_iter(self.signature().map(place));
        let mut automaton = TreeAutomaton::new(signature.iter().map(|&(_, arity)| arity).collect());
        for state in self.automaton.states() {
            automaton.add_state(self.automaton.is_accepting(state));
        }
        for transition in self.automaton.transitions() {
            let symbol = new_symbols[transition.symbol as usize];
            automaton.add_transition(symbol, &transition.children, transition.to);
        }
        Self {
            name: self.name.clone(),
            symbols: signature.iter().map(|&(name, _)| name.to_owned()).collect(),
            states: self.states.clone(),
            automaton,
        }
    }

    /// The name after `Automaton`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The name of each symbol. Two with different arities may have the same.
    pub fn symbols(&self) -> &[String] {
        &self.symbols
    }

    /// The name of each state.
    pub fn states(&self) -> &[String] {
        &self.states
    }

    /// The automaton.
    pub fn automaton(&self) -> &TreeAutomaton {
        &self.automaton
    }
}

impl fmt::Display for TreeFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |state: State| &*self.states[state as usize];
        f.write_str("Ops")?;
        for (symbol, arity) in self.signature() {
            write!(f, " {symbol}:{arity}")?;
        }
        write!(f, "\n\nAutomaton {}\nStates", self.name)?;
        for state in &self.states {
            write!(f, " {state}")?;
        }
        f.write_str("\nFinal States")?;
        for state in self.automaton.states() {
            if self.automaton.is_accepting(state) {
                write!(f, " {}", name(state))?;
            }
        }
        f.write_str("\nTransitions\n")?;
        for transition in self.automaton.transitions() {
            f.write_str(&self.symbols[transition.symbol as usize])?;
            if !transition.children.is_empty() {
                let children = Vec::from_iter(transition.children.iter().map(|&child| name(child)));
                write!(f, "({})", children.join(","))?;
            }
            writeln!(f, " -> {}", name(transition.to))?;
        }
        Ok(())
    }
}
