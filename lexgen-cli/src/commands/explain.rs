//! `lexgen explain`.

use std::io::Write;
use std::path::PathBuf;

use serde_json::{Value, json};

use crate::arguments::Reading;
use crate::explain::{self, Part};
use crate::input::Input;
use crate::output::Output;
use crate::render::{document, html, stepper};
use crate::{Outcome, input};

#[derive(clap::Args)]
pub struct Arguments {
    /// A Rust file, an automaton file, a pattern, or - for standard input
    #[arg(required_unless_present = "html")]
    input: Option<String>,
    /// Write one self-contained page, with drawings and a box to step through typed text
    #[arg(long, value_name = "FILE.html", num_args = 0..=1, conflicts_with = "json")]
    html: Option<Option<String>>,
}

impl Arguments {
    /// In `--html INPUT`, the value is the input and not the page.
    fn input(&self) -> Option<&String> {
        self.input.as_ref().or_else(|| self.html.as_ref()?.as_ref())
    }

    /// The file that `--html` names.
    pub fn page(&self) -> Outcome<Option<PathBuf>> {
        match self.html.clone().flatten().filter(|_| self.input.is_some()) {
            Some(page) if page != "-" && ![".html", ".htm"].iter().any(|end| page.to_lowercase().ends_with(end)) => {
                Err(format!(
                    "the page's name must end in .html, so that {page} is not overwritten by mistake; -o takes any name"
                )
                .into())
            }
            page => Ok(page.map(PathBuf::from)),
        }
    }
}

pub fn run(arguments: &Arguments, reading: &Reading, out: &mut Output) -> Outcome {
    let argument = arguments.input().ok_or("name the INPUT to explain")?;
    let input = input::read(argument, reading, out)?;
    let (parts, words) = explain::parts(&input, reading)?;
    if arguments.html.is_some() {
        let title = match &input {
            Input::Pattern(grammar) => &grammar.rules[0].source,
            _ => argument
                .rsplit(std::path::is_separator)
                .next()
                .unwrap_or(argument),
        };
        return Ok(out.write_all(
            html::page(
                title,
                &parts,
                words.map(|words| stepper::machine(&input, &words)),
            )
            .as_bytes(),
        )?);
    }
    let json = |part: &Part| document::to_json(json!({ "rule": part.rule }), &part.sections);
    let text = |part: &Part| {
        part.rule
            .as_ref()
            .map(|rule| format!("\n==== {rule} ====\n"))
            .unwrap_or_default()
            + &document::to_text(&part.sections)
    };
    out.either(
        || json!({ "parts": Value::from_iter(parts.iter().map(json)) }),
        || {
            String::from_iter(parts.iter().map(text))
                .trim_start()
                .to_owned()
        },
    )
}
