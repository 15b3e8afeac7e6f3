//! `decode::c_string` is held to gcc.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::io::Write;
use std::process::{Command, Output, Stdio};

use conformance::grammar;
use fastrand::Rng;
use lexgen::decode;

#[test]
fn octal_is_read_by_c_string_and_refused_by_the_others() {
    let error = decode::string(r#""\033[1m""#).unwrap_err();
    assert!(error.span() == (1..4) && error.to_string().contains("`c_string`"));
    assert_eq!(decode::character(r"'\09'").unwrap_err().span(), 1..4);
    assert_eq!(decode::string(r#""\0a""#).unwrap(), "\0a");

    grammar! { [utf8 = false] #[regex(br#""([^"\\]|\\(?s:.))*""#, value = decode::c_string)] Text(Vec<u8>) }
    let text = b"\"\\033\xE9\\\r\n\\1012\"";
    assert_eq!(
        Token::lexer(text).next(),
        Some(Ok(Token::Text(b"\x1B\xE9A2".into())))
    );
    assert_eq!(
        Token::lexer(br#""a\x100""#)
            .next()
            .unwrap()
            .unwrap_err()
            .span(),
        2..7
    );
    assert!(matches!(
        decode::c_string("\"plain\""),
        Ok(Cow::Borrowed(b"plain"))
    ));
}

/// It ends in a letter, so that no backslash takes the closing quote.
fn random_literal(rng: &mut Rng) -> String {
    const PIECES: [&str; 36] = [
        "\\", "\\", "\\\\", "\\x", "\\x0", "\\u", "\\u00", "\\U0001", "\\U00", "\\ud8", "\\0",
        "\\3", "\\4", "0", "00", "1", "7", "8", "24", "41", "e9", "F", "a", "\\a", "\\b", "\\f",
        "\\n", "\\r", "\\t", "\\v", "\\?", "\\'", "é", "/", "\\\n", "\\\r\n",
    ];
    let inside: String = (0..rng.usize(..6))
        .map(|_| PIECES[rng.usize(..PIECES.len())])
        .collect();
    format!("\"{inside}z\"")
}

/// Compiles an array of the literals. Each starts at a line whose number is 100 times one more than its index.
fn gcc(literals: &[&String], arguments: &[&str]) -> Option<Output> {
    let mut source = "#include <stdio.h>\nstatic const struct { const char *text; size_t size; } all[] = {\n#define ONE(x) { x, sizeof x - 1 },\n".to_owned();
    for (index, literal) in literals.iter().enumerate() {
        source += &format!("#line {}\nONE({literal})\n", 100 * (index + 1));
    }
    source += r#"}; int main(void) {
        for (size_t n = 0; n < sizeof all / sizeof *all; n++, puts(""))
            for (size_t at = 0; at < all[n].size; at++) printf("%02x", (unsigned char)all[n].text[at]);
    }"#;
    let mut command = Command::new("gcc");
    command
        .args(["-std=c11", "-pedantic-errors", "-Werror", "-xc", "-"])
        .args(arguments);
    let mut child = command
        .stdin(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .ok()?;
    child
        .stdin
        .take()
        .unwrap()
        .write_all(source.as_bytes())
        .unwrap();
    Some(child.wait_with_output().unwrap())
}

#[test]
fn it_refuses_what_gcc_does_and_gives_its_bytes_for_the_rest() {
    let mut rng = Rng::with_seed(1);
    let literals = Vec::from_iter((0..3000).map(|_| random_literal(&mut rng)));
    let (good, bad): (Vec<_>, Vec<_>) = literals
        .iter()
        .partition(|literal| decode::c_string(*literal).is_ok());
    assert!(good.len() > 1000 && bad.len() > 1000);

    let Some(refused) = gcc(&bad, &["-fsyntax-only", "-ftrack-macro-expansion=0"]) else {
        assert!(std::env::var_os("CI").is_none(), "CI needs gcc");
        return eprintln!("skipped: this needs gcc");
    };
    let errors = String::from_utf8_lossy(&refused.stderr);
    let lines = errors
        .lines()
        .filter_map(|line| line.split(':').nth(1)?.parse::<usize>().ok());
    let blamed = BTreeSet::from_iter(lines.map(|line| line / 100));
    for (index, literal) in bad.iter().enumerate() {
        assert!(blamed.contains(&(index + 1)), "gcc takes {literal:?}");
    }

    let program = concat!(env!("CARGO_TARGET_TMPDIR"), "/c_string");
    let compiled = gcc(&good, &["-o", program]).unwrap();
    assert_eq!(String::from_utf8_lossy(&compiled.stderr), "");
    let printed = String::from_utf8(Command::new(program).output().unwrap().stdout).unwrap();
    assert_eq!(printed.lines().count(), good.len());
    for (literal, expected) in good.iter().zip(printed.lines()) {
        let bytes = decode::c_string(*literal).unwrap();
        let found: String = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
        assert_eq!(found, expected, "{literal:?}");
    }
}
