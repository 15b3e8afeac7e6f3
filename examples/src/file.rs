//! Reads a source file as people save them, and shows errors in it.

use std::io::{IsTerminal, Write};
use std::path::Path;

use ariadne::{Config, IndexType, Label, Report, ReportKind, Source};
use lexgen::Span;

/// The text of a file in UTF-8, or in UTF-16 if it has a byte-order mark, less any mark.
pub fn read(path: &Path) -> Result<String, String> {
    let name = path.display();
    let bytes = std::fs::read(path).map_err(|error| format!("cannot read {name}: {error}"))?;
    match encoding_rs::UTF_8.decode(&bytes) {
        (text, _, false) => Ok(text.into_owned()),
        (_, encoding, true) => Err(format!(
            "{name} is not {}; save it as UTF-8",
            encoding.name()
        )),
    }
}

/// Prints an error with its line of `source` to standard error.
pub fn report(path: &Path, source: &str, span: Span, message: &str) {
    // Replacing byte for byte keeps spans true, and the file's text off the terminal's controls.
    let blank = |c: char| {
        if c.is_control() && !matches!(c, '\t' | '\n' | '\r') {
            "?".repeat(c.len_utf8())
        } else {
            c.into()
        }
    };
    let name = path.display().to_string();
    let source = source.chars().map(blank).collect::<String>();
    let mut stderr = std::io::stderr().lock();
    let written = Report::build(ReportKind::Error, (&name, span.clone()))
        .with_config(
            Config::new()
                .with_index_type(IndexType::Byte)
                .with_color(stderr.is_terminal()),
        )
        .with_message(message)
        .with_label(Label::new((&name, span)).with_message("here"))
        .finish()
        .write((&name, Source::from(source)), &mut stderr);
    // With standard error closed, there is nowhere to say so.
    let _ = written.and_then(|()| stderr.flush());
}
