//! Imports each grammar in a folder, and compares its tokens with ANTLR's on all its examples.

use std::path::Path;

use lexgen::{ColumnUnit, Lines};
use lexgen_import::{Imported, Problem};

use crate::antlr::Antlr;
use crate::compiled::Compiled;
use crate::folder::{Entry, entries};
use crate::imported::{Module, Token, import_antlr};
use crate::{Arguments, Outcome};

/// What the importer says of code in a grammar, which ANTLR's interpreter does not run either.
const OF_CODE: [&str; 4] = [
    "the predicate",
    "the action",
    "extends the class",
    "this code",
];

#[derive(Default)]
struct Counts {
    with_code: usize,
    without_code: usize,
    whole: usize,
    agreeing: usize,
    /// Those that differ although the importer named nothing, and ANTLR found no error first.
    unexplained: usize,
    tokens: usize,
}

fn is_of_code(problem: &Problem) -> bool {
    OF_CODE.iter().any(|words| problem.message.contains(words))
}

/// Whether a predicate has become a look-ahead.
fn has_predicate(imported: &Imported) -> bool {
    imported.code.contains("(?=") || imported.code.contains("(?!")
}

pub fn run(arguments: &Arguments) -> Outcome {
    let entries = entries(arguments)?;
    let mut antlr = Antlr::start()?;
    let mut counts = Counts::default();
    println!("| grammar | gives ANTLR's tokens | not translated |\n|---|---|---|");
    for entry in &entries {
        let imported = import_antlr(&entry.grammar);
        let problems = imported
            .as_ref()
            .map_or_else(std::slice::from_ref, |imported| &imported.problems);
        if problems.iter().any(is_of_code) || imported.as_ref().is_ok_and(has_predicate) {
            counts.with_code += 1;
            continue;
        }
        counts.without_code += 1;
        counts.whole += usize::from(problems.is_empty());
        let outcome = match &imported {
            Ok(imported) => compare(entry, imported, &mut antlr),
            Err(_) => Err("it is not read".to_owned()),
        };
        let verdict = match &outcome {
            Ok(tokens) => {
                counts.agreeing += 1;
                counts.tokens += tokens;
                "yes".to_owned()
            }
            Err(cause) => {
                counts.unexplained +=
                    usize::from(problems.is_empty() && !cause.contains("ANTLR: "));
                format!("no: {cause}")
            }
        };
        if outcome.is_err() || !problems.is_empty() {
            let first = problems.first().map(|first| {
                format!(
                    "{} in all; line {}: {}",
                    problems.len(),
                    first.place.line,
                    first.message
                )
            });
            println!(
                "| {} | {} | {} |",
                entry.name,
                verdict.replace('|', "\\|"),
                first.unwrap_or_default().replace('|', "\\|")
            );
        }
    }
    let Counts {
        with_code,
        without_code,
        whole,
        agreeing,
        unexplained,
        tokens,
    } = counts;
    println!(
        "\n{with_code} grammars have embedded code, and are left out. Of the other {without_code}, {whole} are translated whole."
    );
    println!(
        "{agreeing} give ANTLR's tokens on all their examples, which are {tokens} tokens. {unexplained} differ with no reason given."
    );
    Ok(())
}

/// The number of tokens, or why they differ.
fn compare(entry: &Entry, imported: &Imported, antlr: &mut Antlr) -> Result<usize, String> {
    let module = Module::compile(imported)?;
    let has_callbacks = imported.code.contains("|lexer|");
    let compiled = has_callbacks.then(|| Compiled::build(imported));
    let compiled = compiled.transpose().map_err(|error| error.to_string())?;
    antlr.load(&entry.grammar)?;
    let mut count = 0;
    for example in &entry.examples {
        let text = std::fs::read_to_string(example).map_err(|error| error.to_string())?;
        let all = Vec::from_iter(antlr.lex(example)?.into_iter().map(|(token, _)| token));
        // Errors are no tokens, and their spans differ by design.
        let is_token = |token: &&Token| token.name.is_some();
        let own = match &compiled {
            Some(compiled) => compiled.lex(example).map_err(|error| error.to_string())?,
            None => module.lex(text.as_bytes()),
        };
        let [theirs, ours] =
            [&all, &own].map(|tokens| Vec::from_iter(tokens.iter().filter(is_token)));
        if let Some(index) = (0..=theirs.len()).find(|&index| theirs.get(index) != ours.get(index))
        {
            let after = index.checked_sub(1).map_or(0, |last| theirs[last].span.end);
            let until = theirs
                .get(index)
                .map_or(text.len(), |token| token.span.start);
            let follows_error = all
                .iter()
                .any(|token| token.name.is_none() && (after..=until).contains(&token.span.start));
            return Err(describe(
                example,
                &text,
                after,
                follows_error,
                [theirs.get(index), ours.get(index)],
            ));
        }
        count += theirs.len();
    }
    Ok(count)
}

fn describe(
    example: &Path,
    text: &str,
    offset: usize,
    follows_error: bool,
    tokens: [Option<&&Token>; 2],
) -> String {
    let name = example.file_name().unwrap_or_default().to_string_lossy();
    let position = Lines::new(text).position(offset, ColumnUnit::Chars);
    if follows_error {
        return format!(
            "{name}:{position}: ANTLR: it finds an error, and drops the character after it too"
        );
    }
    let [theirs, ours] = tokens.map(|token| match token {
        Some(Token { name, span }) => {
            format!("{} at {span:?}", name.as_deref().unwrap_or_default())
        }
        None => "nothing".to_owned(),
    });
    format!("{name}:{position}: ANTLR has {theirs}, and lexgen {ours}")
}
