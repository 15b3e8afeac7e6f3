//! `lexgen expand`.

use serde_json::json;

use crate::arguments::{Expand, Reading};
use crate::error::Outcome;
use crate::input;
use crate::model::names::GeneratedNames;
use crate::output::Output;
use crate::render::code;

pub fn run(arguments: &Expand, reading: &Reading, out: &mut Output) -> Outcome {
    let item = input::item(&arguments.input, reading, out)?;
    let derived = if arguments.plain {
        item.compile_unoptimized()
    } else {
        item.compile()
    };
    let built = derived.built()?;
    let names = GeneratedNames::new(built, reading);
    let file = syn::parse2(derived.compilation.to_rust_with_names(&names.names))
        .map_err(|error| input::rust::at(&derived.file.source, error.span(), &error))?;
    // A program that asks for the code wants all of it.
    let code = if arguments.full || out.json {
        code::whole(&file, built, &names)
    } else {
        code::scanner(file, built, &names)
    };
    out.either(|| json!({ "code": code }), || code.clone())
}
