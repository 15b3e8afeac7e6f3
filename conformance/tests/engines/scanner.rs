//! The scanner's fast paths must give the tokens of the plain machine. Random grammars seldom have loops as wide as those
//! of real languages, so these grammars have them, and the near misses that must not be taken for them.

use fastrand::Rng;
use lexgen::{Lex, Lexer, Span};

const PIECES: &[&str] = &[
    " ",
    " ",
    "\n",
    "\t",
    ",",
    "                    ",
    "a",
    "b",
    "r",
    "x",
    "if",
    "IF",
    "while",
    "Name",
    "_",
    "-",
    "'",
    "a_name_of_just_17",
    "fifteen_letters",
    "sixteen__letters",
    "a_keyword_that_is_very_long",
    "ſ",
    "é",
    "s",
    "select",
    "0",
    "1",
    "42",
    "1234567890123456789",
    ".",
    "..",
    "e",
    "+",
    "=",
    "<",
    ">",
    "\"",
    "\"",
    "\\",
    "#",
    "#!",
    "(",
    ")",
    "/",
    "*",
    "/*",
    "*/",
    "**",
    "{",
    "}",
    "\0",
    "\u{A0}",
];

fn text(rng: &mut Rng) -> String {
    // A few pieces at a time, so that they meet often.
    let pieces = Vec::from_iter((0..rng.usize(2..12)).map(|_| PIECES[rng.usize(..PIECES.len())]));
    (0..rng.usize(..50))
        .map(|_| pieces[rng.usize(..pieces.len())])
        .collect()
}

fn tokens<'s, T: Lex<'s> + std::fmt::Debug>(lexer: Lexer<'s, T>) -> Vec<(String, Span)> {
    lexer
        .spanned()
        .map(|(token, span)| (format!("{token:?}"), span))
        .collect()
}

macro_rules! compare {
    ($name:ident [$($option:tt)*] $($variants:tt)*) => {
        #[test]
        fn $name() {
            #[derive(Lexer, Debug, PartialEq)]
            #[lexer($($option)*)]
            enum Tuned<'s> { $($variants)* }

            #[derive(Lexer, Debug, PartialEq)]
            #[lexer(optimize = false, $($option)*)]
            enum Plain<'s> { $($variants)* }

            let mut rng = Rng::with_seed(1);
            for _ in 0..4000 {
                let text = text(&mut rng);
                let expected = tokens(Plain::lexer(text.as_ref()));
                assert_eq!(tokens(Tuned::lexer(text.as_ref())), expected, "{text:?}");

                let cut = (0..=rng.usize(..=text.len())).rfind(|&cut| text.is_char_boundary(cut)).unwrap();
                let decided = tokens(Lexer::<Tuned>::new_partial(text[..cut].as_ref()));
                assert!(expected.starts_with(&decided), "{text:?}, cut at {cut}");
                let plain = tokens(Lexer::<Plain>::new_partial(text[..cut].as_ref()));
                assert!(decided.len().abs_diff(plain.len()) <= 1, "{text:?}, cut at {cut}");
            }
        }
    };
}

compare! {
    code [skip r"[ \t\n]+", skip r"/\*([^*]|\*+[^*/])*\*+/"]
    #[regex("[A-Za-z_][A-Za-z0-9_]*")] Name(&'s str),
    #[regex("if|while|fifteen_letters")] Keyword,
    #[regex("sixteen__letters|a_keyword_that_is_very_long")] Long,
    #[regex(r#"(b|br|r#*)?"[^"]*""#)] Text(&'s str),
    #[regex(r"[0-9]+(\.[0-9]+)?")] Number,
    #[regex(r"[-+*/<>=]=?|->|<<|\.\.")] Operator,
    #[token(".")] Dot,
    #[regex("[(){},]", |lexer| lexer.slice())] Bracket(&'s str),
}

compare! {
    unicode_names_and_keywords_in_any_case [skip r"[\s,]+"]
    #[regex(r"\p{XID_Start}\p{XID_Continue}*(-\p{XID_Continue}+)*")] Name,
    #[token("select", ignore(case))] Select,
    #[token("if", ignore(case))] If,
    #[regex(r"/\*(?s:.)*?\*/")] Comment(&'s str),
    #[token("/")] Slash,
    #[nested("(", ")")] Group,
    #[regex("=(?!=)")] Assign,
}

compare! {
    data [skip r"[ \n]+"]
    #[regex(r#""([^"\\\x00-\x1F]|\\.)*""#)] Text(&'s str),
    #[regex("-?(0|[1-9][0-9]*)")] Integer(&'s str),
    #[regex(r"-?(0|[1-9][0-9]*)\.[0-9]+(e[-+]?[0-9]+)?")] Float,
    #[token("..")] Range,
    #[token("if")] If,
    #[regex("[,{}]")] Punctuation,
}

compare! {
    data_whose_sign_and_point_are_tokens [skip " "]
    #[regex(r#""[^"]*"e?"#)] Text(&'s str),
    #[regex(r"[0-9]+\.?|-1[0-9]*")] Number,
    #[regex(r"[0-9]+\.[0-4]+")] Fraction,
    #[token("-")] Minus,
    #[token(".")] Dot,
}

compare! {
    bytes_with_blanks_as_tokens [utf8 = false]
    #[regex(r"[ \t\n]+")] Space(&'s [u8]),
    #[regex(br"[a-z_\x80-\xFF][a-z0-9_\x00\x80-\xFF]*")] Name(&'s [u8]),
    #[regex("if|while")] Keyword,
    #[regex(br"\(\*([^*]|\*+[^*)])*\*+\)")] Comment,
    #[regex(br"<([^*]|\*[^*])*\*\*")] Doubled,
    #[regex(r"[(*]")] Punctuation,
}

compare! {
    modes [modes(Code, Text, Line), skip r"[ \n]+", skip(" +", mode = Line)]
    #[regex("[a-z_]+", mode = Code | Line)] Name(&'s str),
    #[token("if")] If,
    #[token("while", mode = Line, switch = Code)] While,
    #[token("#", switch = Line)] Hash,
    #[token("\n", mode = Line, switch = Code)] Newline,
    #[token("\"", push = Text)] #[token("\"", mode = Text, pop)] Quote,
    #[regex(r#"[^"{]+"#, mode = Text)] Chunk(&'s str),
    #[token("{", mode = Code | Text, push = Code)] Open,
    #[token("}", pop)] Close,
}

compare! {
    tests_before_the_first_byte [skip r"[ \t\n]+|^#![^\n]*"]
    #[regex("[A-Za-z_][A-Za-z0-9_]*")] Name(&'s str),
    #[regex("if|while")] Keyword,
    #[regex(r"(?m:^)#[a-z]*", priority = 3)] Directive,
    #[regex(r"\b'", priority = 3)] Prime,
    #[regex(r"(?=\.\.)\.", priority = 3)] FirstDot,
    #[regex(r"[#'.=(){}]")] Punctuation,
}

compare! {
    data_with_tests_before_blanks_and_digits [skip r"[ \n]+"]
    #[regex(r"(?m:^) +-")] Item,
    #[regex(r#""[^"]*""#)] Text(&'s str),
    #[regex("-?[0-9]+")] Integer(&'s str),
    #[regex(r"(?m:^)4[0-9]*\.")] Label,
    #[regex("[,.{}]")] Punctuation,
}

compare! {
    names_that_begin_as_other_tokens [skip " ", skip r"\n+", skip r"[\t,]+"]
    #[regex(r#"[a-zA-Z][a-zA-Z0-9_.#'"<-]+"#)] Name(&'s str),
    #[regex("[a-w]")] Letter,
    #[regex("e[-+]?[0-9]+", priority = 9)] Exponent,
    #[regex("b=|r\\(")] Prefixed,
    #[regex("[0-9a-b]+x", priority = 8)] Hex,
}

compare! {
    keywords_with_no_rule_for_names [skip r"[ \n]+"]
    #[regex("while|whilex|fifteen_letters|a_keyword_that_is_very_long")] Keyword(&'s str),
    #[token("sixteen__letters", ignore(ascii_case))] AnyCase,
    #[token("select", ignore(case))] Select,
    #[regex("(Name\\*/)+|\\.\\.\\.\\.")] Repeated,
    #[regex("[a-z.]", priority = 1)] Other,
}

compare! {
    states_too_far_for_code [skip " +"]
    #[regex("[a-z_]+", priority = 1)] Name(&'s str),
    #[token("if")] If,
    #[regex("[a-z0-9_é]*[e1][a-z0-9_é]{8}(=|\\b|(?=\\())", priority = 3)] Late,
    #[regex("[0-9=(]")] Other,
}

compare! {
    a_mode_that_drops_all_but_its_closer [modes(Code, Comment), skip r"[ \n]+", skip(r"/\*", push = Comment), skip("(?s:.)", mode = Comment)]
    #[regex("[a-z_]+")] Name(&'s str),
    #[token("*/", mode = Comment, pop)] Close,
    #[token("\n", after = Name, priority = 9)] Newline,
    #[token("(", switch = Comment, push = Code)] Open(&'s str),
    #[token(")", pop)] Shut(&'s str),
}

compare! {
    keywords_with_assertions [skip r"[ \n]+"]
    #[regex("[a-zA-Z_]+")] Name(&'s str),
    #[regex(r"if\b|\bwhile\b|(?m:^)sixteen__letters")] Keyword,
    #[regex(r"\bselect\b", ignore(case))] Select,
    #[regex(r"s(?![0-9é])", priority = 3, ignore(case))] Short,
    #[regex(r"Name(?=\(\))")] Call,
    #[regex(r"fifteen_letters$")] Last,
    #[regex("[0-9()é]")] Other,
}

compare! {
    names_and_keywords_that_all_end_at_a_boundary [skip r"[ \n]+"]
    #[regex(r"[a-zA-Z_]+\b")] Name(&'s str),
    #[regex(r"(if|while|select)\b", ignore(case))] Keyword,
    #[regex("[0-9]")] Digit,
}

#[test]
fn a_run_of_bytes_does_not_hide_a_rare_spelling() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(utf8 = false, skip " +")]
    enum Token {
        #[regex(br"[A-Za-z\x80-\xFF]+")]
        Name,
        #[token("ask", ignore(case))]
        Ask,
    }
    let text = "aſk as\u{212A} aſ longEnoughForAWholeVector";
    let expected = [Token::Ask, Token::Ask, Token::Name, Token::Name];
    assert!(Token::lexer(text.as_bytes()).eq(expected.map(Ok)));
}

compare! {
    names_that_end_in_a_boundary [skip r"[ \n]+"]
    #[regex(r"[a-z_]+\b", priority = 0)] Name(&'s str),
    #[regex("a|if|while|fifteen_letters|a_keyword_that_is_very_long")] Keyword,
    #[regex("(?i)select(?!-)")] Select,
    #[regex("[0-9]+")] Number,
    #[regex(r"[A-Z][-'\w]*\b", priority = 0)] Capital,
}

compare! {
    names_that_look_ahead [skip r"[ \n]+"]
    #[regex(r"[_\p{Alphabetic}]+(?![0-9.])", priority = 0)] Name(&'s str),
    #[regex(r"[a-z_]+(?=\s*\()", priority = 1)] Call,
    #[regex("if|while|x")] Keyword,
    #[regex(r"/\*((?!\*/)(?s:.))*\*/")] Comment,
    #[regex("[0-9(./]")] Other,
}

compare! {
    names_of_bounded_length_and_digits_in_pairs [skip " +"]
    #[regex("[a-z_]{1,16}", priority = 0)] Name(&'s str),
    #[regex("if|while|sixteen__letters|a_keyword_that_is_very_long")] Keyword,
    #[regex("([0-9][0-9])+")] Pairs,
    #[regex("[0-9]")] Digit,
}

compare! {
    openings_after_a_test []
    #[regex(r"(?m:^) *#[a-z]*")] Heading(&'s str),
    #[regex(r"\bif|(?<=\.)[0-9]|é=")] Marked,
    #[token("{", until_match = r"(?m:^)[ \t]*\}|\bx\b")] Block,
    #[regex(r"<(?<name>[ab]?)", until_match = r"(?<![a-z])\k<name>>")] Tag,
    #[catch_all(run)] Text,
}
