//! Reads a source file as people save them, and shows errors in it.

use std::io::{IsTerminal, Write};
use std::path::Path;

use ariadne::{Config, IndexType, Label, Report, ReportKind, Source};
use lexgen::{ColumnUnit, Lines, Span};

/// The text of a file in UTF-8, or in UTF-16 with a byte-order mark. The error names any other encoding.
pub fn read(path: &Path) -> Result<String, String> {
    let text = std::fs::read(path)
        .map_err(|error| error.to_string())
        .and_then(|bytes| decode(&bytes));
    text.map_err(|cause| format!("cannot read {}: {cause}", path.display()))
}

fn decode(bytes: &[u8]) -> Result<String, String> {
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Err("it is UTF-32; save it as UTF-8".to_owned());
    }
    if let Some((encoding, mark)) =
        encoding_rs::Encoding::for_bom(bytes).filter(|bom| bom.0 != encoding_rs::UTF_8)
    {
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
        return text
            .map(String::from)
            .ok_or_else(|| format!("it is not valid {}", encoding.name()));
    }
    if bytes.iter().take(2).any(|&byte| byte == 0) {
        return Err("it looks like UTF-16 with no byte-order mark; save it as UTF-8".to_owned());
    }
    String::from_utf8(bytes.to_vec()).map_err(|error| {
        let at = Lines::new(bytes).position(error.utf8_error().valid_up_to(), ColumnUnit::Chars);
        format!("it is not UTF-8 at {at}, but perhaps a code page such as Windows-1252; save it as UTF-8")
    })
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
    let (name, source) = (
        path.display().to_string(),
        source.chars().map(blank).collect::<String>(),
    );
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
