//! The Python example agrees with CPython's `tokenize`.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use lexgen::ErrorKind::{AmbiguousTabs, InconsistentDedent};
use lexgen_examples::python::Token;

use crate::peer;

/// A kind as `tokenize` names it, a start and an end.
type Named = (String, usize, usize);

fn tokens(source: &str) -> Vec<Named> {
    let name = |item: Result<Token, lexgen::Error>| match item.map_err(|error| error.kind()) {
        Ok(Token::Operator | Token::Open | Token::Close) => "OP".to_owned(),
        Ok(token) => format!("{token:?}").to_uppercase(),
        Err(kind @ (AmbiguousTabs | InconsistentDedent)) => format!("{kind:?}"),
        Err(_) => "ERRORTOKEN".to_owned(),
    };
    Token::lexer(source)
        .spanned()
        .map(|(item, span)| (name(item), span.start, span.end))
        .collect()
}

fn kinds(source: &str) -> String {
    Vec::from_iter(tokens(source).into_iter().map(|(kind, ..)| kind)).join(" ")
}

#[test]
fn brackets_comments_and_blank_lines_suspend_indentation() {
    let expected = "NAME OP NEWLINE COMMENT INDENT NAME OP NUMBER OP NUMBER OP NAME NEWLINE DEDENT STRING NEWLINE";
    let source = "a:\n\n# note\n    f(1,\n2) \\\n x\n'''b\n'''";
    for saved in [
        source.to_owned(),
        source.replace('\n', "\r\n"),
        source.replace('\n', "\r"),
        format!("\u{FEFF}{source}\n"),
    ] {
        assert_eq!(kinds(&saved), expected, "{saved:?}");
    }
    assert_eq!(kinds(""), "");
}

#[test]
fn bad_indentation_is_one_error_and_blocks_still_pair_up() {
    let dedent =
        "NAME NEWLINE INDENT NAME NEWLINE InconsistentDedent NAME NEWLINE NAME NEWLINE DEDENT";
    assert_eq!(kinds("a\n    b\n  c\n  d\n"), dedent);
    assert_eq!(
        kinds("a\n\tb\n        c\n"),
        "NAME NEWLINE INDENT NAME NEWLINE AmbiguousTabs NAME NEWLINE DEDENT"
    );
}

/// From 3.12 on, `tokenize` takes f-strings apart.
fn find_old_python() -> Option<&'static str> {
    for python in ["python3", "python3.11"] {
        let mut command = Command::new(python);
        command.args(["-c", "import sys; sys.exit(sys.version_info >= (3, 12))"]);
        if command.status().is_ok_and(|status| status.success()) {
            return Some(python);
        }
    }
    peer::skip_outside_ci("Python 3.11 or older");
    None
}

/// Compares the texts that the script gives for these arguments.
fn compare_with_cpython(arguments: [&str; 2]) {
    let Some(python) = find_old_python() else {
        return;
    };
    let mut child = Command::new(python)
        .arg(peer::support("python_tokens.py"))
        .args(arguments)
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut files = 0;
    let mut count = 0;
    let mut differing = Vec::new();
    for line in BufReader::new(child.stdout.take().unwrap()).lines() {
        let mut file: serde_json::Value = serde_json::from_str(&line.unwrap()).unwrap();
        let Ok(mut expected) = serde_json::from_value::<Vec<Named>>(file["tokens"].take()) else {
            eprintln!("tokenize refuses {}: {}", file["name"], file["refused"]);
            continue;
        };
        let mut found = tokens(file["text"].as_str().unwrap());
        // `tokenize` has no rule for where an error starts, and cuts a name short at a character that is
        // XID_Continue but not `\w`. So such a file is compared up to the token before its first error.
        if let Some(error) = expected.iter().position(|(kind, ..)| kind == "ERRORTOKEN") {
            eprintln!("tokenize finds an error in {}", file["name"]);
            expected.truncate(error.saturating_sub(1));
            found.truncate(expected.len());
        }
        if let Some(index) = (0..found.len().max(expected.len()))
            .find(|&index| found.get(index) != expected.get(index))
        {
            differing.push(format!(
                "{}: {:?}, not {:?}",
                file["name"],
                found.get(index),
                expected.get(index)
            ));
        }
        files += 1;
        count += found.len();
    }
    eprintln!("compared {count} tokens in {files} files");
    assert!(child.wait().unwrap().success() && files > 0);
    assert!(differing.is_empty(), "{differing:#?}");
}

#[test]
fn on_part_of_the_standard_library() {
    compare_with_cpython(["files", "25"]);
}

#[test]
#[ignore = "takes a minute"]
fn on_the_whole_standard_library() {
    compare_with_cpython(["files", "1"]);
}

#[test]
fn on_mutations_of_blanks_backslashes_comments_and_brackets() {
    compare_with_cpython(["mutations", "10000"]);
}
