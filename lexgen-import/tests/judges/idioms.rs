//! Actions as people write them, and their near misses: flex's tokens, or a mark.

use fastrand::Rng;

use crate::against_flex::{assert_agrees, compare, import};
use crate::flex::Flex;
use crate::imported::Module;
use crate::or_skip;

const PIECES: &str = "a|b|if|1|.|..|\"|\"|\\|(*|*)|/*|*/|*|?|\n| ";

const PRELUDE: &str = r#"%{
#define GIVE(kind) return kind
static int depth, used, kind, seen;
static char *room;
static int wrap(int kind) { seen++; return kind; }
static int swap(int kind) { return kind == A ? B : A; }
static void grow(void) { room = realloc(room, 9); if (!room) exit(1); }
static void yyerror(const char *message) {}
%}
%x TEXT REMARK
%%
"#;

/// Rules in several forms. Those before the empty one are idioms, and the others are near misses.
const FORMS: [&[&str]; 7] = [
    &[
        "if return A;",
        "if return wrap(A);",
        "if GIVE(A);",
        "if { int own = A; return own; }",
        "if { if (used > 100000) { yyerror(\"long\"); break; } return A; }",
        "if { grow(); return A; }",
        "",
        "if return swap(A);",
        "if { if (seen++) break; return A; }",
        "if { kind = kind == A ? B : A; return kind; }",
        "if { if (seen++ % 2) return B; return A; }",
        "if return 0;",
    ],
    &[
        "[a-z]+ return B;",
        "[a-z]+ { if (!strcmp(yytext, \"ab\")) return F; return B; }",
        "[ab] { switch (yytext[0]) { case 'a': return F; default: return B; } }",
        "\\\\(.|\\n) { if (yytext[1] == 'a') return F; return B; }",
        "",
        "[a-z]+ { if (yyleng > 1) return F; return B; }",
        "[a-z]+ { if (yytext[0] == 'a') return F; }",
    ],
    &[
        "1+ return C;",
        "1+\"..\" { yyless(yyleng - 2); return C; }\n1+\".\"1* return D;\n1+ return C;",
        "\".\"1+ { yyless(1); return C; }",
        "",
        "1+ { yyless(yyleng > 1 ? 2 : 1); return C; }",
        "1+\".\" { yyless(1); return C; }\n11 return D;",
        "1 { yymore(); return C; }",
    ],
    &[
        "\\\" BEGIN(TEXT);\n<TEXT>\\\" { BEGIN(0); return E; }\n<TEXT>.|\\n used++;\n<TEXT><<EOF>> return END;",
        "\\\" { yymore(); BEGIN(TEXT); }\n<TEXT>\\\" { BEGIN(0); return E; }\n<TEXT>.|\\n yymore();\n<TEXT><<EOF>> return END;",
        "\\\" BEGIN(TEXT);\n<TEXT>\\\" { BEGIN(0); return E; }\n<TEXT>. { if (used++ > 100000) yyerror(\"long\"); }\n<TEXT>\\n { yyless(0); BEGIN(0); }",
        "\\\" BEGIN(TEXT);\n<TEXT>\\\" { BEGIN(0); return E; }\n<TEXT>\\n { BEGIN(0); yyerror(\"open\"); }\n<TEXT>. ;",
        "",
        "\\\" BEGIN(TEXT);\n<TEXT>\\\" { BEGIN(0); if (used) return E; }\n<TEXT>.|\\n used = 1;",
        "\\\" BEGIN(TEXT);\n<TEXT>\\\" BEGIN(0);\n<TEXT>a return E;\n<TEXT>b { if (++used > 1) BEGIN(0); }",
    ],
    &[
        "\"(*\" { depth = 1; BEGIN(REMARK); }\n<REMARK>\"(*\" depth++;\n<REMARK>\"*)\" { if (--depth == 0) BEGIN(0); }\n<REMARK>.|\\n ;",
        "\"(*\" { depth = 0; BEGIN(REMARK); }\n<REMARK>\"(*\" depth += 1;\n<REMARK>\"*)\" { if (depth) depth--; else BEGIN(0); }",
        "",
        "\"(*\" { depth = 1; BEGIN(REMARK); }\n<REMARK>\"(*\" depth += 2;\n<REMARK>\"*)\" { if (--depth == 0) BEGIN(0); }",
        "\"(*\" { depth = 2; BEGIN(REMARK); }\n<REMARK>\"(*\" depth++;\n<REMARK>\"*)\" { if (--depth == 0) BEGIN(0); }",
        "\"(*\" { depth = 1; BEGIN(REMARK); }\n<REMARK>\"(*\" depth++;\n<REMARK>\"*)\" { if (--depth == 0) BEGIN(0); }\n<REMARK>a { if (depth > 1) return G; }",
    ],
    &[
        "\"/*\" { int c, last = 0; while ((c = input()) > 0) { if (last == '*' && c == '/') break; last = c; } }",
        "\"/*\" { int c; while ((c = input()) > 0 && c != '\\n'); }",
        "",
        "\"/*\" { int c; while ((c = input()) > 0) { if (c == '*' && input() == '/') break; } }",
        "\"/*\" input();",
        "\"/*\" { int c; while ((c = input()) > 0 && c != '\\n') { if (c == '\\\\') input(); } }",
    ],
    &[
        "\"?\" yyerror(\"stray\");",
        "\"?\" fprintf(stderr, \"bad %s\", yytext);",
        "",
        "\"?\" { yyerror(\"stray\"); return G; }",
        "\"?\" { yyerror(\"stray\"); yyterminate(); }",
    ],
];

fn scanner(rules: &[&str]) -> String {
    format!("{PRELUDE}{}\n\"*\" return '*';\n", rules.join("\n"))
}

#[test]
fn idioms_come_in_whole() {
    for forms in FORMS {
        for rules in forms.iter().take_while(|rules| !rules.is_empty()) {
            assert_agrees(&scanner(&[rules]), PIECES);
        }
    }
}

#[test]
fn random_actions() {
    let Some(flex) = or_skip(Flex::start()) else {
        return;
    };
    let count = std::env::var("IMPORT_GRAMMARS").map_or(120, |count| count.parse().unwrap());
    let mut whole = 0;
    for seed in 0..count {
        let mut rng = Rng::with_seed(seed);
        let mut rules = FORMS.map(|forms| forms[rng.usize(..forms.len())]);
        rng.shuffle(&mut rules);
        let scanner = scanner(&rules[..rng.usize(1..=4)]);
        let imported = import(&scanner);
        if imported.problems.is_empty() {
            compare(&flex, &scanner, &imported, PIECES);
            whole += 1;
        }
    }
    assert!(4 * whole > count && whole < count, "{whole}");
}

#[test]
fn a_gathered_token_starts_at_its_opener_and_a_report_is_an_error() {
    let imported = import(&scanner(&[FORMS[3][0], FORMS[6][0]]));
    let tokens = Module::compile(&imported).unwrap().lex(b"?\"ab\"");
    let tokens = Vec::from_iter(
        tokens
            .iter()
            .map(|token| (token.name.as_deref(), token.span.clone())),
    );
    assert_eq!(tokens, [(None, 0..1), (Some("E"), 1..5)]);
    assert!(imported.code.contains("\"stray\""), "{}", imported.code);
}

#[test]
fn an_action_does_not_count_where_an_earlier_rule_hides_it() {
    let rules = "<MAIN>a return A;\n<MAIN>. return B;\n. { BEGIN(MAIN); yyless(0); }";
    assert_agrees(&format!("%s MAIN\n%%\n{rules}\n"), PIECES);
}

#[test]
fn a_keyword_of_a_dialect_gets_a_flag_that_starts_as_the_source_does() {
    let scanner = r#"%{
static int edition = 2, strict;
#define SINCE(first, kind) return edition >= first ? kind : G
%}
%%
a       SINCE(2, A);
b       SINCE(3, B);
ab      { if (strict) return G; return C; }
if      { if (!strict) return G; return D; }
[a-z]+  return G;
"#;
    let imported = import(scanner);
    assert_eq!(imported.problems.len(), 4);
    for words in [
        "unless = NotEdition2",
        "when = WithEdition3",
        "`WithEdition3` if `edition >= 3` is true",
    ] {
        assert!(imported.code.contains(words), "{words}\n{}", imported.code);
    }
    if let Some(flex) = or_skip(Flex::start()) {
        compare(&flex, scanner, &imported, "a|b|if| | ");
    }
}

#[test]
fn opposite_keywords_of_one_dialect_share_its_flag() {
    let rules = "a return old ? A : C;\nb return old ? C : B;\n[a-z] return C;";
    let imported = import(&format!("%{{\nextern int old;\n%}}\n%%\n{rules}\n"));
    for words in [r#"("a", when = WithOld)"#, r#"("b", unless = WithOld)"#] {
        assert!(imported.code.contains(words), "{words}\n{}", imported.code);
    }
}

#[test]
fn a_guard_is_a_note() {
    let imported = import(&scanner(&[FORMS[0][4]]));
    assert_eq!(imported.problems, []);
    assert!(imported.notes[0].message.contains("`used > 100000`"));
}
