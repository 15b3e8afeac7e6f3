//! The example programs, run on files as people save them.

use std::process::Command;

use lexgen::Grammar;
use lexgen_examples::{template, toy};

/// The exit status, the output and the errors of a program on a file with these contents.
fn run(program: &str, name: &str, contents: &[u8]) -> (i32, String, String) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), contents).unwrap();
    let output = Command::new(program)
        .arg(name)
        .current_dir(&folder)
        .output()
        .unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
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
    let primes = include_str!("../samples/primes.toy").replace("\r\n", "\n");
    let expected = [TOKENIZE, TOY].map(|program| run(program, "a.toy", primes.as_bytes()));
    assert!(
        expected[1].1.starts_with("2 is prime\n3 is prime\n5")
            && expected[1].1.ends_with("29 is prime\n")
    );
    let marked = format!("\u{FEFF}{}", primes.replace('\n', "\r\n"));
    for saved in [
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.into_bytes(),
        primes.trim_end().into(),
    ] {
        assert_eq!(
            [TOKENIZE, TOY].map(|program| run(program, "a.toy", &saved)),
            expected
        );
    }
    for program in [TOKENIZE, TOY] {
        assert_eq!(
            run(program, "a.toy", b""),
            (0, String::new(), String::new())
        );
        let (status, _, errors) = run(program, "a.toy", b"print\n \"caf\xE9\";");
        assert!(
            status == 2 && errors.contains("a.toy:2:6: this is not UTF-8"),
            "{errors}"
        );
    }
}

#[test]
fn an_error_is_shown_with_its_line() {
    let (status, _, errors) = run(TOY, "a.toy", "let é = 1;\nprint é / 0;".as_bytes());
    assert!(
        status == 1
            && errors.contains("division by zero")
            && errors.contains("a.toy:2:7")
            && errors.contains("print é / 0;"),
        "{errors}"
    );
    let (status, tokens, errors) = run(TOKENIZE, "a.json", b"[1, ?]");
    assert!(
        status == 1 && tokens.contains("RBracket") && errors.contains("unexpected character '?'"),
        "{errors}"
    );
}

#[test]
fn the_toy_language_refuses_what_it_cannot_run() {
    let deep = format!("print {}1;", "(".repeat(10_000));
    for (source, message) in [
        ("print (1;", "expected `)`, found `;`"),
        (
            "print 99999999999999999999;",
            "cannot parse the token as `i64`",
        ),
        (
            "/* /* */",
            "unterminated token (cut short by the end of the input)",
        ),
        ("fn f() { return f(); } f();", "the calls go too deep"),
        (&deep, "this nests more than 100 deep"),
    ] {
        assert_eq!(
            toy::run(source, &mut Vec::new()).unwrap_err().message,
            message
        );
    }
}

#[test]
fn templates_nest_strings_and_code() {
    let mut lexer = template::Token::lexer(r#"Hi {{ "a ${ f({ x: "}}" }) }" }}{# a {# b #} #}!"#);
    let names = Vec::from_iter(lexer.by_ref().map(|token| token.unwrap().name())).join(" ");
    let inner = "Name Punctuation OpenBrace Name Punctuation OpenQuote Text CloseQuote CloseBrace Punctuation";
    assert_eq!(
        names,
        format!(
            "Text OpenTag OpenQuote Text Interpolate {inner} CloseBrace CloseQuote CloseTag Text"
        )
    );
    assert_eq!(lexer.open_mode(), None);
}
