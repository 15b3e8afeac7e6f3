//! `import`, and ANTLR's and flex's files as the input of other commands. `lexgen-import` tests the translation.

use std::fs;

use crate::common::{Folder, grammar, json, lexgen, piped};

const CALCULATOR: &str = "samples/calculator.l";

#[test]
fn every_command_takes_a_foreign_grammar() {
    let folder = Folder::new();
    folder.file("Digits.g4", "lexer grammar Digits; NUMBER : [0-9]+ ;");
    let antlr = folder.file(
        "Sum.g4",
        "grammar Sum; import Digits; sum : NUMBER '+' NUMBER ;",
    );
    for file in [&*antlr, CALCULATOR] {
        let tokens = &piped(&["tokenize", file, "-", "--json"], "1+2").json()["tokens"];
        assert_eq!([&tokens[0]["kind"], &tokens[1]["kind"]], ["Number", "Plus"]);
        for command in ["check", "expand", "explain", "graph", "sample", "generate"] {
            let ran = lexgen(&[command, file]);
            assert_eq!((ran.status, &*ran.err), (0, ""), "{command}");
        }
        let module = folder.path("token.rs");
        assert_eq!(lexgen(&["import", file, "-o", &module]).status, 0);
        assert_eq!(json(&["diff", file, &module])["same"], true);
    }
    let port = |digits: &str| {
        folder.file(
            "port.rs",
            grammar(
                "",
                &format!(r#"#[regex("{digits}")] Number, #[token("+")] Plus"#),
            ),
        )
    };
    assert_eq!(json(&["diff", &antlr, &port("[0-9]+")])["same"], true);
    assert_eq!(json(&["diff", &antlr, &port("[1-9]+")])["input"], "0");
}

#[test]
fn imports_are_also_sought_in_the_library_folder() {
    let [folder, library] = [(); 2].map(|()| Folder::new());
    library.file("Digits.g4", "lexer grammar Digits; NUMBER : [0-9]+ ;");
    let sum = folder.file("Sum.g4", "grammar Sum; import Digits; sum : NUMBER ;");
    lexgen(&["import", &sum]).assert_trouble("cannot import `Digits`");
    let imported = json(&["import", &sum, "--lib", &library.path("")]);
    assert_eq!(imported["variants"][0]["source"], "NUMBER");
}

#[test]
fn a_note_is_printed_and_leaves_the_status() {
    let scanner = "%%\na+ { if (yyleng > 99) return ERROR; return A; }\n";
    let ran = piped(&["import", "-"], scanner);
    assert_eq!(ran.status, 0);
    assert!(ran.err.contains("`yyleng > 99` guards"), "{}", ran.err);
}

#[test]
fn standard_input_is_told_by_its_content() {
    let scanner = fs::read_to_string(CALCULATOR).unwrap();
    assert_eq!(
        piped(&["import", "-"], scanner).out,
        lexgen(&["import", CALCULATOR]).out
    );
    assert!(
        piped(&["import", "-"], "lexer grammar G;\nA : 'a' ;")
            .out
            .contains("#[token(\"a\")]")
    );
    lexgen(&["import", "samples/token.rs"]).assert_trouble("is neither");
}

#[test]
fn what_is_not_translated_is_named_and_the_rest_is_written() {
    let folder = Folder::new();
    let scanner = folder.file("s.l", b"%%\n\xE9 return A;\nb REJECT;\n");
    let module = folder.path("token.rs");
    let ran = lexgen(&["import", &scanner, "-o", &module]);
    assert!(
        ran.status == 1 && ran.err.contains("s.l:3:3: `REJECT`"),
        "{}",
        ran.err
    );
    let code = fs::read_to_string(&module).unwrap();
    assert!(
        code.contains("NOT TRANSLATED (line 3)") && code.contains(r#"b"\xe9""#),
        "{code}"
    );
    assert_eq!(json(&["import", &scanner])["not_translated"][0]["line"], 3);
    assert!(lexgen(&["check", &scanner]).err.contains("not translated"));

    lexgen(&[
        "import",
        &folder.file("broken.l", "%%\n(a ;"),
        "-o",
        &module,
    ])
    .assert_trouble("broken.l:2:1");
    assert_eq!(fs::read_to_string(&module).unwrap(), code);
    lexgen(&["import", &scanner, "-o", &scanner]).assert_trouble("would replace the input");
}

#[test]
fn no_command_succeeds_on_a_scanner_that_is_only_partly_translated() {
    let folder = Folder::new();
    let scanner = folder.file("s.l", "%%\na { REJECT; }\nb return B;\n");
    let text = folder.file("text", "b");
    for name in [
        "import", "generate", "check", "expand", "explain", "graph", "minimize", "decide", "sample",
    ] {
        let ran = lexgen(&[name, &scanner]);
        assert!(
            ran.status == 1 && ran.err.contains("not translated") && !ran.out.is_empty(),
            "{name}"
        );
    }
    assert_eq!(lexgen(&["tokenize", &scanner, &text]).status, 1);
    assert_eq!(lexgen(&["run", &scanner, "b"]).status, 1);
    lexgen(&["diff", &scanner, &scanner])
        .assert_trouble("no proof: a scanner was only partly translated");
}

#[test]
fn a_pattern_may_have_more_hashes_than_a_raw_string() {
    let folder = Folder::new();
    for count in [254, 255] {
        let hashes = "#".repeat(count);
        let source = folder.file(
            "G.g4",
            format!("lexer grammar G; A: '\"{hashes}' [a-z] '.';"),
        );
        assert!(
            lexgen(&["run", &source, &format!("\"{hashes}x.")])
                .out
                .starts_with("accept")
        );
        assert!(
            lexgen(&["run", &source, &format!("\"{hashes}xx")])
                .out
                .starts_with("reject")
        );
    }
}
