//! A scanner that is translated whole gives flex's tokens.

use fastrand::Rng;
use lexgen_import::{File, Imported};

use crate::flex::Flex;
use crate::imported::{LIMIT, Module};
use crate::{or_skip, random_texts};

pub fn import(scanner: &str) -> Imported {
    lexgen_import::flex(&File::new("scanner.l", scanner), LIMIT)
        .unwrap_or_else(|error| panic!("{error}\n{scanner}"))
}

/// A gathered token starts at its opener here, and a reported error or an open text is an error token.
pub fn compare(flex: &Flex, scanner: &str, imported: &Imported, pieces: &str) {
    let context = format!("{scanner}\n{}", imported.code);
    let module = Module::compile(imported).unwrap_or_else(|error| panic!("{error}\n{context}"));
    let texts = random_texts(1, pieces, 400);
    let expected = flex
        .lex(scanner, &texts)
        .unwrap_or_else(|error| panic!("{error}\n{context}"));
    assert_eq!(expected.len(), texts.len());
    for (text, expected) in texts.iter().zip(expected) {
        let mut tokens = module.lex(text.as_bytes());
        let gathers = imported.code.contains("more");
        if gathers || imported.code.contains("reject") {
            tokens.retain(|token| token.name.is_some());
        }
        if gathers {
            for (token, expected) in tokens.iter_mut().zip(&expected) {
                token.span.start = token.span.start.max(expected.span.start);
            }
        }
        assert_eq!(tokens, expected, "on {text:?} with\n{context}");
    }
}

#[track_caller]
pub fn assert_agrees(scanner: &str, pieces: &str) {
    let imported = import(scanner);
    assert_eq!(imported.problems, []);
    let saved = format!("\u{FEFF}{}", scanner.replace('\n', "\r\n"));
    assert_eq!(import(&saved).code, imported.code);
    if let Some(flex) = or_skip(Flex::start()) {
        compare(&flex, scanner, &imported, pieces);
    }
}

#[test]
fn definitions_classes_and_escapes() {
    let scanner = r#"/* A calculator. */
%top{
#include <stdio.h>
}
%e 1000
number  {digit}+("."{digit}*)?
digit   [[:digit:]]
either  x|y
unused  [broken
%%
{number}                    return A;
"if"|"+="                   { return (B); }
{either}{2,3}               return C;
[a-z]{-}[aeiou]{+}[_]       return D;
[]^\-]                      |
[[:punct:]]{-}[^()]         return yytext[0];
\101\x42"\103\t"            return '=';
[\200-\377]+                return E;
(?i:k(?-i:w))|(?s:#.)       return F;
(?x: q /* and */ " " r )    return G;
[ \t\n]+                    /* nothing */
"#;
    assert_agrees(
        scanner,
        "1|.|if|+=|x|y|a|b|_|]|^|-|(|)|ABC\t|é|Kw|KW|#|\n|q r| ",
    );
}

#[test]
fn start_conditions_scopes_and_the_stack() {
    let scanner = r#"%option stack
%s LOUD
%x TEXT INNER
%{
#define ENTER(condition) BEGIN(condition)
#define GIVE(token) do { count++; return token; } while (0)
int count;
%}
%%
    /* The first rule. */
!           ENTER(LOUD);
<LOUD>a+    GIVE(A);
a           return B;
\"          { yy_push_state(TEXT); return '"'; }
<TEXT>{
    [a-z]+      return C;
    \"          { yy_pop_state(); return '"'; }
    <INNER>{
        "{"     { BEGIN INNER; }
    }
}
<INNER>"}"      BEGIN(TEXT);
<LOUD>"}"       %{ BEGIN 0; %}
<*>[0-9]        { if (count) { count--; } /* } */ return D; }
<TEXT><<EOF>>   return END;
<<EOF>>         yyterminate();
%%
"#;
    assert_agrees(scanner, "!|a|a|\"|{|}|1|b");
}

#[test]
fn anchors_trailing_contexts_and_case() {
    let scanner = r#"%option case-insensitive
directive ^#[a-z]*
%%
{directive}     return A;
[a-z]+/"("      return B;
[ ]+$           return C;
^x|y            return D;
"if"            return E;
[^a-z0-9 \n]    return F;
[a-z]+          return G;
<<EOF>>         return END;
"#;
    assert_agrees(scanner, "#|a|IF|if|(| |\n|X|y|1");
}

fn random_pattern(rng: &mut Rng, depth: usize) -> String {
    const ATOMS: [&str; 12] = [
        "a",
        "b",
        "B",
        "\"ab\"",
        "\\n",
        ".",
        "[ab]",
        "[^a]",
        "[A-b]",
        "{word}",
        "[[:upper:]]",
        "\\x2d",
    ];
    let mut inner = || random_pattern(rng, depth.saturating_sub(1));
    if depth == 0 {
        return ATOMS[rng.usize(..ATOMS.len())].to_owned();
    }
    let [a, b] = [inner(), inner()];
    match rng.usize(..8) {
        0 => format!("({a}|{b})"),
        1 => format!("({a})*{b}"),
        2 => format!("({a})+"),
        3 => format!("({a})?"),
        4 => format!("({a}){{1,2}}"),
        5 => a + &b,
        _ => a,
    }
}

fn random_scanner(rng: &mut Rng) -> String {
    let mut pick = |choices: &[&'static str]| choices[rng.usize(..choices.len())];
    let mut scanner = format!(
        "{}%s S\n%x X\nword a|bb\n%%\n",
        pick(&["", "", "%option caseless\n"])
    );
    for _ in 0..rng.usize(2..7) {
        let pattern = random_pattern(rng, 2);
        let mut pick = |choices: &[&'static str]| choices[rng.usize(..choices.len())];
        let conditions = pick(&["", "", "", "<S>", "<X>", "<INITIAL,X>", "<*>"]);
        let before = pick(&["", "", "", "", "^"]);
        let after = pick(&["", "", "", "", "", "", "$", "/b", "/--"]);
        let begin = pick(&["", "", "", "BEGIN(S);", "BEGIN(X);", "BEGIN(INITIAL);"]);
        let end = pick(&["", "return A;", "return B;", "return C;", "return '-';"]);
        scanner += &format!("{conditions}{before}{pattern}{after} {{ {begin} {end} }}\n");
    }
    scanner
}

#[test]
fn random_scanners() {
    let Some(flex) = or_skip(Flex::start()) else {
        return;
    };
    let count = std::env::var("IMPORT_GRAMMARS").map_or(60, |count| count.parse().unwrap());
    let mut whole = 0;
    for seed in 0..count {
        let scanner = random_scanner(&mut Rng::with_seed(seed));
        let imported = import(&scanner);
        if imported.problems.is_empty() {
            compare(&flex, &scanner, &imported, "a|a|b|b|A|B|-|\n");
            whole += 1;
        }
    }
    assert!(3 * whole > count, "{whole}");
}
