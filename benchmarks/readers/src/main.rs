//! Times each reader with each feature, on one large text and on small ones. It prints the worst cells first.

#[macro_use]
mod readers;
mod rows;
mod texts;

#[allow(warnings, clippy::all)]
mod grammars {
    include!(concat!(env!("OUT_DIR"), "/grammars.rs"));
}

use std::hint::black_box;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use lexgen_measure::{Table, megabytes_a_second, race, say};
use readers::{ITERATOR, NAMES, NEW_LEXERS};
use rows::{Row, Side};
use texts::AllTexts;

/// Times each of lexgen's readers with each feature. Build it with --release.
#[derive(Parser)]
struct Arguments {
    /// Files of C and of Python, or folders of them
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// Only the rows whose name has this in it
    #[arg(long, default_value = "")]
    only: String,
    /// Only the readers whose name has this in it, for a profile
    #[arg(long, default_value = "")]
    reader: String,
    /// How many times each contestant runs; the median counts
    #[arg(long, default_value_t = 15, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
}

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

const SIZES: [&str; 2] = ["large", "small"];
const WORST_SHOWN: usize = 12;

impl<'s> Side<'s> {
    fn texts_of(&self, size: usize) -> &'s [String] {
        [&self.texts.large, &self.texts.small][size]
    }

    fn read(&mut self, reader: usize, size: usize) -> usize {
        let texts = self.texts_of(size).iter();
        texts.map(|text| self.readers[reader](text)).sum()
    }

    /// The readers that are chosen and can be compared. Only new lexers may give other tokens than the iterator.
    fn agreeing(&mut self, name: &str, chosen: &str) -> Outcome<Vec<usize>> {
        let mut readers = Vec::new();
        for reader in (0..NAMES.len()).filter(|&reader| NAMES[reader].contains(chosen)) {
            if (0..SIZES.len()).all(|size| self.read(reader, size) == self.read(ITERATOR, size)) {
                readers.push(reader);
            } else if reader != NEW_LEXERS {
                return Err(format!("with {name}, {} gives other tokens", NAMES[reader]).into());
            }
        }
        Ok(readers)
    }
}

/// A share of some speed, on each size of text.
struct Cell {
    row: &'static str,
    reader: usize,
    shares: [f64; 2],
}

/// Each reader's share of the iterator's speed.
fn time_readers(name: &'static str, side: &mut Side, arguments: &Arguments) -> Outcome<Vec<Cell>> {
    let readers = side.agreeing(name, &arguments.reader)?;
    let times = [0, 1].map(|size| {
        race(arguments.rounds, readers.len(), |index| {
            black_box(side.read(readers[index], size));
        })
    });
    let speed = megabytes_a_second(side.texts.large[0].len(), times[0][0]);
    say!("On {name}, {} runs at {speed} MB/s.", NAMES[readers[0]]);
    let cell = |(index, &reader): (usize, &usize)| Cell {
        row: name,
        reader,
        shares: times.each_ref().map(|times| times[0] / times[index]),
    };
    Ok(readers.iter().enumerate().map(cell).collect())
}

/// The share of its speed that each reader keeps with the feature.
fn time_feature(row: &mut Row, arguments: &Arguments) -> Outcome<Vec<Cell>> {
    let mut cells = Vec::new();
    for reader in row.with.agreeing(row.feature, &arguments.reader)? {
        let shares = [0, 1].map(|size| {
            let times = race(arguments.rounds, 2, |side| {
                black_box([&mut row.without, &mut row.with][side].read(reader, size));
            });
            times[0] / times[1]
        });
        cells.push(Cell {
            row: row.feature,
            reader,
            shares,
        });
    }
    Ok(cells)
}

fn print_table(title: &str, cells: &[Cell]) {
    say!("\n{title}, on a large text / on small ones:\n");
    let headings = NAMES.map(|name| format!("{name:>11}"));
    let table = Table::new(&[&[""], &headings.each_ref().map(String::as_str)[..]].concat());
    for cells in cells.chunk_by(|a, b| a.row == b.row) {
        let mut row = vec![String::new(); 1 + NAMES.len()];
        row[0] = cells[0].row.to_owned();
        for cell in cells {
            let [large, small] = cell.shares;
            row[1 + cell.reader] = format!("{large:.2} / {small:.2}");
        }
        table.row(row);
    }
}

fn print_worst(cells: &[Cell]) {
    let mut all = Vec::new();
    for cell in cells {
        for (share, size) in cell.shares.into_iter().zip(SIZES) {
            all.push((share, cell, size));
        }
    }
    all.sort_by(|a, b| a.0.total_cmp(&b.0));
    say!("\nThe worst cells:\n");
    for (share, cell, size) in all.into_iter().take(WORST_SHOWN) {
        say!("- {share:.2}: {}, {}, {size}", cell.row, NAMES[cell.reader]);
    }
}

fn run(arguments: &Arguments) -> Outcome {
    if !NAMES.iter().any(|name| name.contains(&arguments.reader)) {
        return Err(format!("the readers are {}", NAMES.join(", ")).into());
    }
    let texts = AllTexts::read(&arguments.paths)?;
    let mut readers = Vec::new();
    for (name, mut side) in rows::languages(&texts) {
        if name.contains(&arguments.only) {
            readers.extend(time_readers(name, &mut side, arguments)?);
        }
    }
    let mut features = Vec::new();
    for mut row in rows::features(&texts) {
        if row.feature.contains(&arguments.only) {
            features.extend(time_feature(&mut row, arguments)?);
        }
    }
    print_worst(&features);
    print_table("Each reader's share of the iterator's speed", &readers);
    print_table("The share of its speed that a reader keeps", &features);
    Ok(())
}

fn main() -> ExitCode {
    if let Err(error) = run(&Arguments::parse()) {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
