//! `lexgen generate`.

use std::path::Path;

use serde_json::json;

use crate::arguments::{Generate, Reading};
use crate::error::Outcome;
use crate::input::{self, rust::Item};
use crate::output::Output;
use crate::render::{module::Module, snippets};

/// With a file `to_check`, whether that is up to date.
pub fn run(
    arguments: &Generate,
    to_check: Option<&Path>,
    reading: &Reading,
    out: &mut Output,
) -> Outcome<bool> {
    let (file, items) = Item::all(input::module(&arguments.grammar, reading, out)?)?;
    let mut module = Module::new(&file);
    let mut warnings = Vec::new();
    for item in items {
        module.remove_derive(&item)?;
        let written = item.written.clone();
        let mut derived = item.compile();
        derived.built()?;
        // They are said here, and so are not in the code.
        warnings.append(&mut derived.compilation.diagnostics.0);
        module.add_code(&written, derived.compilation.to_rust())?;
    }
    out.aside(&snippets::render(&file.source, &warnings));
    let code = module.finish();

    let Some(path) = to_check else {
        out.either(|| json!({ "code": code }), || code.clone())?;
        return Ok(true);
    };
    let is_current = out.check(path, &code)?;
    out.either(|| json!({ "up_to_date": is_current }), String::new)?;
    Ok(is_current)
}
