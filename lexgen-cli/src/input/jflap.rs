//! Reads the finite automata that JFLAP saves as `.jff` files.

use std::collections::HashMap;

use automata_core::format::WordFile;
use automata_core::regex::Unit;
use automata_core::{State, Symbol, nfa};
use indexmap::IndexSet;
use lexgen::{ColumnUnit, Lines};
use lexgen_compiler::diagnostic::clip;

use super::text::Source;
use super::xml::{Element, Fault};
use crate::error::Outcome;
use crate::output::Output;

pub fn read(source: &Source, out: &mut Output) -> Outcome<WordFile> {
    let place = |offset| {
        let position = Lines::new(&*source.text).position(offset, ColumnUnit::Chars);
        format!("{}:{position}", source.name)
    };
    let mut reader = Reader::default();
    let root = Element::parse(&source.text);
    if let Err(Fault { offset, cause }) = root.and_then(|root| reader.read(&root)) {
        return Err(format!("{}: {cause}", place(offset)).into());
    }
    if let Some(Fault { offset, cause }) = &reader.doubt {
        out.note(&format!("{}: {cause}", place(*offset)));
    }
    let single = |&character: &char| vec![(character.into(), character.into())];
    let sets = Vec::from_iter(reader.characters.iter().map(single));
    let nfa = reader.nfa.finish(sets.len());
    Ok(WordFile::from_sets(&nfa, reader.names, Unit::Char, &sets))
}

#[derive(Default)]
struct Reader {
    nfa: nfa::Builder,
    names: Vec<String>,
    by_id: HashMap<String, State>,
    has_start: bool,
    /// The character of each symbol.
    characters: IndexSet<char>,
    /// The first thing that may not mean what its author thought.
    doubt: Option<Fault>,
}

impl Reader {
    fn read(&mut self, root: &Element) -> Result<(), Fault> {
        check_type(root)?;
        // Older versions have no `automaton`.
        let automaton = root.child("automaton").unwrap_or(root);
        if let Some(block) = automaton.child("block") {
            return Err(block.fault("JFLAP's building blocks are not read"));
        }
        for state in automaton.children("state") {
            self.add_state(state)?;
        }
        if !self.has_start {
            return Err(automaton.fault("no state is initial"));
        }
        for transition in automaton.children("transition") {
            self.add_transition(transition)?;
        }
        Ok(())
    }

    fn add_state(&mut self, element: &Element) -> Result<(), Fault> {
        let Some(id) = element.attribute("id").map(str::trim) else {
            return Err(element.fault("this state has no `id`"));
        };
        let state = self.nfa.add_state();
        if self.by_id.insert(id.to_owned(), state).is_some() {
            return Err(element.fault(format!("a second state has the id `{}`", clip(id, 40))));
        }
        let name = element.attribute("name").filter(|name| !name.is_empty());
        self.names
            .push(name.map_or(format!("q{id}"), str::to_owned));
        if element.child("final").is_some() {
            self.nfa.set_label(state, 0);
        }
        if let Some(initial) = element.child("initial") {
            if self.has_start {
                return Err(
                    initial.fault("a second initial state; give the first an empty move to it")
                );
            }
            self.has_start = true;
            self.nfa.add_start(state);
        }
        Ok(())
    }

    /// The state whose id is in the child called `end`.
    fn end_of(&self, transition: &Element, end: &str) -> Result<State, Fault> {
        let Some(element) = transition.child(end) else {
            return Err(transition.fault(format!("this transition has no `<{end}>`")));
        };
        let id = element.text.trim();
        let state = self.by_id.get(id).copied();
        state.ok_or_else(|| element.fault(format!("no state has the id `{}`", clip(id, 40))))
    }

    /// A transition that reads a string passes a new state after each character but the last.
    fn add_transition(&mut self, element: &Element) -> Result<(), Fault> {
        let mut from = self.end_of(element, "from")?;
        let to = self.end_of(element, "to")?;
        let text = element.child("read").map_or("", |read| &read.text);
        let mut symbols = Vec::new();
        for character in text.chars() {
            symbols.push(self.characters.insert_full(character).0 as Symbol);
        }
        if symbols.len() > 1 && text.contains([',', '[']) && self.doubt.is_none() {
            let text = clip(text, 40);
            let cause =
                format!("`{text}` is read as a string of symbols, not as a choice among them");
            self.doubt = Some(element.fault(cause));
        }

        let last = symbols.pop();
        let origin = clip(&self.names[from as usize], 20);
        for symbol in symbols {
            let between = self.nfa.add_state();
            self.names.push(format!("{origin}.{between}"));
            self.nfa.add_edge(from, Some(symbol), between);
            from = between;
        }
        self.nfa.add_edge(from, last, to);
        Ok(())
    }
}

fn check_type(root: &Element) -> Result<(), Fault> {
    if root.name != "structure" {
        let name = clip(&root.name, 40);
        return Err(root.fault(format!(
            "this XML is not JFLAP's: it has `<{name}>` in place of `<structure>`"
        )));
    }
    let Some(element) = root.child("type") else {
        return Err(root.fault("there is no `<type>`; a finite automaton has `<type>fa</type>`"));
    };
    let name = element.text.trim();
    let machine = match &*name.to_lowercase() {
        "fa" => return Ok(()),
        "pda" => "pushdown automaton",
        "turing" | "turingbb" => "Turing machine",
        "mealy" => "Mealy machine",
        "moore" => "Moore machine",
        "grammar" => "grammar",
        "re" => "regular expression",
        "lsystem" => "L-system",
        _ => "structure",
    };
    Err(element.fault(format!(
        "this is a JFLAP {machine} (type `{}`); lexgen reads only JFLAP's finite automata",
        clip(name, 40)
    )))
}
