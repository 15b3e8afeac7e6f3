//! Runs a program in the toy language.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use lexgen_examples::{file, toy};

const MOST_ERRORS: usize = 20;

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
    let Err(errors) = toy::run(&source, &mut std::io::stdout().lock()) else {
        return ExitCode::SUCCESS;
    };
    for error in errors.iter().take(MOST_ERRORS) {
        file::report(&path, &source, error.span.clone(), &error.message);
    }
    if errors.len() > MOST_ERRORS {
        eprintln!("and {} more errors", errors.len() - MOST_ERRORS);
    }
    ExitCode::FAILURE
}
