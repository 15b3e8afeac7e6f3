//! Runs a program in the toy language.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use lexgen_examples::{file, toy};

/// Runs a program in the toy language.
#[derive(Parser)]
struct Arguments {
    /// The program, such as examples/samples/primes.toy
    file: PathBuf,
}

fn main() -> ExitCode {
    let path = Arguments::parse().file;
    let source = match file::read(&path) {
        Ok(source) => source,
        Err(message) => {
            eprintln!("error: {message}");
            return ExitCode::from(2);
        }
    };
    let Err(error) = toy::run(&source, &mut std::io::stdout().lock()) else {
        return ExitCode::SUCCESS;
    };
    file::report(&path, &source, error.span, &error.message);
    ExitCode::FAILURE
}
