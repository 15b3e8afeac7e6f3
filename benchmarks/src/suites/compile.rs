//! What a grammar adds to a user's build. Both libraries get the same source, through `derive(Logos)`
//! and `derive(Lexer)`.

use std::fmt::Write;

use crate::measure::{Table, median};
use crate::project::{Build, PATIENCE, Project};
use crate::{Arguments, Outcome};

const ROUNDS: usize = 5;

/// The name of a grammar, and the inside of its enum.
fn grammars() -> [(&'static str, String); 4] {
    let keywords = |example: &str| {
        let literals = example
            .split("#[token(\"")
            .skip(1)
            .filter_map(|rest| Some(rest.split_once('"')?.0));
        Vec::from_iter(
            literals
                .filter(|text| text.starts_with(char::is_alphabetic))
                .map(str::to_owned),
        )
    };
    let with_keywords = |identifier: &str, words: &[String], options: &str| {
        words.iter().enumerate().fold(
            format!("#[regex(r\"{identifier}\")] Identifier,\n"),
            |mut variants, (number, word)| {
                let _ = writeln!(variants, "#[token({word:?}{options})] K{number},");
                variants
            },
        )
    };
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
            cells.push(compare(times(&projects, &grammars[0].1, command, true)?));
        }
        table.row(cells.into_iter().chain([String::new()]));
    }
    for (project, command) in projects
        .iter()
        .flat_map(|project| COMMANDS.map(|command| (project, command)))
    {
        project.build("", &grammars[0].1, command)?;
    }
    let rows = grammars.iter().map(|(name, variants)| (*name, variants, 0));
    let c = c_tokens();
    let rows = rows.chain([
        ("small, `next` in 40 places", &grammars[0].1, 40),
        ("C, `next` in 40 places", &c, 40),
    ]);
    for (name, variants, callers) in rows.filter(|(name, ..)| name.contains(&arguments.only)) {
        for project in projects.iter_mut() {
            project.callers = callers;
        }
        let mut cells = vec![name.to_owned()];
        let mut last = [None; 2];
        for command in COMMANDS {
            last = times(&projects, variants, command, false)?;
            cells.push(compare(last));
        }
        let size = |index: usize| {
            last[index]
                .and(projects[index].stripped_size())
                .map_or("?".to_owned(), |size| (size / 1000).to_string())
        };
        table.row(
            cells
                .into_iter()
                .chain([format!("{} / {}", size(0), size(1))]),
        );
    }
    Ok(())
}
