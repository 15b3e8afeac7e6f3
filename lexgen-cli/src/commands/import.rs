//! `lexgen import`.

use lexgen_import::Problem;
use serde_json::{Value, json};

use crate::arguments::{Import, Reading};
use crate::error::Outcome;
use crate::input;
use crate::output::Output;

pub fn run(arguments: &Import, reading: &Reading, out: &mut Output) -> Outcome {
    let imported = input::import(&arguments.file, reading, out)?;
    let problem = |Problem { place, message }: &Problem| json!({ "file": *place.file, "line": place.line, "column": place.column, "message": message });
    let variant = |(name, source): &(String, String)| json!({ "name": name, "source": source });
    let json = || {
        json!({
            "code": imported.code,
            "variants": Value::from_iter(imported.variants.iter().map(variant)),
            "not_translated": Value::from_iter(imported.problems.iter().map(problem)),
            "notes": Value::from_iter(imported.notes.iter().map(problem)),
        })
    };
    out.either(json, || imported.code.clone())
}
