//! To an assertion, the input begins after a byte-order mark, and after no later U+FEFF.

use conformance::{grammar, lex, show};
use lexgen::{Incremental, Stream, Tokens};

grammar! { [skip r"[ \n]"]
    #[regex("^#")] First,
    #[regex(r"(?m:^)%")] Line,
    #[regex(r"(?<![^ ])&")] Spaced,
    #[regex("[#%&]", priority = 1)] Later,
}

#[test]
fn every_reader_begins_after_the_mark() {
    for (sign, first) in [("#", "First"), ("%", "Line"), ("&", "Spaced")] {
        let text = format!("\u{FEFF}{sign}\u{FEFF}{sign}{}", " ".repeat(5000));
        let expected = format!("{first} 3..4, ! 4..7, Later 7..8");
        assert_eq!(lex!(&text), expected);
        assert_eq!(show(&Incremental::<Token>::new(&text)), expected);
        for engine in conformance::engines() {
            let mut tokens = Tokens::new();
            tokens.__fill_forcing(&mut Token::lexer(&text), engine);
            assert_eq!(show(tokens), expected);
        }
        let mut stream = Stream::<Token>::new();
        let mut tokens = Vec::new();
        for byte in text.bytes() {
            stream.push([byte]);
            tokens.extend(stream.tokens().map(Result::unwrap));
        }
        assert_eq!(show(tokens), expected);
    }
}

#[test]
fn an_edit_can_make_a_mark_and_unmake_it() {
    let mut tokens = Incremental::<Token>::new("&\u{FEFF}#");
    tokens.edit(0..1, 0, "\u{FEFF}#").unwrap();
    assert_eq!(show(&tokens), "First 3..4");
    tokens.edit(0..0, 1, "&\u{FEFF}#").unwrap();
    assert_eq!(show(&tokens), "Spaced 0..1, ! 1..4, Later 4..5");
}

#[test]
fn so_it_does_where_a_skip_or_a_catch_all_takes_the_mark() {
    {
        grammar! { [skip "\u{FEFF}"] #[regex("^#")] First }
        assert_eq!(lex!("\u{FEFF}#"), "First 3..4");
    }
    grammar! { [] #[regex("^#")] First, #[catch_all(run)] Other }
    assert_eq!(lex!("\u{FEFF}##"), "Other 0..3, First 3..4, Other 4..5");
}
