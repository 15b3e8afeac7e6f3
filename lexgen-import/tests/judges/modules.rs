//! The modules read as a person would write them.

use crate::imported::{LIMIT, Module};
use crate::problems::{antlr, flex};

#[test]
fn an_antlr_grammar_keeps_its_comments_and_gets_plain_rules() {
    let grammar = r"/*
 * Copyright the authors.
 */
grammar G;
sum : NUMBER ('+=' | '(' | 'end-if') ;
// Any case.
SELECT : S E T ;
NUMBER : DIGIT+ ('.' DIGIT+)? ; // No exponent.
fragment DIGIT : [0-9] ;
fragment S : [sS] ;
fragment E : 'e' | 'E' ;
fragment T : [tT] ;
LINE_END : '\n' ;
WS : [ \n] -> skip ;
";
    let expected = r#"// Copyright the authors.

#[derive(lexgen::Lexer, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[lexer(ties = first)]
#[lexer(define(
    digit = "[0-9]",
))]
#[lexer(
    // WS
    skip(r"[ \n]", priority = 0),
)]
pub enum Token {
    #[token("+=")]
    PlusEqual,
    #[token("(")]
    LeftParen,
    #[token("end-if")]
    EndIf,
    // Any case.
    #[token("set", ignore(ascii_case))]
    Select,
    // No exponent.
    #[regex(r"(?&digit)+(\.(?&digit)+)?")]
    Number,
    #[token("\n")]
    LineEnd,
}
"#;
    assert_eq!(antlr(grammar).unwrap().code, expected);
}

#[test]
fn a_flex_scanner_keeps_its_other_statements_as_comments() {
    let scanner = r#"%option caseless
%x STR
%%
"if"        return T_IF;
"then"      return yy::parser::make_THEN(place);
[a-z]+      { yylval.name = strdup(yytext); return tok::NAME; }
\"          BEGIN(STR);
<STR>[^"]*\"    { BEGIN(INITIAL); return (yylval.kind = STRING); }
"#;
    let expected = r##"#[derive(lexgen::Lexer, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[lexer(ties = first, utf8 = false, ignore(ascii_case))]
#[lexer(modes(Initial, Str))]
#[lexer(
    more(r#"""#, switch = Str),
    // flex's default rule, which copies any other byte to the output.
    skip(b"(?s:.)", priority = 0),
    more(b"(?s:.)", priority = 0, mode = Str),
)]
pub enum Token {
    #[token("if")]
    TIf,
    // return yy::parser::make_THEN(place);
    #[token("then")]
    Then,
    // yylval.name = strdup(yytext);
    #[regex("[a-zA-Z]+")]
    Name,
    // return (yylval.kind = STRING);
    #[regex(br#"[^"]*""#, mode = Str, switch = Initial)]
    String,
}
"##;
    assert_eq!(flex(scanner).unwrap().code, expected);
}

#[test]
fn names_and_comments_cannot_become_code() {
    let grammar = "//! a \u{202E} b\rc\n/// d\ngrammar G; r : '+' 'self' '→' '1' '_' ; PLUS : 'p' 'q' ; Plus : TYPE 'type' 'x'+ ; fragment TYPE : 't'+ ;";
    let imported = antlr(grammar).unwrap();
    assert!(
        imported.code.starts_with("// ! a \\u{202e} b\\rc\n// d\n"),
        "{}",
        imported.code
    );
    let names = Vec::from_iter(imported.variants.iter().map(|variant| &*variant.0));
    assert_eq!(
        names,
        [
            "Plus3",
            "SelfKeyword",
            "U2192",
            "One",
            "Underscore",
            "Plus",
            "Plus2"
        ]
    );
    assert!(Module::compile(&imported).is_ok());
}

#[test]
fn text_that_is_also_a_name_stays_text() {
    let imported = flex("e [0-9]\n%%\n{e}+e return A;").unwrap();
    assert!(
        imported.code.contains("subpattern e ="),
        "{}",
        imported.code
    );
    assert_eq!(Module::compile(&imported).unwrap().lex(b"12e").len(), 1);
}

#[test]
fn what_the_derive_would_doubt_is_kept_as_it_is_and_draws_no_warning() {
    let scanner = "word [a-c]+\n%%\n[A-z]|[+-/*] return A;\n\"/*\"(.|\\n)*\"*/\" return B;\n{word}\" \"{word} return C;\n";
    let imported = lexgen_import::flex(&lexgen_import::File::new("a.l", scanner), LIMIT).unwrap();
    assert!(imported.problems.is_empty(), "{}", imported.code);
    let tokens = Module::compile(&imported).unwrap().lex(b"_,/*a*/ */a b");
    assert_eq!(
        Vec::from_iter(tokens.iter().map(|token| token.span.end)),
        [1, 2, 10, 13]
    );
}
