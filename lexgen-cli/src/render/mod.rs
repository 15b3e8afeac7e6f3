//! Writes results for a terminal or a browser. Users' text is escaped here, and stays text.

pub mod code;
pub mod html;
pub mod jflap;
pub mod lines;
pub mod module;
mod printing;
pub mod snippets;
pub mod stepper;
pub mod svg;
pub mod text;

use lexgen_compiler::diagnostic::printable;

/// Text for HTML or SVG, inside an element or a quoted attribute.
fn markup(text: &str) -> String {
    let text = printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;");
    // XML has no way to write these two.
    text.replace('\u{FFFE}', "\\u{fffe}")
        .replace('\u{FFFF}', "\\u{ffff}")
}
