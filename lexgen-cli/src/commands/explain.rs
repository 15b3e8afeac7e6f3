//! `lexgen explain`.

use std::io::Write;
use std::path::{PathBuf, is_separator};

use serde_json::{Value, json};

use crate::analysis::explain::{self, Part};
use crate::analysis::report;
use crate::arguments::{Explain, Reading};
use crate::error::Outcome;
use crate::input::{self, Input};
use crate::output::Output;
use crate::render::{html, stepper, text};

/// The file that `--html` names. In `--html INPUT` alone, the value is the input and not the page.
pub fn page(arguments: &Explain) -> Outcome<Option<PathBuf>> {
    let (Some(_), Some(Some(page))) = (&arguments.input, &arguments.html) else {
        return Ok(None);
    };
    let name = page.to_lowercase();
    if name != "-" && !name.ends_with(".html") && !name.ends_with(".htm") {
        return Err(format!(
            "the page's name must end in .html, so that {page} is not overwritten by mistake; -o takes any name"
        )
        .into());
    }
    Ok(Some(page.into()))
}

pub fn run(arguments: &Explain, reading: &Reading, out: &mut Output) -> Outcome {
    let ((Some(argument), _) | (_, Some(Some(argument)))) = (&arguments.input, &arguments.html)
    else {
        return Err("name the INPUT to explain".into());
    };
    let input = input::read(argument, reading, out)?;
    let (parts, words) = explain::parts(&input, reading)?;
    if arguments.html.is_none() {
        return out.either(|| to_json(&parts), || to_text(&parts));
    }
    if let Input::Grammar(grammar) = &input {
        input::rules::refuse_unfollowed(grammar, "the page")?;
    }
    let title = match &input {
        Input::Pattern(grammar) => &grammar.rules[0].source,
        _ => argument.rsplit(is_separator).next().unwrap_or(argument),
    };
    let machine = words.map(|words| stepper::machine(&input, &words));
    Ok(out.write_all(html::page(title, &parts, machine).as_bytes())?)
}

fn to_json(parts: &[Part]) -> Value {
    let json = |part: &Part| report::to_json(json!({ "rule": part.rule }), &part.sections);
    json!({ "parts": Value::from_iter(parts.iter().map(json)) })
}

fn to_text(parts: &[Part]) -> String {
    let mut text = String::new();
    for part in parts {
        if let Some(rule) = &part.rule {
            text += &format!("\n==== {rule} ====\n");
        }
        text += &text::to_text(&part.sections);
    }
    text.trim_start().to_owned()
}
