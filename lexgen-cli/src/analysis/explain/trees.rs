//! The steps for a tree automaton.

use automata_core::State;
use automata_core::format::TreeFile;
use automata_core::tree::Smallest;
use serde_json::json;

use crate::analysis::report::Section;
use crate::arguments::Reading;
use crate::error::Outcome;
use crate::model::names::{named, set};
use crate::model::{too_large, trees};

pub fn sections(file: &TreeFile, reading: &Reading) -> Outcome<Vec<Section>> {
    let (deterministic, subsets) = trees::deterministic(file, reading)?;
    let mut sections = vec![transitions("automaton", "The tree automaton", file)?];
    if let Some(subsets) = subsets {
        let mut members = Section::new(
            "subsets",
            "Subset construction",
            ["state", "stands for"],
            json!([]),
        );
        for (name, subset) in deterministic.states().iter().zip(subsets) {
            let subset = named(file.states(), &subset);
            members.record(
                [name.clone(), set(&subset)],
                json!({ "name": name, "members": subset }),
            );
        }
        sections.extend([
            members,
            transitions(
                "deterministic",
                "The deterministic automaton",
                &deterministic,
            )?,
        ]);
    }

    let congruence = trees::congruence(&deterministic);
    let smallest = Smallest::new(deterministic.automaton());
    let states: Vec<State> = deterministic
        .automaton()
        .states()
        .filter(|&state| smallest.size(state).is_some())
        .collect();
    sections.push(super::pair_table(
        &named(deterministic.states(), &states),
        "context",
        |p, q| {
            let context = congruence
                .distinguishing_context(states[p], states[q], reading.limit)
                .map_err(too_large("a context"))?;
            Ok(context.map(|context| [(); 2].map(|()| context.to_text(file.symbols()))))
        },
    )?);

    let mut classes = Section::new(
        "classes",
        "Myhill–Nerode classes",
        ["class", "smallest term"],
        json!([]),
    );
    for class in congruence.members() {
        let least = class.iter().min_by_key(|&&state| smallest.size(state));
        let term = least
            .and_then(|&state| smallest.term(state, reading.limit).transpose())
            .transpose()
            .map_err(too_large("a term"))?;
        let members = named(deterministic.states(), class);
        let term = term.map(|term| term.to_text(file.symbols()));
        classes.record(
            [set(&members), term.clone().unwrap_or_default()],
            json!({ "members": members, "term": term }),
        );
    }
    sections.extend([
        classes,
        transitions(
            "minimal",
            "Minimal automaton",
            &trees::minimal(&deterministic, &congruence),
        )?,
    ]);
    Ok(sections)
}

fn transitions(key: &'static str, title: &str, file: &TreeFile) -> Outcome<Section> {
    let automaton = file.automaton();
    super::check_rows(automaton.transitions().len())?;
    let finals = named(
        file.states(),
        &Vec::from_iter(
            automaton
                .states()
                .filter(|&state| automaton.is_accepting(state)),
        ),
    );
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
