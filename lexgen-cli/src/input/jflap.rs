//! Reads the finite automata and regular expressions that JFLAP saves as `.jff` files.

use std::collections::HashMap;

use automata_core::format::WordFile;
use automata_core::regex::Unit;
use automata_core::{State, Symbol, nfa};
use indexmap::IndexSet;
use lexgen::{ColumnUnit, Lines};
use lexgen_compiler::diagnostic::clip;
use roxmltree::{Document, Node, ParsingOptions};

use super::jflap_expression;
use super::text::Source;
use crate::error::Outcome;
use crate::output::Output;

/// A range is a transition for each of its characters. A file may have this many such transitions.
const MOST_IN_RANGES: usize = 1 << 20;

pub enum Structure {
    Automaton(WordFile),
    /// In the syntax of a pattern.
    Expression(String),
}

pub fn read(source: &Source, out: &mut Output) -> Outcome<Structure> {
    let place = |offset| {
        let position = Lines::new(&*source.text).position(offset, ColumnUnit::Chars);
        format!("{}:{position}", source.name)
    };
    let options = ParsingOptions {
        allow_dtd: true,
        ..ParsingOptions::default()
    };
    let document = Document::parse_with_options(&source.text, options)
        .map_err(|error| format!("{}: this is not well-formed XML: {error}", source.name))?;
    let mut reader = Reader::default();
    let expression = reader
        .read(document.root_element())
        .map_err(|Fault { offset, cause }| format!("{}: {cause}", place(offset)))?;
    if let Some(Fault { offset, cause }) = &reader.doubt {
        out.note(&format!("{}: {cause}", place(*offset)));
    }
    if let Some(pattern) = expression {
        return Ok(Structure::Expression(pattern));
    }
    let single = |&character: &char| vec![(character.into(), character.into())];
    let sets = Vec::from_iter(reader.characters.iter().map(single));
    let nfa = reader.nfa.finish(sets.len());
    let file = WordFile::from_sets(&nfa, reader.names, Unit::Char, &sets);
    Ok(Structure::Automaton(file))
}

struct Fault {
    offset: usize,
    cause: String,
}

fn fault(element: Node<'_, '_>, cause: impl Into<String>) -> Fault {
    Fault {
        offset: element.range().start,
        cause: cause.into(),
    }
}

fn children<'a, 'x>(parent: Node<'a, 'x>, name: &'a str) -> impl Iterator<Item = Node<'a, 'x>> {
    parent
        .children()
        .filter(move |child| child.has_tag_name(name))
}

fn child<'a, 'x>(parent: Node<'a, 'x>, name: &'a str) -> Option<Node<'a, 'x>> {
    children(parent, name).next()
}

/// The text directly inside an element, which a comment may cut in two.
fn text_of(element: Node<'_, '_>) -> String {
    let parts = element.children().filter(Node::is_text);
    parts.filter_map(|part| part.text()).collect()
}

#[derive(Default)]
struct Reader {
    nfa: nfa::Builder,
    names: Vec<String>,
    by_id: HashMap<String, State>,
    has_start: bool,
    /// The character of each symbol.
    characters: IndexSet<char>,
    in_ranges: usize,
    /// The first thing that may not mean what its author thought.
    doubt: Option<Fault>,
}

impl Reader {
    /// Gives the pattern of an expression. An automaton stays in the reader.
    fn read(&mut self, root: Node<'_, '_>) -> Result<Option<String>, Fault> {
        if is_expression(root)? {
            return self.read_expression(root).map(Some);
        }
        self.read_automaton(root)?;
        Ok(None)
    }

    fn read_expression(&mut self, root: Node<'_, '_>) -> Result<String, Fault> {
        let Some(element) = child(root, "expression") else {
            return Err(fault(root, "there is no `<expression>`"));
        };
        let text = text_of(element);
        let text = text.trim_matches(['\n', '\r', '\t']);
        if let Some(symbol) = text.chars().find(|&symbol| " |?[".contains(symbol)) {
            let cause = format!(
                "`{symbol}` is read as a symbol, as in JFLAP, whose only operators are `+` and `*`"
            );
            self.doubt = Some(fault(element, cause));
        }
        jflap_expression::to_pattern(text).map_err(|cause| fault(element, cause))
    }

    fn read_automaton(&mut self, root: Node<'_, '_>) -> Result<(), Fault> {
        // Older versions have no `automaton`.
        let automaton = child(root, "automaton").unwrap_or(root);
        if let Some(block) = child(automaton, "block") {
            return Err(fault(block, "JFLAP's building blocks are not read"));
        }
        for state in children(automaton, "state") {
            self.add_state(state)?;
        }
        if !self.has_start {
            return Err(fault(automaton, "no state is initial"));
        }
        for transition in children(automaton, "transition") {
            self.add_transition(transition)?;
        }
        Ok(())
    }

    fn add_state(&mut self, element: Node<'_, '_>) -> Result<(), Fault> {
        let Some(id) = element.attribute("id").map(str::trim) else {
            return Err(fault(element, "this state has no `id`"));
        };
        let state = self.nfa.add_state();
        if self.by_id.insert(id.to_owned(), state).is_some() {
            return Err(fault(
                element,
                format!("a second state has the id `{}`", clip(id, 40)),
            ));
        }
        let name = element.attribute("name").filter(|name| !name.is_empty());
        self.names
            .push(name.map_or(format!("q{id}"), str::to_owned));
        if child(element, "final").is_some() {
            self.nfa.set_label(state, 0);
        }
        if let Some(initial) = child(element, "initial") {
            if self.has_start {
                return Err(fault(
                    initial,
                    "a second initial state; give the first an empty move to it",
                ));
            }
            self.has_start = true;
            self.nfa.add_start(state);
        }
        Ok(())
    }

    /// The state whose id is in the child called `end`.
    fn end_of(&self, transition: Node<'_, '_>, end: &str) -> Result<State, Fault> {
        let Some(element) = child(transition, end) else {
            return Err(fault(
                transition,
                format!("this transition has no `<{end}>`"),
            ));
        };
        let id = text_of(element);
        let id = id.trim();
        let state = self.by_id.get(id).copied();
        state.ok_or_else(|| fault(element, format!("no state has the id `{}`", clip(id, 40))))
    }

    /// A transition that reads a string passes a new state after each character but the last.
    fn add_transition(&mut self, element: Node<'_, '_>) -> Result<(), Fault> {
        let mut from = self.end_of(element, "from")?;
        let to = self.end_of(element, "to")?;
        let text = child(element, "read").map(text_of);
        let text = text.as_deref().unwrap_or("");
        if let Some((low, high)) = range(text) {
            if low > high || text != format!("[{low}-{high}]") {
                self.note_doubt(
                    element,
                    text,
                    &format!("any one character from `{low}` to `{high}`, as in JFLAP"),
                );
            }
            self.in_ranges += (low..=high).count();
            if self.in_ranges > MOST_IN_RANGES {
                return Err(fault(
                    element,
                    format!("the ranges have more than {MOST_IN_RANGES} characters in all"),
                ));
            }
            for character in low..=high {
                let symbol = self.symbol(character);
                self.nfa.add_edge(from, Some(symbol), to);
            }
            return Ok(());
        }
        let mut symbols = Vec::from_iter(text.chars().map(|character| self.symbol(character)));
        if symbols.len() > 1 && text.contains([',', '[']) {
            self.note_doubt(
                element,
                text,
                "a string of symbols, not as a choice among them",
            );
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

    fn symbol(&mut self, character: char) -> Symbol {
        self.characters.insert_full(character).0 as Symbol
    }

    fn note_doubt(&mut self, element: Node<'_, '_>, label: &str, reading: &str) {
        let doubt = || {
            fault(
                element,
                format!("`{}` is read as {reading}", clip(label, 40)),
            )
        };
        self.doubt.get_or_insert_with(doubt);
    }
}

/// JFLAP takes the first and third characters after a `[` as the ends of a range, and ignores the rest of the label.
/// It fails on a label that is too short for that, so such a `[` can only mean itself.
fn range(label: &str) -> Option<(char, char)> {
    let mut after_bracket = label.split_once('[')?.1.chars();
    Some((after_bracket.next()?, after_bracket.nth(1)?))
}

/// Whether the file holds a regular expression and not a finite automaton. Anything else is a fault.
fn is_expression(root: Node<'_, '_>) -> Result<bool, Fault> {
    if !root.has_tag_name("structure") {
        let name = clip(root.tag_name().name(), 40);
        return Err(fault(
            root,
            format!("this XML is not JFLAP's: it has `<{name}>` in place of `<structure>`"),
        ));
    }
    let Some(element) = child(root, "type") else {
        return Err(fault(
            root,
            "there is no `<type>`; a finite automaton has `<type>fa</type>`",
        ));
    };
    let name = text_of(element);
    let name = name.trim();
    let machine = match &*name.to_lowercase() {
        "fa" => return Ok(false),
        "re" => return Ok(true),
        "pda" => "pushdown automaton",
        "turing" | "turingbb" => "Turing machine",
        "mealy" => "Mealy machine",
        "moore" => "Moore machine",
        "grammar" => "grammar",
        "lsystem" => "L-system",
        _ => "structure",
    };
    Err(fault(
        element,
        format!(
            "this is a JFLAP {machine} (type `{}`); lexgen reads only JFLAP's finite automata and regular expressions",
            clip(name, 40)
        ),
    ))
}
