//! Chooses the rules that get `ignore(ascii_case)`.
//!
//! A letter in either case can always be written `[aA]`. The option is the plainer way, for a rule in which nothing
//! else has case.

use crate::spec::{Delimiters, Matcher, Pattern, Rule};

#[derive(Clone, Copy, PartialEq)]
enum Wish {
    Ignore,
    Keep,
    Either,
}

pub(super) struct Cases {
    pub(super) by_default: bool,
    /// For each rule, whether it ignores case.
    pub(super) of_rule: Vec<bool>,
}

impl Cases {
    pub(super) fn choose(rules: &[Rule]) -> Self {
        let wishes = Vec::from_iter(rules.iter().map(wish));
        let count = |wanted| wishes.iter().filter(|&&wish| wish == wanted).count();
        let by_default = count(Wish::Ignore) > count(Wish::Keep) + 1;
        let ignores = |wish| wish == Wish::Ignore || wish == Wish::Either && by_default;
        Self {
            by_default,
            of_rule: wishes.into_iter().map(ignores).collect(),
        }
    }
}

fn wish(rule: &Rule) -> Wish {
    let has_case = |part: &Pattern| match part {
        Pattern::Letter(letter) => letter.value.is_ascii_alphabetic() && !letter.in_either_case,
        Pattern::Class(class) => !class.is_caseless(),
        _ => false,
    };
    let is_in_either_case =
        |part: &Pattern| matches!(part, Pattern::Letter(letter) if letter.in_either_case);
    let delimiters = match &rule.matcher {
        Matcher::Delimited(
            Delimiters::Nested { open, close } | Delimiters::Balanced { open, close, .. },
            _,
        ) => format!("{open}{close}"),
        Matcher::Delimited(Delimiters::Long { fill, open, .. }, _) => format!("{fill}{open}"),
        _ => String::new(),
    };
    let patterns = super::written_patterns(rule);
    if delimiters.contains(char::is_alphabetic)
        || patterns.iter().any(|pattern| pattern.has(&has_case))
    {
        Wish::Keep
    } else if patterns
        .iter()
        .any(|pattern| pattern.has(&is_in_either_case))
    {
        Wish::Ignore
    } else {
        Wish::Either
    }
}
