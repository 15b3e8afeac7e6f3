//! The `lexgen` command. Work flows one way, and each module imports only those before it: [`arguments`],
//! then [`input`] reads a grammar, a pattern or an automaton, [`model`] builds its machines, [`analysis`]
//! asks questions of them, [`highlight`] derives an editor's grammar, and [`render`] spells the answers. Each of the [`commands`] calls these in turn,
//! and writes to the [`output`].
#![forbid(unsafe_code)]

mod analysis;
mod arguments;
mod commands;
mod error;
mod highlight;
mod input;
mod model;
mod output;
mod render;

use std::io::{self, Write};
use std::process::ExitCode;

use arguments::{Arguments, Command};
use clap::Parser;
use error::Outcome;
use input::rust::GrammarErrors;
use output::Output;

/// syn and regex-syntax recurse on what is nested, as far as the limits on nesting allow.
const STACK_BYTES: usize = 256 << 20;
const FOUND_FAULT: u8 = 1;
const TROUBLE: u8 = 2;

/// Whether all is well, as opposed to a difference, an error in the input, or a part of it that is not translated.
fn run(mut arguments: Arguments) -> Outcome<bool> {
    let page = match &arguments.command {
        Command::Explain(explain) => commands::explain::page(explain)?,
        _ => None,
    };
    let to_check = match &arguments.command {
        Command::Generate(own) if own.check => arguments.output.take(),
        Command::Highlight(own) if own.check => arguments.output.take(),
        _ => None,
    };
    let mut output = Output::new(page.or(arguments.output), arguments.json)?;
    let out = &mut output;
    let reading = &arguments.reading;
    let mut is_well = true;
    match &arguments.command {
        Command::Tokenize(own) => is_well = commands::tokenize::run(own, reading, out)?,
        Command::Check(own) => is_well = commands::check::run(own, reading, out)?,
        Command::Diff(own) => is_well = commands::diff::run(own, reading, out)?,
        Command::Expand(own) => commands::expand::run(own, reading, out)?,
        Command::Explain(own) => commands::explain::run(own, reading, out)?,
        Command::Graph(own) => commands::graph::run(own, reading, out)?,
        Command::Minimize(own) => commands::minimize::run(own, reading, out)?,
        Command::Run(own) => commands::run::run(own, reading, out)?,
        Command::Decide(own) => commands::decide::run(own, reading, out)?,
        Command::Sample(own) => commands::sample::run(own, reading, out)?,
        Command::Import(own) => commands::import::run(own, reading, out)?,
        Command::Generate(own) => {
            is_well = commands::generate::run(own, to_check.as_deref(), reading, out)?
        }
        Command::Highlight(own) => {
            is_well = commands::highlight::run(own, to_check.as_deref(), reading, out)?
        }
    }
    is_well &= !output.is_partial();
    output.finish()?;
    Ok(is_well)
}

fn report(error: &(dyn std::error::Error + 'static)) -> ExitCode {
    if error.downcast_ref().is_some_and(output::is_closed_pipe) {
        return ExitCode::SUCCESS;
    }
    // With standard error closed, there is nowhere to say so.
    let mut stderr = io::stderr();
    if let Some(GrammarErrors { source, errors }) = error.downcast_ref() {
        let _ = stderr.write_all(&render::snippets::render(source, errors));
    }
    let message = output::printable_lines(&error.to_string());
    let _ = writeln!(stderr, "error: {message}");
    ExitCode::from(TROUBLE)
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    // A diagnostic's span has a meaning only on the thread that made it, so the worker reports.
    let work = || match run(arguments) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(FOUND_FAULT),
        Err(error) => report(&*error),
    };
    let worker = std::thread::Builder::new().stack_size(STACK_BYTES);
    match worker.spawn(work).map(|worker| worker.join()) {
        Ok(Ok(status)) => status,
        Ok(Err(_)) => report(&io::Error::other("this is a bug in lexgen")),
        Err(error) => report(&error),
    }
}
