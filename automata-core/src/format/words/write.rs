//! Makes a file for an automaton, with names that read back as they were written.

use std::collections::{BTreeSet, HashSet};
use std::fmt;

use super::classes::{self, ClassLines};
use super::{EMPTY, TransitionLine, WordFile, is_keyword};
use crate::format::{Names, fields, is_space};
use crate::nfa::Step;
use crate::regex::{Ranges, Unit};
use crate::{Dfa, Nfa, State, Symbol};

/// A set with more characters than this gets a `class` line, and not a symbol for each.
const MOST_SPELLED_OUT: usize = 128;

impl WordFile {
    /// A file for `dfa`, from its first start state. Names that the format cannot hold, or that come
    /// twice, are changed.
    ///
    /// # Panics
    ///
    /// If `dfa` has no start state, or there is not one name for each state and symbol.
    pub fn from_dfa(
        dfa: &Dfa,
        states: Vec<String>,
        symbols: Vec<String>,
        tapes: Vec<String>,
    ) -> Self {
        assert_eq!(symbols.len(), dfa.symbol_count(), "names are missing");
        let escape = |name: String| {
            if EMPTY.contains(&&*name) {
                format!("\\{name}")
            } else {
                name
            }
        };
        let same = Vec::from_iter((0..symbols.len() as Symbol).map(|symbol| vec![symbol]));
        let mut file = Self::of_nfa(&Nfa::from(dfa), states, &same);
        file.symbols = Names::writable(symbols.into_iter().map(escape), &[]);
        file.with_tapes(&tapes)
    }

    /// A file for an automaton whose symbols stand for `sets` of characters or bytes, from its first
    /// start state. A small set of visible characters becomes a symbol for each, and any other a `class`.
    ///
    /// ```
    /// use automata_core::format::WordFile;
    /// use automata_core::regex::Unit;
    ///
    /// let mut nfa = automata_core::nfa::Builder::new();
    /// let state = nfa.add_state();
    /// nfa.add_start(state);
    /// nfa.add_edge(state, Some(0), state);
    /// let beyond_ascii = vec![(0x80, 0x10FFFF)];
    /// let file = WordFile::from_sets(&nfa.finish(1), vec!["q".into()], Unit::Char, &[beyond_ascii]);
    /// assert_eq!(file.to_string(), "class c1 = [^\\x00-\\x7F]\nstart q\nq c1 q\nenddef\n");
    /// ```
    ///
    /// # Panics
    ///
    /// If `nfa` has no start state or has a test, there is not one name for each state and one set for each
    /// symbol, or two sets share a member.
    pub fn from_sets(nfa: &Nfa, states: Vec<String>, unit: Unit, sets: &[Ranges]) -> Self {
        assert_eq!(sets.len(), nfa.symbol_count(), "sets are missing");
        assert_eq!(classes::overlap(sets), None, "two sets share a member");
        let used = used_symbols(nfa);
        let mut names = Vec::new();
        let mut new_sets = Vec::new();
        let mut new_symbols = Vec::new();
        let mut class_count = 0;
        for (symbol, set) in (0..).zip(sets) {
            let first = names.len() as Symbol;
            match visible_members(unit, set) {
                _ if !used.contains(&symbol) => {}
                Some(members) => {
                    for member in members {
                        names.push(member.to_string());
                        new_sets.push(vec![(member.into(), member.into())]);
                    }
                }
                None => {
                    class_count += 1;
                    names.push(format!("c{class_count}"));
                    new_sets.push(set.clone());
                }
            }
            new_symbols.push(Vec::from_iter(first..names.len() as Symbol));
        }
        let mut file = Self::of_nfa(nfa, states, &new_symbols);
        file.symbols = names;
        if class_count > 0 {
            let sets = new_sets;
            file.classes = Some(ClassLines { unit, sets });
        }
        file
    }

    /// The same automaton with these inputs. Each run of white space in them becomes one space.
    #[must_use]
    pub fn with_tapes(mut self, tapes: &[String]) -> Self {
        let one_line = |tape: &String| Vec::from_iter(fields(tape)).join(" ");
        self.tapes = tapes.iter().map(one_line).collect();
        self
    }

    /// A file whose symbols have no names yet. Each symbol of `nfa` becomes those of its `new_symbols`.
    fn of_nfa(nfa: &Nfa, mut states: Vec<String>, new_symbols: &[Vec<Symbol>]) -> Self {
        assert_eq!(states.len(), nfa.state_count(), "names are missing");
        let mut finals = BTreeSet::new();
        let mut transitions = BTreeSet::new();
        for from in 0..states.len() as State {
            if nfa.label(from).is_some() {
                finals.insert(from);
            }
            for edge in nfa.edges(from) {
                let to = edge.to;
                let mut add = |symbol| transitions.insert(TransitionLine { from, symbol, to });
                match edge.step {
                    Step::Empty | Step::Mark(_) => _ = add(None),
                    Step::Test(_) => panic!("a file cannot hold a test"),
                    Step::Symbols(set) => {
                        let symbols = nfa.symbols(set).iter();
                        for &new in symbols.flat_map(|&old| &new_symbols[old as usize]) {
                            add(Some(new));
                        }
                    }
                }
            }
        }
        // No line need show that an unreachable state is one, so its name must not pass for a keyword.
        let start = nfa.starts()[0];
        let reachable = reachable_from(nfa, start);
        for (state, name) in (0..).zip(&mut states) {
            if is_keyword(name) && !reachable.contains(&state) {
                name.push('_');
            }
        }
        Self {
            states: Names::writable(states, &[]),
            symbols: Vec::new(),
            classes: None,
            start,
            finals,
            transitions,
            tapes: Vec::new(),
        }
    }
}

fn used_symbols(nfa: &Nfa) -> HashSet<Symbol> {
    let mut used = HashSet::new();
    for state in 0..nfa.state_count() as State {
        for edge in nfa.edges(state) {
            if let Step::Symbols(set) = edge.step {
                used.extend(nfa.symbols(set));
            }
        }
    }
    used
}

fn reachable_from(nfa: &Nfa, start: State) -> HashSet<State> {
    let mut reached = HashSet::new();
    let mut pending = vec![start];
    while let Some(state) = pending.pop() {
        if reached.insert(state) {
            pending.extend(nfa.edges(state).iter().map(|edge| edge.to));
        }
    }
    reached
}

/// The members of `set`, if they are few and each can be the name of a symbol.
fn visible_members(unit: Unit, set: &Ranges) -> Option<Vec<char>> {
    let values = set.iter().flat_map(|&(low, high)| low..=high);
    let members = Vec::from_iter(values.filter_map(char::from_u32).take(MOST_SPELLED_OUT + 1));
    let is_visible = |&member: &char| {
        let is_character = unit == Unit::Char || member.is_ascii();
        is_character && !is_space(member) && !member.is_control() && member != 'ε'
    };
    (members.len() <= MOST_SPELLED_OUT && members.iter().all(is_visible)).then_some(members)
}

impl fmt::Display for WordFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(ClassLines { unit, sets }) = &self.classes {
            for (name, set) in self.symbols.iter().zip(sets) {
                let own_character = name.parse::<char>().map(|c| vec![(c.into(), c.into())]);
                if own_character.as_ref() != Ok(set) {
                    writeln!(f, "class {name} = {}", classes::spell(*unit, set))?;
                }
            }
        }
        let name = |state: State| &self.states[state as usize];
        writeln!(f, "start {}", name(self.start))?;
        for &state in &self.finals {
            writeln!(f, "final {}", name(state))?;
        }
        for &TransitionLine { from, symbol, to } in &self.transitions {
            let symbol = symbol.map_or(EMPTY[0], |symbol| &self.symbols[symbol as usize]);
            writeln!(f, "{} {symbol} {}", name(from), name(to))?;
        }
        writeln!(f, "enddef")?;
        for tape in &self.tapes {
            writeln!(f, "tape {}", if tape.is_empty() { EMPTY[0] } else { tape })?;
        }
        Ok(())
    }
}
