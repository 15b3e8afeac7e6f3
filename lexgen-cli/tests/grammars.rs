//! The commands on grammars.

mod common;

use common::{Folder, grammar, input_of, json, lexed, lexgen, list, piped, random_grammars};
use conformance::oracle::Oracle;
use conformance::spec::CHARACTERS;
use serde_json::json;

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
        json!([{ "rule": "Number", "pattern": r"digit+(\.digit+)?", "text": "0.a" }])
    );
    assert_eq!(
        (
            &report["states"]["minimal"],
            &report["states"]["with_keywords"]["minimal"]
        ),
        (&json!(7), &json!(9))
    );
    assert_eq!(
        (
            &report["fast_paths"]["lifted_keywords"],
            &report["untaken"][0]["at_start"][0]
        ),
        (&json!(1), &json!([0, 31]))
    );

    let tie = grammar("", "    #[regex(\"[ab]\")] A,\n    #[regex(\"[bc]\")] B,");
    let ran = piped(&["check", "-"], &tie);
    assert!(
        ran.status == 1
            && ran.err.contains("both match \"b\"")
            && ran.err.contains("#[regex(\"[ab]\")] A,")
            && !ran.err.contains('\x1B')
    );
    let first = &piped(&["check", "-", "--json"], &tie).json()["diagnostics"][0];
    assert_eq!((&first["line"], &first["column"]), (&json!(4), &json!(13)));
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
            "B, keyword hash: it has an assertion",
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
    assert!(missed("", r#"#[regex("[0-9]{700}")] A,"#).contains("A, generated code"));

    let report = json(&["check", "../examples/src/javascript.rs"]);
    let is_text = |row: &&serde_json::Value| row["rule"] == "Text";
    let row = list(&report["slow_paths"]).iter().find(is_text).unwrap();
    assert!(row["reason"].as_str().unwrap().contains("mode `Template`"));
}

#[test]
fn checks_counts_of_states_add_up() {
    for (options, count, expected) in [
        ("", 175, [160, 16, 0]),
        ("", 700, [160, 480, 61]),
        ("optimize = false", 9, [0, 10, 0]),
    ] {
        let source = grammar(options, &format!("#[regex(\"[0-9]{{{count}}}\")] A"));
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
        (r#"#[token("<", until = ">")]"#, "has `until`"),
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
    let long = grammar(
        "",
        r#"#[token("+")] A, #[regex("<(?<n>=*)<", until = ">{n}>")] Long"#,
    );
    diff(&long, &long).assert_trouble("and `Long` (");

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

fn diff(old: &str, new: &str) -> common::Ran {
    piped(&["diff", "-", &Folder::new().file("new.rs", new)], old)
}

#[test]
fn diff_compares_tokens_and_not_rules() {
    let template = std::fs::read_to_string("../examples/src/template.rs").unwrap();
    assert_eq!(
        diff(&template, &template.replace(r"\s+", r"\s")).out,
        "same: they give the same tokens for every input\n"
    );
    let unnested = diff(
        &template,
        &template.replace(
            r##"skip_nested("{#", "#}")"##,
            r##"skip r"\{#(?s:.)*?#\}""##,
        ),
    );
    assert_eq!(
        unnested.out,
        "different on \"{#\"\n  old: error \"{#\" at 0\n  new: Text \"{\" at 0, Text \"#\" at 1\n"
    );

    let [nested, flat] = [r#"#[nested("(", ")")]"#, r#"#[regex(r"\([^)]*\)")]"#]
        .map(|rule| grammar("", &format!("{rule} A")));
    assert!(diff(&nested, &flat).out.starts_with("different on \"(()\""));
    let deep = |depth| {
        grammar(
            &format!("modes(A), limits(mode_depth = {depth})"),
            r#"#[token("(", push = A)] Open"#,
        )
    };
    assert!(
        diff(&deep(2), &deep(3))
            .out
            .starts_with("different on \"(((\"")
    );
    diff(&deep(50), &deep(60)).assert_trouble("there is no proof");
    let logos = grammar("", "#[token(\"a\")] A")
        .replace("Lexer", "Logos")
        .replace("lexer", "logos");
    assert_eq!(diff(&logos, &grammar("", "#[regex(\"[a]\")] A")).status, 0);
}

#[test]
fn diff_agrees_with_the_oracle_on_random_pairs() {
    let mut verdicts = [0; 3];
    for (seed, old, source) in random_grammars().take(60) {
        let mut new = old.clone();
        let mut rng = fastrand::Rng::with_seed(seed);
        let rule = &mut new.rules[rng.usize(..old.rules.len())];
        match rng.u8(..3) {
            0 => rule.priority = Some(0),
            1 => rule.priority = Some(99),
            _ => rule.text += "a",
        }
        let ran = piped(
            &[
                "diff",
                "--json",
                "--limit",
                "2000",
                "-",
                &Folder::new().file(
                    "new.rs",
                    format!("#[derive(Lexer)]{}", new.to_enum("lexer", "")),
                ),
            ],
            &source,
        );
        verdicts[ran.status as usize] += 1;
        if ran.status == 2 {
            assert!(
                ran.err.contains("passes the limit") || ran.err.contains("no proof"),
                "{}",
                ran.err
            );
            continue;
        }
        let result = ran.json();
        let oracles = [Oracle::new(&old), Oracle::new(&new)];
        let witness = (ran.status == 1).then(|| input_of(&result));
        if let Some(witness) = &witness {
            let expected = oracles.each_ref().map(|oracle| oracle.lex(witness));
            assert!(
                expected[0] != expected[1]
                    && expected == ["old", "new"].map(|side| lexed(&result[side]["tokens"])),
                "{source}"
            );
        }
        let length = |input: &[u8]| {
            if old.bytes {
                input.len()
            } else {
                String::from_utf8_lossy(input).chars().count()
            }
        };
        let pairs = CHARACTERS
            .iter()
            .flat_map(|a| CHARACTERS.iter().map(move |b| format!("{a}{b}")))
            .chain(CHARACTERS.map(String::from));
        let random = (0..100)
            .map(|round| conformance::random::input(&mut rng, &old, round % 5))
            .filter(|input| !input.starts_with(b"\xEF"));
        for input in pairs.map(String::into_bytes).chain(random).filter(|input| {
            witness
                .as_ref()
                .is_none_or(|found| length(input) < length(found))
        }) {
            assert_eq!(
                oracles[0].lex(&input),
                oracles[1].lex(&input),
                "on \"{}\" with\n{source}",
                input.escape_ascii()
            );
        }
    }
    assert!(
        verdicts[0] >= 10 && verdicts[1] >= 10 && verdicts[2] <= 6,
        "{verdicts:?}"
    );
}

#[test]
fn diff_follows_context_and_closers_or_says_that_it_cannot() {
    let files = Folder::new();
    let diff = |old: &str, new: &str| {
        let [old, new] =
            [old, new].map(|variants| format!("#[derive(Lexer)] enum T {{ {variants} }}"));
        piped(&["diff", "-", &files.file("new.rs", new)], old)
    };
    let assert_same = |old, new| assert_eq!(diff(old, new).status, 0, "{old}");
    let assert_differs = |old, new, input: &str| {
        let ran = diff(old, new);
        assert!(
            ran.out.starts_with(&format!("different on {input:?}")),
            "{}{}",
            ran.out,
            ran.err
        );
    };
    assert_same(
        r#"#[token("<", until = "->")] A"#,
        r#"#[regex("<(?s:.)*?->")] A"#,
    );
    assert_differs(
        r#"#[token("<", until = ">")] A"#,
        r#"#[token("<", until = ">>")] A"#,
        "<>",
    );
    let after = r#"#[token("a")] A, #[token("b", after = A)] B"#;
    assert_same(
        after,
        r#"#[token("a")] A, #[token("b", after = A, allow_shadowed)] B"#,
    );
    assert_differs(
        after,
        r#"#[token("a")] A, #[token("b", after = A | B)] B"#,
        "abb",
    );
    assert_differs(
        r#"#[token("a")] A, #[lexer(end)] E"#,
        r#"#[token("a")] A, #[lexer(end, not_after = A)] E"#,
        "a",
    );
    assert_differs(r#"#[catch_all(run)] A"#, r#"#[regex("(?s:.)")] A"#, "aa");
    let long = r#"#[regex("<(?<level>=*)<", until = ">{level}>")] A"#;
    diff(long, long).assert_trouble("no proof: a closer that repeats a group");
}

#[test]
fn samples_take_every_transition_and_carry_the_oracles_tokens() {
    for (_, spec, source) in random_grammars().take(30) {
        let result = piped(&["sample", "-", "--json"], &source).json();
        let oracle = Oracle::new(&spec);
        for sample in list(&result["samples"]) {
            assert_eq!(
                lexed(&sample["tokens"]),
                oracle.lex(&input_of(sample)),
                "{sample} with\n{source}"
            );
        }
    }
    // Walks the drawn machine by hand, to see that the samples cover what they claim.
    let result = json(&["sample", "../examples/src/json.rs"]);
    let machine = lexgen_compiler::compile(&json_enum(), lexgen_compiler::Flavor::Lexer);
    let machine = machine.built.unwrap().machine;
    let mut taken = std::collections::BTreeSet::new();
    for sample in list(&result["samples"]) {
        let mut state = Some(machine.starts()[0]);
        for character in sample["input"].as_str().unwrap().chars() {
            let edge = state.map(|state| (state, machine.alphabet.class_of(character.into())));
            state = edge.and_then(|(state, class)| machine.dfa.next(state, class));
            taken.extend(edge.filter(|_| state.is_some()));
        }
    }
    let edges: usize = machine
        .dfa
        .states()
        .map(|state| machine.dfa.edges(state).count())
        .sum();
    assert_eq!(
        (taken.len(), &result["covered"], &result["transitions"]),
        (edges, &json!(edges), &json!(edges))
    );
}

fn json_enum() -> syn::DeriveInput {
    syn::parse_str(
        include_str!("../../examples/src/json.rs")
            .split_once("use lexgen::Lexer;")
            .unwrap()
            .1,
    )
    .unwrap()
}
