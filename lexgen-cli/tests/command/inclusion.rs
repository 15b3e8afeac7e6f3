//! `diff` on automata whose subsets are too many to build.

use crate::common::{Folder, json, lexgen, nth_last_word};

/// The words of `nth_last_word` as terms, which grow from the leaf `e`.
fn nth_last_term(n: usize) -> String {
    let mut file = format!("Ops e:0 a:1 b:1\nFinal States {n}\nTransitions\ne -> 0\n");
    for line in nth_last_word(n).lines().skip(2) {
        let fields = Vec::from_iter(line.split(' '));
        file += &format!("{}({}) -> {}\n", fields[1], fields[0], fields[2]);
    }
    file
}

#[test]
fn nondeterministic_automata_are_compared_as_they_are() {
    let folder = Folder::new();
    for (automaton, witness_length) in [
        (nth_last_word as fn(usize) -> String, 40),
        (nth_last_term, 121),
    ] {
        let old = folder.file("old", automaton(40));
        let new = folder.file("new", automaton(41));
        lexgen(&["minimize", &old, "--limit", "1000"]).assert_trouble("passes the limit");
        assert_eq!(json(&["diff", &old, &old, "--limit", "1000"])["same"], true);
        let difference = json(&["diff", &old, &new, "--limit", "1000"]);
        let witness = difference["input"].as_str().unwrap();
        assert_eq!(witness.len(), witness_length);
        assert!(lexgen(&["run", &old, witness]).out.starts_with("accept"));
        assert!(lexgen(&["run", &new, witness]).out.starts_with("reject"));
        lexgen(&["diff", &old, &old, "--limit", "1"]).assert_trouble("passes the limit of 10;");
    }
    let file = folder.file("words", nth_last_word(40));
    assert_eq!(json(&["diff", &file, "[ab]*a[ab]{39}"])["same"], true);
}

#[test]
fn a_large_dfa_is_compared_with_its_pattern_where_only_subsets_fit() {
    let folder = Folder::new();
    let pattern = "(a|b)*a(a|b){9}";
    let file = folder.file("m.dfa", lexgen(&["minimize", pattern]).out);
    assert_eq!(
        json(&["diff", &file, pattern, "--limit", "1100"])["same"],
        true
    );
}

#[test]
fn inclusion_goes_one_way() {
    let folder = Folder::new();
    let both = "samples/both-leaves.timbuk";
    let fewer = std::fs::read_to_string(both).unwrap();
    let fewer = folder.file(
        "fewer",
        fewer.replace("Final States qab qba", "Final States qab"),
    );
    for (small, large, witness) in [
        (&*fewer, both, "f(b,a)"),
        ("a+?", "a+", "aa"),
        (r"a\b", "a|é", "é"),
    ] {
        assert_eq!(lexgen(&["diff", "--inclusion", small, large]).status, 0);
        let other_way = json(&["diff", "--inclusion", large, small]);
        assert!(
            other_way["included"] == false && other_way["input"] == witness,
            "{other_way}"
        );
    }
}
