//! Runs a language's own tokenizer. It and the sources come from Debian's packages, which `.ci/run` installs.

use std::path::{Path, PathBuf};
use std::process::Command;

use lexgen::{Grammar, Span};

/// A class of tokens that both sides know, and a span.
pub type Classed = (String, Span);

/// Whether `program` can be run and all of `paths` exist. Outside CI, a test that lacks them is skipped.
pub fn is_installed(program: &str, paths: &[&str]) -> bool {
    let runs = Command::new(program)
        .arg("--no-such-option")
        .output()
        .is_ok();
    if runs && paths.iter().all(|path| Path::new(path).exists()) {
        return true;
    }
    skip_outside_ci(&format!("{program} and {paths:?}"));
    false
}

/// Says that a test is skipped for want of `needed`. In CI that is a failure.
pub fn skip_outside_ci(needed: &str) {
    assert!(std::env::var_os("CI").is_none(), "CI needs {needed}");
    eprintln!("skipped: this needs {needed}");
}

pub fn support(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/support")
        .join(name)
}

/// What the command prints. It must succeed.
pub fn output(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

/// Reads lines of a class, a start and an end.
pub fn parse(lines: &str) -> Vec<Classed> {
    let token = |line: &str| {
        let fields = Vec::from_iter(line.split(' '));
        (
            fields[0].to_owned(),
            fields[1].parse().unwrap()..fields[2].parse().unwrap(),
        )
    };
    lines.lines().map(token).collect()
}

pub fn classed<'s, T>(source: &'s str, class: impl Fn(T) -> &'static str) -> Vec<Classed>
where
    T: Grammar<'s, Source = str, Extras = ()>,
{
    let tokens = T::lexer(source).spanned();
    tokens
        .map(|(token, span)| (token.map_or("error", &class).to_owned(), span))
        .collect()
}

pub fn assert_same(path: &Path, source: &str, found: &[Classed], expected: &[Classed]) {
    for index in 0..found.len().max(expected.len()) {
        if found.get(index) != expected.get(index) {
            let before = found[..index].last().map_or(0, |token| token.1.start);
            let found = found.get(index);
            let expected = expected.get(index);
            panic!(
                "{}: {found:?}, not {expected:?}, in {:.80}",
                path.display(),
                &source[before..]
            );
        }
    }
}
