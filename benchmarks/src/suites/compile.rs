//! What a grammar adds to a user's build. Both libraries get the same source, through `derive(Logos)`
//! and `derive(Lexer)`.

use std::fmt::Write;

use crate::project::{Build, PATIENCE, Project};
use crate::{Arguments, Outcome};
use lexgen_measure::{Table, median};

const ROUNDS: usize = 5;

/// The literals of an example that begin with a letter.
fn keywords(example: &str) -> Vec<String> {
    let mut keywords = Vec::new();
    for rest in example.split("#[token(\"").skip(1) {
        if let Some((literal, _)) = rest.split_once('"')
            && literal.starts_with(char::is_alphabetic)
        {
            keywords.push(literal.to_owned());
        }
    }
    keywords
}

fn with_keywords(identifier: &str, words: &[String], options: &str) -> String {
    let mut variants = format!("#[regex(r\"{identifier}\")] Identifier,\n");
    for (number, word) in words.iter().enumerate() {
        let _ = writeln!(variants, "#[token({word:?}{options})] K{number},");
    }
    variants
}

/// The name of a grammar, and the inside of its enum.
fn grammars() -> [(&'static str, String); 4] {
    // Large dialects have many keywords of two words, and these stand for them.
    let mut sql = keywords(include_str!("../../../examples/src/sql.rs"));
    let count = sql.len();
    for number in 0..1137 - count {
        sql.push(format!(
            "{}_{}",
            sql[number % count],
            sql[(number * 7 + number / count + 1) % count]
        ));
    }
    let small = r##"#[regex("[a-z]+")] Word, #[regex("[0-9]+")] Number, #[regex(r#""[^"]*""#)] Text, #[token("if")] If,
        #[token("+")] Plus, #[token("=")] Assign, #[token("==")] Equal, #[token("(")] Open, #[token(")")] Close,"##;
    let rust = keywords(include_str!("../../../examples/src/rust.rs"));
    [
        ("small: 9 rules", small.to_owned()),
        (
            "XID identifier, 36 keywords",
            with_keywords(r"\p{XID_Start}\p{XID_Continue}*", &rust[..36], ""),
        ),
        (r"`\pL{1,10}`", with_keywords(r"\pL{1,10}", &[], "")),
        (
            "1,137 keywords in any case",
            with_keywords("[A-Za-z_][A-Za-z0-9_]*", &sql, ", ignore(case)"),
        ),
    ]
}

/// The inside of the C example's enum.
fn c_tokens() -> String {
    let lines = include_str!("../../../examples/src/c.rs").lines();
    lines.filter(|line| line.starts_with("    #[")).collect()
}

fn compare([ours, theirs]: [Option<f64>; 2]) -> String {
    let ours = ours.unwrap_or(f64::INFINITY);
    let more = if theirs.is_some() { "" } else { "over " };
    let theirs = theirs.unwrap_or(PATIENCE.as_secs_f64());
    format!("{ours:.2} / {more}{theirs:.2} ({:.1}×)", theirs / ours)
}

/// The seconds that each project takes, or `None` if it is stopped. They take turns, and the median
/// counts. A build of over 15 seconds is not repeated.
fn times(
    projects: &[Project; 2],
    variants: &str,
    command: &str,
    from_clean: bool,
) -> Outcome<[Option<f64>; 2]> {
    let mut times = [Vec::new(), Vec::new()];
    while times[1].len() < ROUNDS && times[1].last().is_none_or(|&seconds| seconds < 15.0) {
        for (project, times) in projects.iter().zip(&mut times) {
            if from_clean {
                project.clean();
            }
            times.push(match project.build("skip \" +\"", variants, command)? {
                Some(Build {
                    error: Some(error), ..
                }) => return Err(format!("`cargo {command}`: {error}").into()),
                build => build.map_or(f64::INFINITY, |build| build.seconds),
            });
        }
    }
    Ok(times.map(|mut times| Some(median(&mut times)).filter(|seconds| seconds.is_finite())))
}

pub fn run(arguments: &Arguments) -> Outcome {
    const COMMANDS: [&str; 3] = ["check", "build", "build --release"];
    let mut projects = [Project::lexgen()?, Project::logos()?];
    let grammars = grammars();
    let (_, small) = &grammars[0];
    say!(
        "Seconds for lexgen / logos, and how many times faster lexgen is. Sizes are of the whole stripped program.\n"
    );
    let table = Table::new(&[
        "grammar",
        "check               ",
        "debug               ",
        "release                   ",
        "size, kB ",
    ]);
    let clean = "small, with dependencies";
    if clean.contains(&arguments.only) {
        let mut cells = vec![clean.to_owned()];
        for command in COMMANDS {
            cells.push(compare(times(&projects, small, command, true)?));
        }
        table.row(cells);
    }
    // The rows below build only the user's crate.
    for project in &projects {
        for command in COMMANDS {
            project.build("", small, command)?;
        }
    }
    let c = c_tokens();
    let mut rows = Vec::from_iter(grammars.iter().map(|(name, variants)| (*name, variants, 0)));
    rows.push(("small, `next` in 40 places", small, 40));
    rows.push(("C, `next` in 40 places", &c, 40));
    rows.retain(|(name, ..)| name.contains(&arguments.only));
    for (name, variants, callers) in rows {
        for project in &mut projects {
            project.callers = callers;
        }
        let mut cells = vec![name.to_owned()];
        let mut last = [None; 2];
        for command in COMMANDS {
            last = times(&projects, variants, command, false)?;
            cells.push(compare(last));
        }
        // A build that was stopped has left an older program.
        let size = |index: usize| match (last[index], projects[index].stripped_size()) {
            (Some(_), Some(bytes)) => (bytes / 1000).to_string(),
            _ => "?".to_owned(),
        };
        cells.push(format!("{} / {}", size(0), size(1)));
        table.row(cells);
    }
    Ok(())
}
