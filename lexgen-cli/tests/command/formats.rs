//! Inputs are read as what they are, and what is written reads back.

use std::fs;

use serde_json::{Value, json};

use crate::common::{Folder, json, lexgen, list, piped, random_grammars};

const JFLAP: &str = "samples/even-zeros.jff";

fn verdicts(input: &str, words: &[&str]) -> Vec<bool> {
    let results = json(&[&["run", input], words].concat());
    let verdict = |result: &Value| result["accepted"] == true;
    list(&results["results"]).iter().map(verdict).collect()
}

#[track_caller]
fn assert_same(old: &str, new: &str) {
    let ran = lexgen(&["diff", old, new]);
    assert_eq!(ran.status, 0, "{old}, {new}: {}{}", ran.out, ran.err);
}

#[test]
fn a_file_is_a_pattern_only_when_asked() {
    let folder = Folder::new();
    let file = folder.file("one-line", "a|b\n");
    for command in ["decide", "check"] {
        lexgen(&[command, &file]).assert_trouble("with `--pattern -`");
    }
    lexgen(&["run", &folder.file("ops", "Ops"), "Ops"]).assert_trouble("`Final States` is missing");
    piped(&["run", "-", "Ops"], "Ops").assert_trouble("`Final States` is missing");
    assert_eq!(
        json(&["decide", &folder.file("start", "start q")])["empty"],
        true
    );

    let asked = piped(&["run", "--pattern", "-", "Ops"], "Ops\r\n");
    assert!(asked.out.starts_with("accept") && asked.err.is_empty());
    let unasked = piped(&["run", "-", "b"], "a|b\n");
    assert!(unasked.out.starts_with("accept") && unasked.err.contains("taken as a pattern"));
}

#[test]
fn a_pattern_that_looks_like_a_path_gets_a_note() {
    for arguments in [
        &["machine.aut"][..],
        &["no/such/A0053"],
        &["~/hw1.xml"],
        &[r"C:\work\dfa.ba"],
        &["--pattern", "samples/has-zero.nfa"],
        &["--pattern", "Cargo.toml"],
    ] {
        let ran = lexgen(&[&["decide"], arguments].concat());
        assert!(ran.err.contains("is taken as a pattern"), "{arguments:?}");
    }
    for pattern in ["abc", "a.*b", r"a\.b", "1.5", "[a-z]+/[a-z]+", r"\d\w"] {
        assert_eq!(lexgen(&["decide", pattern]).err, "", "{pattern}");
    }
    lexgen(&["decide", "missing.jff"]).assert_trouble("there is no such file");
}

#[test]
fn other_formats_are_refused_by_name() {
    let folder = Folder::new();
    let jflap = |kind| format!("<structure><type>{kind}</type></structure>");
    for (text, name) in [
        (jflap("pda"), "JFLAP pushdown automaton"),
        (jflap("turing"), "JFLAP Turing machine"),
        (jflap("mealy"), "JFLAP Mealy machine"),
        (jflap("grammar"), "JFLAP grammar"),
        ("<?xml version='1.0'?><svg/>".into(), "not JFLAP's"),
        (
            "# Even\n@NFA-explicit\n%Initial q0\nq0 a q1\n".into(),
            "Mata",
        ),
        ("[p]\na,[p]->[q]\n[q]\n".into(), "BA format"),
        ("a,[p]->[q]".into(), "BA format"),
        ("HOA: v1\nStart: 0\n".into(), "HOA"),
        ("digraph {\nstart -> p\n}".into(), "DOT"),
        (lexgen(&["graph", "a", "--format", "dot"]).out, "DOT"),
    ] {
        for file in ["unknown", "wrong.nfa"] {
            lexgen(&["decide", &folder.file(file, &text)]).assert_trouble(name);
        }
        piped(&["decide", "-"], &text).assert_trouble(name);
    }
    lexgen(&["check", &folder.file("a.ba", "[p]")]).assert_trouble("BA format");
}

#[test]
fn what_is_written_reads_back_as_the_same_language() {
    let folder = Folder::new();
    let words = [
        "xb", "ab", " b", "εb", "a b", "//", "\u{200B}", "é", "\t", "\r\n", "<&",
    ];
    for (pattern, fits_jflap) in [
        ("[^a]b", false),
        (r"\w+", false),
        ("(?s).*", false),
        (r"(?-u:[^a])+", false),
        (r"(?-u:\xC3|\xA9)", false),
        (r"\x01", false),
        ("a b|[ε ]b", true),
        (r"[\t\r\n \u{1680}]+|//|<&", true),
        ("\u{200B}|é", true),
    ] {
        for (name, fits) in [
            ("m.dfa", true),
            ("m", true),
            ("m.timbuk", true),
            ("m.jff", fits_jflap),
        ] {
            let file = folder.path(name);
            let written = lexgen(&["minimize", pattern, "-o", &file]);
            if !fits {
                written.assert_trouble("JFLAP cannot hold the symbol");
                continue;
            }
            assert_eq!(written.err, "");
            assert_same(&file, pattern);
            assert_eq!(
                verdicts(&file, &words),
                verdicts(pattern, &words),
                "{pattern}"
            );
            let count = |input| json(&["decide", input])["count"].take();
            assert_eq!(count(&file), count(pattern));
            lexgen(&["minimize", &file, "-o", &file]);
            assert_same(&file, pattern);
        }
    }
    let trees = folder.path("trees.dfa");
    lexgen(&["minimize", "samples/both-leaves.timbuk", "-o", &trees]);
    assert_same(&trees, "samples/both-leaves.timbuk");
    lexgen(&["minimize", &trees, "-o", &folder.path("t.jff")]).assert_trouble("only as Timbuk");
}

#[test]
fn the_languages_of_random_grammars_read_back() {
    let folder = Folder::new();
    let file = folder.path("m.dfa");
    let mut written = 0;
    for (_, _, source) in random_grammars().take(60) {
        let grammar = folder.file("grammar.rs", &source);
        let ran = lexgen(&["minimize", &grammar, "-o", &file]);
        if ran.status == 0 {
            assert_same(&grammar, &file);
            written += 1;
        } else {
            let names = ["error: `R", "error: the skip `", "error: the `reject` of `"];
            assert!(
                names.iter().any(|name| ran.err.contains(name)),
                "{}",
                ran.err
            );
        }
    }
    assert!(written >= 10, "{written}");
}

#[test]
fn a_file_of_version_1_keeps_its_meaning() {
    let written = "start A\nfinal C\nA [^ab] B\nA b B\nB b C\nenddef\n";
    let file = Folder::new();
    let file = file.file("m.dfa", written);
    assert_eq!(
        verdicts(&file, &["[^ab]b", "bb", "xb"]),
        [true, true, false]
    );
    assert_eq!(lexgen(&["minimize", &file]).out, written);
}

#[test]
fn published_timbuk_spellings_are_read() {
    let text = "Ops a: 0 f: 1\nAutomaton A\nStates p\nFinal States q\nTransitions\na -> p\nf(p) -> r\nf(r,p) -> q";
    assert_eq!(
        piped(&["decide", "-", "--json"], text).json()["members"],
        json!(["f(f(a),a)"])
    );
}

#[test]
fn jflap_files_are_read_in_all_their_forms() {
    let folder = Folder::new();
    let even = "1*(01*01*)*";
    let text = fs::read_to_string(JFLAP).unwrap();
    for form in [
        text.replace(['\n', '\t'], ""),
        text.replace("<automaton>", "").replace("</automaton>", ""),
        text.replace("name=\"q1\"", "name=\"q0\"")
            .replace("name=\"q2\"", ""),
        text.replace("<read>1", "<read><![CDATA[1]]>")
            .replace("<read>0", "<read>&#48;"),
    ] {
        assert_same(&folder.file("even", form), even);
    }
    assert_eq!(
        json(&["minimize", JFLAP])["classes"],
        json!([["q0", "q2"], ["q1"]])
    );

    let with_reads = |first: &str, second: &str| {
        let states = r#"<state id="7"><initial/></state><state id="3"><final/></state>"#;
        let forward = format!("<transition><from>7</from><to>3</to>{first}</transition>");
        let back = format!("<transition><from>3</from><to>7</to>{second}</transition>");
        folder.file(
            "reads.jff",
            format!("<structure><type>fa</type>{forward}{back}{states}</structure>"),
        )
    };
    assert_same(&with_reads("<read>a&lt;c</read>", "<read/>"), "(a<c)+");
    assert_same(&with_reads("<read> </read>", "<read>ε</read>"), " (ε )*");
    let comma = lexgen(&["run", &with_reads("<read>a,b</read>", ""), "a,b"]);
    assert!(comma.out.starts_with("accept") && comma.err.contains("not as a choice"));

    assert_same(
        &with_reads("<read>[0-9]</read>", "<read>5</read>"),
        "[0-9](5[0-9])*",
    );
    // Earlier releases wrote a bare bracket.
    assert_same(
        &with_reads("<read>[</read>", "<read>[[-[]</read>"),
        r"\[(\[\[)*",
    );
    let odd = lexgen(&["run", &with_reads("<read>x[a,c]y</read>", ""), "b"]);
    assert!(odd.out.starts_with("accept") && odd.err.contains("from `a` to `c`"));
    let written = lexgen(&["minimize", r"\[", "--format", "jff"]).out;
    assert!(written.contains("<read>[[-[]</read>"), "{written}");
}

#[test]
fn jflap_expressions_are_read_in_jflaps_syntax() {
    let folder = Folder::new();
    let file = |expression: &str| {
        let xml =
            format!("<structure><type>re</type><expression>{expression}</expression></structure>");
        folder.file("expression.jff", xml)
    };
    for (expression, pattern) in [
        ("(0+1)*1(0+1)", "[01]*1[01]"),
        ("a(b+!)c**+λ", "(ab?c*)?"),
        (r"a.\?|&lt;[", r"a\.\\\?\|<\["),
        ("", "a{0}"),
    ] {
        assert_same(&file(expression), pattern);
    }
    for (expression, cause) in [
        ("a+", "the `+` at character 2 has nothing after it"),
        ("(a+)b", "the `+` at character 3 has nothing after it"),
        ("a+*", "the `*` at character 3 has nothing before it"),
        ("a)", "closes nothing"),
        ("a((b)", "the `(` at character 2 is never closed"),
    ] {
        lexgen(&["decide", &file(expression)]).assert_trouble(cause);
    }
}

#[test]
fn graph_points_to_the_nfa_when_the_subsets_are_too_many() {
    let folder = Folder::new();
    let file = folder.file("large.nfa", crate::common::nth_last_word(12));
    for input in [&*file, "[ab]*a[ab]{11}"] {
        for limit in ["100", "100000"] {
            lexgen(&["graph", input, "--limit", limit]).assert_trouble("--stage nfa");
            let drawn = lexgen(&["graph", input, "--limit", limit, "--stage", "nfa"]);
            assert!(drawn.out.contains("<svg"), "{}", drawn.err);
        }
    }
}

#[test]
fn a_broken_jflap_file_gets_its_place_and_cause() {
    let text = fs::read_to_string(JFLAP).unwrap();
    for (old, new, error) in [
        ("<initial/>", "", "3:2: no state is initial"),
        ("<final/>", "<initial/>", "a second initial state"),
        (
            "id=\"1\"",
            "id=\"0\"",
            "10:3: a second state has the id `0`",
        ),
        ("id=\"1\"", "", "this state has no `id`"),
        ("<to>2</to>", "<to>9</to>", "no state has the id `9`"),
        ("<to>2</to>", "", "has no `<to>`"),
        (
            "</structure>",
            "",
            "the root node was opened but never closed",
        ),
        (
            "</type>",
            "</kind>",
            "not well-formed XML: expected 'type' tag, not 'kind' at 2:10",
        ),
        ("&#13;", "&big;", "unknown entity reference 'big'"),
        ("<note>", &"<note>".repeat(500_000), "not well-formed"),
        ("</structure>", "</structure></more>", "not well-formed"),
    ] {
        piped(&["decide", "-"], text.replace(old, new)).assert_trouble(error);
    }
}

#[test]
fn written_jflap_states_stand_apart_and_keep_their_names() {
    for count in [1, 2, 3, 9, 16, 17, 60] {
        let text = lexgen(&[
            "minimize",
            &format!("a{{{}}}", count - 1),
            "--format",
            "jff",
        ])
        .out;
        let numbers = |tag: &str| {
            let number = |rest: &str| rest.split('<').next().unwrap().parse::<f64>().unwrap();
            Vec::from_iter(text.split(tag).skip(1).map(number))
        };
        let places = Vec::from_iter(numbers("<x>").into_iter().zip(numbers("<y>")));
        assert_eq!(places.len(), count);
        for (index, &(x, y)) in places.iter().enumerate() {
            assert!(x >= 50.0 && y >= 50.0);
            assert!(
                places[..index]
                    .iter()
                    .all(|other| (other.0 - x).hypot(other.1 - y) >= 100.0)
            );
        }
    }
    let subsets = lexgen(&["minimize", "samples/has-zero.nfa", "--format", "jff"]);
    assert!(subsets.out.contains("<label>{q0,q1}</label>") && subsets.err.contains("no tapes"));
    assert!(lexgen(&["minimize", JFLAP]).out.starts_with("<?xml"));
    assert!(
        lexgen(&["minimize", JFLAP, "--format", "dfa"])
            .out
            .starts_with("start q0")
    );
    piped(
        &["minimize", "-", "--format", "jff"],
        "start p\nfinal p\np ab p",
    )
    .assert_trouble("a string of symbols");

    let folder = Folder::new();
    let file = folder.path("stage.jff");
    for stage in ["nfa", "subsets", "minimal"] {
        lexgen(&["graph", "(a|b)*abb", "--stage", stage, "-o", &file]);
        assert_same(&file, "samples/ends-in-abb.dfa");
    }
}
