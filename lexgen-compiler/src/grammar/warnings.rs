//! Warns of a text that is valid, but seldom what its author meant.

use syn::ext::IdentExt;

use super::references::{Defined, Word};
use super::{Rule, syntax};
use crate::bit_set::BitSet;
use crate::diagnostic::{Diagnostics, edit_distance, mark};
use crate::parse::{self, Declaration, Definition, Move, Text};

/// No language has a token with a range in brackets, such as `[0-9]`.
pub(super) fn pattern_as_literal(text: &Text, diagnostics: &mut Diagnostics) {
    let is_range = |part: &[u8]| {
        part[1] == b'-' && part[0].is_ascii_alphanumeric() && part[2].is_ascii_alphanumeric()
    };
    let opened = text.bytes.split(|&byte| byte == b'[').skip(1);
    let mut classes =
        opened.filter_map(|rest| Some(&rest[..rest.iter().position(|&byte| byte == b']')?]));
    if classes.any(|class| class.windows(3).any(is_range)) {
        let help = "use `#[regex]` for a pattern, or for this very text with its brackets escaped";
        diagnostics.warning(
            text.span,
            "this looks like a pattern, but is matched as literal text",
            help,
        );
    }
}

/// A word refers to a definition only if it is exactly the name, so `digti+` and `0xhex+` are plain letters.
pub(super) fn near_names(
    text: &Text,
    words: &[Word],
    definitions: &[Defined],
    diagnostics: &mut Diagnostics,
) {
    let source = syntax::pattern_text(text);
    for word in words {
        let spelling = &source[word.place.clone()];
        let may_be_keyword = !word.is_repeated && is_whole_alternative(&source, word);
        for Defined { name, .. } in definitions.iter().filter(|definition| definition.bare) {
            let help = if ends_in(spelling, name, may_be_keyword) {
                format!("write `(?&{name})` to refer to the definition")
            } else if nearly_is(spelling, name, may_be_keyword) {
                format!("write `{name}` to refer to the definition")
            } else {
                continue;
            };
            let message = format!("`{spelling}` is plain text, and does not refer to `{name}`");
            let help = help + ", or write a letter of it as a class to keep the text";
            diagnostics.warning(
                text.span,
                message + &mark(&source, word.place.clone()),
                help,
            );
            break;
        }
    }
}

/// Whether `word` stands as the keywords do in `if|else|(in|of)`.
fn is_whole_alternative(source: &str, word: &Word) -> bool {
    let before = source[..word.place.start].trim_end();
    let after = source[word.place.end..].trim_start();
    let opens = before.is_empty() || before.ends_with(['|', '(', ':']) || before.ends_with("(?i)");
    opens && (after.is_empty() || after.starts_with(['|', ')']))
}

/// Keywords end in short words by chance: `print` has nothing to do with `int`.
fn ends_in(word: &str, name: &str, may_be_keyword: bool) -> bool {
    let Some(prefix) = word.strip_suffix(name) else {
        return false;
    };
    let has_digit = prefix.contains(|character: char| character.is_ascii_digit());
    has_digit || name.len() > 2 && !may_be_keyword
}

/// Short words are alike by chance: `in` has nothing to do with `int`.
fn nearly_is(word: &str, name: &str, may_be_keyword: bool) -> bool {
    let least_length = if may_be_keyword { 5 } else { 3 };
    if name.len() < least_length || word.len() < 3 || word.len().abs_diff(name.len()) > 1 {
        return false;
    }
    edit_distance(word, name) == 1 || word.eq_ignore_ascii_case(name) && !may_be_keyword
}

pub(super) fn unused_definitions(
    definitions: &[Definition],
    is_used: impl Fn(usize) -> bool,
    diagnostics: &mut Diagnostics,
) {
    for (index, Definition { name, bare, .. }) in definitions.iter().enumerate() {
        if *bare && !is_used(index) {
            let message = format!("`{}` is defined, but no pattern uses it", name.unraw());
            let help = "remove it, or use it: a name counts only as a whole word, outside classes and `#[token]`";
            diagnostics.warning(name.span(), message, help);
        }
    }
}

/// In a mode with no rules all the rest of the input is errors, since nothing can leave it.
pub(super) fn moves_to_empty_modes(
    declaration: &Declaration,
    rules: &[Rule],
    diagnostics: &mut Diagnostics,
) {
    let mut modes_with_rules = BitSet::default();
    for rule in rules {
        modes_with_rules.insert_all(&rule.modes);
    }
    for rule in rules {
        let names = declaration.rules[rule.origin]
            .mode_move
            .iter()
            .flat_map(Move::targets);
        for (mode, name) in rule.mode_move.iter().flat_map(Move::targets).zip(names) {
            if !modes_with_rules.contains(usize::from(*mode)) {
                let message =
                    format!("the mode `{name}` has no rules, so all input in it is an error");
                diagnostics.warning(
                    name.span(),
                    message,
                    format!("give its rules the option `mode = {name}`"),
                );
            }
        }
    }
}

/// `groups` are the named groups of a rule whose groups fill nothing.
pub(super) fn idle_groups(
    rule: &parse::WrittenRule,
    groups: &[String],
    diagnostics: &mut Diagnostics,
) {
    for group in groups {
        let help = if rule.value.is_some() {
            "`value` is given the whole match: remove the name".to_owned()
        } else if rule.callback.is_some() {
            "a callback cannot see groups: remove the name, or fill named fields with no callback"
                .to_owned()
        } else {
            format!(
                "remove the name, or give the rule to a variant with the field `{{ {group}: … }}`"
            )
        };
        diagnostics.warning(
            rule.text.span,
            format!("the group `{group}` fills no field"),
            help,
        );
    }
}
