//! `lexgen check`.

use serde_json::{Value, json};

use crate::analysis::{check, report};
use crate::arguments::{Reading, Single};
use crate::error::Outcome;
use crate::input;
use crate::output::Output;
use crate::render::{snippets, text};

pub fn run(arguments: &Single, reading: &Reading, out: &mut Output) -> Outcome<bool> {
    let derived = input::item(&arguments.input, reading, out)?.compile();
    let diagnostics = &derived.compilation.diagnostics.0;
    if !out.json {
        out.aside(&snippets::render(&derived.file.source, diagnostics));
    }
    let built = derived.compilation.built.as_ref();
    let sections = built.map_or(Vec::new(), |built| check::sections(built, reading));
    let name = derived.compilation.declaration.name.to_string();
    let json = || {
        let listed = Value::from_iter(diagnostics.iter().map(snippets::to_json));
        let summary = json!({ "enum": name, "ok": built.is_some(), "diagnostics": listed });
        report::to_json(summary, &sections)
    };
    let text = || {
        let errors = derived.errors().count();
        let warnings = diagnostics.len() - errors;
        format!("`{name}`: errors: {errors}, warnings: {warnings}\n") + &text::to_text(&sections)
    };
    out.either(json, text)?;
    Ok(built.is_some())
}
