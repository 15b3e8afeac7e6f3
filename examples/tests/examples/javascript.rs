//! The JavaScript example agrees with acorn.

use std::path::Path;
use std::process::Command;

use lexgen_examples::javascript::Token;

use crate::peer;

const ACORN: &str = "/usr/share/nodejs/acorn";

fn class(token: Token) -> &'static str {
    match token {
        Token::Name | Token::Control | Token::Clause | Token::Prefix => "name",
        Token::Number => "number",
        Token::String => "string",
        Token::Regex => "regex",
        Token::Text => "text",
        _ => "punctuation",
    }
}

fn has_regex(source: &str) -> bool {
    Token::lexer(source).any(|token| token == Ok(Token::Regex))
}

/// Returns the number of tokens.
fn compare(path: &Path) -> usize {
    let source = std::fs::read_to_string(path).unwrap();
    let expected = peer::parse(&peer::output(
        Command::new("node")
            .arg(peer::support("acorn_tokens.js"))
            .arg(path),
    ));
    peer::assert_same(path, &source, &peer::classed(&source, class), &expected);
    expected.len()
}

#[test]
fn on_the_hard_cases() {
    let source = r#"#!/usr/bin/env node
        if (a(b) / c) /[/]\/=/g.test(d); while (a) /x/; a[0] / b; a[0] /= 2; a++ / 2; x = {} / 1; {} /y/;
        a ? .5 : 1; a?.[0] / 1; for (const x of /z/) of / 2; this / 2; x = y => /w/; do /v/; while (0)
        `a${`b${{c: `${d}`}.c}$`}$$\`${e}` / 1; `${/r/}`; \u0061\u{62}c = é$ / 0x1Fn / 1_000.5e-3 / 0b1 / 1..x / 017;
        class A { #p = "\
        '" / '"'; f() { return /*/ */ this.#p / 1 } } function* g() { yield /s/ } // /
    "#;
    if peer::is_installed("node", &[ACORN]) {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, source).unwrap();
        assert!(compare(file.path()) > 150);
    }
}

#[test]
fn on_the_typescript_compiler_and_a_minified_library() {
    let files = [
        "/usr/share/nodejs/typescript/lib/tsc.js",
        "/usr/share/javascript/jquery/jquery.min.js",
    ];
    if peer::is_installed("node", &[ACORN, files[0], files[1]]) {
        let count: usize = files.iter().map(|file| compare(Path::new(file))).sum();
        eprintln!("compared {count} tokens");
        assert!(count > 500_000);
    }
}

/// Debian's acorn fails on some of these, so it cannot be the judge.
#[test]
fn a_keyword_counts_unless_it_is_a_property() {
    assert!(has_regex("await /a/") && has_regex("for await (a of b) /c/"));
    assert!(!has_regex("a.if(b) / c / d; a?.return / b / c"));
}

/// The limits that the manual lists.
#[test]
fn only_a_parser_can_know_these() {
    assert!(has_regex("x = function () {} / 2 / 3"));
    assert!(has_regex("yield / 2 / 3"));
    assert!(!has_regex("label: {} /a/.test(b)"));
    assert!(!has_regex("a\n++/b/.lastIndex"));
}
