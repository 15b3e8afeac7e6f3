//! Draws a machine, for the `export_dir` option and for the command line.

mod graph;
mod labels;

use std::path::Path;

use automata_core::State;
pub use graph::{Graph, Node};
pub use labels::{describe_set, describe_symbols, describe_test};

use crate::Built;
use crate::diagnostic::{Diagnostics, clip, printable};
use crate::parse::Declaration;

/// Acts on `export_dir`: a path that ends in `.dot` or `.mmd` is that one file, and any other is a
/// folder for both.
pub(crate) fn write_graphs(
    declaration: &Declaration,
    Built { grammar, machine, .. }: &Built,
    diagnostics: &mut Diagnostics,
) {
    let Some(option) = &declaration.options.export_dir else { return };
    let accepts = |rule: usize| grammar.rules[rule].name.as_deref().map_or("skip".to_owned(), |name| clip(name, 40));
    let node = |state: State| Node {
        name: state.to_string(),
        accepts: machine.dfa.label(state).map(|_| machine.rule(state).map(accepts).unwrap_or_default()),
    };
    let graph =
        Graph::of_dfa(&machine.dfa, node, |symbols| describe_symbols(&machine.alphabet, &machine.tests, symbols));

    let given = option.value();
    let given = Path::new(&given);
    for (extension, text) in [("dot", graph.to_dot()), ("mmd", graph.to_mermaid())] {
        let path = match given.extension().filter(|&given| given == "dot" || given == "mmd") {
            Some(given) if given != extension => continue,
            Some(_) => given.to_owned(),
            None => given.join(declaration.name.to_string().to_lowercase()).with_extension(extension),
        };
        if let Err(error) =
            path.parent().map_or(Ok(()), std::fs::create_dir_all).and_then(|()| std::fs::write(&path, text))
        {
            let help = "name a folder that can be written, or remove `export_dir`";
            return diagnostics.error(
                option.span(),
                format!("cannot write `{}`: {error}", printable(&path.to_string_lossy())),
                help,
            );
        }
    }
}
