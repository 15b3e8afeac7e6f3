//! lexgen's benchmarks. Each checks that its contestants agree, and then prints a table in Markdown.

mod handwritten;
mod inputs;
mod lexers;
mod measure;
mod project;
mod published;
mod re2c;
#[path = "../../examples/tests/support/registry.rs"]
mod registry;
#[path = "../../examples/tests/support/rustc.rs"]
mod rustc;
mod suites;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, ValueEnum};

/// Times lexgen beside logos and hand-written lexers. Build it with --release.
#[derive(Parser)]
struct Arguments {
    /// More inputs: .c, .h, .json, .rs and .sql files, or folders of them
    paths: Vec<PathBuf>,
    /// What to measure
    #[arg(long, value_enum, default_value_t = Suite::Iterator)]
    suite: Suite,
    /// Only the rows whose name has this in it
    #[arg(long, default_value = "")]
    only: String,
    /// How many times each contestant runs; the median counts
    #[arg(long, default_value_t = 25, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    /// How many times the published suite builds each parser; the median counts
    #[arg(long, default_value_t = 3)]
    builds: u32,
}

#[derive(Clone, Copy, ValueEnum)]
enum Suite {
    /// `Token::lexer` on real files
    Iterator,
    /// `Token::lexer` as a parser uses it: with fields, and a call for each token
    Parser,
    /// Published parsers, with lexgen in the place of logos
    Published,
    /// `Token::tokenize` on real files, by each engine, and on one and two threads
    Bulk,
    /// A gigabyte through a stream: its speed and memory
    Stream,
    /// Named groups beside a callback that slices by hand
    Groups,
    /// Inputs that make longest match quadratic, at three sizes
    Hostile,
    /// The time and size of a user's build
    Compile,
    /// A user's build at each of the derive's limits, and just past it
    Limits,
    /// Hopcroft's algorithm on large automata
    Minimize,
}

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    if cfg!(debug_assertions) {
        eprintln!("warning: this is a debug build, so its times mean nothing; add --release");
    }
    let outcome = match arguments.suite {
        Suite::Iterator => suites::iterator::run(&arguments),
        Suite::Parser => suites::parser::run(&arguments),
        Suite::Published => suites::published::run(&arguments),
        Suite::Bulk => suites::bulk::run(&arguments),
        Suite::Stream => suites::stream::run(),
        Suite::Groups => suites::groups::run(&arguments),
        Suite::Hostile => suites::hostile::run(),
        Suite::Compile => suites::compile::run(&arguments),
        Suite::Limits => suites::limits::run(&arguments),
        Suite::Minimize => suites::minimize::run(),
    };
    outcome.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
