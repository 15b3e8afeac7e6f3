//! The Rust example agrees with rustc_lexer, token for token.

use lexgen_examples::rust::Token;

use crate::{registry, rustc};

/// Returns the number of tokens.
fn compare(name: &str, source: &str) -> usize {
    let mut ours = Token::lexer(source).spanned();
    let mut end = 0;
    let mut count = 0;
    for token in rustc_lexer::tokenize(source) {
        let span = end..end + token.len;
        end = span.end;
        let Some(expected) = rustc::translate(token.kind) else {
            continue;
        };
        let (found, found_span) = ours.next().expect(name);
        let found = found
            .ok()
            .map(|token| rustc::without_keywords(token as u16));
        let expected = expected.map(|token| token as u16);
        let text = &source[span.clone()];
        assert_eq!((found, found_span), (expected, span), "{text:?} in {name}");
        count += 1;
    }
    assert_eq!(ours.next(), None, "in {name}");
    count
}

#[test]
fn on_the_hard_cases() {
    let source = r####"
        r"a\" r#"a"b"# br##"a"#b"## r#fn /* a /* b */ c */ /**/ /*/ */ 'a 'a' '\'' '\u{1F980}' b'\\' '🦀' 'static
        1..2 1. 1.max(2) 1.0e-3f32 1e5 0x1e5 0b1u8 1._x x.0.1 größe 名前 "a\"b\\"suffix b"" /* open
    "####;
    assert_eq!(compare("the hard cases", source), 40);
}

#[test]
fn a_comment_ends_before_a_crlf() {
    let spans = Token::lexer("//a\rb\r\n//c\r\n")
        .spanned()
        .map(|(_, span)| span);
    assert_eq!(Vec::from_iter(spans), [0..5, 7..10]);
}

#[test]
fn on_the_sources_of_large_crates() {
    let mut count = 0;
    for package in [
        "syn",
        "regex-syntax",
        "regex-automata",
        "serde_json",
        "clap_builder",
        "proc-macro2",
    ] {
        for path in registry::files(&registry::package(package), &["rs"]).unwrap() {
            count += compare(
                &path.display().to_string(),
                &std::fs::read_to_string(&path).unwrap(),
            );
        }
    }
    assert!(count > 1_000_000, "only {count} tokens");
}
