//! A word automaton at each stage, whether it came from a file, a pattern or a grammar.

use std::collections::BTreeSet;

use automata_core::format::WordFile;
use automata_core::minimize::Classes;
use automata_core::nfa::Step;
use automata_core::regex::{Alphabet, Test};
use automata_core::subset::{self, Subsets};
use automata_core::{Dfa, Label, Nfa, State, Symbol};
use lexgen_compiler::export::{Graph, Node, describe_symbols, describe_test};
use lexgen_compiler::grammar::Grammar;
use lexgen_compiler::machine::witness::encode;

use super::{named, rules, set, too_large};
use crate::Outcome;
use crate::arguments::Reading;

/// A table has a cell for each state and symbol. This many for each state of `--limit` are allowed.
const CELLS_PER_STATE: usize = 1000;

/// What the symbols of an automaton stand for.
#[derive(Clone)]
pub enum Symbols {
    Named(Vec<String>),
    /// Classes of characters, and then the outcomes of tests.
    Classes(Alphabet, Vec<Test>),
}

impl Symbols {
    /// The label for an edge on these symbols.
    pub fn describe(&self, symbols: &[Symbol]) -> String {
        match self {
            Self::Named(names) => named(names, symbols).join(","),
            Self::Classes(alphabet, tests) => describe_symbols(alphabet, tests, symbols),
        }
    }

    /// A function that writes a word as text, with an example for each class.
    pub fn speller(&self) -> impl Fn(&[Symbol]) -> Vec<u8> {
        let (mut spellings, mut gap): (Vec<Vec<u8>>, &[u8]) = (Vec::new(), b"");
        match self {
            Self::Named(names) => {
                spellings.extend(names.iter().map(|name| name.clone().into()));
                gap = if names.iter().all(|name| name.chars().count() == 1) {
                    b""
                } else {
                    b" "
                };
            }
            Self::Classes(alphabet, tests) => {
                for example in alphabet.examples() {
                    let mut spelling = Vec::new();
                    encode(alphabet.unit(), example, &mut spelling);
                    spellings.push(spelling);
                }
                let outcomes = (spellings.len()..spellings.len() + 2 * tests.len())
                    .map(|symbol| symbol as Symbol);
                spellings.extend(
                    outcomes.map(|outcome| format!("⟨{}⟩", self.describe(&[outcome])).into()),
                );
            }
        }
        move |word| {
            Vec::from_iter(word.iter().map(|&symbol| &spellings[symbol as usize][..])).join(gap)
        }
    }
}

pub struct Nondeterministic {
    pub nfa: Nfa,
    pub names: Vec<String>,
    pub subsets: Subsets,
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

/// The ε-closure of `states`.
pub fn closure(nfa: &Nfa, mut states: Vec<State>) -> Vec<State> {
    let mut closed = BTreeSet::new();
    while let Some(state) = states.pop() {
        let empty = nfa
            .edges(state)
            .iter()
            .filter(|edge| matches!(edge.step, Step::Empty | Step::Mark(_)));
        states.extend(
            closed
                .insert(state)
                .then_some(empty)
                .into_iter()
                .flatten()
                .map(|edge| edge.to),
        );
    }
    closed.into_iter().collect()
}

/// A, B, … Z, AA, AB, as the textbooks name subsets.
fn letters(number: State) -> String {
    let last = char::from(b'A' + (number % 26) as u8);
    if number < 26 {
        last.into()
    } else {
        format!("{}{last}", letters(number / 26 - 1))
    }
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
        let (symbols, rules) = (Symbols::Named(file.symbols().to_vec()), Vec::new());
        if let Some(dfa) = file.to_dfa() {
            return Ok(Self {
                source: None,
                dfa,
                names: file.states().to_vec(),
                symbols,
                rules,
            });
        }
        let nfa = file.to_nfa();
        let subsets = subset::determinize(&nfa, reading.limit)
            .map_err(too_large("the subset construction"))?;
        let name = |state| {
            let mut members = named(file.states(), subsets.members(state));
            members.sort_by_key(|name| (name.len(), *name));
            set(members)
        };
        let (dfa, names) = (
            subsets.dfa().clone(),
            subsets.dfa().states().map(name).collect(),
        );
        Ok(Self {
            source: Some(Nondeterministic {
                nfa,
                names: file.states().to_vec(),
                subsets,
            }),
            dfa,
            names,
            symbols,
            rules,
        })
    }

    pub fn of_grammar(grammar: &Grammar, reading: &Reading) -> Outcome<Self> {
        let lexgen_compiler::machine::Stages {
            regex,
            subsets,
            mut dfa,
            ..
        } = rules::stages(grammar, reading)?;
        lexgen_compiler::machine::label_by_token(&mut dfa, grammar);
        let names = (0..regex.nfa.state_count())
            .map(|state| state.to_string())
            .collect();
        Ok(Self {
            source: Some(Nondeterministic {
                nfa: regex.nfa,
                names,
                subsets,
            }),
            names: dfa.states().map(letters).collect(),
            dfa,
            symbols: Symbols::Classes(regex.alphabet, regex.tests),
            rules: grammar
                .rules
                .iter()
                .filter(|_| grammar.rules.len() > 1)
                .map(|rule| rules::name(rule).to_owned())
                .collect(),
        })
    }

    /// The quotient by `classes`. A trap stays only if no edge was missing.
    pub fn minimal(&self, classes: &Classes) -> Minimal {
        let (mut dfa, mut members) = (classes.quotient(&self.dfa), classes.members());
        if members
            .iter()
            .flatten()
            .any(|&state| self.dfa.edges(state).count() < self.dfa.symbol_count())
        {
            // Both the classes and the trimmed states are numbered breadth first.
            let mut kept = (0..)
                .zip(dfa.live_states())
                .map(|(class, live)| live || dfa.starts().contains(&class));
            members.retain(|_| kept.next() == Some(true));
            dfa = dfa.trim();
        }
        let names = members
            .iter()
            .map(|members| self.names[members[0] as usize].clone())
            .collect();
        Minimal {
            dfa,
            members,
            names,
        }
    }

    /// What a state with this label accepts. It is empty where there is only one thing to accept.
    pub fn accepts(&self, label: Option<Label>) -> Option<String> {
        label.map(|label| match self.rules.get(label as usize) {
            None if label == automata_core::regex::Thompson::LOOK_AHEAD_LABEL => {
                "look-ahead".to_owned()
            }
            name => name.cloned().unwrap_or_default(),
        })
    }

    pub fn graph(&self, dfa: &Dfa, names: &[String]) -> Graph {
        let node = |state: State| Node {
            name: names[state as usize].clone(),
            accepts: self.accepts(dfa.label(state)),
        };
        Graph::of_dfa(dfa, node, |symbols| self.symbols.describe(symbols))
    }

    /// The automaton as it was before the subset construction.
    pub fn source_graph(&self) -> Graph {
        let Some(Nondeterministic { nfa, names, .. }) = &self.source else {
            return self.graph(&self.dfa, &self.names);
        };
        let mut graph = Graph {
            starts: nfa.starts().to_vec(),
            ..Graph::default()
        };
        for (from, name) in (0..).zip(names) {
            graph.nodes.push(Node {
                name: name.clone(),
                accepts: self.accepts(nfa.label(from)),
            });
            let mut labels = indexmap::IndexMap::<State, Vec<String>>::new();
            for edge in nfa.edges(from) {
                labels
                    .entry(edge.to)
                    .or_default()
                    .push(match (edge.step, &self.symbols) {
                        (Step::Symbols(set), symbols) => symbols.describe(nfa.symbols(set)),
                        (Step::Test(test), Symbols::Classes(_, tests)) => {
                            format!("if {}", describe_test(tests[test as usize]))
                        }
                        _ => "ε".to_owned(),
                    });
            }
            graph.edges.extend(
                labels
                    .into_iter()
                    .map(|(to, labels)| (from, to, labels.join(","))),
            );
        }
        graph
    }
}
