//! A word automaton at each stage, whether it came from a file, a pattern or a grammar.

use automata_core::format::WordFile;
use automata_core::minimize::Classes;
use automata_core::regex::Alphabet;
use automata_core::subset::{self, Subsets};
use automata_core::{Dfa, Nfa, State};
use lexgen_compiler::export::{Graph, GraphNode};
use lexgen_compiler::grammar::Grammar;
use lexgen_compiler::machine::label_by_token;

use super::names::{letters, named, set};
use super::symbols::{self, Symbols};
use super::{graphs, nfa, stages, too_large};
use crate::arguments::Reading;
use crate::error::Outcome;
use crate::input::rules;

/// A table has a cell for each state and symbol. This many for each state of `--limit` are allowed.
const CELLS_PER_STATE: usize = 1000;

pub struct Nondeterministic {
    pub nfa: Nfa,
    pub names: Vec<String>,
    pub subsets: Subsets,
    pub is_thompsons: bool,
}

pub struct Words {
    /// `None` for a file that is deterministic already.
    pub source: Option<Nondeterministic>,
    pub dfa: Dfa,
    pub names: Vec<String>,
    pub symbols: Symbols,
    /// The name of each label. Empty unless it is a grammar of several rules.
    pub rules: Vec<String>,
}

/// A minimal DFA, and the states that each of its own merges.
pub struct Minimal {
    pub dfa: Dfa,
    pub members: Vec<Vec<State>>,
    /// Each is the name of its first member.
    pub names: Vec<String>,
}

/// A file's automaton, over the classes of an [`Alphabet`] if its symbols stand for sets of characters.
pub fn nfa_of_file(file: &WordFile) -> (Nfa, Symbols) {
    let Some((unit, sets)) = file.classes() else {
        return (file.to_nfa(), Symbols::Named(file.symbols().to_vec()));
    };
    let alphabet = Alphabet::new(unit, sets);
    let classes = Vec::from_iter(sets.iter().map(|set| alphabet.classes_in(set)));
    let nfa = nfa::relabel(&file.to_nfa(), &classes, alphabet.class_count());
    (nfa, Symbols::Classes(alphabet, Vec::new()))
}

/// The same, if it is deterministic.
fn dfa_of_file(file: &WordFile, symbols: &Symbols) -> Option<Dfa> {
    let dfa = file.to_dfa()?;
    let (Some((_, sets)), Symbols::Classes(alphabet, _)) = (file.classes(), symbols) else {
        return Some(dfa);
    };
    let mut meanings = vec![None; alphabet.class_count()];
    for (symbol, set) in (0..).zip(sets) {
        for class in alphabet.classes_in(set) {
            meanings[class as usize] = Some(symbol);
        }
    }
    Some(symbols::relabel(&dfa, &meanings))
}

impl Words {
    pub fn of_file(file: &WordFile, reading: &Reading) -> Outcome<Self> {
        let cells = reading.limit.saturating_mul(CELLS_PER_STATE);
        if file.states().len().saturating_mul(file.symbols().len()) > cells {
            return Err(format!(
                "the states times the symbols pass the limit of {cells}; --limit raises it"
            )
            .into());
        }
        let (nfa, symbols) = nfa_of_file(file);
        if let Some(dfa) = dfa_of_file(file, &symbols) {
            return Ok(Self {
                source: None,
                dfa,
                names: file.states().to_vec(),
                symbols,
                rules: Vec::new(),
            });
        }
        let subsets = subset::determinize(&nfa, reading.limit)
            .map_err(too_large("the subset construction"))?;
        let name = |state| {
            let mut members = named(file.states(), subsets.members(state));
            members.sort_by_key(|name| (name.len(), *name));
            set(&members)
        };
        Ok(Self {
            dfa: subsets.dfa().clone(),
            names: subsets.dfa().states().map(name).collect(),
            source: Some(Nondeterministic {
                nfa,
                names: file.states().to_vec(),
                subsets,
                is_thompsons: false,
            }),
            symbols,
            rules: Vec::new(),
        })
    }

    pub fn of_grammar(grammar: &Grammar, reading: &Reading) -> Outcome<Self> {
        let stages = stages(grammar, reading)?;
        let regex = stages.regex;
        let mut dfa = stages.dfa;
        label_by_token(&mut dfa, grammar);
        let numbers = (0..regex.nfa.state_count()).map(|state| state.to_string());
        Ok(Self {
            source: Some(Nondeterministic {
                names: numbers.collect(),
                nfa: regex.nfa,
                subsets: stages.subsets,
                is_thompsons: true,
            }),
            names: dfa.states().map(letters).collect(),
            dfa,
            symbols: Symbols::Classes(regex.alphabet, stages.machine.tests),
            rules: graphs::rule_names(grammar),
        })
    }

    /// The machine of one rule by itself. Its states are in lower case, since they are not the grammar's.
    pub fn of_rule(grammar: &Grammar, name: &str, reading: &Reading) -> Outcome<Self> {
        let mut words = Self::of_grammar(&rules::only(grammar, name), reading)?;
        for name in &mut words.names {
            name.make_ascii_lowercase();
        }
        Ok(words)
    }

    /// The quotient by `classes`. A trap stays only if no edge was missing.
    pub fn minimal(&self, classes: &Classes) -> Minimal {
        let mut dfa = classes.quotient(&self.dfa);
        let mut members = classes.members();
        let lacks_edge = |&state: &State| self.dfa.edges(state).count() < self.dfa.symbol_count();
        if members.iter().flatten().any(lacks_edge) {
            // Both the classes and the trimmed states are numbered breadth first.
            let is_live = dfa.live_states();
            let mut kept = Vec::new();
            for (class, own) in (0..).zip(members) {
                if is_live[class as usize] || dfa.starts().contains(&class) {
                    kept.push(own);
                }
            }
            members = kept;
            dfa = dfa.trim();
        }
        let name = |members: &Vec<State>| self.names[members[0] as usize].clone();
        Minimal {
            dfa,
            names: members.iter().map(name).collect(),
            members,
        }
    }

    pub fn graph(&self, dfa: &Dfa, names: &[String]) -> Graph {
        let node = |state: State| GraphNode {
            name: names[state as usize].clone(),
            accepts: graphs::accepts(&self.rules, dfa.label(state)),
        };
        Graph::of_dfa(dfa, node, |symbols| self.symbols.describe(symbols))
    }

    /// The automaton as it was before the subset construction.
    pub fn source_graph(&self) -> Graph {
        match &self.source {
            Some(source) => graphs::of_nfa(&source.nfa, &source.names, &self.symbols, &self.rules),
            None => self.graph(&self.dfa, &self.names),
        }
    }
}
