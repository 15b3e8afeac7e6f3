//! Translates an ANTLR grammar or a flex scanner.

use std::path::Path;

use lexgen_import::{File, Imported};

use super::kind::Kind;
use super::text::Source;
use crate::arguments::Reading;
use crate::error::Outcome;
use crate::output::Output;

/// What was not translated goes to standard error.
pub(super) fn import(
    source: &Source,
    kind: Kind,
    reading: &Reading,
    out: &mut Output,
) -> Outcome<Imported> {
    let file = File::new(&source.name, &source.text);
    let imported = if kind == Kind::Flex {
        lexgen_import::flex(&file, reading.limit)?
    } else {
        let folder = Path::new(&source.name).parent().unwrap_or(Path::new(""));
        lexgen_import::antlr(
            &file,
            &mut |name| load(folder, name, reading, out),
            reading.limit,
        )?
    };
    for problem in &imported.problems {
        out.not_translated(&problem.to_string());
    }
    for note in &imported.notes {
        out.note(&note.to_string());
    }
    Ok(imported)
}

/// An imported grammar is beside the one that imports it, in a `--lib`, or in `imports` beside it.
fn load(folder: &Path, name: &str, reading: &Reading, out: &mut Output) -> Result<File, String> {
    let folders = [
        &[folder.to_owned()],
        &reading.lib[..],
        &[folder.join("imports")],
    ]
    .concat();
    let paths = Vec::from_iter(
        folders
            .iter()
            .map(|folder| folder.join(format!("{name}.g4"))),
    );
    let path = paths.iter().find(|path| path.exists()).unwrap_or(&paths[0]);
    let source = Source::read(&path.to_string_lossy(), out).map_err(|error| error.to_string())?;
    Ok(File::new(&source.name, &source.text))
}

/// The module for such a file, as if it had been read.
pub(super) fn as_module(
    source: &Source,
    kind: Kind,
    reading: &Reading,
    out: &mut Output,
) -> Outcome<Source> {
    Ok(Source {
        name: format!("{}, as imported", source.name),
        text: import(source, kind, reading, out)?.code,
    })
}
