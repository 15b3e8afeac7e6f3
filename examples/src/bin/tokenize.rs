//! Prints the tokens of a file, with the line and column of each.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Parser, ValueEnum};
use lexgen::{ColumnUnit, Grammar, Lines, Span};
use lexgen_examples::{
    c, file, go, javascript, json, lua, postgresql, python, rust, sql, template, toy,
};

/// Prints the tokens of a file, with the line and column of each.
#[derive(Parser)]
struct Arguments {
    /// The file [default: this program's own source]
    file: Option<PathBuf>,
    /// The file's language [default: by its extension]
    #[arg(long, short)]
    language: Option<Language>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Language {
    #[value(alias = "h")]
    C,
    Go,
    #[value(aliases = ["js", "mjs", "cjs"])]
    Javascript,
    Json,
    Lua,
    #[value(alias = "pgsql")]
    Postgresql,
    #[value(alias = "py")]
    Python,
    #[value(alias = "rs")]
    Rust,
    Sql,
    #[value(alias = "tpl")]
    Template,
    Toy,
}

/// A token's name or an error's message, and its place.
type Item = (Result<&'static str, String>, Span);

fn items<'s, T>(source: &'s str) -> Box<dyn Iterator<Item = Item> + 's>
where
    T: Grammar<'s, Source = str, Extras = (), Error = lexgen::Error> + 's,
{
    Box::new(T::lexer(source).spanned().map(|(item, span)| {
        let name = item.map(|token| token.name());
        (name.map_err(|error| error.message().to_string()), span)
    }))
}

/// Returns the number of errors.
fn print(path: &Path, source: &str, language: Language) -> io::Result<usize> {
    /// Each snippet costs a pass over the file.
    const MOST_SNIPPETS: usize = 10;
    let items = match language {
        Language::C => items::<c::Token>(source),
        Language::Go => items::<go::Token>(source),
        Language::Javascript => items::<javascript::Token>(source),
        Language::Lua => items::<lua::Token>(source),
        Language::Json => items::<json::Token>(source),
        Language::Postgresql => items::<postgresql::Token>(source),
        Language::Python => items::<python::Token>(source),
        Language::Rust => items::<rust::Token>(source),
        Language::Sql => items::<sql::Token>(source),
        Language::Template => items::<template::Token>(source),
        Language::Toy => items::<toy::Token>(source),
    };
    let mut out = BufWriter::new(io::stdout().lock());
    let mut lines = Lines::new(source);
    let mut errors = 0;
    for (item, span) in items {
        let at = lines.position(span.start, ColumnUnit::Chars).to_string();
        let name = item.as_deref().unwrap_or("error");
        let text = &source[span.clone()];
        writeln!(out, "{at:<9} {name:<16} {text:?}")?;
        let Err(message) = item else { continue };
        errors += 1;
        if errors <= MOST_SNIPPETS {
            out.flush()?;
            file::report(path, source, span, &message);
        }
    }
    out.flush()?;
    Ok(errors)
}

fn run(Arguments { file, language }: Arguments) -> Result<usize, String> {
    let (source, path) = match file {
        Some(path) => (file::read(&path)?, path),
        None => (include_str!("tokenize.rs").to_owned(), file!().into()),
    };
    let by_extension = || Language::from_str(path.extension()?.to_str()?, true).ok();
    let Some(language) = language.or_else(by_extension) else {
        let name = path.display();
        return Err(format!(
            "cannot tell the language of {name}; name it with --language"
        ));
    };
    match print(&path, &source, language) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(0),
        printed => printed.map_err(|error| format!("cannot write the tokens: {error}")),
    }
}

fn main() -> ExitCode {
    match run(Arguments::parse()) {
        Ok(0) => ExitCode::SUCCESS,
        Ok(errors) => {
            eprintln!("{errors} {}", if errors == 1 { "error" } else { "errors" });
            ExitCode::FAILURE
        }
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::from(2)
        }
    }
}
