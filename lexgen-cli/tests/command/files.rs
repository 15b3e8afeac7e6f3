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
}

#[test]
fn no_command_replaces_what_it_reads() {
    let folder = Folder::new();
    let source = grammar("", r#"#[regex("(?s:.)")] Any"#);
    let rust = folder.file("g.rs", &source);
    let other = folder.file("other.rs", &source);
    let hard_link = folder.path("link.html");
    fs::hard_link(&rust, &hard_link).unwrap();
    let roundabout = folder.path("./g.rs");
    let refusal = "would replace the input";
    for name in [
        "expand", "check", "explain", "graph", "minimize", "sample", "decide", "run", "generate",
    ] {
        for output in [&rust, &hard_link, &roundabout] {
            lexgen(&[name, &rust, "-o", output]).assert_trouble(refusal);
        }
    }
    for name in ["diff", "tokenize"] {
        lexgen(&[name, &rust, &other, "-o", &rust]).assert_trouble(refusal);
        lexgen(&[name, &other, &rust, "-o", &rust]).assert_trouble(refusal);
    }
    lexgen(&["explain", &rust, "--html", &hard_link]).assert_trouble(refusal);

    piped(&["check", "-", "-o", &rust], &source).assert_trouble(refusal);
    let mut redirected = command(&["check", "-", "-o", &rust]);
    redirected.stdin(fs::File::open(&rust).unwrap());
    let mut appending = command(&["check", &rust]);
    appending.stdout(fs::File::options().append(true).open(&rust).unwrap());
    for mut command in [redirected, appending] {
        assert_eq!(command.output().unwrap().status.code(), Some(2));
    }
    assert_eq!(fs::read_to_string(&rust).unwrap(), source);

    let imported = folder.file("Base.g4", "lexer grammar Base; A: 'a';");
    let main = folder.file("Main.g4", "lexer grammar Main; import Base; B: 'b';");
    lexgen(&["import", &main, "-o", &imported]).assert_trouble(refusal);
}

#[test]
fn rust_that_nests_with_no_brackets_is_refused_past_a_limit() {
    for (open, close) in [
        ("!", ""),
        ("&", ""),
        ("|| ", ""),
        ("|a, b| ", ""),
        ("return ", ""),
        ("a = ", ""),
        ("", " + 1"),
        ("", ".f()"),
        ("if a {} else ", ""),
    ] {
        let inside = if close.is_empty() { "{ a }" } else { "a" };
        let nested = |depth| {
            let callback = format!(
                "{{ {}{inside}{} }}",
                open.repeat(depth),
                close.repeat(depth)
            );
            grammar("", &format!("#[token(\"a\", |_| {callback})] A"))
        };
        let tokens = format!("{open}{close}")
            .parse::<proc_macro2::TokenStream>()
            .unwrap();
        let deepest = 2900 / tokens.into_iter().count();
        assert_eq!(
            piped(&["generate", "-"], nested(deepest)).status,
            0,
            "{open}{close}"
        );
        piped(&["generate", "-"], nested(20_000)).assert_trouble("past the limit of 3000 tokens");
    }
    let field = |depth| {
        grammar(
            "",
            &format!("A({}u8{})", "Map<u8, ".repeat(depth), ">".repeat(depth)),
        )
    };
    assert_eq!(piped(&["generate", "-"], field(500)).status, 0);
    piped(&["check", "-"], field(20_000)).assert_trouble("past the limit of 3000 tokens");
}

#[test]
fn diagnostics_on_one_long_line_do_not_each_quote_it() {
    let keywords =
        String::from_iter((0..300).map(|number| format!("#[token(\"word{number}\")] V{number}, ")));
    let ran = piped(
        &["check", "-"],
        grammar(
            "ties = first",
            &format!("#[regex(\"[a-z0-9]+\")] Name, {keywords}"),
        ),
    );
    assert_eq!(ran.err.matches("<stdin>:4:").count(), 300);
    assert!(ran.err.len() < 300 * 400, "{}", ran.err.len());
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
