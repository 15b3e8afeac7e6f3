//! `expand` shows the machine that `explain` does.

use std::collections::BTreeMap;

use rayon::prelude::*;
use serde_json::Value;

use crate::common::{Folder, json, lexgen, list, piped, random_grammars};

const TOKEN: &str = "samples/token.rs";

/// The name of each arm, with the comment above it.
fn arms(code: &str) -> BTreeMap<&str, &str> {
    let lines = Vec::from_iter(code.lines().map(str::trim));
    let mut arms = BTreeMap::new();
    for pair in lines.windows(2) {
        if let Some(comment) = pair[0].strip_prefix("/// After ") {
            let name = pair[1].split(' ').next().unwrap();
            assert_eq!(
                arms.insert(name, comment),
                None,
                "two arms are called {name}"
            );
        }
    }
    arms
}

/// The name of each state that `graph` draws, with the rule that it accepts.
fn drawn(graph: &Value) -> BTreeMap<&str, Option<&str>> {
    let states = list(&graph["states"]).iter();
    let entries = states.map(|state| (state["name"].as_str().unwrap(), state["rule"].as_str()));
    entries.collect()
}

#[test]
fn the_scanner_comes_first_and_without_its_tables() {
    for file in [TOKEN, "../examples/src/c.rs", "../examples/src/python.rs"] {
        let code = lexgen(&["expand", file]).out;
        assert!(syn::parse_file(&code).is_ok() && !code.contains(&" ".repeat(80)));
        let first = code.lines().find(|line| !line.starts_with("//"));
        assert_eq!(first, Some("const fn scan(state: u16) -> Scan {"));
        assert!(code.contains("match state {") && !code.contains("b\"\\0"));

        let full = lexgen(&["expand", file, "--full"]).out;
        assert!(syn::parse_file(&full).is_ok());
        assert!(full.find("match state {").unwrap() < full.find("b\"\\0").unwrap());
        assert_eq!(json(&["expand", file])["code"], full);
    }
}

#[test]
fn lifted_keywords_are_accounted_for() {
    let code = lexgen(&["expand", TOKEN]).out;
    let header = code.replace("\n//", "");
    assert!(
        header.contains("A match of `Name` (`letter(letter|digit)*`) is looked up by `keywords_0`")
    );
    assert!(header.contains("keywords: \"if\"") && header.contains("need no code: F, J."));
    assert_eq!(arms(&code)["E"], "\"a\": `Name` (`letter(letter|digit)*`)");

    let plain = lexgen(&["expand", TOKEN, "--plain"]).out;
    assert_eq!(arms(&plain)["J"], "\"if\": `If` (`if`)");
    assert!(
        plain.contains("state = J;") && !plain.contains("break 'A") && !plain.contains("keywords_")
    );
}

#[test]
fn each_arm_has_the_name_of_a_drawn_state() {
    let mut sources = Vec::new();
    for name in ["c", "sql", "javascript"] {
        sources.push(std::fs::read_to_string(format!("../examples/src/{name}.rs")).unwrap());
    }
    // A drawing is of one setting of the flags, and the code is for all.
    let without_flags = random_grammars().filter(|(_, spec, _)| spec.flags == 0);
    sources.extend(without_flags.take(40).map(|(_, _, source)| source));
    sources.iter().par_bridge().for_each(|source| {
        let graph = piped(&["graph", "-", "--json"], source).json();
        let drawn = drawn(&graph);
        let plain = piped(&["expand", "-", "--plain"], source).out;
        let tuned = piped(&["expand", "-"], source).out;
        let (header, _) = tuned.split_once("fn scan").unwrap();
        for (name, comment) in arms(&plain).into_iter().chain(arms(&tuned)) {
            let is_right = match drawn.get(name) {
                // In a state that only a keyword leads to, the arm has the rule whose matches are looked up.
                Some(Some(_)) if header.contains(comment.split(": ").next().unwrap()) => true,
                // The header does not list a keyword's rare spellings.
                Some(Some(_))
                    if header.contains("keyword") && comment.contains(['ſ', '\u{212A}']) =>
                {
                    true
                }
                Some(Some(rule)) if *rule == "error" => ["unterminated", "`reject`", "an error"]
                    .iter()
                    .any(|words| comment.contains(words)),
                Some(Some(rule)) => *rule == "skip" || comment.contains(&format!(": `{rule}`")),
                found => found.is_some(),
            };
            assert!(is_right, "{name}: {comment} in\n{source}");
        }
        // The states of a look-ahead or a closer are drawn, but the table walk runs them.
        let has_others = ["(?=", "(?!", "until_match"]
            .iter()
            .any(|text| source.contains(text));
        assert!(
            has_others || arms(&plain).keys().eq(drawn.keys()),
            "{source}"
        );
    });
}

#[test]
fn the_full_code_compiles_and_lexes() {
    let folder = Folder::new();
    let mut program = String::from("#![allow(warnings)]\n");
    for (module, flags) in [
        ("tuned", &["--full"][..]),
        ("plain", &["--full", "--plain"]),
    ] {
        let code = lexgen(&[&["expand", TOKEN], flags].concat()).out;
        program += &format!(
            "mod {module} {{
                #[derive(Debug)] enum Token {{ If, Name, Number, Less }}
                {code}
                pub fn run() {{ println!(\"{{:?}}\", Vec::from_iter(Token::lexer(\"if i 1.<\").map(Result::ok))); }}
            }}\n"
        );
    }
    folder.file(
        "main.rs",
        program + "fn main() { tuned::run(); plain::run(); }",
    );
    let runtime = std::fs::canonicalize("../lexgen-runtime").unwrap();
    let manifest = format!(
        "package = {{ name = 'expanded', edition = '2024' }}
        bin = [{{ name = 'expanded', path = 'main.rs' }}]
        dependencies.lexgen = {{ package = 'lexgen-runtime', path = {runtime:?} }}
        [workspace]"
    );
    let output = std::process::Command::new(env!("CARGO"))
        .args(["run", "--quiet", "--offline", "--manifest-path"])
        .arg(folder.file("Cargo.toml", manifest))
        .env(
            "CARGO_TARGET_DIR",
            concat!(env!("CARGO_TARGET_TMPDIR"), "/expanded"),
        )
        .output()
        .unwrap();
    let tokens = "[Some(If), Some(Name), Some(Number), None, Some(Less)]\n";
    let errors = String::from_utf8_lossy(&output.stderr);
    assert_eq!(
        String::from_utf8_lossy(&output.stdout),
        tokens.repeat(2),
        "{errors}"
    );
}
