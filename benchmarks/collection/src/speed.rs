//! lexgen beside logos, re2c and flex on other people's grammars. The iterator and the cursor give each token by a call.
//!
//! About half of the grammars are for tuning. The rest are held out, to show whether a gain is more than a fit to the first.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Duration;

use lexgen_compiler::{Flavor, compile};

use crate::folder::{Entry, entries};
use crate::imported::import_antlr;
use crate::project::{Project, REPOSITORY, dependency, manifest};
use crate::readers::{self, ITERATOR, LOGOS, Race, Races};
use crate::{Arguments, Outcome, logos_form, native};
use lexgen_measure::{Table, geometric_mean, median, megabytes_a_second};

/// A processor learns a smaller text by heart. A larger one only takes longer.
const LEAST_BYTES: u64 = 100_000;
const MOST_BYTES: u64 = 4_000_000;
/// The iterator, the cursor with the buffer, and logos.
const LIBRARIES: [&str; 3] = ["ours", "lanes", "theirs"];
const HALVES: [&str; 2] = ["tuning", "held out"];

/// For a grammar that logos cannot have.
const NO_LEXER: &str =
    "pub fn lexer(_: &str) {}\npub fn next(_: &mut ()) -> Option<(u16, usize, usize)> { None }";

struct Row {
    name: String,
    half: usize,
    /// How many times as fast lexgen runs, and builds.
    speed: f64,
    build: f64,
}

/// A library around an enum's module.
pub fn library(module: &str, lexer_type: &str) -> String {
    format!(
        "{module}
        pub fn lexer(text: &str) -> {lexer_type}<'_, Token> {{ {lexer_type}::new(text) }}
        #[inline(never)]
        pub fn next(lexer: &mut {lexer_type}<'_, Token>) -> Option<(u16, usize, usize)> {{
            let kind = lexer.next()?.map_or(u16::MAX, |token| token as u16);
            let span = lexer.span();
            Some((kind, span.start, span.end))
        }}"
    )
}

/// By a hash of its name alone, so that a grammar stays in its half when others come and go.
fn half_of(name: &str) -> usize {
    let mut hash = 0x811C_9DC5u32;
    for byte in name.bytes() {
        hash = (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    }
    (hash >> 31) as usize
}

fn size(path: &std::path::Path) -> u64 {
    fs::metadata(path).map_or(0, |metadata| metadata.len())
}

pub fn run(arguments: &Arguments) -> Outcome {
    native::check_tools()?;
    let profile = if arguments.debug { "dev" } else { "release" };
    let dependencies = LIBRARIES.map(|name| format!("{name}.path = {name:?}"));
    let measure = format!(
        "lexgen-measure.path = {:?}",
        format!("{REPOSITORY}/benchmarks/measure")
    );
    let dependencies = format!(
        "{}\n{measure}\nlibloading = \"0.8\"",
        dependencies.join("\n")
    );
    let mut project = Project::new("race", &dependencies)?;
    for name in ["ours", "lanes"] {
        project.write(
            &format!("{name}/Cargo.toml"),
            &manifest(name, &dependency("lexgen")),
        )?;
    }
    project.write(
        "theirs/Cargo.toml",
        &manifest("theirs", "logos = \"0.16.2\""),
    )?;
    project.write("src/main.rs", include_str!("race.txt"))?;
    for library in LIBRARIES {
        project.write(&format!("{library}/src/lib.rs"), NO_LEXER)?;
    }
    project.build(&["--profile", profile, "-p", "ours", "-p", "theirs"])?;
    project.patience = Duration::from_secs(arguments.patience);

    let mut entries = entries(arguments)?;
    entries
        .retain(|entry| entry.examples.iter().map(|path| size(path)).sum::<u64>() >= LEAST_BYTES);
    if entries.is_empty() {
        return Err("no such grammar has 100 kB of examples".into());
    }
    let table = Table::new(&[
        "grammar",
        "half",
        "kB",
        "lexgen, MB/s",
        "logos, MB/s",
        "ratio",
        "lexgen builds, s",
        "logos builds, s",
    ]);
    let mut rows = Vec::new();
    let mut remarks = Vec::new();
    let mut races = Vec::new();
    for entry in &entries {
        match time(entry, &project, profile, &table, &mut races) {
            Ok(row) => rows.push(row),
            Err(cause) => remarks.push(format!("- {}: {cause}", entry.name)),
        }
    }
    if !remarks.is_empty() {
        say!("\nNot compared with logos:\n\n{}", remarks.join("\n"));
    }
    summarize(rows);
    readers::summarize(&races);
    native::summarize(&races);
    Ok(())
}

/// Prints the grammar's row, and adds its races to `all`. The error says why it has no ratio. Embedded code is left out, for both lexers.
fn time(
    entry: &Entry,
    project: &Project,
    profile: &str,
    table: &Table,
    all: &mut Vec<Races>,
) -> Outcome<Row> {
    let imported = import_antlr(&entry.grammar)?;
    let built = compile(&syn::parse_str(&imported.code)?, Flavor::Lexer)
        .built
        .ok_or("it does not compile")?;
    let build = |name: &str, code: &str| {
        project.write(&format!("{name}/src/lib.rs"), code)?;
        project.build(&["--profile", profile, "-p", "ours", "-p", "theirs"])
    };
    build("theirs", NO_LEXER)?;
    let our_build = build("ours", &library(&imported.code, "lexgen::Lexer"))?;
    let variants = Vec::from_iter(imported.variants.iter().map(|variant| &*variant.0));
    let theirs = logos_form::write(&built.grammar, &variants).map_err(Into::into);
    let their_build = theirs.and_then(|library| build("theirs", &library));
    if their_build.is_err() {
        build("theirs", NO_LEXER)?;
    }
    project.write("lanes/src/lib.rs", &readers::library(&imported.code))?;
    project.build(&["--profile", profile])?;

    let libraries = match profile {
        "release" => native::libraries(project, &built.grammar, &variants),
        _ => Vec::new(),
    };
    let races = race(entry, project, profile, &libraries)?;
    let bytes = races.by_file.bytes;
    if bytes == 0 {
        return Err("every example has an error".into());
    }
    let half = half_of(&entry.name);
    let ours = races.by_file.times[ITERATOR];
    let theirs = Some(races.by_file.times[LOGOS]).filter(|seconds| !seconds.is_nan());
    let ratio = theirs.map(|theirs| theirs / ours);
    all.push(races);
    table.row([
        entry.name.clone(),
        HALVES[half].to_owned(),
        (bytes / 1000).to_string(),
        megabytes_a_second(bytes, ours),
        theirs
            .map(|seconds| megabytes_a_second(bytes, seconds))
            .unwrap_or_default(),
        ratio.map(|ratio| format!("{ratio:.2}")).unwrap_or_default(),
        format!("{our_build:.1}"),
        their_build
            .as_ref()
            .map(|seconds| format!("{seconds:.1}"))
            .unwrap_or_default(),
    ]);
    let build = their_build? / our_build;
    let speed = ratio.ok_or("the two agree on less than 100 kB")?;
    Ok(Row {
        name: entry.name.clone(),
        half,
        speed,
        build,
    })
}

fn race(entry: &Entry, project: &Project, profile: &str, libraries: &[PathBuf]) -> Outcome<Races> {
    let mut list = String::new();
    let mut total = 0;
    for example in &entry.examples {
        if total < MOST_BYTES {
            total += size(example);
            list += &format!("{}\n", example.display());
        }
    }
    let folder = if profile == "dev" { "debug" } else { profile };
    let mut program = Command::new(project.folder.join("target").join(folder).join("race"));
    let mut child = program
        .args(libraries)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    child
        .stdin
        .take()
        .ok_or("it has no input")?
        .write_all(list.as_bytes())?;
    let output = String::from_utf8(child.wait_with_output()?.stdout)?;
    let race = |name: &str| {
        let line = output.lines().find_map(|line| line.strip_prefix(name))?;
        let (bytes, times) = line.trim().split_once(' ')?;
        Some(Race {
            bytes: bytes.parse().ok()?,
            times: times
                .split(' ')
                .map(str::parse)
                .collect::<Result<_, _>>()
                .ok()?,
        })
    };
    Ok(Races {
        name: entry.name.clone(),
        is_held_out: half_of(&entry.name) == 1,
        by_file: race("files").ok_or("the race failed")?,
        joined: race("joined"),
        native: race("native"),
    })
}

fn summarize(mut rows: Vec<Row>) {
    if rows.is_empty() {
        return;
    }
    rows.sort_by(|a, b| a.speed.total_cmp(&b.speed));
    let mean = |half: Option<usize>| {
        let chosen = rows
            .iter()
            .filter(|row| half.is_none_or(|half| row.half == half));
        let speeds = Vec::from_iter(chosen.map(|row| row.speed));
        format!("{:.2} over {}", geometric_mean(&speeds), speeds.len())
    };
    say!(
        "\nThe geometric mean is {}: {} for tuning, and {} held out.",
        mean(None),
        mean(Some(0)),
        mean(Some(1))
    );
    let worst = Vec::from_iter(
        rows.iter()
            .take(5)
            .map(|row| format!("{} {:.2}", row.name, row.speed)),
    );
    say!(
        "{} are behind logos. The worst: {}.",
        rows.iter().filter(|row| row.speed < 1.0).count(),
        worst.join(", ")
    );
    let mut builds = Vec::from_iter(rows.iter().map(|row| row.build));
    say!(
        "At the median, lexgen builds {:.1} times as fast.",
        median(&mut builds)
    );
}
