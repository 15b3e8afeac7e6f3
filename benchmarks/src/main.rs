//! lexgen's benchmarks. Each checks that its contestants agree, and then prints a table in Markdown.

#[macro_use]
extern crate lexgen_measure;

mod chart;
mod checksum;
mod handwritten;
mod inputs;
mod lexers;
mod made;
mod memory;
mod native;
mod parses;
mod project;
mod published;
mod re2c;
#[path = "../../examples/tests/support/registry.rs"]
mod registry;
#[path = "../../examples/tests/support/rustc.rs"]
mod rustc;
mod simdjson;
mod suites;
mod syntax_tree;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, ValueEnum};

/// Times lexgen beside logos and hand-written lexers. Build it with --release.
#[derive(Parser)]
struct Arguments {
    /// More inputs: .c, .h, .go, .js, .json, .lua, .py, .rs and .sql files, or folders of them
    paths: Vec<PathBuf>,
    /// What to measure
    #[arg(long, value_enum, default_value_t = Suite::Headline)]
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
    /// Where the headline suite draws its chart, as SVG
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
    /// A table from the benchmark of production lexers, whose peers the chart then has too
    #[arg(long, value_name = "FILE", requires = "chart")]
    production: Option<PathBuf>,
    /// For the files suite, which runs this program again for each time
    #[arg(long, value_enum, hide = true, requires = "paths")]
    once: Option<suites::files::Entrant>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Suite {
    /// Each example language as a parser uses it, by the iterator and by `Cursor`
    Headline,
    /// `Token::lexer` on real files
    Iterator,
    /// `Token::lexer` as a parser uses it: with fields, and a call for each token
    Parser,
    /// `Cursor`, used in the same way
    Cursor,
    /// Whole parses of Lua, TOML, JSON and the toy language
    Parses,
    /// Published parsers, with lexgen in the place of logos
    Published,
    /// `Token::tokenize` on real files, by each engine, and on one and two threads
    Bulk,
    /// `Token::tokenize` on a project's files, in a fresh process
    Files,
    /// `Incremental`: typing into large files, beside tree-sitter
    Edits,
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
    /// Inclusion of the tree automata in a folder, which has the answers in inclusions.txt
    Inclusion,
}

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

fn run_suite(arguments: &Arguments) -> Outcome {
    match arguments.suite {
        Suite::Headline => suites::headline::run(arguments),
        Suite::Iterator => suites::iterator::run(arguments),
        Suite::Parser => suites::parser::run(arguments),
        Suite::Cursor => suites::cursor::run(arguments),
        Suite::Parses => suites::parses::run(arguments),
        Suite::Published => suites::published::run(arguments),
        Suite::Bulk => suites::bulk::run(arguments),
        Suite::Files => suites::files::run(arguments),
        Suite::Edits => suites::edits::run(arguments),
        Suite::Groups => suites::groups::run(arguments),
        Suite::Hostile => suites::hostile::run(),
        Suite::Compile => suites::compile::run(arguments),
        Suite::Limits => suites::limits::run(arguments),
        Suite::Minimize => suites::minimize::run(),
        Suite::Inclusion => suites::inclusion::run(arguments),
    }
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    if cfg!(debug_assertions) {
        eprintln!("warning: this is a debug build, so its times mean nothing; add --release");
    }
    let outcome = match arguments.once {
        Some(entrant) => suites::files::run_once(entrant, &arguments.paths[0]),
        None => run_suite(&arguments),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
