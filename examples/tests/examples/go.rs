//! The Go example agrees with `go/scanner`, inserted semicolons included.

use std::path::{Path, PathBuf};
use std::process::Command;

use lexgen_examples::go::Token;

use crate::{peer, registry};

fn class(token: Token) -> &'static str {
    match token {
        Token::Semicolon => ";",
        Token::Name => "IDENT",
        Token::Jump | Token::Keyword => "KEYWORD",
        Token::Int => "INT",
        Token::Float => "FLOAT",
        Token::Imaginary => "IMAG",
        Token::Rune => "CHAR",
        Token::String => "STRING",
        Token::Operator | Token::Step | Token::Open | Token::Close => "OPERATOR",
    }
}

/// Returns the number of tokens.
fn compare(paths: &[PathBuf]) -> usize {
    let list = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(
        &list,
        String::from_iter(paths.iter().map(|path| format!("{}\n", path.display()))),
    )
    .unwrap();
    let output = peer::output(
        Command::new("go")
            .arg("run")
            .arg(peer::support("go_tokens.go"))
            .stdin(list.reopen().unwrap()),
    );
    let files = Vec::from_iter(output.split_terminator("END\n"));
    assert_eq!(files.len(), paths.len());
    let mut count = 0;
    for (path, lines) in paths.iter().zip(files) {
        let source = std::fs::read_to_string(path).unwrap();
        let mut found = peer::classed(&source, class);
        for (class, span) in &mut found {
            if class == ";" && &source[span.clone()] != ";" {
                *span = 0..0;
            }
        }
        peer::assert_same(path, &source, &found, &peer::parse(lines));
        count += found.len();
    }
    count
}

/// Compares every `stride`th file.
fn compare_standard_library(stride: usize) {
    if !peer::is_installed("go", &[]) {
        return;
    }
    let root = peer::output(Command::new("go").args(["env", "GOROOT"]));
    let mut paths = registry::files(&Path::new(root.trim()).join("src"), &["go"]).unwrap();
    // These are wrong on purpose.
    paths.retain(|path| !path.iter().any(|part| part == "testdata"));
    let paths = Vec::from_iter(paths.into_iter().step_by(stride));
    let count = compare(&paths);
    eprintln!("compared {count} tokens in {} files", paths.len());
    assert!(count > 100_000);
}

#[test]
fn on_the_hard_cases() {
    let source = "a // b\r\nreturn /* c */ x++ /* d\n*/ y /**/\n+\n0x_1.8p-2i 0o7 1_0. .5e3 '\\'' `\r\n` é٣ &^= <-f()\n\nif\n] /***/";
    if peer::is_installed("go", &[]) {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, source).unwrap();
        assert_eq!(compare(&[file.path().to_owned()]), 25);
    }
}

#[test]
fn on_part_of_the_standard_library() {
    compare_standard_library(12);
}

#[test]
#[ignore = "takes half a minute"]
fn on_the_whole_standard_library() {
    compare_standard_library(1);
}
