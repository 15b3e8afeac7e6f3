//! What a grammar adds to a user's build. Both libraries get the same source, through `derive(Logos)`
//! and `derive(Lexer)`, in a new project with Cargo's default profiles, so the macros are unoptimised.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};
use std::{env, fs};

use crate::measure::Table;
use crate::{Arguments, Outcome};

/// A build that takes longer is stopped.
const PATIENCE: Duration = Duration::from_secs(150);

/// The name of a grammar, and the inside of its enum.
fn grammars() -> [(&'static str, String); 4] {
    let keywords = |example: &str| {
        let literals = example.split("#[token(\"").skip(1).filter_map(|rest| Some(rest.split_once('"')?.0));
        Vec::from_iter(literals.filter(|text| text.starts_with(char::is_alphabetic)).map(str::to_owned))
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
        sql.push(format!("{}_{}", sql[number % count], sql[(number * 7 + number / count + 1) % count]));
    }
    let small = r##"#[regex("[a-z]+")] Word, #[regex("[0-9]+")] Number, #[regex(r#""[^"]*""#)] Text, #[token("if")] If,
        #[token("+")] Plus, #[token("=")] Assign, #[token("==")] Equal, #[token("(")] Open, #[token(")")] Close,"##;
    let rust = keywords(include_str!("../../../examples/src/rust.rs"));
    [
        ("small: 9 rules", small.to_owned()),
        ("XID identifier, 36 keywords", with_keywords(r"\p{XID_Start}\p{XID_Continue}*", &rust[..36], "")),
        (r"`\pL{1,10}`", with_keywords(r"\pL{1,10}", &[], "")),
        ("1,137 keywords in any case", with_keywords("[A-Za-z_][A-Za-z0-9_]*", &sql, ", ignore(case)")),
    ]
}

struct Project {
    folder: PathBuf,
    /// The library, its derive and its attribute.
    names: [&'static str; 3],
}

impl Project {
    fn new(names: [&'static str; 3], dependency: &str) -> Outcome<Self> {
        let folder = env::current_exe()?.with_file_name("compile-time").join(names[0]);
        let _ = fs::remove_dir_all(&folder);
        fs::create_dir_all(folder.join("src"))?;
        let manifest = format!(
            "[workspace]\n[package]\nname = \"user\"\nedition = \"2024\"\n[dependencies]\n{} = {dependency}\n",
            names[0]
        );
        fs::write(folder.join("Cargo.toml"), manifest)?;
        fs::copy(Path::new(env!("CARGO_MANIFEST_DIR")).join("../Cargo.lock"), folder.join("Cargo.lock"))?;
        Ok(Self { folder, names })
    }

    /// The seconds that `cargo` takes from nothing built of the user's crate, or `None` if it is stopped.
    fn time(&self, variants: &str, command: &str) -> Outcome<Option<f64>> {
        let [library, derive, attribute] = self.names;
        let source = format!(
            "#[derive({library}::{derive})]\n#[{attribute}(skip \" +\")]\nenum Token {{\n{variants}}}\n\
             fn main() {{\n    let text = std::env::args().collect::<String>();\n    \
             let tokens = {library}::Lexer::<Token>::new(&text).flatten();\n    \
             println!(\"{{}}\", tokens.map(|token| token as usize).sum::<usize>());\n}}\n"
        );
        fs::write(self.folder.join("src/main.rs"), source)?;
        let _ = fs::remove_dir_all(self.folder.join("target/debug/incremental"));
        let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
        cargo
            .args(command.split(' '))
            .args(["--quiet", "--offline", "--target-dir", "target"])
            .current_dir(&self.folder);
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut cargo, 0);
        let (start, mut child) = (Instant::now(), cargo.spawn()?);
        while start.elapsed() < PATIENCE {
            match child.try_wait()? {
                Some(status) if status.success() => return Ok(Some(start.elapsed().as_secs_f64())),
                Some(_) => return Err(format!("`cargo {command}` failed in {}", self.folder.display()).into()),
                None => std::thread::sleep(Duration::from_millis(2)),
            }
        }
        // Stopping cargo alone would leave rustc running.
        let _ = Command::new("kill").args(["--", &format!("-{}", child.id())]).status();
        let _ = child.kill();
        child.wait()?;
        Ok(None)
    }

    fn stripped_size(&self) -> Option<u64> {
        let program = self.folder.join("target/release/user");
        Command::new("strip").arg("-o").arg(program.with_extension("stripped")).arg(&program).status().ok()?;
        Some(program.with_extension("stripped").metadata().ok()?.len())
    }
}

fn compare([ours, theirs]: [Option<f64>; 2]) -> String {
    let (ours, more) = (ours.unwrap_or(f64::INFINITY), if theirs.is_some() { "" } else { "over " });
    let theirs = theirs.unwrap_or(PATIENCE.as_secs_f64());
    format!("{ours:.2} / {more}{theirs:.2} ({:.1}×)", theirs / ours)
}

pub fn run(arguments: &Arguments) -> Outcome {
    const COMMANDS: [&str; 3] = ["check", "build", "build --release"];
    let lexgen = format!("{{ path = {:?} }}", concat!(env!("CARGO_MANIFEST_DIR"), "/../lexgen"));
    let projects = [
        Project::new(["lexgen", "Lexer", "lexer"], &lexgen)?,
        Project::new(["logos", "Logos", "logos"], "\"0.16.2\"")?,
    ];
    let both = |variants: &str, command| {
        Ok::<_, Box<dyn std::error::Error>>([
            projects[0].time(variants, command)?,
            projects[1].time(variants, command)?,
        ])
    };
    let grammars = grammars();

    println!(
        "Seconds for lexgen / logos, and how many times faster lexgen is. Sizes are of the whole stripped program.\n"
    );
    let table = Table::new(&[
        "grammar",
        "check               ",
        "debug               ",
        "release                   ",
        "size, kB ",
    ]);
    let mut clean = vec!["small, with dependencies".to_owned()];
    for command in COMMANDS {
        projects.iter().for_each(|project| drop(fs::remove_dir_all(project.folder.join("target"))));
        clean.push(compare(both(&grammars[0].1, command)?));
    }
    table.row(clean.into_iter().chain([String::new()]));
    for command in COMMANDS {
        both(&grammars[0].1, command)?;
    }
    for (name, variants) in grammars.iter().filter(|(name, _)| name.contains(&arguments.only)) {
        let (mut cells, mut last) = (vec![(*name).to_owned()], [None; 2]);
        for command in COMMANDS {
            last = both(variants, command)?;
            // A short time is mostly noise unless it is the best of several.
            for _ in 0..if last[1].is_some_and(|time| time < 1.0) { 4 } else { 0 } {
                let again = both(variants, command)?;
                last = [0, 1].map(|index| last[index].zip(again[index]).map(|(a, b)| a.min(b)));
            }
            cells.push(compare(last));
        }
        let size = |index: usize| {
            last[index].and(projects[index].stripped_size()).map_or("?".to_owned(), |size| (size / 1000).to_string())
        };
        table.row(cells.into_iter().chain([format!("{} / {}", size(0), size(1))]));
    }
    Ok(())
}
