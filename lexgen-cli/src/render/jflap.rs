//! Writes a word automaton as a `.jff` file, which JFLAP opens.

use std::f64::consts::TAU;
use std::io;

use automata_core::regex::Unit;
use automata_core::{State, Symbol};
use lexgen_compiler::diagnostic::clip;
use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};

use crate::error::Outcome;
use crate::model::language::Language;
use crate::model::nfa::{symbols_of, used_symbols};
use crate::model::symbols::{Symbols, classes};

/// JFLAP has no classes, so each character of one is a transition.
const MOST_MEMBERS: usize = 256;
/// A longer name does not fit inside JFLAP's circle, and becomes a label under it.
const LONGEST_NAME: usize = 4;
/// In pixels. JFLAP's states are 40 across.
const SPACING: f64 = 150.0;
const MARGIN: f64 = 100.0;
/// A larger ring does not fit a screen.
const MOST_IN_RING: usize = 16;

type Xml = Writer<Vec<u8>>;

pub fn write(language: &Language) -> Outcome<String> {
    let characters =
        characters(language).map_err(|cause| format!("{cause}; a .dfa file can hold it"))?;
    let mut xml = Writer::new_with_indent(Vec::new(), '\t', 1);
    xml.write_event(Event::Decl(BytesDecl::new(
        "1.0",
        Some("UTF-8"),
        Some("no"),
    )))?;
    xml.create_element("structure").write_inner_content(|xml| {
        write_field(xml, "type", "fa")?;
        xml.create_element("automaton").write_inner_content(|xml| {
            write_states(xml, language)?;
            write_transitions(xml, language, &characters)
        })?;
        Ok(())
    })?;
    Ok(String::from_utf8(xml.into_inner())? + "\n")
}

/// The characters of each symbol. One that no edge has gets none.
fn characters(language: &Language) -> Result<Vec<Vec<char>>, String> {
    let mut characters = Vec::new();
    let sets = match &language.symbols {
        Symbols::Classes(alphabet, _) => classes(alphabet),
        Symbols::Named(_) => Vec::new(),
    };
    for (symbol, is_used) in used_symbols(&language.nfa).into_iter().enumerate() {
        let members: Vec<char> = match &language.symbols {
            _ if !is_used => Vec::new(),
            Symbols::Named(names) => names[symbol].chars().collect(),
            Symbols::Classes(..) => {
                let values = sets[symbol].iter().flat_map(|&(low, high)| low..=high);
                values
                    .filter_map(char::from_u32)
                    .take(MOST_MEMBERS + 1)
                    .collect()
            }
        };
        if let Some(cause) = obstacle(&language.symbols, &members) {
            let name = clip(&language.symbols.describe(&[symbol as Symbol]), 60);
            return Err(format!("JFLAP cannot hold the symbol `{name}`: {cause}"));
        }
        characters.push(members);
    }
    Ok(characters)
}

/// Why a symbol with these characters would not read back as it is.
fn obstacle(symbols: &Symbols, members: &[char]) -> Option<String> {
    let is_outside_xml =
        |&c: &char| c < ' ' && !"\t\n\r".contains(c) || "\u{FFFE}\u{FFFF}".contains(c);
    Some(match symbols {
        Symbols::Named(_) if members.len() > 1 => "it would be a string of symbols there".into(),
        Symbols::Classes(alphabet, _)
            if alphabet.unit() == Unit::Byte && !members.iter().all(char::is_ascii) =>
        {
            "it has bytes outside ASCII".into()
        }
        _ if members.len() > MOST_MEMBERS => format!("it has more than {MOST_MEMBERS} characters"),
        _ if members.iter().any(is_outside_xml) => "it has a character that XML lacks".into(),
        _ => return None,
    })
}

/// JFLAP draws edges straight. On a ring none passes through a state, and the first state is on the left.
/// More states stand in rows, with every other column lower for the same reason.
fn position(state: usize, count: usize) -> [f64; 2] {
    if count <= 2 {
        return [MARGIN + SPACING * 1.5 * state as f64, MARGIN];
    }
    if count <= MOST_IN_RING {
        let radius = (SPACING * count as f64 / TAU).max(SPACING * 0.75);
        let angle = TAU * state as f64 / count as f64;
        return [angle.cos(), angle.sin()].map(|part| MARGIN + radius * (1.0 - part));
    }
    let columns = count.isqrt() + 1;
    let column = state % columns;
    let row = (state / columns) as f64 + 0.4 * (column % 2) as f64;
    [column as f64, row].map(|place| MARGIN + SPACING * place)
}

fn write_field(xml: &mut Xml, name: &str, text: &str) -> io::Result<()> {
    // A reader of XML would turn a raw carriage return into a line feed, and may trim other white space.
    let content = match text.parse::<char>() {
        Ok(space) if space.is_whitespace() => {
            BytesText::from_escaped(format!("&#{};", u32::from(space)))
        }
        _ => BytesText::new(text),
    };
    let element = xml.create_element(name);
    if text.is_empty() {
        element.write_empty()?;
    } else {
        element.write_text_content(content)?;
    }
    Ok(())
}

fn write_states(xml: &mut Xml, Language { nfa, names, .. }: &Language) -> io::Result<()> {
    let names_fit = names
        .iter()
        .all(|name| name.chars().count() <= LONGEST_NAME);
    for (state, name) in (0..).zip(names) {
        let name = name.replace(['\u{FFFE}', '\u{FFFF}'], "_");
        let id = state.to_string();
        let short_name = if names_fit {
            name.clone()
        } else {
            format!("q{id}")
        };
        let [x, y] = position(state as usize, names.len());
        let element = xml.create_element("state");
        let element = element.with_attributes([("id", &*id), ("name", &*short_name)]);
        element.write_inner_content(|xml| {
            write_field(xml, "x", &format!("{:.1}", x.round()))?;
            write_field(xml, "y", &format!("{:.1}", y.round()))?;
            if name != short_name {
                write_field(xml, "label", &name)?;
            }
            if state == nfa.starts()[0] {
                write_field(xml, "initial", "")?;
            }
            if nfa.label(state).is_some() {
                write_field(xml, "final", "")?;
            }
            Ok(())
        })?;
    }
    Ok(())
}

/// JFLAP takes a `[` for the start of a range.
fn label(character: char) -> String {
    match character {
        '[' => "[[-[]".to_owned(),
        _ => character.to_string(),
    }
}

fn write_transitions(
    xml: &mut Xml,
    language: &Language,
    characters: &[Vec<char>],
) -> io::Result<()> {
    let nfa = &language.nfa;
    for from in 0..nfa.state_count() as State {
        for edge in nfa.edges(from) {
            let texts: Vec<String> = match symbols_of(nfa, edge.step) {
                None => vec![String::new()],
                Some(symbols) => {
                    let members = symbols
                        .iter()
                        .flat_map(|&symbol| &characters[symbol as usize]);
                    members.copied().map(label).collect()
                }
            };
            for text in texts {
                xml.create_element("transition")
                    .write_inner_content(|xml| {
                        write_field(xml, "from", &from.to_string())?;
                        write_field(xml, "to", &edge.to.to_string())?;
                        write_field(xml, "read", &text)
                    })?;
            }
        }
    }
    Ok(())
}
