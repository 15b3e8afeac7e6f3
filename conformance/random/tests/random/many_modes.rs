//! A grammar with 256 modes and 301 contexts, in each engine. `build/many_modes.rs` writes it.

use lexgen::{Cursor, Engine, Incremental, Stream, Tokens};

include!(concat!(env!("OUT_DIR"), "/many_modes.rs"));

fn text() -> String {
    let words = "k0 w0 w0 k299 w299 k254 w254 k255 w254 k70 ?! w70 is iſ ";
    format!("{words}{}{words}<k1 >", ">".repeat(255))
}

#[test]
fn each_mode_and_context_has_its_own_rules() {
    let names = Token::lexer(&text())
        .map(|token| format!("{:?}", token.unwrap()))
        .collect::<Vec<_>>();
    let words = "K0 W0 Name K299 W299 K254 W254 K255 Name K70 Other Name";
    let entries = Vec::from_iter((1..=255).map(|mode| format!("Enter{mode}"))).join(" ");
    let expected = format!("{words} Name Name {entries} {words} Is Is Leave Name Enter255 End");
    assert_eq!(names.join(" "), expected);
}

#[test]
fn the_other_engines_agree() {
    let text = "k9 w9 ".repeat(2000) + &text();
    let expected = Vec::from_iter(Token::lexer(&text).spanned());

    let mut tokens = Tokens::new();
    tokens.__fill_forcing(&mut Token::lexer(&text), Engine::Avx512);
    assert_eq!(Vec::from_iter(tokens), expected);
    assert!(Cursor::__forcing(Token::lexer(&text), Engine::Avx512).eq(Token::lexer(&text)));

    let streamed = Stream::<Token>::new().read(text.as_bytes());
    assert_eq!(Vec::from_iter(streamed.map(Result::unwrap)), expected);

    let at = text.rfind("w299").unwrap();
    let mut edited = Incremental::<Token>::new(&format!("{}{}", &text[..at], &text[at + 1..]));
    edited.edit(at..at, 1, &text).unwrap();
    assert_eq!(Vec::from_iter(&edited), expected);
}
