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

/// A word or a context.
struct Distinguisher {
    /// As a table shows it.
    shown: String,
    /// As JSON has it.
    plain: String,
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
    let mut parts = Vec::new();
    for name in rules::names(grammar) {
        let words = Words::of_rule(grammar, name, reading)?;
        let sections = match words::sections(&words) {
            Ok(sections) => sections,
            Err(cause) => {
                let mut refusal = Section::new("left_out", "Too large", [], json!(true));
                refusal.prose = format!("`{name}` is left out: {cause}.");
                vec![refusal]
            }
        };
        parts.push(Part {
            rule: Some(name.to_owned()),
            sections,
        });
    }
    Ok(parts)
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

/// The triangular table of `names`. `tell` gives what tells two apart.
fn pair_table(
    names: &[&str],
    witness: &str,
    tell: impl Fn(usize, usize) -> Outcome<Option<Distinguisher>>,
) -> Outcome<Section> {
    let mut section = Section::new("pairs", "Pair table", [], json!([]));
    if names.len() > MOST_PAIRED {
        section.prose = format!("It is left out for more than {MOST_PAIRED} states.");
        section.json = json!(null);
        return Ok(section);
    }
    section.prose =
        format!("A cell has a shortest {witness} that tells two states apart, or ≡ if none does.");
    let mut heading = vec![String::new()];
    for &name in &names[..names.len().saturating_sub(1)] {
        heading.push(name.to_owned());
    }
    section.grid = vec![heading];
    for (row, name) in names.iter().enumerate().skip(1) {
        let mut cells = vec![(*name).to_owned()];
        for (column, other) in names[..row].iter().enumerate() {
            let (shown, plain) = match tell(column, row)? {
                Some(witness) => (witness.shown, Some(witness.plain)),
                None => ("≡".to_owned(), None),
            };
            cells.push(shown);
            section.push_json(json!({ "states": [other, name], "witness": plain }));
        }
        section.row(cells);
    }
    Ok(section)
}
