//! The commands on grammars. `diff.rs` has `diff`.

use std::collections::BTreeSet;

use lexgen_compiler::{Flavor, compile};
use lexgen_oracle::Oracle;
use serde_json::json;

use crate::common::{Folder, grammar, input_of, json, lexed, lexgen, list, piped, random_grammars};

const TOKEN: &str = "samples/token.rs";

#[test]
fn tokenize_prints_places_errors_and_unrun_callbacks() {
    let ran = piped(&["tokenize", TOKEN, "-"], "if x1\n1.5");
    assert_eq!(
        ran.out,
        "1:1       If     \"if\"\n1:4       Name   \"x1\"\n1:6       error  \"\\n\"  unexpected character\n2:1       Number \"1.5\"\n"
    );
    assert_eq!(ran.status, 1);
    let files = Folder::new();
    let two = files.file(
        "two.rs",
        r#"#[derive(Lexer)] enum Token { #[token("r", raw)] Raw } #[derive(Lexer)] enum Suffix { #[token("s")] S }"#,
    );
    let raw = piped(&["tokenize", &two, "-", "--enum", "Token"], "r");
    assert!(
        raw.err.contains("did not run the callback of `Raw`"),
        "{}",
        raw.err
    );
    assert_eq!(
        piped(&["tokenize", &two, "-", "--enum", "Token"], "").err,
        ""
    );
    lexgen(&["check", &two])
        .assert_trouble("several lexers (`Token`, `Suffix`); pick one with --enum");
    assert_eq!(
        piped(
            &["tokenize", "../examples/src/template.rs", "-", "--json"],
            "{{ a"
        )
        .json()["open_mode"],
        "Tag"
    );
}

#[test]
fn an_enum_is_found_wherever_it_is() {
    let source = r#"#![allow(x)] fn f() { mod m { /** Doc. */ #[cfg_attr(all(), derive(Debug, logos::Logos))] #[logos(skip " ")]
        pub(crate) enum T<'a> where 'a: 'a { #[cfg_attr(unix, token("a"))] A(&'a str) } } let broken = ; }"#;
    assert_eq!(
        piped(&["sample", "-"], source)
            .out
            .lines()
            .filter(|line| *line == "\"a\"")
            .count(),
        1
    );
}

#[test]
fn check_reports_on_the_machine_and_shows_diagnostics() {
    let report = json(&["check", TOKEN]);
    assert_eq!(
        report["backtracking"],
        json!([{ "rule": "Number", "pattern": r"digit+(\.digit+)?", "text": "0." }])
    );
    assert_eq!(report["states"]["minimal"], 7);
    assert_eq!(report["states"]["with_keywords"]["minimal"], 9);
    assert_eq!(report["fast_paths"]["lifted_keywords"], 1);
    assert_eq!(report["untaken"][0]["at_start"][0], json!([0, 31]));

    let tie = grammar("", "    #[regex(\"[ab]\")] A,\n    #[regex(\"[bc]\")] B,");
    let ran = piped(&["check", "-"], &tie);
    assert_eq!(ran.status, 1);
    assert!(ran.err.contains("both match \"b\""));
    assert!(ran.err.contains("#[regex(\"[ab]\")] A,"));
    assert!(!ran.err.contains('\x1B'));
    let first = &piped(&["check", "-", "--json"], &tie).json()["diagnostics"][0];
    assert_eq!(first["line"], 4);
    assert_eq!(first["column"], 13);
    piped(&["expand", "-"], &tie).assert_trouble("both match");
}

#[test]
fn check_names_each_rule_that_misses_a_fast_path() {
    let missed = |options: &str, variants: &str| {
        let report = piped(&["check", "-", "--json"], grammar(options, variants)).json();
        let line = |row: &serde_json::Value| {
            let [rule, path, reason] =
                ["rule", "path", "reason"].map(|key| row[key].as_str().unwrap());
            format!("{rule}, {path}: {reason}\n")
        };
        String::from_iter(list(&report["slow_paths"]).iter().map(line))
    };
    let served = r#"#[regex(r"[a-z]+\b")] Name, #[regex("(?m)^#(?!!)")] Hash, #[token("<", until = ">")] Tag,"#;
    assert_eq!(missed("", served), "");

    for (variants, expected) in [
        (
            r#"#[regex("[a-z]+(?!::)")] A, #[token("+")] B,"#,
            "A, lanes: where its look-ahead",
        ),
        (
            r#"#[token("+")] A, #[nested("(", ")")] B,"#,
            "B, lanes: the scanner counts",
        ),
        (
            r#"#[regex("<(?<n>=*)", until = "{n}>")] A,"#,
            "A, lanes: the scanner finds the groups",
        ),
        (
            r#"#[token("+")] A, #[regex("[0-9]{200}")] B,"#,
            "B, lanes: past the 127 states",
        ),
        (
            r#"#[token("+", |_| ())] A,"#,
            "A, copying in bulk: its callback",
        ),
        (
            r#"#[regex("[a-z]+")] A, #[regex(r"if\b")] B,"#,
            "B, lanes: the scanner asks the assertions",
        ),
        (
            r#"#[regex("[fi]+")] A, #[token("if")] B,"#,
            "A, inlined loop: it has no loop over 24 bytes",
        ),
        (
            r#"#[regex("[a-z]+")] A, #[token("If")] B,"#,
            "B, keyword hash: no weaker rule",
        ),
    ] {
        let found = missed("", variants);
        assert!(
            found.starts_with(expected) && found.lines().count() == 1,
            "{found}"
        );
    }
    let two_closers = r#"#[regex("<(?s:.)*?>")] A, #[regex("<(?s:.)*?!", priority = 9)] B,"#;
    assert!(missed("", two_closers).contains("A, generated code: the scanner reads on"));
    let unbounded = missed("", r#"#[regex("[a-z]+")] A, #[regex("if(?= *!)")] B,"#);
    assert!(unbounded.contains("B, keyword hash: its look-ahead has no bound"));
    assert!(missed("", r#"#[regex("[0-9]{700}")] A,"#).contains("A, generated code"));

    let report = json(&["check", "../examples/src/javascript.rs"]);
    let is_text = |row: &&serde_json::Value| row["rule"] == "Text";
    let row = list(&report["slow_paths"]).iter().find(is_text).unwrap();
    assert!(row["reason"].as_str().unwrap().contains("mode `Template`"));
}

#[test]
fn checks_counts_of_states_add_up() {
    for (options, pattern, expected) in [
        ("", "([0-9]{175})+", [161, 15, 0]),
        ("", "[0-9]{700}", [256, 0, 445]),
        ("optimize = false", "[0-9]{9}", [0, 10, 0]),
    ] {
        let source = grammar(options, &format!("#[regex({pattern:?})] A"));
        let report = piped(&["check", "-", "--json"], source).json();
        let ways = ["direct_jumps", "through_match", "table_walk"];
        assert_eq!(ways.map(|way| &report["fast_paths"][way]), expected);
        assert_eq!(report["states"]["minimal"], expected.iter().sum::<u64>());
    }
}

#[test]
fn a_refusal_names_its_rule() {
    let folder = Folder::new();
    for (rule, cause) in [
        (r#"#[nested("(", ")")]"#, "is a nested rule"),
        (r#"#[token("<", until = ">")]"#, "has a closer"),
        ("#[catch_all(run)]", "is a `catch_all(run)`"),
        (r#"#[regex("a(?!b)")]"#, "has a look-ahead"),
    ] {
        let file = folder.file(
            "a.rs",
            grammar("", &format!(r#"#[token("+")] Plus, {rule} Odd"#)),
        );
        for command in [&["decide"][..], &["minimize"], &["diff", "a"]] {
            let ran = lexgen(&[command, &[&file]].concat());
            ran.assert_trouble(cause);
            ran.assert_trouble("error: `Odd`");
        }
        assert_eq!(lexgen(&["decide", &file, "--rule", "Plus"]).status, 0);
    }

    let variants = r#"#[regex("[a-z]+")] Name, #[token("internationalization")] Long"#;
    let small = grammar("limits(dfa_states = 10)", variants);
    piped(&["graph", "-", "--limit", "10"], &small).assert_trouble("error: `Long` (");
    assert!(
        piped(&["check", "-", "--limit", "10"], &small)
            .out
            .contains("Not known: `Long` (")
    );
}

#[test]
fn a_large_grammar_is_explained_and_drawn_one_rule_at_a_time() {
    let parts = json(&["explain", "../examples/src/c.rs"])["parts"].take();
    assert!(
        list(&parts).len() > 90
            && list(&parts)
                .iter()
                .all(|part| part["rule"].is_string() && part["minimal"].is_object())
    );
    assert_eq!(
        lexgen(&["graph", "../examples/src/c.rs"])
            .out
            .matches("class=\"title\"")
            .count(),
        list(&parts).len()
    );
    assert_eq!(
        list(&json(&["graph", TOKEN, "--rule", "Name"])["states"]).len(),
        2
    );
    lexgen(&["graph", TOKEN, "--rule", "Nmae"]).assert_trouble("did you mean `Name`?");
}

#[test]
fn samples_carry_the_oracles_tokens() {
    for (_, spec, source) in random_grammars().take(30) {
        let result = piped(&["sample", "-", "--json"], &source).json();
        let oracle = Oracle::new(&spec);
        for sample in list(&result["samples"]) {
            assert_eq!(
                lexed(&sample["tokens"]),
                oracle.lex_catching(&input_of(sample)),
                "{sample} with\n{source}"
            );
        }
    }
}

#[test]
fn samples_take_every_transition() {
    let file = include_str!("../../../examples/src/json.rs");
    let (_, item) = file.split_once("use lexgen::Lexer;").unwrap();
    let compilation = compile(&syn::parse_str(item).unwrap(), Flavor::Lexer);
    let machine = compilation.built.unwrap().machine;
    let dfa = &machine.dfa;

    let result = json(&["sample", "../examples/src/json.rs"]);
    let mut taken = BTreeSet::new();
    for sample in list(&result["samples"]) {
        let mut state = machine.starts()[0];
        for character in sample["input"].as_str().unwrap().chars() {
            let class = machine.alphabet.class_of(character.into());
            let Some(next) = dfa.next(state, class) else {
                break;
            };
            taken.insert((state, class));
            state = next;
        }
    }
    let edges = dfa.states().flat_map(|state| dfa.edges(state)).count();
    assert_eq!(taken.len(), edges);
    assert_eq!(result["covered"], edges);
    assert_eq!(result["transitions"], edges);
}

#[test]
fn tokenize_gives_errors_and_a_byte_order_mark_to_whatever_takes_them() {
    let files = Folder::new();
    let tokens = |options: &str, more: &str| {
        let variants = format!(r#"#[regex("[a-z]+")] Word, #[token("<>")] Pair, {more}"#);
        let file = files.file("token.rs", grammar(options, &variants));
        let ran = piped(&["tokenize", &file, "-", "--json"], "\u{FEFF}a<b");
        let describe = |token: &serde_json::Value| format!("{} {}", token["kind"], token["start"]);
        let tokens = Vec::from_iter(list(&ran.json()["tokens"]).iter().map(describe));
        (tokens.join(", ").replace('"', ""), ran.status)
    };
    let lossless = ("Other 0, Word 3, Other 4, Word 5".into(), 0);
    assert_eq!(tokens("", "#[catch_all] Other"), lossless);
    assert_eq!(tokens("", "#[catch_all(run)] Other"), lossless);
    assert_eq!(tokens("", r#"#[regex("[^a-z]")] Other"#), lossless);
    assert_eq!(
        tokens(r#"skip " ""#, "#[catch_all] Other"),
        ("Word 0, Other 1, Word 2".into(), 0)
    );
    assert_eq!(tokens("", ""), ("Word 0, null 1, Word 2".into(), 1));
    // As in the derived lexer, the text starts after the mark.
    assert_eq!(
        tokens("", r#"#[regex("^a", priority = 9)] First"#),
        ("First 0, null 1, Word 2".into(), 1)
    );
}

#[test]
fn check_reports_the_backtracking_that_it_found_before_its_limit() {
    // Each long rule leaves a rival, and together they make more configurations than can be visited.
    let mut variants = String::from(r#"#[regex("[a-z]")] Letter, #[token("0")] Zero, "#);
    for letter in 'a'..='p' {
        variants += &format!(r#"#[regex("{letter}[a-z]*!{letter}")] Long{letter}, "#);
    }
    let report = |more: &str| {
        let source = grammar("", &format!("{variants}{more}"));
        piped(&["check", "-", "--json", "--limit", "2000"], source).json()
    };
    let settled = report("");
    assert_eq!(settled["backtracking"][0]["rule"], "Letter");
    assert_eq!(settled.get("backtracking_undecided"), None);

    // After `1`, whatever follows `0` completes a longer match. Only a whole search could show that.
    let stopped = report(r#"#[token("1")] One, #[regex(r"(?s)10(?:.|$)")] More"#);
    assert_eq!(stopped["backtracking"][0]["rule"], "Letter");
    assert_eq!(stopped["backtracking_undecided"][0]["rule"], "One");
}

#[test]
fn enums_of_one_name_are_picked_by_path_or_by_line() {
    let token = |name: &str| format!(r#"#[derive(Lexer)] enum Token {{ #[token("a")] {name} }}"#);
    let [one, two, three, four] = ["One", "Two", "Three", "Four"].map(token);
    let source = format!(
        "mod other;\nmod a {{ {one} }}\nmod b {{ fn c(_: [u8; 1]) {{ {two} }} }}\n{three}\n{four}"
    );
    let folder = Folder::new();
    let file = folder.file("same.rs", source);
    lexgen(&["check", &file, "--enum", "Token"])
        .assert_trouble("(`a::Token`, `b::c::Token`, `Token:4`, `Token:5`)");
    for (selector, kind) in [
        ("a::Token", "One"),
        ("c::Token", "Two"),
        ("Token:2", "One"),
        ("Token:5", "Four"),
    ] {
        let ran = piped(&["tokenize", &file, "-", "--json", "--enum", selector], "a");
        assert_eq!(ran.json()["tokens"][0]["kind"], kind);
    }
}

#[test]
fn a_layout_is_shown_by_tokenize_and_refused_by_name_where_it_is_not_followed() {
    const PYTHON: &str = "../examples/src/python.rs";
    let ran = piped(&["tokenize", PYTHON, "-"], "a\n  b\n\n c");
    let lines = Vec::from_iter(
        ran.out
            .lines()
            .map(|line| Vec::from_iter(line.split_whitespace().take(2)).join(" ")),
    );
    let expected = "1:1 Name, 1:2 Newline, 2:3 Indent, 2:3 Name, 2:4 Newline, 4:2 error, 4:2 Name, 4:3 Newline, 4:3 Dedent";
    assert_eq!(lines.join(", "), expected);
    assert!(ran.out.contains("does not match the indentation"));
    for arguments in [
        ["diff", PYTHON, "samples/token.rs"],
        ["sample", PYTHON, "--json"],
        ["explain", PYTHON, "--html"],
    ] {
        lexgen(&arguments).assert_trouble("does not follow `layout`");
    }
    assert_eq!(lexgen(&["sample", PYTHON, "--rule", "Operator"]).status, 0);
}
