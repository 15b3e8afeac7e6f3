//! A new project with one derived enum, built with Cargo's default profiles, so the macros are unoptimised.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};
use std::{env, fs};

use crate::Outcome;

/// A build that takes longer is stopped.
pub const PATIENCE: Duration = Duration::from_secs(150);

pub struct Project {
    folder: PathBuf,
    names: Names,
    /// The most memory that a process of the build may take, in bytes.
    pub memory: Option<usize>,
    /// How many functions call `next`, beside the loop in `main`.
    pub callers: usize,
}

/// What a user's code calls things.
struct Names {
    library: &'static str,
    derive: &'static str,
    attribute: &'static str,
}

/// A build that was not stopped.
pub struct Build {
    pub seconds: f64,
    /// The first line of the errors, if it failed.
    pub error: Option<String>,
}

impl Project {
    pub fn lexgen() -> Outcome<Self> {
        // Cargo compiles a path incrementally, which is slower the first time. Users depend on git, where it does not.
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../lexgen");
        Self::new(
            Names {
                library: "lexgen",
                derive: "Lexer",
                attribute: "lexer",
            },
            &format!("{{ path = {path:?} }}\n[profile.dev.package.\"*\"]\nincremental = false"),
        )
    }

    pub fn logos() -> Outcome<Self> {
        Self::new(
            Names {
                library: "logos",
                derive: "Logos",
                attribute: "logos",
            },
            "\"0.16.2\"",
        )
    }

    fn new(names: Names, dependency: &str) -> Outcome<Self> {
        let folder = env::current_exe()?
            .with_file_name("compile-time")
            .join(names.library);
        let _ = fs::remove_dir_all(&folder);
        fs::create_dir_all(folder.join("src"))?;
        let manifest = format!(
            "[workspace]\n[package]\nname = \"user\"\nedition = \"2024\"\n[dependencies]\n{} = {dependency}\n",
            names.library
        );
        fs::write(folder.join("Cargo.toml"), manifest)?;
        fs::copy(
            Path::new(env!("CARGO_MANIFEST_DIR")).join("../Cargo.lock"),
            folder.join("Cargo.lock"),
        )?;
        Ok(Self {
            folder,
            names,
            memory: None,
            callers: 0,
        })
    }

    pub fn clean(&self) {
        let _ = fs::remove_dir_all(self.folder.join("target"));
    }

    /// Runs `cargo` from nothing built of the user's crate. `None` if it is stopped.
    pub fn build(&self, options: &str, variants: &str, command: &str) -> Outcome<Option<Build>> {
        let Names {
            library,
            derive,
            attribute,
        } = self.names;
        let caller = |number| {
            format!(
                "std::hint::black_box::<fn(&mut {library}::Lexer<Token>) -> _>(|lexer| (lexer.next(), {number}));\n"
            )
        };
        let callers = String::from_iter((0..self.callers).map(caller));
        let source = format!(
            "#[derive({library}::{derive})]\n#[{attribute}({options})]\nenum Token {{\n{variants}}}\n\
             fn main() {{\n    let text = std::env::args().collect::<String>();\n    \
             for token in {library}::Lexer::<Token>::new(&text).flatten() {{ std::hint::black_box(token); }}\n{callers}}}\n"
        );
        fs::write(self.folder.join("src/main.rs"), source)?;
        let _ = fs::remove_dir_all(self.folder.join("target/debug/incremental"));
        let log = self.folder.join("errors");
        let mut cargo = self.cargo();
        cargo.args(command.split(' ')).args([
            "--quiet",
            "--offline",
            "--target-dir",
            "target",
            "--message-format",
            "short",
        ]);
        cargo
            .current_dir(&self.folder)
            .stderr(fs::File::create(&log)?);
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut cargo, 0);
        let start = Instant::now();
        let mut child = cargo.spawn()?;
        while start.elapsed() < PATIENCE {
            if let Some(status) = child.try_wait()? {
                let seconds = start.elapsed().as_secs_f64();
                let errors = fs::read_to_string(log)?;
                let first = errors
                    .lines()
                    .find(|line| !line.contains("warning"))
                    .unwrap_or("cargo failed");
                return Ok(Some(Build {
                    seconds,
                    error: (!status.success()).then(|| first.to_owned()),
                }));
            }
            std::thread::sleep(Duration::from_millis(2));
        }
        // Stopping cargo alone would leave rustc running.
        let _ = Command::new("kill")
            .args(["--", &format!("-{}", child.id())])
            .status();
        let _ = child.kill();
        child.wait()?;
        Ok(None)
    }

    fn cargo(&self) -> Command {
        let cargo = env::var_os("CARGO").unwrap_or("cargo".into());
        let Some(bytes) = self.memory else {
            return Command::new(cargo);
        };
        let mut shell = Command::new("sh");
        shell
            .args([
                "-c",
                &format!("ulimit -d {} && exec \"$0\" \"$@\"", bytes / 1024),
            ])
            .arg(cargo);
        shell
    }

    pub fn stripped_size(&self) -> Option<u64> {
        let program = self.folder.join("target/release/user");
        Command::new("strip")
            .arg("-o")
            .arg(program.with_extension("stripped"))
            .arg(&program)
            .status()
            .ok()?;
        Some(program.with_extension("stripped").metadata().ok()?.len())
    }
}
