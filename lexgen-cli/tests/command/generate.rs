//! `generate` writes a module that builds with the runtime alone.

use std::fs;
use std::process::{Command, Output};

use crate::common::{Folder, grammar, lexgen};

const MODULE: &str = r##"#!/usr/bin/env -S cargo 'script
//! Tokens.

use lexgen::{Lexer, Skip};

fn count<'s>(lexer: &mut Lexer<'s, Token<'s>>) -> Skip {
    lexer.extras += 1;
    Skip
}

/// A token.
#[derive(Debug, Lexer, PartialEq)]
#[lexer(extras = usize, modes(Code, Text), skip(r"\n", count))]
pub enum Token<'s> {
    // A comment stays.
    /// A word.
    #[regex("[a-z]+")]
    #[token("_", lexgen::skip)]
    Word(&'s str),
    /// A setting.
    #[regex("=(?<value>[0-9]+)")]
    Set {
        /// Its value.
        value: u8,
    },
    /// A quote.
    #[token("'", push = Text)]
    #[token("'", mode = Text, pop)]
    Quote,
}

/// Another lexer.
pub mod inner {
    use lexgen::Lexer;

    /// Its token.
    #[derive(Lexer)]
    pub enum Digit {
        /// Any.
        #[regex("[0-9]")]
        Any,
        /// A text of several lines.
        #[token("?", |lexer| 'found: {
            if lexer.remainder().is_empty() { break 'found String::new(); }
            "usage:
      'indented: {

    }".to_owned()
        })]
        Help(String),
    }
}
"##;

const MAIN: &str = r#"//! A user's program.
#![deny(warnings, missing_docs)]
#![forbid(unsafe_code)]
mod calculator;
mod foreign;
pub mod token;

fn main() {
    let mut lexer = token::Token::lexer("ab_\n=12''");
    print!("{:?} {} ", Vec::from_iter(lexer.by_ref().flatten()), lexer.extras);
    print!("{} ", token::inner::Digit::lexer("123").count());
    let Some(Ok(token::inner::Digit::Help(text))) = token::inner::Digit::lexer("?1").next() else { panic!() };
    assert_eq!(text, "usage:\n      'indented: {\n\n    }");
    print!("{:?} ", Vec::from_iter(calculator::Token::lexer(b"let x=1").flatten()));
    print!("{:?}", Vec::from_iter(foreign::Token::lexer("(<>>!").flatten()));
}
"#;

/// One rule makes two moves, which needs a callback.
const FOREIGN: &str = "lexer grammar G; tokens { UNUSED } A : '(' -> pushMode(M), pushMode(M) ; BANG : '!' ; NEVER : '!' ;
mode M; LESS : '<' -> skip ; MORE_ : '>' -> popMode ;";

fn manifest(name: &str, dependency: &str) -> String {
    let path = format!("{}/../{dependency}", env!("CARGO_MANIFEST_DIR"));
    format!(
        "[workspace]\n[package]\nname = '{name}'\nedition = '2024'\n[dependencies]\n{dependency}.path = '{path}'"
    )
}

fn cargo(folder: &Folder, arguments: &[&str]) -> Output {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(arguments).current_dir(folder.path(""));
    cargo.env(
        "CARGO_TARGET_DIR",
        concat!(env!("CARGO_TARGET_TMPDIR"), "/generated"),
    );
    cargo.output().unwrap()
}

#[test]
fn the_module_builds_with_the_runtime_alone_and_with_no_other_runtime() {
    let folder = Folder::new();
    fs::create_dir(folder.path("src")).unwrap();
    folder.file("Cargo.toml", manifest("user", "lexgen-runtime"));
    folder.file("src/main.rs", MAIN);
    for (grammar, module) in [
        (folder.file("token.rs", MODULE), "src/token.rs"),
        (folder.file("G.g4", FOREIGN), "src/foreign.rs"),
        ("samples/calculator.l".to_owned(), "src/calculator.rs"),
    ] {
        let ran = lexgen(&["generate", &grammar, "-o", &folder.path(module)]);
        assert_eq!((ran.status, &*ran.err), (0, ""));
    }
    let ran = cargo(&folder, &["run", "--quiet", "--offline"]);
    assert_eq!(String::from_utf8_lossy(&ran.stderr), "");
    let tokens = r#"[Word("ab"), Set { value: 12 }, Quote, Quote] 1 3 [Let, Name, Equal, Number] [A, More, More, Bang]"#;
    assert_eq!(String::from_utf8_lossy(&ran.stdout), tokens);

    let code = fs::read_to_string(folder.path("src/token.rs")).unwrap();
    assert!(code.contains("    // A comment stays.\n    /// A word.\n    Word(&'s str),"));
    // Where rustfmt is not installed, there is no difference to print.
    let modules =
        ["token", "foreign", "calculator"].map(|name| folder.path(&format!("src/{name}.rs")));
    let formatted = Command::new("rustfmt")
        .args(["--check", "--edition", "2024"])
        .args(modules)
        .output();
    assert_eq!(
        formatted
            .map(|output| String::from_utf8(output.stdout).unwrap())
            .unwrap_or_default(),
        ""
    );

    let fingerprint = lexgen::__private::FINGERPRINT;
    folder.file(
        "src/token.rs",
        code.replace(&fingerprint.to_string(), &(fingerprint ^ 1).to_string()),
    );
    let refused = cargo(
        &folder,
        &["check", "--quiet", "--offline", "--message-format", "short"],
    );
    assert!(
        !refused.status.success()
            && String::from_utf8_lossy(&refused.stderr).contains("run `lexgen generate")
    );
}

#[test]
fn check_fails_for_a_module_that_is_out_of_date_and_writes_nothing() {
    let folder = Folder::new();
    let source = folder.file("token.rs", MODULE);
    let module = folder.path("generated.rs");
    let check = || lexgen(&["generate", &source, "-o", &module, "--check"]).status;
    assert_eq!(check(), 1);
    assert!(fs::metadata(&module).is_err());
    lexgen(&["generate", &source, "-o", &module]);
    assert_eq!(check(), 0);
    let code = fs::read_to_string(&module).unwrap();
    folder.file("generated.rs", code.replace('\n', "\r\n"));
    assert_eq!(check(), 0);
    folder.file("token.rs", MODULE.replace("a-z", "a-y"));
    assert_eq!(check(), 1);
}

#[test]
fn what_cannot_be_generated_is_refused() {
    let folder = Folder::new();
    for (source, cause) in [
        (
            grammar("", r#"#[cfg(unix)] #[token("a")] A"#),
            "cannot follow a `cfg`",
        ),
        (
            grammar("", r#"#[cfg_attr(unix, token("a"))] A"#),
            "cannot follow a `cfg`",
        ),
        (
            grammar("", r#"#[token("a")] A(#[cfg(windows)] u8)"#),
            "cannot follow a `cfg`",
        ),
        (
            grammar(
                "",
                r#"#[cfg_attr(unix, cfg_attr(unix, cfg(windows)))] #[token("a")] A"#,
            ),
            "cannot follow a `cfg`",
        ),
        (
            format!("with_more! {{ {} }}", grammar("", r#"#[token("a")] A"#)),
            "inside `with_more!`",
        ),
        (
            grammar("", r#"#[regex("a*")] A"#),
            "can match the empty string",
        ),
        (
            r#"#[derive(Logos)] enum Token { #[token("a")] A }"#.into(),
            "needs lexgen-logos",
        ),
    ] {
        lexgen(&["generate", &folder.file("token.rs", source)]).assert_trouble(cause);
    }
    let source = folder.file("token.rs", MODULE);
    lexgen(&["generate", &source, "-o", &source]).assert_trouble("would replace the input");
}

#[test]
fn rustc_takes_an_import_with_hundreds_of_definitions_skips_and_rules_for_one_token() {
    let numbers = || 0..200;
    let definitions = String::from_iter(numbers().map(|n| format!("d{n} s{n}x+\n")));
    let rules = String::from_iter(
        numbers().map(|n| format!("{{d{n}}} ;\nk{n} return KEY;\nt{n} return TYPE;\n")),
    );
    let folder = Folder::new();
    let scanner = folder.file("s.l", format!("{definitions}%%\n{rules}"));
    fs::create_dir(folder.path("src")).unwrap();
    assert_eq!(
        lexgen(&["import", &scanner, "-o", &folder.path("src/token.rs")]).status,
        0
    );
    let main = r#"mod token; fn main() { print!("{:?}", Vec::from_iter(token::Token::lexer(b"k199s7xt0").flatten())); }"#;
    folder.file("src/main.rs", main);
    folder.file("Cargo.toml", manifest("importer", "lexgen"));
    let ran = cargo(&folder, &["run", "--quiet", "--offline"]);
    assert_eq!(String::from_utf8_lossy(&ran.stderr), "");
    assert_eq!(String::from_utf8_lossy(&ran.stdout), "[Key, Type]");
}
