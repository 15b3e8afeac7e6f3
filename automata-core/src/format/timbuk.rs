//! The Timbuk format for tree automata.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::fmt;
use std::str::FromStr;

use super::cursor::Cursor;
use super::{Names, ParseError, fields, is_space, lines, quote};
use crate::tree::TreeAutomaton;
use crate::{State, Symbol};

/// The work on a transition grows with the square of its arity.
const MOST_ARITY: usize = 256;
const HEADINGS: [&str; 5] = ["Ops", "Automaton", "States", "Final States", "Transitions"];

/// A tree automaton with names: a Timbuk file.
///
/// ```
/// let text = "Ops a:0 f:2\nAutomaton A\nStates q\nFinal States q\nTransitions\na -> q\nf(q,q) -> q";
/// let file: automata_core::format::TreeFile = text.parse()?;
/// assert!(file.automaton().accepts(&file.term("f(a, a)")?));
/// # Ok::<(), automata_core::format::ParseError>(())
/// ```
///
/// As published files do, it may write a constant as `a()`, declare a state as `q:0`, declare a symbol
/// twice or with arity 0 in place of its true one, and leave `Ops` or `States` empty. An arity is at most 256.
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
        let signature = |file: &Self| {
            Vec::from_iter(
                file.symbols
                    .iter()
                    .cloned()
                    .zip(file.automaton.arities().to_vec()),
            )
        };
        let all = Vec::from_iter(BTreeSet::from_iter(
            [signature(self), signature(other)].concat(),
        ));
        let (symbols, arities): (Vec<_>, Vec<_>) = all.iter().cloned().unzip();
        [self, other].map(|file| {
            let renamed = Vec::from_iter(
                signature(file)
                    .iter()
                    .map(|own| all.partition_point(|s| s < own) as Symbol),
            );
            let mut automaton = TreeAutomaton::new(arities.clone());
            file.automaton
                .states()
                .for_each(|state| _ = automaton.add_state(file.automaton.is_accepting(state)));
            for transition in file.automaton.transitions() {
                automaton.add_transition(
                    renamed[transition.symbol as usize],
                    &transition.children,
                    transition.to,
                );
            }
            Self {
                name: file.name.clone(),
                symbols: symbols.clone(),
                states: file.states.clone(),
                automaton,
            }
        })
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

/// The rest of `line`, if it starts with `heading`.
fn after_heading<'t>(line: &'t str, heading: &str) -> Option<&'t str> {
    heading.split(' ').try_fold(line, |rest, word| {
        let first = fields(rest)
            .next()
            .filter(|first| first.eq_ignore_ascii_case(word))?;
        Some(rest[first.len()..].trim_start_matches(is_space))
    })
}

/// The lines under each heading.
fn sections(text: &str) -> Result<[Vec<&str>; 5], ParseError> {
    let (mut sections, mut current): ([Option<Vec<&str>>; 5], _) = (Default::default(), None);
    for line in lines(text)? {
        let heading = (0..5).find_map(|index| Some((index, after_heading(line, HEADINGS[index])?)));
        // A symbol may be called `states`.
        match (
            heading.filter(|_| current != Some(4) || !line.contains("->")),
            current,
        ) {
            (Some((index, rest)), _) => {
                if sections[index].replace(vec![rest]).is_some() {
                    return Err(ParseError::new(
                        text,
                        line,
                        format!("a second `{}`; a file holds one automaton", HEADINGS[index]),
                    ));
                }
                current = Some(index);
            }
            (None, Some(index)) if index != 4 && line.contains("->") => {
                return Err(ParseError::new(
                    text,
                    line,
                    "a transition before the heading `Transitions`",
                ));
            }
            (None, Some(index)) => sections[index].get_or_insert_default().push(line),
            (None, None) => return Err(Cursor::new(text, line).expected("`Ops`")),
        }
    }
    match (3..5).find(|&index| sections[index].is_none()) {
        Some(index) => Err(ParseError::new(
            text,
            &text[text.len()..],
            format!("the heading `{}` is missing", HEADINGS[index]),
        )),
        None => Ok(sections.map(Option::unwrap_or_default)),
    }
}

/// `name:3` as its parts.
fn with_arity(entry: &str) -> Option<(&str, usize)> {
    entry
        .rsplit_once(':')
        .and_then(|(name, arity)| Some((name, arity.parse().ok()?)))
        .filter(|(name, _)| !name.is_empty())
}

/// The symbol, the children and the target.
fn transition<'t>(cursor: &mut Cursor<'t>) -> Result<(&'t str, Vec<&'t str>, &'t str), ParseError> {
    let (symbol, mut children) = (cursor.name("a symbol")?, Vec::new());
    let mut more = cursor.eat("(") && !cursor.eat(")");
    while more {
        children.push(cursor.name("a state")?);
        more = cursor.eat(",");
        if !more && !cursor.eat(")") {
            return Err(cursor.expected("`,` or `)`"));
        }
    }
    if !cursor.eat("->") {
        return Err(cursor.expected("`->`"));
    }
    let to = cursor.name("a state")?;
    if cursor.is_done() {
        Ok((symbol, children, to))
    } else {
        Err(cursor.expected("the end of the line"))
    }
}

/// Each symbol with its arity: those that are `declared`, as the transitions correct them.
fn signature<'t>(
    text: &str,
    declared: &[&'t str],
    used: &[(&'t str, usize)],
) -> Result<Vec<(&'t str, usize)>, ParseError> {
    let entry =
        |&entry| with_arity(entry).ok_or_else(|| Cursor::new(text, entry).expected("`name:arity`"));
    let mut symbols = declared.iter().map(entry).collect::<Result<Vec<_>, _>>()?;
    let known: HashSet<(&str, usize)> = symbols.iter().copied().collect();
    let is_declared = |&&(name, arity): &&(&str, usize)| {
        known.contains(&(name, arity)) || known.contains(&(name, 0))
    };
    if let Some(&(name, arity)) = used
        .iter()
        .find(|symbol| !known.is_empty() && !is_declared(symbol))
    {
        return Err(ParseError::new(
            text,
            name,
            match symbols.iter().find(|symbol| symbol.0 == name) {
                Some((_, declared)) => {
                    format!(
                        "{} is declared with arity {declared}, but has {arity} here",
                        quote(name)
                    )
                }
                None => format!("the symbol {} is not declared under `Ops`", quote(name)),
            },
        ));
    }
    let (names, uses): (HashSet<&str>, HashSet<(&str, usize)>) =
        used.iter().map(|&symbol| (symbol.0, symbol)).unzip();
    symbols.retain(|symbol| symbol.1 > 0 || uses.contains(symbol) || !names.contains(symbol.0));
    symbols.extend(used);
    let mut seen = HashSet::new();
    symbols.retain(|&symbol| seen.insert(symbol));
    match symbols.iter().find(|symbol| symbol.1 > MOST_ARITY) {
        Some((name, _)) => Err(ParseError::new(
            text,
            name,
            format!("the arity is past the limit of {MOST_ARITY}"),
        )),
        None => Ok(symbols),
    }
}

impl FromStr for TreeFile {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let [ops, name, declared, finals, transitions] = sections(text)?;
        let [ops, name, declared, finals] = [ops, name, declared, finals]
            .map(|lines| Vec::from_iter(lines.into_iter().flat_map(fields)));
        let transitions = transitions.into_iter().filter(|line| !line.is_empty());
        let transitions = transitions
            .map(|line| transition(&mut Cursor::new(text, line)))
            .collect::<Result<Vec<_>, _>>()?;
        let used: Vec<(&str, usize)> = transitions
            .iter()
            .map(|(symbol, children, _)| (*symbol, children.len()))
            .collect();
        let signature = signature(text, &ops, &used)?;
        let symbols: HashMap<(&str, usize), Symbol> = signature.iter().copied().zip(0..).collect();

        let mut states = Names::default();
        let mut state = |entry: &str, declares: bool| {
            let name = std::iter::successors(Some(entry), |name| Some(with_arity(name)?.0))
                .last()
                .unwrap_or(entry);
            if declares || declared.is_empty() || states.numbers.contains_key(name) {
                return Ok(states.add(name));
            }
            Err(ParseError::new(
                text,
                entry,
                format!("the state {} is not declared under `States`", quote(name)),
            ))
        };
        declared
            .iter()
            .try_for_each(|entry| state(entry, true).map(drop))?;
        let finals = finals
            .iter()
            .map(|entry| state(entry, false))
            .collect::<Result<HashSet<State>, _>>()?;
        let sides = transitions.iter().map(|(_, children, to)| {
            [to].into_iter()
                .chain(children)
                .map(|q| state(q, false))
                .collect()
        });
        let sides = sides.collect::<Result<Vec<Vec<State>>, _>>()?;

        let mut automaton = TreeAutomaton::new(signature.iter().map(|symbol| symbol.1).collect());
        (0..states.list.len() as State)
            .for_each(|state| _ = automaton.add_state(finals.contains(&state)));
        used.iter().zip(sides).for_each(|(symbol, sides)| {
            automaton.add_transition(symbols[symbol], &sides[1..], sides[0])
        });
        let symbols = signature.iter().map(|symbol| symbol.0.to_owned()).collect();
        Ok(Self {
            name: name.join(" "),
            symbols,
            states: states.list,
            automaton,
        })
    }
}

impl fmt::Display for TreeFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (automaton, name) = (&self.automaton, |state: State| {
            &*self.states[state as usize]
        });
        f.write_str("Ops")?;
        self.symbols
            .iter()
            .zip(automaton.arities())
            .try_for_each(|(symbol, arity)| write!(f, " {symbol}:{arity}"))?;
        write!(f, "\n\nAutomaton {}\nStates", self.name)?;
        self.states
            .iter()
            .try_for_each(|state| write!(f, " {state}"))?;
        f.write_str("\nFinal States")?;
        automaton
            .states()
            .filter(|&state| automaton.is_accepting(state))
            .try_for_each(|state| write!(f, " {}", name(state)))?;
        f.write_str("\nTransitions\n")?;
        for transition in automaton.transitions() {
            let children =
                Vec::from_iter(transition.children.iter().map(|&child| name(child))).join(",");
            let (open, close) = if children.is_empty() {
                ("", "")
            } else {
                ("(", ")")
            };
            writeln!(
                f,
                "{}{open}{children}{close} -> {}",
                self.symbols[transition.symbol as usize],
                name(transition.to)
            )?;
        }
        Ok(())
    }
}
