//! `lexgen expand`.

use serde_json::json;

use crate::Outcome;
use crate::arguments::{Reading, Single};
use crate::output::Output;

pub fn run(Single { input }: &Single, reading: &Reading, out: &mut Output) -> Outcome {
    let derived = crate::input::derived(input, reading, out)?;
    derived.built(out)?;
    let file = syn::parse2(derived.compilation.to_rust()).map_err(|error| {
        let at = error.span().start();
        format!(
            "{}:{}:{}: {error}",
            derived.source.name,
            at.line,
            at.column + 1
        )
    })?;
    let code = flatten(&prettyplease::unparse(&file));
    out.either(|| json!({ "code": code }), || code.clone())
}

/// The scanner nests one labelled block for each state, and a state's code follows the end of its block.
/// Without their indentation the states read as a list.
fn flatten(code: &str) -> String {
    let (mut flat, mut blocks) = (String::new(), Vec::new());
    for line in code.lines() {
        let text = line.trim_start_matches(' ');
        let indent = line.len() - text.len();
        let closed = blocks.pop_if(|(opened, _)| *opened == indent && text == "}");
        flat += &line[indent.min(4 * blocks.len())..];
        if let Some((_, label)) = closed {
            flat += &format!(" // {label}");
        }
        flat.push('\n');
        blocks.extend(
            text.strip_suffix(": {")
                .filter(|label| label.starts_with('\''))
                .map(|label| (indent, label)),
        );
    }
    flat
}
