//! Reads `layout(…)`.

use proc_macro2::{Span, TokenStream};
use syn::Ident;

use super::arguments::{self, Value, misused, set_once};
use super::condition::alternatives;
use crate::diagnostic::Diagnostics;

pub(super) const FORM: &str = "layout(newline = Newline, indent = Indent, dedent = Dedent)";

const FORMS: &[&str] = &[
    "newline = Newline",
    "indent = Indent",
    "dedent = Dedent",
    "open = Open | Bracket",
    "close = Close",
    "blank = Blank",
];

/// The variants that it names.
pub struct WrittenLayout {
    pub newline: Ident,
    pub indent: Ident,
    pub dedent: Ident,
    pub blank: Option<Ident>,
    pub open: Vec<Ident>,
    pub close: Vec<Ident>,
}

pub(super) fn read(
    span: Span,
    tokens: TokenStream,
    diagnostics: &mut Diagnostics,
) -> Option<WrittenLayout> {
    let errors = diagnostics.0.len();
    let [mut newline, mut indent, mut dedent, mut blank] = [const { None }; 4];
    let [mut open, mut close] = [const { None }; 2];
    for argument in arguments::split(tokens) {
        let Some((name, value)) = argument.named() else {
            diagnostics.error(
                argument.span(),
                "expected a part of the layout",
                format!("write it like `{FORM}`"),
            );
            continue;
        };
        let part = name.to_string();
        let Value::Assigned(tokens) = value else {
            misused(&name, FORMS, diagnostics);
            continue;
        };
        let slot = match part.as_str() {
            "newline" => &mut newline,
            "indent" => &mut indent,
            "dedent" => &mut dedent,
            "blank" => &mut blank,
            "open" | "close" if !tokens.is_empty() => {
                let help = format!("name variants, as in `{part} = Round | Square`");
                let slot = if part == "open" {
                    &mut open
                } else {
                    &mut close
                };
                set_once(
                    slot,
                    alternatives(tokens, &help, diagnostics),
                    &name,
                    diagnostics,
                );
                continue;
            }
            _ => {
                misused(&name, FORMS, diagnostics);
                continue;
            }
        };
        let help = "name one variant, which may have several rules";
        let variant = arguments::parse::<Ident>(tokens, name.span(), help, diagnostics);
        set_once(slot, variant, &name, diagnostics);
    }
    if diagnostics.0.len() > errors {
        return None;
    }
    let has_brackets = open.is_some() || close.is_some();
    for (is_missing, form) in [
        newline.is_none(),
        indent.is_none(),
        dedent.is_none(),
        has_brackets && open.is_none(),
        has_brackets && close.is_none(),
    ]
    .into_iter()
    .zip(FORMS)
    {
        if let (true, Some((part, _))) = (is_missing, form.split_once(' ')) {
            diagnostics.error(
                span,
                format!("the layout has no `{part}`"),
                format!("add it, as in `{form}`"),
            );
        }
    }
    Some(WrittenLayout {
        newline: newline?,
        indent: indent?,
        dedent: dedent?,
        blank,
        open: open.unwrap_or_default(),
        close: close.unwrap_or_default(),
    })
}
