//! Flags and look-behinds.

use conformance::{grammar, lex, show};
use lexgen::{Cursor, Incremental, Stream, Tokens};

grammar! { [skip " +", flags(Modern, Macros)]
    #[regex("[a-z]+")] Name,
    #[token("async", when = Modern)] Async,
    #[token("<=")] AtMost,
    #[token(">")] Greater,
    #[token("<=>", when = Modern)] Compare,
    #[token("$", when = Modern | Macros)] Dollar,
    #[token("`", unless = Modern | Macros)] Tick,
}
use Token::*;

#[test]
fn a_rule_that_is_off_leaves_its_text_to_the_others() {
    assert_eq!(
        lex!("a <=> async"),
        "Name 0..1, AtMost 2..4, Greater 4..5, Name 6..11"
    );
    assert_eq!(lex!("$`"), "! 0..1, Tick 1..2");
    let mut lexer = Token::lexer("a <=> async $`");
    lexer.set_flag(TokenFlag::Modern, true);
    assert_eq!(
        (lexer.flag(TokenFlag::Modern), lexer.flag(TokenFlag::Macros)),
        (true, false)
    );
    assert_eq!(
        show(lexer.spanned()),
        "Name 0..1, Compare 2..5, Async 6..11, Dollar 12..13, ! 13..14"
    );
}

#[test]
fn a_cursor_reads_again_what_it_peeked_and_a_checkpoint_keeps_the_flags() {
    let mut cursor = Cursor::<Token>::new("<=>");
    assert_eq!(cursor.peek_nth(1), Some(&Ok(Greater)));
    let before = cursor.checkpoint();
    cursor.set_flag(TokenFlag::Modern, true);
    assert_eq!(cursor.next(), Some(Ok(Compare)));
    cursor.rewind(&before);
    assert!(!cursor.flag(TokenFlag::Modern));
    assert_eq!(cursor.next(), Some(Ok(AtMost)));
}

#[test]
fn lanes_streams_and_edits_keep_the_flags() {
    let source = "async a <=> b $ ".repeat(3000);
    let mut lexer = Token::lexer(&source);
    lexer.set_flag(TokenFlag::Modern, true);
    let expected = Vec::from_iter(lexer.clone().spanned());
    for engine in conformance::engines() {
        let mut tokens = Tokens::new();
        tokens.__fill_forcing(&mut lexer.clone(), engine);
        assert!(tokens.into_iter().eq(expected.clone()));
    }

    let mut stream = Stream::<Token>::new();
    stream.push("async");
    assert!(stream.tokens().next().is_none());
    stream.set_flag(TokenFlag::Modern, true);
    stream.push(&source[5..]);
    stream.finish();
    assert!(stream.tokens().flatten().eq(expected.clone()));

    let mut tokens = Incremental::<Token>::new(&source[1..]);
    tokens.set_flag(TokenFlag::Modern, true, &source[1..]);
    tokens.edit(0..0, 1, &source).unwrap();
    assert!(tokens.iter().eq(expected));
}

#[test]
fn each_of_eight_flags_can_have_a_rule() {
    grammar! { [skip " ", flags(A, B, C, D, E, F, G, H)]
        #[regex("[a-z]+")] Name,
        #[token("aa", when = A)] #[token("bb", when = B)] #[token("cc", when = C)] #[token("dd", when = D)]
        #[token("+", when = E)] #[token("-", when = F)] #[token("*", when = G)] #[token("/", when = H)] On,
    }
    let mut lexer = Token::lexer("aa bb + /");
    lexer.set_flag(TokenFlag::B, true);
    lexer.set_flag(TokenFlag::H, true);
    assert_eq!(show(lexer.spanned()), "Name 0..2, On 3..5, ! 6..7, On 8..9");
}

#[test]
fn a_look_behind_sees_skipped_text() {
    grammar! { [skip " ", define(sign = r"[.:]")]
        #[regex(r"\w+")] Name,
        #[regex(r"(?<!sign|@)if", priority = 9)] If,
        #[regex(r"(?<=[\w\]])\[")] Index,
        #[regex(r"(?<![\w\]])\[")] Array,
        #[regex(r"[\].]")] Sign,
        #[regex(r"'(.(?=.(?<!-)))*.'")] Quoted,
    }
    assert_eq!(
        lex!("a[ [é["),
        "Name 0..1, Index 1..2, Array 3..4, Name 4..6, Index 6..7"
    );
    assert_eq!(lex!("[if.if"), "Array 0..1, If 1..3, Sign 3..4, Name 4..6");
    assert_eq!(lex!("'ab'"), "Quoted 0..4");
    assert!(Token::lexer("'a-'").next().unwrap().is_err());
}

#[test]
fn among_bytes_a_look_behind_sees_a_character_or_a_byte_as_its_class_says() {
    grammar! { [utf8 = false, skip b"[^!?]"]
        #[regex("(?<=é)!")] AfterCharacter,
        #[regex(br"(?<=\xA9)\?")] AfterByte,
    }
    assert_eq!(
        lex!(b"\xC3\xA9!\xA9!\xA9?"),
        "AfterCharacter 2..3, ! 4..5, AfterByte 6..7"
    );
}
