//! The derive's diagnostics, with the lines that they point at.

use std::io::IsTerminal;

use ariadne::{Config, IndexType, Label, Report, ReportKind};
use lexgen_compiler::diagnostic::{Diagnostic, Level, printable};
use serde_json::{Value, json};

use crate::input::rust::at;
use crate::input::text::Source;
use crate::output::printable_lines;

/// A report does not quote a longer line, which might be the whole file.
const LONGEST_LINE: usize = 1000;

/// The reports for standard error.
pub fn render(source: &Source, diagnostics: &[Diagnostic]) -> Vec<u8> {
    let name = printable(&source.name);
    let mut cache = (name.as_str(), ariadne::Source::from(harmless(&source.text)));
    let colour = std::io::stderr().is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let config = Config::new()
        .with_index_type(IndexType::Byte)
        .with_color(colour);
    let mut rendered = Vec::new();
    for diagnostic in diagnostics {
        let kind = match diagnostic.level {
            Level::Error => ReportKind::Error,
            Level::Warning => ReportKind::Warning,
        };
        let message = printable_lines(&diagnostic.message);
        let help = printable(&diagnostic.help);
        let range = diagnostic.span.byte_range();
        let is_short = |offset| {
            let line = cache.1.get_byte_line(offset);
            line.is_none_or(|(line, ..)| line.len() <= LONGEST_LINE)
        };
        if !is_short(range.start) || !is_short(range.end) {
            let place = at(source, diagnostic.span, format!("{kind}: {message}"));
            rendered.extend(printable_lines(&format!("{place}\n  help: {help}\n")).bytes());
            continue;
        }
        let place = (cache.0, range);
        Report::build(kind, place.clone())
            .with_config(config)
            .with_message(message)
            .with_label(Label::new(place).with_message(help))
            .finish()
            .write(&mut cache, &mut rendered)
            .expect("writing to memory succeeds");
    }
    rendered
}

/// Replacing byte for byte keeps spans true, and the file's text off the terminal's controls.
fn harmless(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        let width = character.len_utf8();
        let is_printable = printable(character.encode_utf8(&mut [0; 4])).len() == width;
        if is_printable || matches!(character, '\n' | '\t') {
            shown.push(character);
        } else {
            shown += &"?".repeat(width);
        }
    }
    shown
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
