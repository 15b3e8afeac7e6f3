//! `lexgen highlight`.

use std::io::Write;
use std::path::{Path, PathBuf};

use lexgen_compiler::grammar::Grammar;
use serde_json::{Value, json};

use crate::arguments::{Highlight, Reading};
use crate::error::Outcome;
use crate::highlight::{self, Highlighting, vscode};
use crate::input::{self, rules};
use crate::output::{self, Output};

/// Each file has this key. One that lacks it is someone's own, and is never overwritten.
const MARK: &str = "generatedBy";

/// Whether the colours are exact, or with `--check` whether the files are up to date.
pub fn run(
    arguments: &Highlight,
    to_check: Option<&Path>,
    reading: &Reading,
    out: &mut Output,
) -> Outcome<bool> {
    if arguments.check && to_check.is_none() && arguments.vscode.is_none() {
        return Err("--check needs -o FILE or --vscode FOLDER".into());
    }
    let derived = input::item(&arguments.grammar, reading, out)?.compile();
    let written = rules::chosen(&derived.built()?.grammar, reading)?;
    let grammar = rules::flags_set(&written, reading, out)?;
    let declaration = &derived.compilation.declaration;
    let highlighting =
        highlight::highlight(declaration, &grammar, &arguments.language, reading.limit)?;
    let doubts = doubts(&written, &grammar, &highlighting);

    let textmate = marked(highlighting.grammar);
    let files = match (&arguments.vscode, to_check) {
        (Some(folder), _) => vec![
            (
                folder.join("package.json"),
                marked(vscode::manifest(&arguments.language, &arguments.suffix)),
            ),
            (
                folder.join(vscode::CONFIGURATION),
                marked(highlighting.configuration),
            ),
            (
                folder.join(vscode::grammar_path(&arguments.language)),
                textmate,
            ),
        ],
        (None, Some(path)) => vec![(path.to_owned(), textmate)],
        (None, None) => {
            // It is JSON with or without --json.
            out.text(&textmate)?;
            Vec::new()
        }
    };
    if arguments.check {
        let mut is_current = true;
        for (path, text) in &files {
            is_current &= out.check(path, text)?;
        }
        out.either(|| json!({ "up_to_date": is_current }), String::new)?;
        return Ok(is_current);
    }
    write_own(&files)?;
    for doubt in &doubts {
        out.aside(output::printable_lines(&format!("approximated: {doubt}\n")).as_bytes());
    }
    Ok(doubts.is_empty())
}

/// A line for each rule whose tokens may get the wrong scope. `grammar` is `written` with its flags set.
fn doubts(written: &Grammar, grammar: &Grammar, highlighting: &Highlighting) -> Vec<String> {
    let flagged = written.rules.iter().filter(|rule| rule.flags.mask() != 0);
    let flagged = flagged.map(|rule| (rule, "it depends on a flag"));
    let others = highlighting
        .doubts
        .iter()
        .map(|&(rule, reason)| (&grammar.rules[rule], reason));
    flagged
        .chain(others)
        .map(|(rule, reason)| format!("{}: {reason}", rule.describe()))
        .collect()
}

fn marked(mut file: Value) -> String {
    if let Some(fields) = file.as_object_mut() {
        fields.shift_insert(0, MARK.to_owned(), "lexgen highlight".into());
    }
    format!("{file:#}\n")
}

/// Writes all of the files, or none if one of them would replace another's work.
fn write_own(files: &[(PathBuf, String)]) -> Outcome {
    for (path, _) in files {
        let is_own = |text: String| {
            text.parse::<Value>()
                .is_ok_and(|file| file.get(MARK).is_some())
        };
        if !output::earlier(path)?.is_none_or(is_own) {
            let name = path.display();
            return Err(format!(
                "{name} was not written by this command; move it away, or name another folder"
            )
            .into());
        }
    }
    for (path, text) in files {
        let folder = path.parent().unwrap_or(path);
        std::fs::create_dir_all(folder)
            .map_err(|error| format!("cannot make {}: {error}", folder.display()))?;
        let mut file = Output::new(Some(path.clone()), false)?;
        file.write_all(text.as_bytes())?;
        file.finish()?;
    }
    Ok(())
}
