//! The example programs, run on files as people save them.

use std::process::Command;

use lexgen::Grammar;
use lexgen_examples::{template, toy};

#[derive(Debug, Default, PartialEq)]
struct Ran {
    status: i32,
    out: String,
    err: String,
}

/// Runs a program on a file with this name and these contents.
fn run(program: &str, name: &str, contents: &[u8]) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), contents).unwrap();
    let output = Command::new(program)
        .arg(name)
        .current_dir(&folder)
        .output()
        .unwrap();
    Ran {
        status: output.status.code().unwrap(),
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8(output.stderr).unwrap(),
    }
}

const TOKENIZE: &str = env!("CARGO_BIN_EXE_tokenize");
const TOY: &str = env!("CARGO_BIN_EXE_toy");

#[test]
fn tokenize_reads_its_own_source_by_default() {
    let output = Command::new(TOKENIZE).output().unwrap();
    assert!(output.status.success() && output.stdout.starts_with(b"1:1       LineComment"));
}

#[test]
fn both_programs_read_files_however_they_are_saved() {
    let primes = include_str!("../../samples/primes.toy").replace("\r\n", "\n");
    let printed = run(TOY, "a.toy", primes.as_bytes()).out;
    assert!(printed.starts_with("2 is prime\n3 is prime\n5") && printed.ends_with("29 is prime\n"));

    let marked = format!("\u{FEFF}{}", primes.replace('\n', "\r\n"));
    let utf16 = Vec::from_iter(marked.encode_utf16().flat_map(u16::to_le_bytes));
    for program in [TOKENIZE, TOY] {
        let expected = run(program, "a.toy", primes.as_bytes());
        for saved in [&utf16, marked.as_bytes(), primes.trim_end().as_bytes()] {
            assert_eq!(run(program, "a.toy", saved), expected);
        }
        assert_eq!(run(program, "a.toy", b""), Ran::default());
        let latin1 = run(program, "a.toy", b"print\n \"caf\xE9\";");
        assert_eq!(latin1.status, 2);
        assert!(latin1.err.contains("a.toy is not UTF-8"), "{latin1:?}");
    }
}

#[test]
fn an_error_is_shown_with_its_line() {
    let toy = run(TOY, "a.toy", "let é = 1;\nprint é / 0;".as_bytes());
    assert_eq!(toy.status, 1);
    for part in ["division by zero", "a.toy:2:7", "print é / 0;"] {
        assert!(toy.err.contains(part), "{toy:?}");
    }
    let json = run(TOKENIZE, "a.json", b"[1, ?]");
    assert_eq!(json.status, 1);
    assert!(json.out.contains("RBracket"));
    assert!(json.err.contains("unexpected character '?'"), "{json:?}");
}

#[test]
fn the_toy_language_refuses_what_it_cannot_run() {
    let deep = format!("print {}1;", "(".repeat(10_000));
    for (source, message) in [
        ("print (1;", "expected `)`, found `;`"),
        (
            "print 99999999999999999999;",
            "the number does not fit in `i64`",
        ),
        ("/* /* */", "this comment is never closed"),
        ("fn f() { return f(); } f();", "the calls go too deep"),
        (&deep, "this nests more than 100 deep"),
    ] {
        assert_eq!(
            toy::run(source, &mut Vec::new()).unwrap_err()[0].message,
            message
        );
    }
}

#[test]
fn the_toy_language_reports_each_mistake_once() {
    let source =
        "f(a b);\nlet s = \"a\\qb\";\nfn g(x y) { let z = 1; }\nif 1 { let = 2; }\n} print 1";
    let errors = toy::parse(source).unwrap_err();
    let found = errors
        .iter()
        .map(|error| (&source[error.span.clone()], &*error.message));
    assert_eq!(
        Vec::from_iter(found)[..4],
        [
            ("b", "expected `,` or `)`, found identifier"),
            ("\\q", "unknown escape"),
            ("y", "expected `,` or `)`, found identifier"),
            ("=", "expected identifier, found `=`"),
        ]
    );
    assert_eq!(errors.len(), 6, "{errors:?}");
    let ran = run(TOY, "a.toy", source.as_bytes());
    assert_eq!((ran.status, ran.err.matches("Error: ").count()), (1, 6));
    assert!(
        ran.err
            .contains("Error: expected `,` or `)`, found identifier"),
        "{ran:?}"
    );
}

#[test]
fn the_toy_language_decodes_its_literals() {
    let ran = run(TOY, "a.toy", br#"print -0x1_0 * 2, 1_000, "a\t\u00e9";"#);
    assert_eq!(ran.out, "-32 1000 a\té\n");
}

#[test]
fn templates_nest_strings_and_code() {
    let lexer = template::Token::lexer(r#"Hi {{ "a ${ f({ x: "}}" }) }" }}{# a {# b #} #}!"#);
    let names = Vec::from_iter(lexer.map(|token| token.unwrap().name())).join(" ");
    let inner = "Name Punctuation OpenBrace Name Punctuation OpenQuote Text CloseQuote CloseBrace Punctuation";
    assert_eq!(
        names,
        format!(
            "Text OpenTag OpenQuote Text Interpolate {inner} CloseBrace CloseQuote CloseTag Text"
        )
    );
    let open = run(TOKENIZE, "a.tpl", b"{{ \"a");
    assert!(
        open.err.contains("the file ends inside a string"),
        "{open:?}"
    );
}
