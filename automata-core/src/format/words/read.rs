//! Reads a word automaton, line by line.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::str::FromStr;

use super::classes::{self, ClassLines};
use super::{EMPTY, TransitionLine, WordFile, is_keyword};
use crate::format::{Names, ParseError, fields, lines, quote};
use crate::regex::{Ranges, Unit};
use crate::{State, Symbol};

impl FromStr for WordFile {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let lines: Vec<Vec<&str>> = lines(text)?.map(|line| fields(line).collect()).collect();
        let mut reader = Reader {
            text,
            keyword_states: states_named_like_keywords(&lines),
            ..Reader::default()
        };
        for line in &lines {
            reader.read(line)?;
        }
        reader.finish()
    }
}

/// A state may be called `start`. A line that begins so is a transition if that state is the start, is
/// final, or is the target of a line that is known to be a transition.
fn states_named_like_keywords<'t>(lines: &[Vec<&'t str>]) -> HashSet<&'t str> {
    let is_end = |line: &[&str]| matches!(line, [only] if only.eq_ignore_ascii_case("enddef"));
    let machine = lines.iter().take_while(|line| !is_end(line));
    let mentions = Vec::from_iter(machine.filter(|line| is_keyword(line[line.len() - 1])));
    let mut states = HashSet::new();
    loop {
        let known = states.len();
        for line in &mentions {
            let ends_in_state = match line[..] {
                [first, _] => matches!(&*first.to_ascii_lowercase(), "start" | "final"),
                [from, _, _] => !is_keyword(from) || states.contains(from),
                _ => false,
            };
            if ends_in_state {
                states.insert(line[line.len() - 1]);
            }
        }
        if states.len() == known {
            return states;
        }
    }
}

#[derive(Default)]
struct Reader<'t> {
    text: &'t str,
    keyword_states: HashSet<&'t str>,
    states: Names,
    symbols: Names,
    /// Where each symbol is first named.
    symbol_places: Vec<&'t str>,
    classes: HashMap<Symbol, (Unit, Ranges)>,
    start: Option<State>,
    finals: BTreeSet<State>,
    transitions: BTreeSet<TransitionLine>,
    tapes: Vec<String>,
    has_ended: bool,
}

impl<'t> Reader<'t> {
    fn fail<T>(&self, place: &str, message: impl Into<String>) -> Result<T, ParseError> {
        Err(ParseError::new(self.text, place, message))
    }

    fn read(&mut self, line: &[&'t str]) -> Result<(), ParseError> {
        let first = line[0];
        let starts_with_state = !is_keyword(first) || self.keyword_states.contains(first);
        match (&*first.to_ascii_lowercase(), &line[1..]) {
            (_, &[symbol, to]) if starts_with_state && !self.has_ended => {
                let transition = TransitionLine {
                    from: self.states.add(first),
                    symbol: (!EMPTY.contains(&symbol)).then(|| self.add_symbol(symbol)),
                    to: self.states.add(to),
                };
                self.transitions.insert(transition);
            }
            ("trace", _) => {}
            ("limit", &[number]) if number.bytes().all(|byte| byte.is_ascii_digit()) => {}
            ("limit", _) => return self.fail(first, "`limit` takes one whole number"),
            ("tape", word) => self.tapes.push(word.join(" ")),
            _ if self.has_ended => {
                let message = format!("expected `tape` after `enddef`, found {}", quote(first));
                return self.fail(first, message);
            }
            ("enddef", []) => self.has_ended = true,
            ("start", &[name]) => {
                let state = self.states.add(name);
                if self.start.is_some_and(|earlier| earlier != state) {
                    let message = "a second start state; give the first an empty move (`#e`) to it";
                    return self.fail(name, message);
                }
                self.start = Some(state);
            }
            ("final", &[name]) => _ = self.finals.insert(self.states.add(name)),
            (keyword @ ("start" | "final"), _) => {
                let place = line.get(2).unwrap_or(&first);
                return self.fail(place, format!("`{keyword}` takes one state a line"));
            }
            ("class", &[name, "=", pattern]) => self.add_class(name, pattern)?,
            ("class", _) => {
                return self.fail(
                    first,
                    r"expected `class NAME = [a-z]`, with `\x20` for a space",
                );
            }
            _ => {
                let count = line.len();
                let plural = if count == 1 { "" } else { "s" };
                let message = format!(
                    "expected `start`, `final`, `enddef` or a transition `FROM SYMBOL TO`, found {count} field{plural}"
                );
                return self.fail(line.get(3).unwrap_or(&first), message);
            }
        }
        Ok(())
    }

    fn add_symbol(&mut self, name: &'t str) -> Symbol {
        let symbol = self.symbols.add(name);
        if symbol as usize == self.symbol_places.len() {
            self.symbol_places.push(name);
        }
        symbol
    }

    fn add_class(&mut self, name: &'t str, pattern: &str) -> Result<(), ParseError> {
        if EMPTY.contains(&name) {
            return self.fail(name, format!("{} is the empty move", quote(name)));
        }
        let Some(class) = classes::parse(pattern).filter(|(_, set)| !set.is_empty()) else {
            let message = format!(
                "{} is not a class of characters, such as `[a-z]`",
                quote(pattern)
            );
            return self.fail(pattern, message);
        };
        let symbol = self.add_symbol(name);
        if self.classes.insert(symbol, class).is_some() {
            return self.fail(name, format!("a second class called {}", quote(name)));
        }
        Ok(())
    }

    /// The members of every symbol, in a file with a `class` line.
    fn resolve_classes(&mut self) -> Result<ClassLines, ParseError> {
        // ASCII means the same as characters and as bytes.
        let mut file_unit = None;
        let mut sets = Vec::new();
        for (symbol, &name) in (0..).zip(&self.symbol_places) {
            let (unit, set) = match (self.classes.remove(&symbol), name.parse::<char>()) {
                (Some(class), _) => class,
                (None, Ok(only)) => (Unit::Char, vec![(only.into(), only.into())]),
                (None, Err(_)) => {
                    let message = format!("{} is neither a class nor one character", quote(name));
                    return self.fail(name, message);
                }
            };
            let is_ascii = set.iter().all(|&(_, high)| high < 0x80);
            if !is_ascii && *file_unit.get_or_insert(unit) != unit {
                return self.fail(name, "the file has both bytes and characters outside ASCII");
            }
            sets.push(set);
        }
        if let Some(symbols) = classes::overlap(&sets) {
            let [first, second] = symbols.map(|symbol| self.symbol_places[symbol]);
            let message = format!("{} and {} share a character", quote(first), quote(second));
            return self.fail(second, message);
        }
        let unit = file_unit.unwrap_or(Unit::Char);
        Ok(ClassLines { unit, sets })
    }

    fn finish(mut self) -> Result<WordFile, ParseError> {
        let Some(start) = self.start else {
            return self.fail(
                self.text,
                "there is no start state; add a line `start STATE`",
            );
        };
        let mut classes = None;
        if !self.classes.is_empty() {
            classes = Some(self.resolve_classes()?);
            // Such a file takes a word as it is, so only here can `#e` mean the empty one.
            for tape in &mut self.tapes {
                if EMPTY.contains(&tape.as_str()) {
                    tape.clear();
                }
            }
        }
        Ok(WordFile {
            states: self.states.list,
            symbols: self.symbols.list,
            classes,
            start,
            finals: self.finals,
            transitions: self.transitions,
            tapes: self.tapes,
        })
    }
}
