//! Reads `reject(…)`: a rule whose match is an error, or an error for the end of the input.

use proc_macro2::{Span, TokenStream};
use syn::LitStr;

use super::arguments::{self, Argument, Value};
use super::{Condition, Declaration, WrittenRule, rule};
use crate::diagnostic::Diagnostics;

/// An error that is yielded when the input ends.
pub struct EndRejection {
    pub message: String,
    pub condition: Condition,
    pub span: Span,
}

pub(super) fn read(
    near: Span,
    tokens: TokenStream,
    declaration: &mut Declaration,
    diagnostics: &mut Diagnostics,
) {
    let help = "write it like `reject(\"0x\", \"no digits\")`, or `reject(end, \"open string\", mode = Text)`";
    let mut arguments = arguments::split(tokens);
    if arguments.len() < 2 {
        return diagnostics.error(near, "`reject` needs a pattern and a message", help);
    }
    let written = arguments.remove(1);
    let Some(message) = read_message(written.tokens(), written.span(), help, diagnostics) else {
        return;
    };
    if is_end(&arguments[0]) {
        declaration.end_rejections.push(EndRejection {
            message,
            condition: Condition::of_end(arguments[1..].iter(), diagnostics),
            span: arguments[0].span(),
        });
    } else if let Some(rule) = rule::read("regex", near, arguments, None, &[], diagnostics) {
        declaration.rules.push(WrittenRule {
            rejection: Some(message),
            definitions: declaration.options.definitions.len(),
            ..rule
        });
    }
}

pub(super) fn read_message(
    tokens: TokenStream,
    near: Span,
    help: &str,
    diagnostics: &mut Diagnostics,
) -> Option<String> {
    let literal: LitStr = arguments::parse(tokens, near, help, diagnostics)?;
    Some(literal.value())
}

fn is_end(argument: &Argument) -> bool {
    matches!(argument.named(), Some((name, Value::Flag)) if name == "end")
}
