//! Definitions, priorities, case, assertions and the sizes of machines.

use conformance::{grammar, lex};

#[test]
fn the_textbook_identifier_has_two_states() {
    grammar! { [define(letter = "[A-Za-z]", digit = "[0-9]")] #[regex("letter(letter|digit)*")] Ident }
    assert_eq!(
        (Token::STATE_COUNT, &*lex!("x1 ")),
        (2, "Ident 0..2, ! 2..3")
    );
}

#[test]
fn unicode_classes_and_keywords_cost_no_states() {
    grammar! { [] #[regex(r"\p{XID_Start}\p{XID_Continue}*")] Ident, #[token("if")] If, #[token("else", ignore(case))] Else }
    assert_eq!(
        (Token::STATE_COUNT, &*lex!("if-élan-ELſE")),
        (2, "If 0..2, ! 2..3, Ident 3..8, ! 8..9, Else 9..14")
    );
    {
        grammar! { [optimize = false] #[regex("[a-z]+")] Ident, #[token("if")] If }
        assert_eq!(Token::STATE_COUNT, 4);
    }
}

#[test]
fn a_rare_spelling_of_a_keyword_reaches_past_its_identifier() {
    grammar! { [skip " "] #[regex("[a-zA-Z]+")] Ident, #[token("ask", ignore(case))] Ask, #[token("sky", ignore(ascii_case))] Sky }
    assert_eq!(Token::STATE_COUNT, 3);
    assert_eq!(
        lex!("aſ\u{212A}x aſ SKY ſky"),
        "Ask 0..6, Ident 6..7, Ident 8..9, ! 9..11, Sky 12..15, ! 16..18, Ident 18..20"
    );
}

#[test]
#[expect(
    deprecated,
    reason = "the group that shares a definition's name fills no field"
)]
fn only_a_whole_bare_word_is_a_reference() {
    grammar! {
        [skip " ", define(d = "[0-9]", pair = "d|d-d", i = "!")]
        #[regex("<pair+>")] Repeated,
        #[regex("dd|pairs")] Word,
        #[regex(r"=[d]\x64\d(?i:x)(?<d>y)")] Escaped,
        #[regex(r"@(?&d)x\bi")] Explicit,
        #[regex(r"(?x) \# d d")] Spaced,
        #[regex(r"%[(?&d)_]+")] InClass,
    }
    let expected = "Repeated 0..6, Word 7..9, Word 10..15, Escaped 16..22, Explicit 23..27, Spaced 28..31, InClass 32..35, ! 35..36";
    assert_eq!(lex!("<1-23> dd pairs =dd1Xy @1x! #12 %1_("), expected);
}

#[test]
fn only_a_real_group_is_a_reference_or_a_look_ahead() {
    grammar! {
        [skip " ", define(d = "[0-9]")]
        #[regex(r"a\(?=(?&d)")] Escaped,
        #[regex("b[(?!-#]+(?=:)")] InRange,
        #[regex("c[(?&&(-@]+")] InIntersection,
        #[regex("(?x) e # (?= (?&none)")] InComment,
    }
    assert_eq!(
        lex!("a(=1 b!\"?: c?(& e"),
        "Escaped 0..4, InRange 5..9, ! 9..10, InIntersection 11..14, ! 14..15, InComment 16..17"
    );
}

#[test]
fn a_bare_name_means_nothing_for_a_subpattern() {
    grammar! { [skip "[x]", define(x = "1"), subpattern y = "2"] #[regex("x y (?&y)")] Rule }
    assert_eq!(lex!("x1 y 2"), "Rule 1..6");
}

#[test]
fn ascii_case_folds_before_it_negates() {
    grammar! { [] #[regex("k[^a-c]", ignore(ascii_case))] Rule }
    assert_eq!(lex!("KxkB\u{212A}"), "Rule 0..2, ! 2..3, ! 3..4, ! 4..7");
}

#[test]
fn a_character_or_a_byte_is_a_text_too() {
    grammar! { [skip ' ', utf8 = false] #[token('é')] Letter, #[token(b'\xFF')] Byte }
    assert_eq!(lex!(b"\xC3\xA9 \xFF"), "Letter 0..2, Byte 3..4");
}

#[test]
fn a_rule_takes_its_longest_alternative() {
    grammar! { [] #[regex("a|ab")] Rule }
    assert_eq!(lex!("aba"), "Rule 0..2, Rule 2..3");
}

#[test]
fn rules_that_cannot_both_hold_do_not_tie() {
    grammar! {
        [skip "[ (:]"]
        #[regex(r"[a-z]+(?=\()")] Call,
        #[regex("[a-z]+(?=:)")] Label,
        #[regex("[a-z]+$")] Last,
    }
    assert_eq!(lex!("abc(de: fg"), "Call 0..3, Label 4..6, Last 8..10");
}

#[test]
fn a_look_ahead_may_end_one_alternative() {
    grammar! { [] #[regex("a(?=b)|c(?!b)|d")] Rule, #[regex(".", priority = 1)] Other }
    assert_eq!(
        lex!("abcbcda"),
        "Rule 0..1, Other 1..2, Other 2..3, Other 3..4, Rule 4..5, Rule 5..6, Other 6..7"
    );
}

#[test]
fn a_lazy_rule_stops_where_a_negative_look_ahead_first_allows() {
    grammar! { [] #[regex("<.*?>(?!>)")] Rule }
    assert_eq!(lex!("<a>><b>"), "Rule 0..4, Rule 4..7");
}

#[test]
fn a_byte_order_mark_is_skipped_only_at_the_start_and_only_if_no_rule_takes_it() {
    grammar! { [] #[token("a")] A }
    assert_eq!(lex!("\u{FEFF}a\u{FEFF}"), "A 3..4, ! 4..7");
    {
        grammar! { [] #[regex(".")] Any }
        assert_eq!(lex!("\u{FEFF}"), "Any 0..3");
    }
}

#[test]
fn a_machine_too_large_for_blocks_or_code_still_lexes() {
    grammar! { [] #[regex("[ab]*a[ab]{9}")] Rule }
    assert_eq!(Token::STATE_COUNT, 1024);
    for bits in 0..1 << 12 {
        let text = format!("{bits:012b}").replace('0', "a").replace('1', "b");
        let end = text[..3].rfind('a').map(|at| at + 10);
        let mut lexer = Token::lexer(&text);
        assert_eq!(
            (lexer.next().unwrap().is_ok(), lexer.span().end),
            (end.is_some(), end.unwrap_or(12)),
            "{text}"
        );
    }
}

#[test]
fn a_limit_can_be_raised() {
    grammar! { [limits(repeat = 3000)] #[regex("a{2500}")] Rule }
    assert_eq!(lex!(&"a".repeat(2501)), "Rule 0..2500, ! 2500..2501");
}

#[test]
fn a_long_choice_keeps_its_order_where_that_matters() {
    grammar! {
        <'s> [skip " ", define(letter = "a|bc|b|[c-d]|e|f|g|h|i|j|k|l|m|n|o|p|q|r|s|tu|t|é")]
        #[regex("<(?<first>letter)(?<rest>[a-z]*)")] Split { first: &'s str, rest: &'s str },
        #[regex(">x*?letter")] Lazy(&'s str),
        #[regex("letter")] Letter(&'s str),
    }
    let split = |first, rest| Token::Split { first, rest };
    let expected = [
        split("bc", "d"),
        split("tu", ""),
        Token::Lazy(">xbc"),
        Token::Letter("tu"),
        Token::Letter("é"),
    ];
    assert_eq!(
        Vec::from_iter(Token::lexer("<bcd <tu >xbc tué")),
        expected.map(Ok)
    );
}
