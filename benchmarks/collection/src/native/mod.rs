//! re2c and flex in the speed suite: their builds, and our ratios to them.

mod form;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;
use std::process::Command;
use std::{fs, thread};

use lexgen_compiler::grammar::Grammar;
use lexgen_measure::{Table, geometric_mean};

use crate::project::Project;
use crate::readers::Races;

/// Each way to generate C. re2c's best counts.
const GENERATORS: [&str; 4] = ["re2c", "re2c -b", "re2c -g", "flex -8 -CFa"];
/// The places in a race's times. The generators follow.
const ITERATOR: usize = 0;
const CURSOR: usize = 1;
const RE2C: std::ops::Range<usize> = 2..5;
const FLEX: usize = 5;

/// A shared library from each generator, or an empty path if it cannot have the grammar or takes too long.
pub fn libraries(project: &Project, grammar: &Grammar, variants: &[&str]) -> Vec<PathBuf> {
    if grammar.rules.iter().any(|rule| rule.extension.is_some()) {
        return Vec::new();
    }
    let for_re2c = form::for_re2c(grammar, variants);
    let for_flex = form::for_flex(grammar, variants);
    let source_for = |generator: &str| match generator.starts_with("flex") {
        true => &for_flex,
        false => &for_re2c,
    };
    // Two at a time, so that no build is slowed by many others.
    let mut libraries = Vec::new();
    for pair in GENERATORS.chunks(2) {
        thread::scope(|scope| {
            let start = |&generator| {
                scope.spawn(move || library(project, generator, source_for(generator)))
            };
            let builds = Vec::from_iter(pair.iter().map(start));
            libraries.extend(builds.into_iter().map(|build| build.join().ok().flatten()));
        });
    }
    libraries
        .into_iter()
        .map(Option::unwrap_or_default)
        .collect()
}

/// A build can take minutes, so its result is kept for the next run. So is its failure.
fn library(project: &Project, generator: &str, source: &str) -> Option<PathBuf> {
    let mut hasher = DefaultHasher::new();
    (generator, source, project.patience).hash(&mut hasher);
    let folder = project
        .folder
        .join(format!("native/{:016x}", hasher.finish()));
    if !folder.join("tried").exists() {
        fs::create_dir_all(&folder).ok()?;
        fs::write(folder.join("grammar"), source).ok()?;
        let script = format!(
            "{generator} -o peer.c grammar && cc -O3 -shared -fPIC -Wl,-Bsymbolic peer.c -o peer.so"
        );
        let mut shell = Command::new("sh");
        shell.args(["-c", &script]).current_dir(&folder);
        // A failure leaves no library.
        let _ = project.run(&mut shell, &folder.join("errors"));
        fs::write(folder.join("tried"), "").ok()?;
    }
    Some(folder.join("peer.so")).filter(|library| library.exists())
}

/// Fails unless both tools are installed, so that no row is silently left out.
pub fn check_tools() -> Result<(), String> {
    for tool in ["re2c", "flex", "cc"] {
        if Command::new(tool).arg("--version").output().is_err() {
            return Err(format!("the speed suite needs `{tool}`"));
        }
    }
    Ok(())
}

/// The iterator's and the cursor's ratios to re2c, and the iterator's to flex. A peer that is missing gives NaN.
fn ratios(times: &[f64]) -> [f64; 3] {
    let re2c = times[RE2C].iter().copied().fold(f64::NAN, f64::min);
    [
        re2c / times[ITERATOR],
        re2c / times[CURSOR],
        times[FLEX] / times[ITERATOR],
    ]
}

pub fn summarize(all: &[Races]) {
    let with_ratios = |races: &'_ Races| Some(ratios(&races.native.as_ref()?.times));
    let rows = Vec::from_iter(
        all.iter()
            .filter_map(|races| Some((races, with_ratios(races)?))),
    );
    say!("");
    let table = Table::new(&[
        "grammar",
        "iterator / re2c",
        "cursor / re2c",
        "iterator / flex",
    ]);
    let print = |name: String, ratios: [f64; 3]| {
        let cell = |ratio: f64| {
            if ratio.is_nan() {
                String::new()
            } else {
                format!("{ratio:.2}")
            }
        };
        table.row([name].into_iter().chain(ratios.map(cell)));
    };
    for (races, ratios) in &rows {
        print(races.name.clone(), *ratios);
    }
    let columns = |is_chosen: fn(&Races) -> bool| {
        let chosen = rows.iter().filter(|row| is_chosen(row.0));
        [0, 1, 2].map(|column| {
            let ratios = chosen.clone().map(|row| row.1[column]);
            Vec::from_iter(ratios.filter(|ratio| !ratio.is_nan()))
        })
    };
    let [every, held_out] = [columns(|_| true), columns(|races| races.is_held_out)];
    for (name, columns) in [("all", &every), ("held out", &held_out)] {
        let name = format!(
            "mean of {name}: {} for re2c, {} for flex",
            columns[0].len(),
            columns[2].len()
        );
        print(
            name,
            columns.each_ref().map(|ratios| geometric_mean(ratios)),
        );
    }
    let worst = every.map(|ratios| ratios.into_iter().fold(f64::NAN, f64::min));
    print("worst".to_owned(), worst);
}
