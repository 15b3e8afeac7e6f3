//! The PostgreSQL example agrees with the server's own scanner, which the Python package pglast has.

use std::path::PathBuf;
use std::process::Command;

use fastrand::Rng;
use lexgen::Grammar;
use lexgen_examples::postgresql::Token;
use serde_json::Value;

use crate::{peer, registry};

const HARD_CASES: &[&str] = &[
    "SELECT a.b, \"C\"\"d\", U&\"d\\0061t\" UESCAPE '!', é$1 FROM t WHERE x <= $1 AND y::int <> -2; -- done\n",
    "'it''s' 'a'\n  'b' 'c' -- note\n -- another\n'd' /* not a gap */\n'e' N'f' u&'g'\r'h' u& 'i'",
    r"E'a\'b\\' e'\u00e9\U0001F980\uD83E\uDD80\x41\101\q' E'''' B'101' x'1F''2F'",
    "$$a$b$$ $fn$ $f$ 'x $fn$ $é1$$é1$ $x $ $12",
    "1 1_000 1. .5 1.5e-3 1E+1_0 1..2 0x_1F 0o17 0B1_0 1.e5 00012 99999999999999999999",
    "a<-1 a@-1 a*/* b /* c */ */+-2 a=>b a:=b a!=b +- <--c\n ?|+ ^- %- *-+ ||/ [1:2] {\\}",
];

/// What a mutation puts in.
const PIECES: &[&str] = &[
    "'",
    "''",
    "\"",
    "\"\"",
    "\\",
    "\\u",
    "\\U0000",
    "\\uD83E",
    "\\u0000",
    "\\U0011",
    "E'",
    "U&",
    "b'",
    "$",
    "$$",
    "$a$",
    "$2147483648",
    "/*",
    "*/",
    "--",
    "\n",
    "\r",
    " ",
    "0x",
    "0b",
    "1",
    "_",
    "e",
    "e+",
    ".",
    "..",
    "+",
    "-",
    "<",
    "@",
    "é",
    "\u{1}",
    "<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<",
];

/// The interpreter that has pglast, if there is one.
fn python() -> Option<String> {
    let python = std::env::var("PGLAST_PYTHON").unwrap_or("python3".to_owned());
    let import = Command::new(&python).args(["-c", "import pglast"]).output();
    if import.is_ok_and(|output| output.status.success()) {
        return Some(python);
    }
    peer::skip_outside_ci("a Python with pglast 8, in PGLAST_PYTHON");
    None
}

fn class(token: Token) -> &'static str {
    match token {
        Token::QuotedName => "Name",
        Token::Operator(_) | Token::Punctuation => "Symbol",
        other => other.name(),
    }
}

#[derive(Debug, Default)]
struct Tally {
    tokens: usize,
    failures: usize,
    /// Texts with a string that decodes to bytes that are not text, where the server gives no place.
    undecodable: usize,
    /// Texts that fail on both sides, but whose place pglast loses.
    unplaced: usize,
}

fn compare(python: &str, texts: &[String]) -> Tally {
    let file = tempfile::NamedTempFile::new().unwrap();
    serde_json::to_writer(&file, texts).unwrap();
    let script = peer::support("postgresql_tokens.py");
    let verdicts = peer::output(Command::new(python).arg(script).arg(file.path()));
    assert_eq!(verdicts.lines().count(), texts.len());

    let mut tally = Tally::default();
    for (text, verdict) in texts.iter().zip(verdicts.lines()) {
        let verdict: Value = serde_json::from_str(verdict).unwrap();
        if let Some(tokens) = verdict["tokens"].as_str() {
            let expected = peer::parse(tokens);
            peer::assert_same("SQL".as_ref(), text, &peer::classed(text, class), &expected);
            tally.tokens += expected.len();
        } else if let Some(place) = verdict["place"].as_u64() {
            assert_fails_at(text, place as usize, verdict["message"].as_str().unwrap());
            tally.failures += 1;
        } else {
            let message = verdict["message"].as_str().unwrap();
            if message.contains("byte sequence") {
                tally.undecodable += 1;
            } else {
                assert!(
                    Token::lexer(text).any(|item| item.is_err()),
                    "{message} in {text:?}"
                );
                tally.unplaced += 1;
            }
        }
    }
    eprintln!("{} texts: {tally:?}", texts.len());
    tally
}

fn assert_fails_at(text: &str, place: usize, message: &str) {
    let Some(error) = Token::lexer(text).find_map(Result::err) else {
        panic!("no error in {text:?}, which has {message}");
    };
    let span = error.span();
    // For a bad escape the server points at it, or just after it. Our span runs from the quote to its `\u`.
    let is_there = if message.starts_with("invalid Unicode") {
        error.message().to_string() == "invalid Unicode escape"
            && (span.end - 2..=span.end + 8).contains(&place)
    } else {
        span.start == place
    };
    assert!(is_there, "{error:?} in {text:?}, not {message} at {place}");
}

/// A stretch of one of the `texts`, with a few pieces put in or cut out.
fn mutate(rng: &mut Rng, texts: &[String]) -> String {
    let text = &texts[rng.usize(..texts.len())];
    let start = text.as_bytes()[..rng.usize(..text.len())]
        .iter()
        .rposition(|&byte| byte == b';');
    let rest = &text[start.map_or(0, |at| at + 1)..];
    let mut characters = Vec::from_iter(rest.chars().take(300));
    for _ in 0..rng.usize(1..4) {
        let start = rng.usize(..=characters.len());
        let end = characters.len().min(start + rng.usize(..3));
        let piece = if rng.u8(..4) == 0 {
            ""
        } else {
            PIECES[rng.usize(..PIECES.len())]
        };
        characters.splice(start..end, piece.chars());
    }
    String::from_iter(characters)
}

fn compare_with_mutations(python: &str, texts: &[String]) -> Tally {
    let mut rng = Rng::with_seed(1);
    let mutations = Vec::from_iter((0..10_000).map(|_| mutate(&mut rng, texts)));
    let tally = compare(python, &mutations);
    assert!((2000..8000).contains(&tally.failures) && tally.undecodable < 100);
    compare(python, texts)
}

#[test]
fn on_the_hard_cases_and_their_mutations() {
    let Some(python) = python() else { return };
    let texts = Vec::from_iter(HARD_CASES.iter().map(|&text| text.to_owned()));
    let tally = compare_with_mutations(&python, &texts);
    assert_eq!((tally.failures, tally.undecodable), (0, 0));
}

#[test]
#[ignore = "needs a folder of `.sql` files in POSTGRESQL_SOURCES"]
fn on_real_sql_and_its_mutations() {
    let (Some(python), Some(folder)) = (python(), std::env::var_os("POSTGRESQL_SOURCES")) else {
        return eprintln!("skipped: this needs pglast and POSTGRESQL_SOURCES");
    };
    let paths = registry::files(&PathBuf::from(folder), &["sql"]).unwrap();
    let mut texts = Vec::from_iter(paths.iter().flat_map(std::fs::read_to_string));
    texts.retain(|text| !text.is_empty());
    assert!(compare_with_mutations(&python, &texts).tokens > 0);
}

#[test]
fn each_error_says_what_is_wrong() {
    for (text, message) in [
        (r"E'abc\'", "unterminated quoted string"),
        ("/* /* */", "unterminated /* comment"),
        ("$a$ $b$", "unterminated dollar-quoted string"),
        ("\"a\"\"", "unterminated quoted identifier"),
        ("\"\"", "zero-length quoted identifier"),
        ("0x", "no digits after the prefix"),
        ("12ab", "trailing junk after a number"),
    ] {
        let errors = Token::lexer(text).map(|item| item.unwrap_err().message().to_string());
        assert_eq!(Vec::from_iter(errors), [message]);
    }
}
