//! Reads a Timbuk file, with the liberties that published ones take.

use std::collections::{HashMap, HashSet};
use std::str::FromStr;

use super::TreeFile;
use crate::format::cursor::Cursor;
use crate::format::{Names, ParseError, fields, is_space, lines, quote};
use crate::tree::TreeAutomaton;
use crate::{State, Symbol};

/// The work on a transition grows with the square of its arity.
const MOST_ARITY: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Heading {
    Ops,
    Automaton,
    States,
    FinalStates,
    Transitions,
}

impl Heading {
    const ALL: [Self; 5] = [
        Self::Ops,
        Self::Automaton,
        Self::States,
        Self::FinalStates,
        Self::Transitions,
    ];

    fn words(self) -> &'static str {
        match self {
            Self::Ops => "Ops",
            Self::Automaton => "Automaton",
            Self::States => "States",
            Self::FinalStates => "Final States",
            Self::Transitions => "Transitions",
        }
    }

    /// This heading and the rest of `line`, if the line starts with it.
    fn split(self, mut line: &str) -> Option<(Self, &str)> {
        for word in self.words().split(' ') {
            let first = fields(line).next()?;
            if !first.eq_ignore_ascii_case(word) {
                return None;
            }
            line = line[first.len()..].trim_start_matches(is_space);
        }
        Some((self, line))
    }
}

/// The lines under each heading.
fn sections(text: &str) -> Result<HashMap<Heading, Vec<&str>>, ParseError> {
    let mut sections = HashMap::<Heading, Vec<&str>>::new();
    let mut current = None;
    for line in lines(text)? {
        let has_arrow = line.contains("->");
        // A symbol may be called `states`.
        let is_transition = has_arrow && current == Some(Heading::Transitions);
        let heading = Heading::ALL.iter().find_map(|heading| heading.split(line));
        if let Some((heading, rest)) = heading
            && !is_transition
        {
            if sections.insert(heading, vec![rest]).is_some() {
                let message = format!("a second `{}`; a file holds one automaton", heading.words());
                return Err(ParseError::new(text, line, message));
            }
            current = Some(heading);
            continue;
        }
        let Some(heading) = current else {
            return Err(Cursor::new(text, line).expected("`Ops`"));
        };
        if has_arrow && !is_transition {
            let message = "a transition before the heading `Transitions`";
            return Err(ParseError::new(text, line, message));
        }
        sections.entry(heading).or_default().push(line);
    }
    for heading in [Heading::FinalStates, Heading::Transitions] {
        if !sections.contains_key(&heading) {
            let message = format!("the heading `{}` is missing", heading.words());
            return Err(ParseError::new(text, &text[text.len()..], message));
        }
    }
    Ok(sections)
}

/// A transition as it is written.
struct Written<'t> {
    symbol: &'t str,
    children: Vec<&'t str>,
    to: &'t str,
}

impl<'t> Written<'t> {
    fn read(mut cursor: Cursor<'t>) -> Result<Self, ParseError> {
        let symbol = cursor.name("a symbol")?;
        let mut children = Vec::new();
        let mut has_more = cursor.eat("(") && !cursor.eat(")");
        while has_more {
            children.push(cursor.name("a state")?);
            has_more = cursor.eat(",");
            if !has_more && !cursor.eat(")") {
                return Err(cursor.expected("`,` or `)`"));
            }
        }
        if !cursor.eat("->") {
            return Err(cursor.expected("`->`"));
        }
        let to = cursor.name("a state")?;
        if !cursor.is_done() {
            return Err(cursor.expected("the end of the line"));
        }
        Ok(Self {
            symbol,
            children,
            to,
        })
    }

    fn ranked_symbol(&self) -> Ranked<'t> {
        Ranked {
            name: self.symbol,
            arity: self.children.len(),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Ranked<'t> {
    name: &'t str,
    arity: usize,
}

/// The entry `name:3` at the start of `fields`, which may have a space on either side of its colon, and
/// how many fields it takes.
fn ranked_entry<'t>(fields: &[&'t str]) -> Option<(Ranked<'t>, usize)> {
    let first = *fields.first()?;
    let field = |index: usize| fields.get(index).copied().unwrap_or_default();
    let (name, arity, length) = match first.rsplit_once(':') {
        Some((name, "")) => (name, field(1), 2),
        Some((name, arity)) => (name, arity, 1),
        None if field(1) == ":" => (first, field(2), 3),
        None => (first, field(1).strip_prefix(':')?, 2),
    };
    let arity = arity.parse().ok()?;
    (!name.is_empty()).then_some((Ranked { name, arity }, length))
}

/// `q:0` is `q`.
fn without_arity(mut state: &str) -> &str {
    while let Some((entry, _)) = ranked_entry(&[state]) {
        state = entry.name;
    }
    state
}

/// The states in a list. A field that a transition has as a state is one, even if it has a colon at one end.
fn listed_states<'t>(mut fields: &[&'t str], used: &HashSet<&str>) -> Vec<&'t str> {
    let mut states = Vec::new();
    while let Some(&first) = fields.first() {
        let is_state = |field: &&str| field.contains(':') && used.contains(field);
        let (name, length) = match ranked_entry(fields) {
            Some((entry, length)) if !fields[..length].iter().any(is_state) => (entry.name, length),
            _ => (first, 1),
        };
        states.push(without_arity(name));
        fields = &fields[length..];
    }
    states
}

/// The symbols under `Ops`, as the transitions correct them.
fn signature<'t>(
    text: &str,
    mut ops: &[&'t str],
    used: &[Ranked<'t>],
) -> Result<Vec<Ranked<'t>>, ParseError> {
    let mut symbols = Vec::new();
    while let Some(first) = ops.first() {
        let Some((symbol, length)) = ranked_entry(ops) else {
            return Err(Cursor::new(text, first).expected("`name:arity`"));
        };
        symbols.push(symbol);
        ops = &ops[length..];
    }
    let declared: HashSet<&str> = symbols.iter().map(|symbol| symbol.name).collect();
    for Ranked { name, .. } in used {
        if !declared.is_empty() && !declared.contains(name) {
            let message = format!("the symbol {} is not declared under `Ops`", quote(name));
            return Err(ParseError::new(text, name, message));
        }
    }

    // Some files give every symbol the arity 0.
    let used_names: HashSet<&str> = used.iter().map(|symbol| symbol.name).collect();
    let used_symbols: HashSet<&Ranked<'_>> = used.iter().collect();
    symbols.retain(|symbol| {
        symbol.arity > 0 || used_symbols.contains(symbol) || !used_names.contains(symbol.name)
    });
    symbols.extend(used);
    let mut seen = HashSet::new();
    symbols.retain(|&symbol| seen.insert(symbol));
    if let Some(symbol) = symbols.iter().find(|symbol| symbol.arity > MOST_ARITY) {
        let message = format!("the arity is past the limit of {MOST_ARITY}");
        return Err(ParseError::new(text, symbol.name, message));
    }
    Ok(symbols)
}

impl FromStr for TreeFile {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let sections = sections(text)?;
        let lines_under = |heading| sections.get(&heading).into_iter().flatten().copied();
        let fields_under = |heading| Vec::from_iter(lines_under(heading).flat_map(fields));

        let mut transitions = Vec::new();
        let mut used_states = Vec::new();
        for line in lines_under(Heading::Transitions).filter(|line| !line.is_empty()) {
            let transition = Written::read(Cursor::new(text, line))?;
            used_states.push(transition.to);
            used_states.extend(&transition.children);
            transitions.push(transition);
        }
        let used_symbols = Vec::from_iter(transitions.iter().map(Written::ranked_symbol));
        let signature = signature(text, &fields_under(Heading::Ops), &used_symbols)?;
        let symbols: HashMap<Ranked<'_>, Symbol> = signature.iter().copied().zip(0..).collect();

        let mut states = Names::default();
        let used = HashSet::from_iter(used_states.iter().copied());
        for name in listed_states(&fields_under(Heading::States), &used) {
            states.add(name);
        }
        let mut finals = HashSet::new();
        for name in listed_states(&fields_under(Heading::FinalStates), &used) {
            finals.insert(states.add(name));
        }
        for name in used_states {
            states.add(without_arity(name));
        }

        let arities = signature.iter().map(|symbol| symbol.arity);
        let mut automaton = TreeAutomaton::new(arities.collect());
        for state in 0..states.list.len() as State {
            automaton.add_state(finals.contains(&state));
        }
        let number = |name: &&str| states.numbers[without_arity(name)];
        for transition in &transitions {
            let symbol = symbols[&transition.ranked_symbol()];
            let children = Vec::from_iter(transition.children.iter().map(number));
            automaton.add_transition(symbol, &children, number(&transition.to));
        }
        let names = signature.iter().map(|symbol| symbol.name.to_owned());
        Ok(Self {
            name: fields_under(Heading::Automaton).join(" "),
            symbols: names.collect(),
            states: states.list,
            automaton,
        })
    }
}
