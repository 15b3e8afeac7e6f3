//! The textbook's steps from an input to its minimal automaton, as sections of a document.

mod trees;
mod words;

use lexgen_compiler::grammar::Grammar;
use serde_json::json;

use crate::analysis::report::Section;
use crate::arguments::Reading;
use crate::error::Outcome;
use crate::input::Input;
use crate::input::rules;
use crate::model::words::Words;

/// A grammar with more subsets than this is explained one rule at a time.
const MOST_SUBSETS_AT_ONCE: usize = 40;
/// No one reads a longer table.
const MOST_ROWS: usize = 2000;
/// A pair table for more states is wider than any screen.
const MOST_PAIRED: usize = 40;

/// The steps for a whole input, or for one of its rules.
pub struct Part {
    pub rule: Option<String>,
    pub sections: Vec<Section>,
}

/// The parts, and the word automaton of the whole input if it has one.
pub fn parts(input: &Input, reading: &Reading) -> Outcome<(Vec<Part>, Option<Words>)> {
    let whole = |sections| {
        vec![Part {
            rule: None,
            sections,
        }]
    };
    let words = match input {
        Input::Trees(file) => return Ok((whole(trees::sections(file, reading)?), None)),
        Input::Words(file, _) => Words::of_file(file, reading)?,
        Input::Grammar(grammar) | Input::Pattern(grammar) => Words::of_grammar(grammar, reading)?,
    };
    let parts = match input {
        Input::Grammar(grammar)
            if words.dfa.state_count() > MOST_SUBSETS_AT_ONCE
                && rules::names(grammar).len() > 1 =>
        {
            by_rule(grammar, reading)?
        }
        _ => whole(words::sections(&words)?),
    };
    Ok((parts, Some(words)))
}

fn by_rule(grammar: &Grammar, reading: &Reading) -> Outcome<Vec<Part>> {
    let part = |name: &str| {
        let sections = words::sections(&Words::of_rule(grammar, name, reading)?);
        let refusal = |cause| {
            vec![Section {
                prose: format!("`{name}` is left out: {cause}."),
                ..Section::new("left_out", "Too large", [], json!(true))
            }]
        };
        Ok(Part {
            rule: Some(name.to_owned()),
            sections: sections.unwrap_or_else(refusal),
        })
    };
    rules::names(grammar).into_iter().map(part).collect()
}

fn check_rows(rows: usize) -> Outcome {
    if rows > MOST_ROWS {
        return Err(format!(
            "a table of {rows} rows passes the limit of {MOST_ROWS}; `minimize` and `decide` take larger automata"
        )
        .into());
    }
    Ok(())
}

/// The triangular table of `names`. `tell` gives what tells two apart, as text and for JSON.
fn pair_table(
    names: &[&str],
    witness: &str,
    tell: impl Fn(usize, usize) -> Outcome<Option<[String; 2]>>,
) -> Outcome<Section> {
    let mut section = Section::new("pairs", "Pair table", [], json!([]));
    if names.len() > MOST_PAIRED {
        return Ok(Section {
            prose: format!("It is left out for more than {MOST_PAIRED} states."),
            json: json!(null),
            ..section
        });
    }
    section.prose =
        format!("A cell has a shortest {witness} that tells two states apart, or ≡ if none does.");
    section.grid = vec![
        [""].iter()
            .chain(&names[..names.len().saturating_sub(1)])
            .map(|&name| name.to_owned())
            .collect(),
    ];
    for (row, name) in names.iter().enumerate().skip(1) {
        let mut cells = vec![(*name).to_owned()];
        for (column, other) in names[..row].iter().enumerate() {
            let [shown, plain] = tell(column, row)?.map_or([None, None], |both| both.map(Some));
            cells.push(shown.unwrap_or("≡".to_owned()));
            section.push_json(json!({ "states": [other, name], "witness": plain }));
        }
        section.row(cells);
    }
    Ok(section)
}
