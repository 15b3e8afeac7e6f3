//! The line format of the UMBC automata simulators.

use std::collections::{BTreeSet, HashSet};
use std::fmt;
use std::str::FromStr;

use super::{Names, ParseError, fields, lines, quote};
use crate::decide::Word;
use crate::{Dfa, Nfa, State, Symbol, nfa};

const EMPTY: [&str; 2] = ["#e", "ε"];

/// A word automaton with names, and the inputs to run on it: a `.dfa` or `.nfa` file.
///
/// | line | meaning |
/// |---|---|
/// | `start STATE` | the start state |
/// | `final STATE` | an accepting state |
/// | `FROM SYMBOL TO` | a transition; the symbol `#e` or `ε` makes it an empty move |
/// | `trace …`, `limit N` | nothing |
/// | `enddef` | the end of the machine |
/// | `tape WORD` | an input |
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WordFile {
    states: Vec<String>,
    symbols: Vec<String>,
    start: State,
    finals: BTreeSet<State>,
    transitions: BTreeSet<(State, Option<Symbol>, State)>,
    tapes: Vec<String>,
}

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
        assert_eq!(
            (states.len(), symbols.len()),
            (dfa.state_count(), dfa.symbol_count()),
            "names are missing"
        );
        let symbols = symbols.into_iter().map(|name| {
            if EMPTY.contains(&&*name) {
                format!("\\{name}")
            } else {
                name
            }
        });
        // No line need show that an unreachable state is one, so its name must not pass for a keyword.
        let reachable: HashSet<State> =
            dfa.reachable_from(&dfa.starts()[..1]).into_iter().collect();
        let states = (0..).zip(states).map(|(state, name)| {
            if is_keyword(&name) && !reachable.contains(&state) {
                name + "_"
            } else {
                name
            }
        });
        Self {
            states: Names::writable(states, &[]),
            symbols: Names::writable(symbols, &[]),
            start: dfa.starts()[0],
            finals: dfa
                .states()
                .filter(|&state| dfa.label(state).is_some())
                .collect(),
            transitions: dfa
                .states()
                .flat_map(|from| dfa.edges(from).map(move |(a, to)| (from, Some(a), to)))
                .collect(),
            tapes: tapes
                .iter()
                .map(|tape| Vec::from_iter(fields(tape)).join(" "))
                .collect(),
        }
    }

    /// The name of each state.
    pub fn states(&self) -> &[String] {
        &self.states
    }

    /// The name of each symbol.
    pub fn symbols(&self) -> &[String] {
        &self.symbols
    }

    /// The inputs, as written.
    pub fn tapes(&self) -> &[String] {
        &self.tapes
    }

    /// The automaton. Its accepting states have the label 0.
    pub fn to_nfa(&self) -> Nfa {
        let mut nfa = nfa::Builder::new();
        self.states.iter().for_each(|_| _ = nfa.add_state());
        nfa.add_start(self.start);
        self.finals
            .iter()
            .for_each(|&state| nfa.set_label(state, 0));
        self.transitions
            .iter()
            .for_each(|&(from, symbol, to)| nfa.add_edge(from, symbol, to));
        nfa.finish(self.symbols.len())
    }

    /// The automaton, with the same numbers for its states, if it is deterministic. Its table has a cell
    /// for each state and symbol.
    pub fn to_dfa(&self) -> Option<Dfa> {
        let mut dfa = Dfa::new(self.symbols.len());
        (0..self.states.len() as State)
            .for_each(|state| _ = dfa.add_state(self.finals.contains(&state).then_some(0)));
        dfa.add_start(self.start);
        for &(from, symbol, to) in &self.transitions {
            dfa.set_edge(
                from,
                symbol.filter(|&symbol| dfa.next(from, symbol).is_none())?,
                to,
            );
        }
        Some(dfa)
    }

    /// The symbols of `text`. Each is the longest name that fits, and white space may part them. `#e`
    /// and `ε` are the empty word.
    ///
    /// # Errors
    ///
    /// Where no symbol fits. The automaton does not accept such a text.
    pub fn word(&self, text: &str) -> Result<Word, ParseError> {
        let mut word = Vec::new();
        for mut rest in fields(text).filter(|field| !EMPTY.contains(field)) {
            while let Some(first) = rest.chars().next() {
                let fitting = (0..)
                    .zip(&self.symbols)
                    .filter(|(_, name)| rest.starts_with(*name));
                let unknown =
                    || ParseError::new(text, rest, format!("`{first}` is not in the alphabet"));
                let (symbol, name) = fitting
                    .max_by_key(|(_, name)| name.len())
                    .ok_or_else(unknown)?;
                word.push(symbol);
                rest = &rest[name.len()..];
            }
        }
        Ok(word)
    }
}

fn is_keyword(field: &str) -> bool {
    ["start", "final", "trace", "limit", "enddef", "tape"]
        .iter()
        .any(|keyword| field.eq_ignore_ascii_case(keyword))
}

/// A state may be called `start`. A line that begins so is a transition if that state is the start, is
/// final, or is the target of a line that is known to be a transition.
fn states_named_like_keywords<'t>(lines: &[Vec<&'t str>]) -> HashSet<&'t str> {
    let machine = lines
        .iter()
        .take_while(|line| !matches!(line[..], [only] if only.eq_ignore_ascii_case("enddef")));
    let mentions = Vec::from_iter(machine.filter(|line| is_keyword(line[line.len() - 1])));
    let mut named = HashSet::new();
    let mut learn = |line: &&Vec<&'t str>| match line[..] {
        [first, state] => {
            ["start", "final"]
                .iter()
                .any(|keyword| first.eq_ignore_ascii_case(keyword))
                && named.insert(state)
        }
        [from, _, to] => (!is_keyword(from) || named.contains(from)) && named.insert(to),
        _ => false,
    };
    while mentions.iter().any(&mut learn) {}
    named
}

impl FromStr for WordFile {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let lines: Vec<Vec<&str>> = lines(text)?.map(|line| fields(line).collect()).collect();
        let named = states_named_like_keywords(&lines);
        let (mut states, mut symbols) = (Names::default(), Names::default());
        let (mut start, mut finals, mut transitions, mut tapes) =
            (None, BTreeSet::new(), BTreeSet::new(), Vec::new());
        let mut ended = false;
        for line in &lines {
            let fail = |place, message: String| Err(ParseError::new(text, place, message));
            match (&*line[0].to_ascii_lowercase(), &line[1..]) {
                (_, &[symbol, to])
                    if !ended && (!is_keyword(line[0]) || named.contains(line[0])) =>
                {
                    let symbol = (!EMPTY.contains(&symbol)).then(|| symbols.add(symbol));
                    transitions.insert((states.add(line[0]), symbol, states.add(to)));
                }
                ("trace", _) => {}
                ("limit", &[number]) if number.bytes().all(|byte| byte.is_ascii_digit()) => {}
                ("limit", _) => return fail(line[0], "`limit` takes one whole number".into()),
                ("tape", word) => tapes.push(word.join(" ")),
                _ if ended => {
                    return fail(
                        line[0],
                        format!("expected `tape` after `enddef`, found {}", quote(line[0])),
                    );
                }
                ("enddef", []) => ended = true,
                ("start", &[state]) => {
                    let state = states.add(state);
                    if start.replace(state).is_some_and(|earlier| earlier != state) {
                        return fail(
                            line[1],
                            "a second start state; give the first an empty move (`#e`) to it"
                                .into(),
                        );
                    }
                }
                ("final", &[state]) => _ = finals.insert(states.add(state)),
                (keyword @ ("start" | "final"), rest) => {
                    return fail(
                        rest.get(1).unwrap_or(&line[0]),
                        format!("`{keyword}` takes one state a line"),
                    );
                }
                (_, rest) => {
                    let found = format!(
                        "{} field{}",
                        line.len(),
                        if rest.is_empty() { "" } else { "s" }
                    );
                    let message = format!(
                        "expected `start`, `final`, `enddef` or a transition `FROM SYMBOL TO`, found {found}"
                    );
                    return fail(rest.get(2).unwrap_or(&line[0]), message);
                }
            }
        }
        let start = start.ok_or_else(|| {
            ParseError::new(
                text,
                text,
                "there is no start state; add a line `start STATE`",
            )
        })?;
        Ok(Self {
            states: states.list,
            symbols: symbols.list,
            start,
            finals,
            transitions,
            tapes,
        })
    }
}

impl fmt::Display for WordFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |state: State| &self.states[state as usize];
        writeln!(f, "start {}", name(self.start))?;
        self.finals
            .iter()
            .try_for_each(|&state| writeln!(f, "final {}", name(state)))?;
        for &(from, symbol, to) in &self.transitions {
            let symbol = symbol.map_or(EMPTY[0], |symbol| &self.symbols[symbol as usize]);
            writeln!(f, "{} {symbol} {}", name(from), name(to))?;
        }
        writeln!(f, "enddef")?;
        self.tapes.iter().try_for_each(|tape| {
            writeln!(f, "tape {}", if tape.is_empty() { EMPTY[0] } else { tape })
        })
    }
}
