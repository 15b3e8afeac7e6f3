//! Published parsers, with lexgen in the place of logos: the lexer alone, the whole parse and the release build.

use std::hint::black_box;

use libloading::Library;

use crate::published::{ENGINES, PACKAGES, Package, Workspace};
use crate::{Arguments, Outcome};
use lexgen_measure::{Table, geometric_mean, median, megabytes_a_second, race};

/// A small input is repeated until a round has this many bytes.
const LEAST_BYTES: usize = 500_000;

type Probe = extern "C" fn(&&str) -> u64;

/// The function of this name in each engine's library.
fn probes(libraries: &[Library], name: &str) -> Outcome<Vec<Probe>> {
    let mut probes = Vec::new();
    for library in libraries {
        // SAFETY: every function in `probe.txt` has this type, and the libraries outlive each use.
        probes.push(*unsafe { library.get::<Probe>(name.as_bytes()) }?);
    }
    Ok(probes)
}

fn check(package: &Package, libraries: &[Library], texts: &[String]) -> Outcome {
    for name in ["probe_digest", "probe_parse"] {
        let probes = probes(libraries, name)?;
        if let Some(text) = texts
            .iter()
            .find(|text| probes[0](&text.as_str()) != probes[1](&text.as_str()))
        {
            return Err(format!("in {}, the engines differ on {text:.200?}", package.name).into());
        }
    }
    Ok(())
}

/// The seconds that each engine's probe takes over `texts`.
fn time(probes: &[Probe], texts: &[String], rounds: u32) -> Vec<f64> {
    let repeats = LEAST_BYTES.div_ceil(texts.iter().map(String::len).sum());
    let times = race(rounds, probes.len(), |engine| {
        for _ in 0..repeats {
            for text in texts {
                black_box(probes[engine](&text.as_str()));
            }
        }
    });
    times
        .into_iter()
        .map(|time| time / repeats as f64)
        .collect()
}

fn build_times(workspace: &Workspace, package: &Package, builds: u32) -> Outcome<String> {
    if builds == 0 {
        return Ok(String::new());
    }
    let mut times = [Vec::new(), Vec::new()];
    for _ in 0..builds {
        for (engine, times) in ENGINES.into_iter().zip(&mut times) {
            times.push(workspace.rebuild(package, engine)?);
        }
    }
    let [ours, theirs] = times.map(|mut times| median(&mut times));
    Ok(format!("{ours:.1} / {theirs:.1}"))
}

pub fn run(arguments: &Arguments) -> Outcome {
    eprintln!("Fetching and building the parsers. The first time, this takes some minutes.");
    let workspace = Workspace::new(&PACKAGES)?;
    say!("Each ratio is lexgen's speed over logos's. Builds are in seconds, for lexgen / logos.\n");
    let table = Table::new(&[
        "parser",
        "texts",
        "kB",
        "lexer, MB/s",
        "lexer ratio",
        "parse ratio",
        "release build",
    ]);
    let mut ratios = Vec::new();
    for package in PACKAGES
        .iter()
        .filter(|package| package.name.contains(&arguments.only))
    {
        // This replaces the libraries, so it comes before they are loaded.
        let builds = build_times(&workspace, package, arguments.builds)?;
        let libraries = [
            workspace.load(package, ENGINES[0])?,
            workspace.load(package, ENGINES[1])?,
        ];
        let texts = workspace.texts(package)?;
        let bytes = texts.iter().map(String::len).sum::<usize>();
        check(package, &libraries, &texts)?;
        let lexing = time(&probes(&libraries, "probe_lex")?, &texts, arguments.rounds);
        let parsing = time(
            &probes(&libraries, "probe_parse")?,
            &texts,
            arguments.rounds,
        );
        ratios.push(lexing[1] / lexing[0]);
        table.row([
            format!("{} {}", package.name, package.version),
            texts.len().to_string(),
            (bytes / 1000).to_string(),
            megabytes_a_second(bytes, lexing[0]),
            format!("{:.2}", lexing[1] / lexing[0]),
            format!("{:.2}", parsing[1] / parsing[0]),
            builds,
        ]);
    }
    say!(
        "\nThe lexers are {:.2} times as fast as with logos (geometric mean).",
        geometric_mean(&ratios)
    );
    Ok(())
}
