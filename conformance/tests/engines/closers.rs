//! `until_match`, and the case of an `until`.

use conformance::{grammar, lex};

#[test]
fn a_here_document_ends_at_its_tag_on_a_line_of_its_own() {
    grammar! { [skip r"\s+"]
        #[regex(r"<<(?<tag>[A-Z]+)", until_match = r"\n\k<tag>(?mR:$)")] Here,
        #[regex(r"<<<(?<tag>[A-Z]+)", until_match = r"\n[ \t]*\k<tag>\b")] Indented,
        #[token(";")] Semicolon,
    }
    assert_eq!(lex!("<<END\ntext\nEND"), "Here 0..14");
    assert_eq!(
        lex!("<<END\r\nENDING\r\nEND\r\n;"),
        "Here 0..18, Semicolon 20..21"
    );
    assert_eq!(
        lex!("<<<SQL\n  an SQL text\n  SQLITE\n  SQL;"),
        "Indented 0..35, Semicolon 35..36"
    );
    assert_eq!(lex!("<<END\nEN"), "! 0..8");
}

#[test]
fn a_fence_is_closed_by_one_at_least_as_long() {
    grammar! { [skip r"\s+"]
        #[regex("(?<fence>~~~+)", until_match = r"\n\k<fence>~*(?=[ \t]*(\n|\z))")] Tildes,
        #[regex("(?<fence>```+)", until_match = r"\n`*\k<fence>(?m:$)")] Ticks,
        #[regex("[a-z]+")] Word,
    }
    assert_eq!(
        lex!("~~~\na\n~~~sh\n~~~~~ \nc"),
        "Tildes 0..17, Word 19..20"
    );
    assert_eq!(lex!("````\n```\n``````\nc"), "Ticks 0..15, Word 16..17");
}

#[test]
fn the_rule_ignores_case_in_all_of_its_closer() {
    grammar! { <'s> [skip " "]
        #[regex(r"<(?<tag>\w+)>", until_match = r"</\k<tag>\s*>", ignore(case))] Element { tag: &'s str },
        #[regex(r"\[(?<tag>\w+)", until_match = r"end \k<tag>\]", ignore(ascii_case))] Ascii,
        #[regex(r"\((?<tag>\w+)", until_match = r" \k<tag>\)")] Exact,
        #[regex("[a-z]+")] Word,
    }
    let title = r#"Element { tag: "title" }"#;
    assert_eq!(
        lex!("<title>a</TiTLE> b <title>c</title>"),
        format!("{title} 0..16, Word 17..18, {title} 19..35")
    );
    // The forms of these letters differ in width.
    assert_eq!(lex!("<ſȺσ></Sⱥς >"), r#"Element { tag: "ſȺσ" } 0..18"#);
    assert_eq!(lex!("[aé END AÉ] END Aé]"), "Ascii 0..22");
    assert_eq!(lex!("(a A) a)"), "Exact 0..8");
}

#[test]
fn the_match_is_the_leftmost_and_then_the_longest() {
    grammar! { []
        #[token("<", until_match = "abcd|c|abcde?f")] Leftmost,
        #[token("#", until_match = "(?m:$)")] Line,
        #[regex(r"[a-z\n]")] Letter,
    }
    assert_eq!(lex!("<abcde"), "Leftmost 0..5, Letter 5..6");
    assert_eq!(lex!("<abcdef<abc"), "Leftmost 0..7, Leftmost 7..11");
    assert_eq!(lex!("#a\n#"), "Line 0..2, Letter 2..3, Line 3..4");
}

#[test]
#[cfg(not(lexgen_as_shipped))]
fn time_is_linear_whatever_the_tag_and_the_text() {
    use lexgen::__private::take_steps;
    use lexgen::Stream;

    grammar! { []
        #[regex("<(?<tag>[ab é]*);", until_match = r"\k<tag>!")] Anywhere,
        #[regex("=(?<tag>[ab é]*);", until_match = r"[ab]*\k<tag>a*\n", ignore(case))] Folded,
        #[token("(", until_match = "a[^z]*z|b")] Overrunning,
        #[regex(r"\[(?<tag>a)", until_match = r"\k<tag>([^z]*z)?")] OverrunningAfter,
        #[token("{", until_match = "a(?=[^z]*z)|b")] LookingFar,
    }
    let inputs = |n: usize| {
        let a = "a".repeat(n);
        [
            format!("<{a};{a}{a}"),
            format!("<{a}b;{a}{a}"),
            format!("<b{a};{a}{a}"),
            format!("={a};{a}{a}{a}\n"),
            format!("={}b;{}", "é".repeat(n), "É".repeat(3 * n)),
            format!("=b{a};{}", format!("{a} ").repeat(3)),
            "(ab".repeat(n),
            "[aa".repeat(n),
            "{ab".repeat(n),
        ]
    };
    let steps = |source: &str| {
        take_steps();
        let count = Token::lexer(source).count();
        let mut stream = Stream::<Token>::new();
        let mut streamed = 0;
        for chunk in source.as_bytes().chunks(3) {
            stream.push(chunk);
            streamed += stream.tokens().count();
        }
        stream.finish();
        assert_eq!(streamed + stream.tokens().count(), count);
        take_steps()
    };
    for (short, long) in inputs(500).iter().zip(inputs(2000)) {
        assert!(steps(&long) < 5 * steps(short), "{}", &short[..9]);
    }
}

#[test]
fn a_vector_passes_no_closer_whose_first_bytes_vary() {
    grammar! { []
        #[token("/*", until_match = r"\*+/")] Stars,
        #[token("do", until_match = "od", ignore(ascii_case))] AnyCase,
        #[token("(", until_match = r"[)\]](é|[0-9]|\b_)")] Wide,
        #[token("<", until_match = ">x?")] Short,
        #[regex(" +")] Blank,
    }
    let cases = [
        ("Stars", "/*", "***/"),
        ("Stars", "/*", "*/"),
        ("AnyCase", "do", "Od"),
        ("AnyCase", "DO", "oD"),
        ("Wide", "(", "]é"),
        ("Wide", "(", ")7"),
        ("Wide", "(", ")_"),
        ("Short", "<", ">"),
    ];
    for (name, opener, closer) in cases {
        for len in 0..50 {
            let body = String::from_iter("* o)è]".chars().cycle().take(len));
            let token = format!("{opener}{body}{closer}");
            let (end, text) = (token.len(), token + &" ".repeat(40));
            let expected = format!("{name} 0..{end}, Blank {end}..{}", text.len());
            assert_eq!(lex!(&text), expected, "{text}");
        }
    }
}

/// The closer and the look-ahead end in one state, which the memo marks at the end of the token.
#[test]
fn a_token_is_the_same_after_going_back_over_its_closer() {
    grammar! { [ties = first]
        #[regex(r"([^ ](?=[^ ]{3})|b)?\w+(?<x>[ab]*)", until_match = r"(?i)\k<x>")] Word,
        #[token("k🦀s", until_match = r"(?m:$)(?=[^*]*\*)")] Far,
        #[regex("((?=$)a)*[01]*🦀a")] Crab,
    }
    let mut lexer = Token::lexer("\r🦀a🦀a00\n");
    assert_eq!((lexer.nth(2), lexer.span()), (Some(Ok(Token::Word)), 6..13));
    lexer.seek(6).unwrap();
    assert_eq!((lexer.next(), lexer.span()), (Some(Ok(Token::Word)), 6..13));
}

#[test]
fn a_closer_is_found_after_wide_characters_at_any_distance_from_the_end() {
    grammar! { [skip " "]
        #[token("/*", until_match = r"\*/+")] Comment,
    }
    for count in 0..40 {
        for spaces in 0..20 {
            let comment = format!("/*{}*//", "é🦀".repeat(count));
            let source = comment.clone() + &" ".repeat(spaces);
            let tokens = Token::lexer(&source).spanned();
            assert!(tokens.eq([(Ok(Token::Comment), 0..comment.len())]));
        }
    }
}

#[test]
fn a_closer_of_text_ignores_case_with_its_rule() {
    grammar! { [ignore(case)]
        #[token("<script>", until = "</script>")] Script,
        #[regex(r"<(?<space>\pL+):(?<tag>\pL+)>", until = "</{space}:{tag}>")] Tag,
        #[token("é", until = "ésk", ignore(ascii_case))] Ascii,
        #[token("{", until = "end", ignore())] Exact,
        #[regex("(?i)do", until = "od", ignore())] Flagged,
        #[token(";")] Semicolon,
    }
    for (text, kind) in [
        ("<SCRIPT>x</ſCRIPT>", "Script"),
        ("<é:K></É:é></É:\u{212A}>", "Tag"),
        ("éÉSKéſkéSK", "Ascii"),
        ("{END end", "Exact"),
        ("DO OD", "Flagged"),
    ] {
        let end = text.len();
        assert_eq!(
            lex!(&format!("{text};")),
            format!("{kind} 0..{end}, Semicolon {end}..{}", end + 1)
        );
    }
}
