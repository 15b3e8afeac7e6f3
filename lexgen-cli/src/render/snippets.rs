//! The derive's diagnostics, with the lines that they point at.

use std::io::IsTerminal;

use ariadne::{Config, IndexType, Label, Report, ReportKind};
use lexgen_compiler::diagnostic::{Diagnostic, Level, printable};
use serde_json::{Value, json};

use crate::input::text::Source;
use crate::output::printable_lines;

/// The report for standard error.
pub fn render(source: &Source, diagnostic: &Diagnostic) -> Vec<u8> {
    // Replacing byte for byte keeps spans true, and the file's text off the terminal's controls.
    let is_unsafe = |c: char| {
        c != '\n' && c != '\t' && printable(c.encode_utf8(&mut [0; 4])).len() != c.len_utf8()
    };
    let text: String = source
        .text
        .chars()
        .map(|c| {
            if is_unsafe(c) {
                "?".repeat(c.len_utf8())
            } else {
                c.into()
            }
        })
        .collect();
    let place = (printable(&source.name), diagnostic.span.byte_range());
    let colour = std::io::stderr().is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let kind = if diagnostic.level == Level::Error {
        ReportKind::Error
    } else {
        ReportKind::Warning
    };
    let mut rendered = Vec::new();
    Report::build(kind, place.clone())
        .with_config(
            Config::new()
                .with_index_type(IndexType::Byte)
                .with_color(colour),
        )
        .with_message(printable_lines(&diagnostic.message))
        .with_label(Label::new(place.clone()).with_message(printable(&diagnostic.help)))
        .finish()
        .write((place.0, ariadne::Source::from(text)), &mut rendered)
        .expect("writing to memory succeeds");
    rendered
}

pub fn to_json(diagnostic: &Diagnostic) -> Value {
    json!({
        "level": if diagnostic.level == Level::Error { "error" } else { "warning" },
        "line": diagnostic.span.start().line,
        "column": diagnostic.span.start().column + 1,
        "message": diagnostic.message,
        "help": diagnostic.help,
    })
}
