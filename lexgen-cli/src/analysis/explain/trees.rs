//! The steps for a tree automaton.

use automata_core::State;
use automata_core::format::TreeFile;
use automata_core::tree::{Congruence, Smallest};
use serde_json::json;

use super::Distinguisher;
use crate::analysis::report::Section;
use crate::arguments::Reading;
use crate::error::Outcome;
use crate::model::names::{named, set};
use crate::model::{too_large, trees};

pub fn sections(file: &TreeFile, reading: &Reading) -> Outcome<Vec<Section>> {
    let (deterministic, subsets) = trees::deterministic(file, reading)?;
    let mut sections = vec![transitions("automaton", "The tree automaton", file)?];
    if let Some(subsets) = subsets {
        sections.push(subset_members(file, &deterministic, &subsets));
        let title = "The deterministic automaton";
        sections.push(transitions("deterministic", title, &deterministic)?);
    }

    let congruence = trees::congruence(&deterministic);
    let smallest = Smallest::new(deterministic.automaton());
    sections.push(pairs(&deterministic, &congruence, &smallest, reading)?);
    sections.push(classes(&deterministic, &congruence, &smallest, reading)?);
    let minimal = trees::minimal(&deterministic, &congruence);
    sections.push(transitions("minimal", "Minimal automaton", &minimal)?);
    Ok(sections)
}

fn subset_members(file: &TreeFile, deterministic: &TreeFile, subsets: &[Vec<State>]) -> Section {
    let headings = ["state", "stands for"];
    let mut section = Section::new("subsets", "Subset construction", headings, json!([]));
    for (name, subset) in deterministic.states().iter().zip(subsets) {
        let members = named(file.states(), subset);
        let json = json!({ "name": name, "members": members });
        section.record([name.clone(), set(&members)], json);
    }
    section
}

/// The pair table of the states that some term reaches.
fn pairs(
    file: &TreeFile,
    congruence: &Congruence,
    smallest: &Smallest,
    reading: &Reading,
) -> Outcome<Section> {
    let mut states = Vec::from_iter(file.automaton().states());
    states.retain(|&state| smallest.size(state).is_some());
    super::pair_table(&named(file.states(), &states), "context", |p, q| {
        let context = congruence
            .distinguishing_context(states[p], states[q], reading.limit)
            .map_err(too_large("a context"))?;
        let text = context.map(|context| context.to_text(file.symbols()));
        Ok(text.map(|text| Distinguisher {
            shown: text.clone(),
            plain: text,
        }))
    })
}

fn classes(
    file: &TreeFile,
    congruence: &Congruence,
    smallest: &Smallest,
    reading: &Reading,
) -> Outcome<Section> {
    let headings = ["class", "smallest term"];
    let mut section = Section::new("classes", "Myhill–Nerode classes", headings, json!([]));
    for class in congruence.members() {
        let term = match class.iter().min_by_key(|&&state| smallest.size(state)) {
            Some(&state) => smallest
                .term(state, reading.limit)
                .map_err(too_large("a term"))?,
            None => None,
        };
        let term = term.map(|term| term.to_text(file.symbols()));
        let members = named(file.states(), class);
        let json = json!({ "members": members, "term": term });
        section.record([set(&members), term.unwrap_or_default()], json);
    }
    Ok(section)
}

fn transitions(key: &'static str, title: &str, file: &TreeFile) -> Outcome<Section> {
    let automaton = file.automaton();
    super::check_rows(automaton.transitions().len())?;
    let accepting = automaton
        .states()
        .filter(|&state| automaton.is_accepting(state));
    let finals = named(file.states(), &Vec::from_iter(accepting));
    let mut section = Section::new(key, title, ["left side", "state"], json!([]));
    for transition in automaton.transitions() {
        let symbol = &file.symbols()[transition.symbol as usize];
        let to = &file.states()[transition.to as usize];
        let json = json!({ "symbol": symbol, "children": named(file.states(), &transition.children), "to": to });
        section.record([trees::left_side(file, transition, None), to.clone()], json);
    }
    Ok(Section {
        prose: format!("States: {}. Final: {}.", file.states().len(), set(&finals)),
        json: json!({ "states": file.states(), "final": finals, "transitions": section.json }),
        graph: Some(trees::graph(file)),
        ..section
    })
}
