//! Colours each grammar's examples with what `lexgen highlight` writes for it, and compares that with its tokens.

use std::path::{Path, PathBuf};
use std::process::Command;

use lexgen_measure::Table;

use crate::folder::{Entry, entries};
use crate::imported::{Module, import_antlr};
use crate::judge::{Judge, PACKAGES, Sample, Verdict};
use crate::project::{REPOSITORY, cargo};
use crate::{Arguments, Outcome};

const GOOD_SHARE: f64 = 0.995;
/// Of each grammar's examples. The engine reads about a megabyte in a second.
const MOST_BYTES: usize = 300_000;

pub fn run(arguments: &Arguments) -> Outcome {
    start_judge()?;
    let lexgen = build_command()?;
    let entries = entries(arguments)?;
    let table = Table::new(&[
        "grammar",
        "share, %",
        "first difference",
        "first approximation",
    ]);
    let (mut good, mut exact, mut unexplained) = (0, 0, 0);
    for entry in &entries {
        let (verdict, reasons) = match compare(entry, &lexgen) {
            Ok(compared) => compared,
            Err(cause) => {
                table.row([&entry.name, "", &cause.to_string(), ""].map(str::to_owned));
                continue;
            }
        };
        let share = verdict.share();
        good += usize::from(share >= GOOD_SHARE);
        exact += usize::from(reasons.is_empty());
        unexplained += usize::from(reasons.is_empty() && share < 1.0);
        if share < GOOD_SHARE || reasons.is_empty() && share < 1.0 {
            let reason = reasons.into_iter().next().unwrap_or_default();
            let cells = [
                entry.name.clone(),
                format!("{:.2}", 100.0 * share),
                verdict.difference,
                reason,
            ];
            table.row(cells.map(|cell| cell.replace('|', "\\|")));
        }
    }
    say!(
        "\n{good} of {} grammars agree on {}% of their characters.",
        entries.len(),
        100.0 * GOOD_SHARE
    );
    say!("The command calls {exact} exact, and {unexplained} of those differ.");
    Ok(())
}

/// Each grammar gets a new one, since the engine does not survive being stopped.
fn start_judge() -> Outcome<Judge> {
    Ok(Judge::start().ok_or(format!("this needs node, and {PACKAGES:?} in NODE_PATH"))?)
}

/// It has this program's profile, and so lies beside it.
fn build_command() -> Outcome<PathBuf> {
    let mut build = cargo();
    build.args(["build", "--quiet", "--release", "-p", "lexgen-cli"]);
    if !build.current_dir(REPOSITORY).status()?.success() {
        return Err("the command does not build".into());
    }
    Ok(std::env::current_exe()?.with_file_name("lexgen"))
}

/// The verdict, and what the command says that it has approximated.
fn compare(entry: &Entry, lexgen: &Path) -> Outcome<(Verdict, Vec<String>)> {
    let mut highlight = Command::new(lexgen);
    highlight
        .arg("highlight")
        .arg(&entry.grammar)
        .args(["--language", "any"]);
    let output = highlight.output()?;
    let said = String::from_utf8_lossy(&output.stderr);
    let grammar = serde_json::from_slice(&output.stdout)
        .map_err(|_| said.lines().last().unwrap_or_default())?;
    let reasons = said
        .lines()
        .filter_map(|line| line.strip_prefix("approximated: "));

    let mut imported = import_antlr(&entry.grammar)?;
    // A scope has the name of the variant, and not the source's.
    imported
        .variants
        .iter_mut()
        .for_each(|(name, source)| source.clone_from(name));
    let module = Module::compile(&imported)?;
    let mut samples = Vec::new();
    let mut bytes = 0;
    for example in &entry.examples {
        let text = std::fs::read_to_string(example)?;
        let tokens = module.lex(text.as_bytes()).into_iter();
        let tokens = tokens
            .map(|token| (token.span.start, token.span.end, token.name))
            .collect();
        let name = example
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        bytes += text.len();
        samples.push(Sample { name, text, tokens });
        if bytes > MOST_BYTES {
            break;
        }
    }
    Ok((
        start_judge()?.compare(&grammar, &samples),
        reasons.map(str::to_owned).collect(),
    ))
}
