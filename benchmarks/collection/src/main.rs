//! Suites on a folder of other people's ANTLR grammars. Each prints a table in Markdown.

#[macro_use]
extern crate lexgen_measure;

#[path = "../../../lexgen-import/tests/judges/antlr.rs"]
mod antlr;
mod builds;
mod colours;
mod compiled;
mod folder;
#[path = "../../../lexgen-import/tests/judges/imported.rs"]
mod imported;
#[path = "../../../lexgen-cli/tests/textmate/judge.rs"]
mod judge;
mod lazy;
mod logos_form;
mod native;
mod project;
mod readers;
mod speed;
mod tokens;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, ValueEnum};

/// Tries lexgen on other people's grammars. Build it with --release.
#[derive(Parser)]
struct Arguments {
    /// What to do
    suite: Suite,
    /// A folder with .g4 grammars at any depth, each beside a folder `examples`
    folder: PathBuf,
    /// Only the grammars whose path has this in it
    #[arg(long, default_value = "")]
    only: String,
    /// For the speed suite: build with Cargo's dev profile
    #[arg(long)]
    debug: bool,
    /// For the speed suite: the seconds after which a grammar's build is given up
    #[arg(long, default_value_t = 60)]
    patience: u64,
}

#[derive(Clone, Copy, ValueEnum)]
enum Suite {
    /// Compare each imported grammar's tokens with ANTLR's. ANTLR_JAR names its complete jar
    Tokens,
    /// Compare the colours from `lexgen highlight` with the tokens. NODE_PATH leads to vscode-textmate and vscode-oniguruma
    Colours,
    /// Time a clean build of each grammar with the derive, and of the module that `lexgen generate` writes
    Builds,
    /// Time the iterator, the cursor and the buffer beside logos, re2c and flex, on each grammar that has 100 kB of examples
    Speed,
}

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let outcome = match arguments.suite {
        Suite::Tokens => tokens::run(&arguments),
        Suite::Colours => colours::run(&arguments),
        Suite::Builds => builds::run(&arguments),
        Suite::Speed => speed::run(&arguments),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
