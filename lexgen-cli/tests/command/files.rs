//! Input as people save it, limits, and where output goes.

use std::fs;

use crate::common::{Folder, command, grammar, lexgen, nth_last_word, piped};

fn as_saved(text: &str) -> Vec<Vec<u8>> {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    vec![
        marked.clone().into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', " \n\n").into(),
        text.trim_end().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
    ]
}

#[test]
fn every_kind_of_file_gives_the_same_result_however_it_is_saved() {
    for file in [
        "two-letters.dfa",
        "has-zero.nfa",
        "even-zeros.jff",
        "both-leaves.timbuk",
        "token.rs",
    ] {
        let text = fs::read_to_string(format!("samples/{file}"))
            .unwrap()
            .replace("q0", "état₀");
        let clean = piped(&["minimize", "-"], &text);
        assert_eq!(clean.status, 0, "{}", clean.err);
        for saved in &as_saved(&text) {
            assert_eq!(
                piped(&["minimize", "-"], saved).out,
                clean.out,
                "{}",
                saved.escape_ascii()
            );
        }
    }
    let tokens = |saved: &[u8]| piped(&["tokenize", "samples/token.rs", "-"], saved).out;
    assert!(
        as_saved("if x")
            .iter()
            .all(|saved| tokens(saved) == tokens(b"if x"))
    );
}

#[test]
fn a_broken_file_gets_its_line_column_and_cause() {
    piped(&["decide", "-"], "start p\np a\n")
        .assert_trouble("<stdin>:2:1: expected `start`, `final`");
    piped(&["decide", "-"], b"start p\nfinal \xE9\n")
        .assert_trouble("<stdin>:2:7: this is not UTF-8");
    piped(&["decide", "-"], "start p\nfinal \x1B[2J\n")
        .assert_trouble("<stdin>:2:7: unexpected control character");
    piped(&["decide", "-"], b"\xFF\xFE\0\0s\0\0\0").assert_trouble("UTF-32");
    piped(&["check", "-"], "#[derive(Lexer)]\nenum T { A(, }")
        .assert_trouble("<stdin>:2:14: this is not Rust");
    piped(&["decide", "-"], "").assert_trouble("<stdin> is empty");
    lexgen(&["decide", "samples/missing.dfa"]).assert_trouble("there is no such file");
    lexgen(&["decide", "samples"]).assert_trouble("cannot read samples");
    lexgen(&["decide", "a(b"]).assert_trouble("unclosed group");
    lexgen(&["run", "samples/both-leaves.timbuk", "f(a,c)"])
        .assert_trouble("column 5: `c` is not a symbol");
}

#[test]
fn each_limit_takes_what_is_just_below_it_and_refuses_what_is_above() {
    assert_eq!(
        piped(&["minimize", "-", "--limit", "1024"], nth_last_word(10)).status,
        0
    );
    piped(&["minimize", "-", "--limit", "1023"], nth_last_word(10))
        .assert_trouble("the subset construction passes the limit of 1023");
    piped(&["minimize", "-"], nth_last_word(40)).assert_trouble("passes the limit of 100000");
    assert!(
        piped(&["run", "-", &"a".repeat(50)], nth_last_word(40))
            .out
            .starts_with("accept")
    );
    piped(&["minimize", "-", "--algorithm", "mark"], nth_last_word(10))
        .assert_trouble("use --algorithm hopcroft");
    piped(&["explain", "-"], nth_last_word(11))
        .assert_trouble("2048 rows passes the limit of 2000");
    piped(&["graph", "-"], nth_last_word(8)).assert_trouble("too many to draw");

    let deep = |depth| format!("{}a{}", "f(b,".repeat(depth), ")".repeat(depth));
    let run = |depth| {
        piped(
            &["run", "samples/both-leaves.timbuk", "-", "--limit", "10000"],
            deep(depth),
        )
    };
    assert!(run(49_999).out.starts_with("accept"));
    run(50_000).assert_trouble("passes the limit of 100000 nodes");
    let nested = |depth| {
        format!(
            "{}{}{}",
            "(".repeat(depth),
            grammar("", "#[token(\"a\")] A"),
            ")".repeat(depth)
        )
    };
    assert_eq!(piped(&["check", "-"], nested(497)).status, 0);
    piped(&["check", "-"], nested(498)).assert_trouble("brackets nest past the limit of 500");
}

#[test]
fn a_graph_with_exponentially_many_paths_is_drawn() {
    assert_eq!(
        lexgen(&["graph", "(a?){45}", "--stage", "nfa"])
            .out
            .matches("data-state")
            .count(),
        136
    );
}

#[test]
fn a_failed_run_leaves_the_output_file_as_it_was() {
    let folder = Folder::new();
    let path = folder.file("out.dot", "precious");
    lexgen(&["graph", "a(", "-o", &path]).assert_trouble("unclosed");
    lexgen(&["explain", "--html", &path, "a"]).assert_trouble("must end in .html");
    assert_eq!(fs::read_to_string(&path).unwrap(), "precious");
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 1);
    assert_eq!(lexgen(&["graph", "a", "-o", &path]).status, 0);
    assert!(fs::read_to_string(&path).unwrap().starts_with("digraph"));
    lexgen(&["graph", "a", "-o", &folder.path("no/such.svg")]).assert_trouble("cannot write");

    let in_place = folder.file("a.dfa", fs::read("samples/ends-in-abb.dfa").unwrap());
    assert_eq!(lexgen(&["minimize", &in_place, "-o", &in_place]).status, 0);
    assert_eq!(
        fs::read_to_string(in_place).unwrap(),
        lexgen(&["minimize", "samples/ends-in-abb.dfa"]).out
    );
}

#[test]
fn a_closed_pipe_is_quiet_and_keeps_the_verdict() {
    let folder = Folder::new();
    let long = folder.file("long.txt", "if x ".repeat(20_000));
    for (arguments, status) in [
        (["tokenize", "samples/token.rs", &long], 0),
        (["diff", "a", "b"], 1),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = command(&arguments).stdout(writer).output().unwrap();
        assert_eq!(
            (output.status.code(), &*output.stderr),
            (Some(status), &b""[..])
        );
    }
}

#[test]
fn names_stay_text_in_every_format() {
    let file = "start <b>\"&\nfinal x\"];y\n<b>\"& </script>|\\ x\"];y\nenddef";
    let written = |arguments: &[&str]| piped(arguments, file).out;
    assert!(
        written(&["graph", "-", "--format", "dot"])
            .contains(r#"n1 [label="x\"];y", peripheries=2];"#)
    );
    assert!(
        written(&["graph", "-", "--format", "mermaid"]).contains(r##"n0(("#60;b#62;#34;#38;"))"##)
    );
    for markup in [
        written(&["graph", "-"]),
        written(&["explain", "--html", "-"]),
    ] {
        assert!(
            markup.contains("&lt;b&gt;&quot;&amp;")
                && !markup.contains("<b>")
                && !markup.contains("</script>|")
        );
    }
    assert_eq!(
        piped(&["graph", "-", "--json"], file).json()["edges"][0]["on"],
        "</script>|\\"
    );
    for command in ["explain", "check", "sample", "decide"] {
        let ran = lexgen(&[command, "\x1B\u{202E}"]);
        assert!(
            ran.status == 0 && !(ran.out + &ran.err).contains(['\x1B', '\u{202E}']),
            "{command}"
        );
    }
}
