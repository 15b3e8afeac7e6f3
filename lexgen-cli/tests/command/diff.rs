//! `diff` on grammars.

use fastrand::Rng;
use lexgen_oracle::spec::{CHARACTERS, Spec};
use lexgen_oracle::{Oracle, random};

use crate::common::{Folder, Ran, grammar, input_of, lexed, piped, random_grammars, source_of};

fn diff(old: &str, new: &str) -> Ran {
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
            r##"skip_nested("{#", "#}", unterminated = "this note is never closed")"##,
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
fn a_refusal_names_its_rule() {
    let long = grammar(
        "",
        r#"#[token("+")] A, #[regex("<(?<n>=*)<", until = ">{n}>")] Long"#,
    );
    assert_eq!(diff(&long, &long).status, 0);
    diff(&long, &long.replace("=*", "(?:==?)*")).assert_trouble("and `Long` (");
}

/// `spec` with a change to one rule, which may or may not change its tokens.
fn changed(spec: &Spec, rng: &mut Rng) -> Spec {
    let mut new = spec.clone();
    let rule = &mut new.rules[rng.usize(..spec.rules.len())];
    match rng.u8(..3) {
        0 => rule.priority = Some(0),
        1 => rule.priority = Some(99),
        _ => rule.text += "a",
    }
    new
}

/// Every text of one or two characters, and some longer ones with no byte-order mark.
fn short_inputs(spec: &Spec, rng: &mut Rng) -> Vec<Vec<u8>> {
    let mut inputs = Vec::new();
    for first in CHARACTERS {
        inputs.push(first.to_string().into_bytes());
        for second in CHARACTERS {
            inputs.push(format!("{first}{second}").into_bytes());
        }
    }
    for round in 0..100 {
        let input = random::input(rng, spec, round % 5);
        if !input.starts_with(b"\xEF") {
            inputs.push(input);
        }
    }
    inputs
}

/// In the units that `spec` reads.
fn length(spec: &Spec, input: &[u8]) -> usize {
    if spec.bytes {
        input.len()
    } else {
        String::from_utf8_lossy(input).chars().count()
    }
}

#[test]
fn diff_agrees_with_the_oracle_on_random_pairs() {
    let folder = Folder::new();
    let mut same = 0;
    let mut different = 0;
    let mut unproven = 0;
    for (seed, old, source) in random_grammars().take(60) {
        let mut rng = Rng::with_seed(seed);
        let new = changed(&old, &mut rng);
        let new_file = folder.file("new.rs", source_of(&new));
        let ran = piped(
            &["diff", "--json", "--limit", "2000", "-", &new_file],
            &source,
        );

        // A witness is a shortest one, so the grammars must agree on all that is shorter.
        let mut witness_length = usize::MAX;
        match ran.status {
            0 => same += 1,
            1 => {
                different += 1;
                let result = ran.json();
                let witness = input_of(&result);
                let names = result["flags"].as_array().into_iter().flatten();
                let flags = names.map(|name| if name == "F0" { 1 } else { 2 }).sum();
                let [old_oracle, new_oracle] =
                    [&old, &new].map(|spec| Oracle::new(spec).with_flags(flags));
                assert_ne!(
                    old_oracle.describe(&witness),
                    new_oracle.describe(&witness),
                    "{source}"
                );
                let old_tokens = old_oracle.lex_catching(&witness);
                let new_tokens = new_oracle.lex_catching(&witness);
                assert_eq!(lexed(&result["old"]["tokens"]), old_tokens, "{source}");
                assert_eq!(lexed(&result["new"]["tokens"]), new_tokens, "{source}");
                witness_length = length(&old, &witness);
            }
            _ => {
                // No finite automaton follows a closer that repeats a group.
                unproven += usize::from(!source.contains(r"\\k<"));
                if !ran.err.contains("no proof") {
                    ran.assert_trouble("passes the limit");
                }
                continue;
            }
        }
        let flags = rng.u8(..1 << old.flags);
        let old_oracle = Oracle::new(&old).with_flags(flags);
        let new_oracle = Oracle::new(&new).with_flags(flags);
        for input in short_inputs(&old, &mut rng) {
            if length(&old, &input) < witness_length {
                assert_eq!(
                    old_oracle.lex_catching(&input),
                    new_oracle.lex_catching(&input),
                    "on \"{}\" with\n{source}",
                    input.escape_ascii()
                );
            }
        }
    }
    assert!(
        same >= 10 && different >= 10 && unproven <= 6,
        "{same} same, {different} different, {unproven} unproven"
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
    diff(long, &long.replace("=*", "(?:==?)*"))
        .assert_trouble("no proof: a closer that repeats a group");
}

#[test]
fn diff_follows_declared_errors_look_behinds_and_closers_that_are_patterns() {
    let words = r#"#[regex("[a-z]+")] Name, #[regex("e'[a-z]*'"$)] Text"#;
    let [open, plain] = [r#", unterminated = "open""#, ""].map(|option| words.replace('$', option));
    let pairs = [
        (grammar("", &open), grammar("", &plain), "e'"),
        (
            grammar(r#"reject("no", "never")"#, &plain),
            grammar("", &plain),
            "no",
        ),
        (
            grammar(r#"reject(end, "cut", after = Text)"#, &plain),
            grammar("", &plain),
            "e''",
        ),
        (
            grammar("", r#"#[token("a")] A, #[regex("(?<!a)b")] B"#),
            grammar("", r#"#[token("a")] A, #[token("b")] B"#),
            "ab",
        ),
        (
            grammar("", r#"#[token("<", until_match = ">+")] A"#),
            grammar("", r#"#[token("<", until = ">")] A"#),
            "<>>",
        ),
    ];
    for (old, new, input) in pairs {
        let out = diff(&old, &new).out;
        assert!(out.starts_with(&format!("different on {input:?}")), "{out}");
        assert_eq!(diff(&old, &old).status, 0, "{old}");
    }
    let repeating = grammar("", r#"#[regex("<(?<n>=*)<", until_match = r">\k<n>>")] A"#);
    diff(&repeating, &repeating.replace("=*", "(?:==?)*"))
        .assert_trouble("no proof: a closer that repeats a group");
}

#[test]
fn diff_tries_every_setting_of_the_flags_unless_it_is_given_one() {
    let old = grammar(
        "flags(Modern, Macros)",
        r#"#[token("a")] A, #[token("b", when = Macros)] B"#,
    );
    let new = grammar("", r#"#[token("a")] A"#);
    let out = diff(&old, &new).out;
    assert!(
        out.starts_with("different on \"b\" with --flags Macros\n"),
        "{out}"
    );

    let folder = Folder::new();
    let [old, new] = [("old.rs", old), ("new.rs", new)].map(|(name, text)| folder.file(name, text));
    assert_eq!(
        piped(&["diff", "--flags", "Modern", &old, &new], "").status,
        0
    );
    piped(&["diff", "--flags", "Modren", &old, &new], "").assert_trouble("Modern");

    let status = |flags: &[&str]| piped(&[&["tokenize", &old, "-"], flags].concat(), "ab").status;
    assert_eq!((status(&[]), status(&["--flags", "Macros"])), (1, 0));
}

#[test]
fn callbacks_that_differ_leave_no_proof() {
    let bumping = |callback: &str, rest: &str| {
        grammar(
            "modes(Code, Raw)",
            &format!(r#"#[token("a", {callback})] A, #[token("b", mode = Raw)] B"#),
        ) + rest
    };
    let named = |constant| {
        bumping(
            "take",
            &format!(
                "fn take(lexer: &mut Lexer<Token>) {{ lexer.bump(N) }} const N: usize = {constant};"
            ),
        )
    };
    let old = bumping("|lexer| lexer.bump(0)", "");
    assert_eq!(
        diff(
            &old,
            &bumping("| lexer | lexer . bump( 0 )", "fn other() {}")
        )
        .status,
        0
    );
    assert_eq!(diff(&named(0), &named(0)).status, 0);
    for (old, new) in [
        (&old, bumping("|lexer| lexer.bump(1)", "")),
        (&old, bumping("priority = 2", "")),
        (
            &old,
            old.replace("modes(", "error((), |lexer| lexer.bump(1)), modes("),
        ),
        (&named(0), named(1)),
    ] {
        diff(old, &new).assert_trouble("there is no proof: their callbacks differ");
    }
    // Only a callback can enter the mode in which these differ.
    diff(&old, &old.replace("\"b\"", "\"c\"")).assert_trouble("only a callback can take them");
    let skipping = |pattern| grammar(&format!("skip({pattern:?}, count)"), r#"#[token("a")] A"#);
    diff(&skipping(" +"), &skipping(" ")).assert_trouble("on different matches");
    // The callback may well take the second letter.
    diff(&old, &grammar("", r#"#[token("aa")] A"#)).assert_trouble("that is no proof");
    assert_eq!(diff(&old, &old.replace("\"a\"", "\"c\"")).status, 1);
}

#[test]
fn values_that_differ_are_named() {
    let old = grammar(
        "",
        r#"#[regex("[0-9]+")] N(u8), #[regex("[a-z]+", value = f)] W(u8), #[regex("(?<x>!)!")] G { x: char }, #[token("=")] Same(char)"#,
    );
    let new = old
        .replace("N(u8)", "N(u16)")
        .replace("= f", "= g")
        .replace("(?<x>!)!", "!(?<x>!)");
    let ran = diff(&old, &new);
    assert_eq!(
        (ran.status, &*ran.out),
        (
            0,
            "same matches: for every input the matches are the same, but the values of `G`, `N`, `W` may differ\n"
        )
    );
    let json = piped(
        &["diff", "-", &Folder::new().file("new.rs", new), "--json"],
        &old,
    )
    .json();
    assert_eq!(
        json,
        serde_json::json!({ "same": true, "only_matches": true, "different_values": ["G", "N", "W"] })
    );
}

#[test]
fn an_enum_that_a_macro_adds_rules_to_is_refused() {
    let plain = grammar("", r#"#[token("a")] A"#);
    let definition = r#"macro_rules! spaced { ($(#[$own:meta])* enum $($rest:tt)*) => { $(#[$own])* #[lexer(skip " ")] enum $($rest)* } }"#;
    diff(&plain, &format!("{definition} spaced! {{ {plain} }}"))
        .assert_trouble("`spaced!` adds to this grammar");
}
