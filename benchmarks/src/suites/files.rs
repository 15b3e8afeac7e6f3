//! A project's files, one by one in a fresh process. So the time includes building tables and touching new memory.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use clap::ValueEnum;
use lexgen::Tokens;
use lexgen_examples::rust::Token;
use lexgen_peers::{Contestant, Sink};

use crate::inputs::{self, Language};
use crate::{Arguments, Outcome, checksum, lexers, registry};
use lexgen_measure::{Table, median};

/// Each but the first refills one buffer.
#[derive(Clone, Copy, ValueEnum)]
pub enum Entrant {
    Tokenize,
    TokenizeInto,
    Iterator,
    Logos,
}

/// What the fresh process does: prints a checksum, and the seconds that one pass over the files took.
pub fn run_once(entrant: Entrant, path: &Path) -> Outcome {
    let texts = inputs::read(path, &["rs"])?;
    let longest = texts.iter().map(String::len).max().unwrap_or(0);
    let lexers = lexers::of(Language::Rust);
    let logos = lexers.logos[0].ok_or("logos has no lexer for Rust")?;

    let start = Instant::now();
    let mut buffer = Tokens::new();
    let mut room = Vec::new();
    let mut by_sink = |contestant: Contestant, text: &str| {
        if room.is_empty() {
            room = vec![(0, 0, 0); longest];
        }
        let count = contestant(text, Sink::new(&mut room));
        checksum::of(room[..count].iter().copied())
    };
    let mut sum = 0u32;
    for text in &texts {
        sum = sum.wrapping_add(match entrant {
            Entrant::Tokenize => checksum::of(checksum::columns(&Token::tokenize(text))),
            Entrant::TokenizeInto => {
                Token::tokenize_into(text, &mut buffer);
                checksum::of(checksum::columns(&buffer))
            }
            Entrant::Iterator => by_sink(lexers.lexgen, text),
            Entrant::Logos => by_sink(logos, text),
        });
    }
    say!("{sum} {}", start.elapsed().as_secs_f64());
    Ok(())
}

/// The median time of each entrant.
fn times(path: &Path, rounds: u32) -> Outcome<Vec<f64>> {
    let mut times = vec![Vec::new(); Entrant::value_variants().len()];
    let mut first_sum = None;
    for _ in 0..rounds {
        for (entrant, times) in Entrant::value_variants().iter().zip(&mut times) {
            let name = entrant
                .to_possible_value()
                .ok_or("an entrant has no name")?;
            let mut command = Command::new(std::env::current_exe()?);
            let output = command
                .args(["--once", name.get_name()])
                .arg(path)
                .output()?;
            let printed = String::from_utf8(output.stdout)?;
            let (sum, seconds) = printed.trim().split_once(' ').ok_or("a run failed")?;
            if first_sum.get_or_insert(sum.to_owned()) != sum {
                return Err(format!("{} gives other tokens", name.get_name()).into());
            }
            times.push(seconds.parse()?);
        }
    }
    Ok(Vec::from_iter(times.iter_mut().map(|times| median(times))))
}

pub fn run(arguments: &Arguments) -> Outcome {
    let syn = registry::package("syn").join("src");
    let mut rows: Vec<(String, PathBuf)> = vec![
        (
            "tokio's sources".into(),
            registry::package("tokio").join("src"),
        ),
        ("syn's sources".into(), syn.clone()),
    ];
    for file in ["span.rs", "generics.rs", "expr.rs"] {
        rows.push((format!("syn's {file}"), syn.join(file)));
    }
    for path in &arguments.paths {
        rows.push((path.display().to_string(), path.clone()));
    }

    say!(
        "Times are in microseconds. Each ratio is the speed of `tokenize_into` over the other's.\n"
    );
    let table = Table::new(&[
        "input",
        "files",
        "kB",
        "tokenize",
        "tokenize_into",
        "iterator",
        "logos",
        "/ iterator",
        "/ logos",
    ]);
    for (name, path) in rows {
        let texts = inputs::read(&path, &["rs"])?;
        if texts.is_empty() || !name.contains(&arguments.only) {
            continue;
        }
        let bytes: usize = texts.iter().map(String::len).sum();
        let times = times(&path, arguments.rounds)?;
        let mut row = vec![name, texts.len().to_string(), (bytes / 1000).to_string()];
        row.extend(times.iter().map(|time| format!("{:.0}", time * 1e6)));
        row.extend(
            times[2..]
                .iter()
                .map(|time| format!("{:.2}", time / times[1])),
        );
        table.row(row);
    }
    Ok(())
}
