//! The `lexgen` command. [`input`] reads a grammar, a pattern or an automaton, [`model`] builds its
//! machines, [`analysis`] and [`explain`] ask questions of them, and each of the [`commands`] prints an
//! answer through [`render`].
#![forbid(unsafe_code)]

mod analysis;
mod arguments;
mod commands;
mod explain;
mod input;
mod model;
mod output;
mod progress;
mod render;

use std::io::{self, Write};
use std::process::ExitCode;

use arguments::{Arguments, Command};
use clap::Parser;
use output::Output;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// Whether all is well, as opposed to a difference or an error found in the input.
fn run(
    Arguments {
        command,
        reading,
        output,
        json,
    }: Arguments,
) -> Outcome<bool> {
    let page = if let Command::Explain(explain) = &command {
        explain.page()?
    } else {
        None
    };
    let mut out = Output::new(page.or(output), json)?;
    let is_well = match &command {
        Command::Tokenize(arguments) => commands::tokenize::run(arguments, &reading, &mut out),
        Command::Check(arguments) => commands::check::run(arguments, &reading, &mut out),
        Command::Expand(arguments) => {
            commands::expand::run(arguments, &reading, &mut out).map(|()| true)
        }
        Command::Explain(arguments) => {
            commands::explain::run(arguments, &reading, &mut out).map(|()| true)
        }
        Command::Graph(arguments) => {
            commands::graph::run(arguments, &reading, &mut out).map(|()| true)
        }
        Command::Minimize(arguments) => {
            commands::minimize::run(arguments, &reading, &mut out).map(|()| true)
        }
        Command::Run(arguments) => commands::run::run(arguments, &reading, &mut out).map(|()| true),
        Command::Decide(arguments) => {
            commands::decide::run(arguments, &reading, &mut out).map(|()| true)
        }
        Command::Diff(arguments) => commands::diff::run(arguments, &reading, &mut out),
        Command::Sample(arguments) => {
            commands::sample::run(arguments, &reading, &mut out).map(|()| true)
        }
    }?;
    out.finish().map(|()| is_well)
}

fn main() -> ExitCode {
    /// syn and regex-syntax recurse on what is nested, as far as the limits on nesting allow.
    const STACK: usize = 256 << 20;
    let arguments = Arguments::parse();
    let worker = std::thread::Builder::new()
        .stack_size(STACK)
        .spawn(|| run(arguments));
    let outcome = worker.map_err(Into::into).and_then(|worker| {
        worker
            .join()
            .unwrap_or(Err("this is a bug in lexgen".into()))
    });
    match outcome {
        Ok(is_well) => ExitCode::from(u8::from(!is_well)),
        Err(error)
            if error
                .downcast_ref::<io::Error>()
                .is_some_and(output::is_closed_pipe) =>
        {
            ExitCode::SUCCESS
        }
        Err(error) => {
            // With standard error closed, there is nowhere to say so.
            let _ = writeln!(
                io::stderr(),
                "error: {}",
                render::printable_lines(&error.to_string())
            );
            ExitCode::from(2)
        }
    }
}
