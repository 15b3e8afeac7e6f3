//! The machines of an input, with the names to print them by.

pub mod language;
pub mod rules;
pub mod tokens;
pub mod trees;
pub mod words;

use automata_core::TooLarge;

/// The message for `work` that was stopped.
pub fn too_large(work: &str) -> impl Fn(TooLarge) -> String {
    move |error| {
        format!(
            "{work} passes the limit of {}; --limit raises it",
            error.limit
        )
    }
}

/// `{p,q}`.
pub fn set<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> String {
    format!(
        "{{{}}}",
        Vec::from_iter(names.into_iter().map(|name| name.as_ref().to_owned())).join(",")
    )
}

/// The names of `states`.
pub fn named<'a>(names: &'a [String], states: &[u32]) -> Vec<&'a str> {
    states
        .iter()
        .map(|&state| &*names[state as usize])
        .collect()
}
