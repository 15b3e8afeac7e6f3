//! Draws a machine, for the `export_dir` option and for the command line.

mod graph;
mod labels;

use std::path::Path;

use automata_core::State;
pub use graph::{Edge, Graph, GraphNode};
pub use labels::{describe_set, describe_symbols, describe_test};

use crate::Built;
use crate::diagnostic::{Diagnostics, clip, printable};
use crate::parse::Declaration;

/// Acts on `export_dir`: a path that ends in `.dot` or `.mmd` is that one file, and any other is a
/// folder for both.
pub(crate) fn write_graphs(
    declaration: &Declaration,
    Built {
        grammar, machine, ..
    }: &Built,
    diagnostics: &mut Diagnostics,
) {
    let Some(option) = &declaration.options.export_dir else {
        return;
    };
    let accepts = |rule: usize| clip(grammar.rules[rule].label(), 40);
    let node = |state: State| GraphNode {
        name: state.to_string(),
        accepts: machine
            .dfa
            .label(state)
            .map(|_| machine.rule(state).map(accepts).unwrap_or_default()),
    };
    let graph = Graph::of_dfa(&machine.dfa, node, |symbols| {
        describe_symbols(&machine.alphabet, &machine.tests, symbols)
    });

    let given = option.value();
    let given = Path::new(&given);
    for (extension, text) in [("dot", graph.to_dot()), ("mmd", graph.to_mermaid())] {
        let path = match given
            .extension()
            .filter(|&given| given == "dot" || given == "mmd")
        {
            Some(given) if given != extension => continue,
            Some(_) => given.to_owned(),
            None => given
                .join(declaration.name.to_string().to_lowercase())
                .with_extension(extension),
        };
        // A warning, since the sources of a package are often read-only.
        if let Err(error) = write_if_changed(&path, &text) {
            let message = format!(
                "cannot write `{}`: {error}",
                printable(&path.to_string_lossy())
            );
            let help = "name a folder that can be written, or remove `export_dir`";
            return diagnostics.warning(option.span(), message, help);
        }
    }
}

fn write_if_changed(path: &Path, text: &str) -> std::io::Result<()> {
    if std::fs::read(path).is_ok_and(|present| present == text.as_bytes()) {
        return Ok(());
    }
    if let Some(folder) = path.parent() {
        std::fs::create_dir_all(folder)?;
    }
    std::fs::write(path, text)
}
