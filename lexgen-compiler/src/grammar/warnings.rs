//! Warns of a text that is valid, but seldom what its author meant.

use syn::ext::IdentExt;

use super::{Patterns, syntax};
use crate::diagnostic::Diagnostics;
use crate::parse::{Definition, Limits, Text};

/// A name stands for its definition only in later patterns. In an earlier one it is plain letters.
pub(super) fn later_names(text: &Text, later: &[Definition], limits: Limits, diagnostics: &mut Diagnostics) {
    let source = syntax::pattern_text(text);
    let names = later.iter().filter(|definition| definition.bare).map(|definition| definition.name.unraw().to_string());
    for name in names.filter(|name| source.contains(name) && Patterns::would_refer(&source, name, limits)) {
        let message = format!("`{name}` is plain text here, since it is defined only later");
        let help = "move the definition up, or write a letter of it as a class to keep the text";
        diagnostics.warning(text.span, message, help);
    }
}

/// No language has a token with a range in brackets, such as `[0-9]`.
pub(super) fn pattern_as_literal(text: &Text, diagnostics: &mut Diagnostics) {
    let is_range = |part: &[u8]| part[1] == b'-' && part[0].is_ascii_alphanumeric() && part[2].is_ascii_alphanumeric();
    let opened = text.bytes.split(|&byte| byte == b'[').skip(1);
    let mut classes = opened.filter_map(|rest| Some(&rest[..rest.iter().position(|&byte| byte == b']')?]));
    if classes.any(|class| class.windows(3).any(is_range)) {
        let help = "use `#[regex]` for a pattern, or for this very text with its brackets escaped";
        diagnostics.warning(text.span, "this looks like a pattern, but is matched as literal text".into(), help);
    }
}
