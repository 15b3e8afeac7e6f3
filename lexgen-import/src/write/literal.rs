//! Spells patterns and texts as Rust literals, with no escape that they do not need.

use std::rc::Rc;

use crate::spec::{Class, Definition, Letter, Pattern};

/// Rust allows a raw string no more.
const MOST_HASHES: usize = 255;

/// Builds the text of one pattern.
pub(super) struct Speller<'a> {
    /// Whether the rule has `ignore(ascii_case)`, so that a letter in either case can be written once.
    pub(super) ignores_case: bool,
    pub(super) is_bytes: bool,
    pub(super) name_of: &'a dyn Fn(&Rc<Definition>) -> &'a str,
    pub(super) text: String,
    /// Whether the text means what it should only as a byte string.
    pub(super) needs_bytes: bool,
}

/// What a pattern stands in.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Within {
    Choice,
    Sequence,
    Repeat,
}

impl Speller<'_> {
    pub(super) fn finish(self) -> String {
        let prefix = if self.needs_bytes { "b" } else { "" };
        if !self.text.contains(['\\', '"']) {
            return format!("{prefix}\"{}\"", self.text);
        }
        let after_quotes = self.text.split('"').skip(1);
        let runs = after_quotes.map(|rest| rest.len() - rest.trim_start_matches('#').len());
        let count = runs.max().map_or(0, |longest| longest + 1);
        if count > MOST_HASHES {
            let escaped = self.text.replace('\\', r"\\").replace('"', r#"\""#);
            return format!("{prefix}\"{escaped}\"");
        }
        let hashes = "#".repeat(count);
        format!("{prefix}r{hashes}\"{}\"{hashes}", self.text)
    }

    pub(super) fn pattern(&mut self, pattern: &Pattern, within: Within) {
        let needs_group = match pattern {
            Pattern::Choice(_) => within > Within::Choice,
            Pattern::Sequence(_) | Pattern::Repeat { .. } => within > Within::Sequence,
            _ => false,
        };
        if needs_group {
            self.text.push('(');
        }
        match pattern {
            Pattern::Letter(letter) => self.letter(*letter),
            Pattern::Class(class) => self.class(class),
            Pattern::Name(definition) => {
                self.text += &format!("(?&{})", (self.name_of)(definition))
            }
            Pattern::Call(..) => unreachable!("the reader resolves every call"),
            Pattern::Sequence(parts) => {
                // The derive takes a bare space beside a name for a mistake.
                let has_name = pattern.has(&|part| matches!(part, Pattern::Name(_)));
                for part in parts {
                    match part {
                        Pattern::Letter(Letter { value: ' ', .. }) if has_name => {
                            self.text += "[ ]"
                        }
                        _ => self.pattern(part, Within::Sequence),
                    }
                }
            }
            Pattern::Choice(parts) => {
                for (index, part) in parts.iter().enumerate() {
                    if index > 0 {
                        self.text.push('|');
                    }
                    self.pattern(part, Within::Choice);
                }
            }
            Pattern::Repeat {
                body,
                min,
                max,
                is_lazy,
            } => {
                self.pattern(body, Within::Repeat);
                self.text += &count(*min, *max);
                if *is_lazy {
                    self.text.push('?');
                }
            }
            Pattern::Look {
                body,
                is_behind,
                is_negated,
            } => {
                self.text += if *is_behind { "(?<" } else { "(?" };
                self.text.push(if *is_negated { '!' } else { '=' });
                self.pattern(body, Within::Choice);
                self.text.push(')');
            }
            Pattern::LineStart => self.text += "(?m:^)",
            Pattern::EndOfInput => self.text += r"\z",
        }
        if needs_group {
            self.text.push(')');
        }
    }

    fn letter(
        &mut self,
        Letter {
            value,
            in_either_case,
        }: Letter,
    ) {
        if in_either_case && !self.ignores_case {
            self.text += &format!(
                "[{}{}]",
                value.to_ascii_lowercase(),
                value.to_ascii_uppercase()
            );
        } else {
            self.character(value, r"\.+*?()|[]{}^$".contains(value));
        }
    }

    fn character(&mut self, value: char, is_special: bool) {
        self.needs_bytes |= self.is_bytes && !value.is_ascii();
        let code = u32::from(value);
        match value {
            '\n' | '\r' | '\t' => self.text.extend(value.escape_default()),
            _ if is_special => self.text.extend(['\\', value]),
            ' '..='~' => self.text.push(value),
            _ if self.is_bytes || value.is_ascii() => self.text += &format!(r"\x{code:02X}"),
            // Later scripts have letters that combine, or that run from right to left.
            'À'..='ԯ' if value.is_lowercase() || value.is_uppercase() => self.text.push(value),
            _ => self.text += &format!(r"\u{{{code:X}}}"),
        }
    }

    /// Whether the derive might warn of a `.` here, since it could follow digits or another dot.
    fn may_seem_a_point(&self) -> bool {
        let before = self.text.trim_end_matches('(');
        before.ends_with(['.', ']', '+', '*', '?', ')', '}']) && !before.ends_with(r"\*")
    }

    fn class(&mut self, class: &Class) {
        self.needs_bytes |= self.is_bytes && class.is_negated;
        match (class.is_negated, &class.ranges[..], &class.properties[..]) {
            (true, [], []) => return self.text += "(?s:.)",
            (true, [('\n', '\n')], []) if !self.may_seem_a_point() => return self.text.push('.'),
            (false, [], [only]) => return self.text += only,
            _ => {}
        }
        self.text += if class.is_negated { "[^" } else { "[" };
        for (index, &(low, high)) in class.ranges.iter().enumerate() {
            let is_last = index + 1 == class.ranges.len() && class.properties.is_empty();
            // Two hyphens in a row are an operator.
            if (low, high) == ('-', '-') && (index == 0 || is_last) && !self.text.ends_with('-') {
                self.text.push('-');
                continue;
            }
            self.member(low);
            if high > low && lexgen_compiler::grammar::is_doubtful_range(low, high) {
                self.text += &format!("-\\x{:02X}", u32::from(high));
            } else if high > low {
                self.text.push('-');
                self.member(high);
            }
        }
        self.text += &class.properties.concat();
        self.text.push(']');
    }

    fn member(&mut self, value: char) {
        let is_special = match value {
            '\\' | '[' | ']' | '-' => true,
            '^' => self.text.ends_with('['),
            '&' => self.text.ends_with(['&', '?']),
            '~' => self.text.ends_with('~'),
            _ => false,
        };
        self.character(value, is_special);
    }
}

fn count(min: u32, max: Option<u32>) -> String {
    match (min, max) {
        (0, None) => "*".to_owned(),
        (1, None) => "+".to_owned(),
        (0, Some(1)) => "?".to_owned(),
        (_, None) => format!("{{{min},}}"),
        (_, Some(max)) if min == max => format!("{{{min}}}"),
        (_, Some(max)) => format!("{{{min},{max}}}"),
    }
}

/// The literal for exactly this text.
pub(super) fn text(text: &str, is_bytes: bool) -> String {
    if !is_bytes {
        return format!("{text:?}");
    }
    let bytes = Vec::from_iter(text.chars().map(|byte| byte as u8));
    match std::str::from_utf8(&bytes) {
        Ok(text) => format!("{text:?}"),
        Err(_) => format!("b\"{}\"", bytes.escape_ascii()),
    }
}
