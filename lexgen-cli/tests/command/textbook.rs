//! The textbook automata give their known results.

use serde_json::{Value, json};

use crate::common::{Folder, json, lexgen, list, piped};

fn classes(file: &str) -> Value {
    let [hopcroft, mark, table] = ["hopcroft", "mark", "table"]
        .map(|algorithm| json(&["minimize", file, "--algorithm", algorithm]));
    assert!(hopcroft == mark && hopcroft == table);
    let again = piped(
        &["diff", file, "-"],
        hopcroft["automaton"].as_str().unwrap(),
    );
    assert_eq!(again.status, 0, "{}{}", again.out, again.err);
    hopcroft["classes"].clone()
}

fn steps(input: &[&str]) -> Value {
    json(&[&["explain"], input].concat())["parts"][0].take()
}

#[test]
fn two_letters_keeps_its_trap_and_has_four_words() {
    let file = "samples/two-letters.dfa";
    assert_eq!(
        classes(file),
        json!([["q0"], ["q1", "q4"], ["q2", "q3", "q5", "q6"], ["q7", "q8"]])
    );
    assert!(
        lexgen(&["minimize", file])
            .out
            .ends_with("q7 a q7\nq7 b q7\nenddef\n")
    );
    assert_eq!(
        lexgen(&["decide", file]).out,
        "empty:  no, it accepts \"aa\"\nfinite: yes, 4 words\nsingle: no, it also accepts \"ab\"\n"
    );
}

#[test]
fn ends_in_abb_splits_off_e_then_d_then_b() {
    let file = "samples/ends-in-abb.dfa";
    assert_eq!(classes(file), json!([["A", "C"], ["B"], ["D"], ["E"]]));
    for input in [file, "(a|b)*abb"] {
        let steps = steps(&[input]);
        assert_eq!(
            steps["refinement"]["first_blocks"],
            json!([["A", "B", "C", "D"], ["E"]])
        );
        assert_eq!(
            Value::from_iter(
                list(&steps["refinement"]["splits"])
                    .iter()
                    .map(|split| split["smaller"].clone())
            ),
            json!([["D"], ["B"]])
        );
        assert_eq!(
            list(&steps["pairs"])[..2],
            [
                json!({"states": ["A", "B"], "witness": "bb"}),
                json!({"states": ["A", "C"], "witness": null})
            ]
        );
    }
    assert_eq!(list(&steps(&["(a|b)*abb"])["nfa"]["states"]).len(), 11);
    assert_eq!(lexgen(&["diff", file, "(a|b)*abb"]).status, 0);
    let other = lexgen(&["diff", file, "(a|b)*bb"]);
    assert_eq!(
        (other.status, &*other.out),
        (1, "different on \"bb\"\n  old: rejects\n  new: accepts\n")
    );
}

#[test]
fn missing_edges_stay_missing() {
    assert_eq!(
        classes("samples/abc-or-dbc.dfa"),
        json!([["1"], ["2", "5"], ["3", "6"], ["4", "7"]])
    );
    assert_eq!(
        lexgen(&["minimize", "samples/abc-or-dbc.dfa"]).out,
        "start 1\nfinal 4\n1 a 2\n1 d 2\n2 b 3\n3 c 4\nenddef\n"
    );
    let with_dead_state = piped(
        &["minimize", "-", "--json"],
        "start p\nfinal q\np a dead\np b q\nlost a p\nenddef",
    )
    .json();
    assert_eq!(with_dead_state["classes"], json!([["p"], ["dead"], ["q"]]));
    assert_eq!(
        with_dead_state["automaton"],
        "start p\nfinal q\np b q\nenddef\n"
    );
}

#[test]
fn nfas_give_their_subsets() {
    assert_eq!(
        classes("samples/second-last-a.nfa"),
        json!([["{1}"], ["{1,2}"], ["{1,2,3}"], ["{1,3}"]])
    );
    assert_eq!(
        classes("samples/has-zero.nfa"),
        json!([["{q0}"], ["{q0,q1}"]])
    );
}

#[test]
fn both_leaves_has_three_classes_and_is_infinite() {
    let file = "samples/both-leaves.timbuk";
    assert_eq!(classes(file), json!([["qa"], ["qb"], ["qab", "qba"]]));
    let answers = json(&["decide", file]);
    assert_eq!(
        [&answers["empty"], &answers["finite"], &answers["single"]],
        [false; 3]
    );
    assert_eq!(
        lexgen(&["run", file, "f(a, f(b,b))", "f(a,a)"]).out,
        "accept  f(a, f(b,b))  (ends in {qab})\nreject  f(a,a)  (ends in {qa})\n"
    );
    assert_eq!(
        steps(&[file])["pairs"][0],
        json!({"states": ["qa", "qb"], "witness": "f(□,a)"})
    );
    assert_eq!(json(&["sample", file])["covered"], 18);
    let fewer = std::fs::read_to_string(file)
        .unwrap()
        .replace("Final States qab qba", "Final States qab");
    assert_eq!(
        piped(&["diff", file, "-"], fewer).out,
        "different on f(b,a)\n  old: accepts\n  new: rejects\n"
    );
}

#[test]
fn patterns_give_their_counts() {
    for (pattern, counts) in [
        ("a*", [2, 1]),
        ("ab|a", [3, 3]),
        ("letter(letter|digit)*", [4, 2]),
    ] {
        let steps = steps(&[
            pattern,
            "--define",
            "letter=[A-Za-z]",
            "--define",
            "digit=[0-9]",
        ]);
        assert_eq!(
            ["subsets", "minimal"].map(|stage| list(&steps[stage]["states"]).len()),
            counts,
            "{pattern}"
        );
    }
}

#[test]
fn patterns_are_decided_by_characters_and_not_by_classes() {
    for (pattern, count, single) in [
        ("[ab]", json!(2), false),
        (r"^a\b$", json!(1), true),
        (r"a\bb", json!(0), false),
        ("(?s).", json!(1_112_064), false),
        (r"[\x00-\x{D7FF}]", json!(0xD800), false),
        ("a+", Value::Null, false),
    ] {
        let answers = json(&["decide", pattern]);
        assert_eq!(
            (&answers["count"], &answers["single"]),
            (&count, &json!(single)),
            "{pattern}"
        );
    }
    assert_eq!(
        json(&["decide", "[0-9]{30}"])["count_text"],
        format!("1{}", "0".repeat(30))
    );
    lexgen(&["decide", "a(?=b)"]).assert_trouble("look-ahead");
}

#[test]
fn tapes_words_and_samples_run() {
    let folder = Folder::new();
    let file = folder.file(
        "a.nfa",
        "start p\nfinal r\np #e q\nq ab r\nr ε p\nenddef\ntape abab\ntape\ntape x\n",
    );
    assert_eq!(
        lexgen(&["run", &file]).out,
        "accept  abab  (ends in {p,r,q})\nreject  ε  (ends in {p,q})\nreject  x  (`x` is not in the alphabet)\n"
    );
    let minimal = folder.file("b.dfa", lexgen(&["minimize", "[a-c]+x?"]).out);
    assert_eq!(lexgen(&["diff", &minimal, "[a-c]+x?"]).status, 0);
    assert_eq!(
        piped(&["run", &minimal, "-", "--json"], "cbx\r\nx\r\n").json()["results"][0]["accepted"],
        true
    );
    let tapes = json(&["run", "samples/has-zero.nfa"]);
    let verdicts = list(&tapes["results"])
        .iter()
        .map(|result| &result["accepted"]);
    assert_eq!(Vec::from_iter(verdicts), [true, true, false, false]);
    assert_eq!(lexgen(&["sample", "ab|cb*"]).out, "\"c\"\n\"ab\"\n\"cb\"\n");
}
