//! What is not translated is named with its line, and a broken file gets an error with its position.

use lexgen_import::{File, Imported, Problem};

use crate::imported::{LIMIT, Module};

pub fn antlr(text: &str) -> Result<Imported, Problem> {
    lexgen_import::antlr(
        &File::new("G.g4", text),
        &mut |_| Err("it is missing".into()),
        LIMIT,
    )
}

pub fn flex(text: &str) -> Result<Imported, Problem> {
    lexgen_import::flex(&File::new("scanner.l", text), LIMIT)
}

/// The rest must still be usable.
#[track_caller]
fn assert_named(imported: Result<Imported, Problem>, line: usize, words: &str) {
    let imported = imported.unwrap();
    let is_it = |problem: &Problem| problem.place.line == line && problem.message.contains(words);
    assert!(
        imported.problems.iter().any(is_it),
        "{words}: {:?}",
        imported.problems
    );
    assert!(
        imported
            .code
            .contains(&format!("// NOT TRANSLATED (line {line})"))
    );
    assert!(Module::compile(&imported).is_ok(), "{}", imported.code);
}

#[test]
fn antlr_features_that_are_not_translated() {
    for (rules, words) in [
        ("A : 'a' {ahead()}? ;", "the predicate `{ahead()}?`"),
        ("A : F ; fragment F : 'a' {skip();} ;", "the action"),
        (
            "A : 'a' -> mode(M) ; mode M; B : -> mode(DEFAULT_MODE) ;",
            "is an empty token",
        ),
        (
            "A : 'a'* -> mode(M) ; mode M; B : 'b' ;",
            "on an empty match",
        ),
        ("A : '(' A ')' A | 'a' ;", "is recursive"),
        ("A : '/*' (A | .)*? ('*/' | EOF) ;", "is recursive"),
        ("A : '/*' (A | .)*? '*/' ; B : [/*a]+ ;", "`B` can outrun"),
        (
            "A : '#' ; B : '#' 'a'* ('b' | EOF) ;",
            "by the length of `EOF`",
        ),
        (
            "A : 'a' ; B : 'b' -> type(A), channel(HIDDEN) ;",
            "not trivia",
        ),
        ("A : [a\\p{Nonsense}] ;", "`Nonsense` is not known"),
        ("options { superClass = Base; } A : 'a' ;", "`Base`"),
        (
            "@members { public Token nextToken() {} } A : 'a' ;",
            "overrides",
        ),
        (
            "A : 'x' ; B : [ab]* 'a' F F F F ; fragment F : G G G G G ; fragment G : [ab] ;",
            "`B` is left out",
        ),
    ] {
        assert_named(antlr(&format!("lexer grammar G;\n\n{rules}")), 3, words);
    }
}

#[test]
fn flex_features_that_are_not_translated() {
    for (rule, words) in [
        ("a { count++; REJECT; }", "`REJECT`"),
        ("a { yyless(0); return A; }", "`yyless`"),
        ("a unput('b');", "`unput`"),
        ("a { yymore(); return A; }", "`yymore`"),
        ("a comment();", "reads on with `input`"),
        ("a assert(0);", "ends the tokens"),
        ("ab { yyleng = 1; return A; }", "own state is changed"),
        (
            "a { n = ({ if (n) return B; 1; }); }",
            "inside an expression",
        ),
        ("a exit(1);", "ends the tokens"),
        (
            "a { if (deep) break; return A; }",
            "the token depends on code",
        ),
        ("a { if (deep) return A; }", "the token depends on code"),
        (
            "a { int kind = find(); return kind; }",
            "the token depends on code",
        ),
        ("a return find(yytext);", "the token depends on code"),
        (
            "a { if (--depth == 0) BEGIN(X); }",
            "the start condition depends on code",
        ),
        ("a BEGIN(saved);", "the start condition depends on code"),
        ("a RETURN_TOKEN(A);", "may return a token"),
        ("a yyterminate();", "ends the tokens"),
        ("a/b+c return A;\nab return B;", "lets it beat `ab`"),
        ("a*/b return A;", "the empty text"),
        (
            "<X><<EOF>> BEGIN(0);\n<<EOF>> return A;",
            "leads on to another",
        ),
    ] {
        let scanner = format!(
            "%x X\n%%\nz return Z;\n{rule}\n%%\nvoid comment(void) {{ skip(); }}\nvoid skip(void) {{ input(); }}"
        );
        assert_named(flex(&scanner), 4, words);
    }
    assert_named(
        flex("%{\n#define YY_USER_ACTION if (done) return 0;\n%}\n%%\na ;"),
        2,
        "`YY_USER_ACTION`",
    );
    assert_named(flex("%%\na puts(yytext);"), 2, "no action returns a token");
    let pointer = "%%\na { hook(); return A; }\n%%\nvoid reset(void) { BEGIN(0); }\nvoid (*hook)(void) = reset;";
    assert_named(flex(pointer), 4, "through a pointer");
    assert_named(flex("%%\n  BEGIN(0);\na ;"), 2, "at each call");
}

#[track_caller]
fn assert_broken(imported: Result<Imported, Problem>, message: &str) {
    let error = imported.unwrap_err().to_string();
    assert!(error.contains(message), "{message}: {error}");
}

#[test]
fn a_broken_grammar_gets_its_position() {
    let deep = format!("A : {} ;", "(".repeat(5000));
    let doubling =
        String::from_iter((0..40).map(|level| format!("F{level} : F{0} F{0} [ab] ;", level + 1)))
            + "F40 : 'a' ;";
    for (rules, message) in [
        ("A : 'a ;", "G.g4:2:5: this literal does not end"),
        ("A : [a ;", "2:5: this `[` is never closed"),
        ("A : 'a' {", "2:9: this `{` is never closed"),
        ("/* A", "2:1: this comment is never closed"),
        ("A : 'a'\nB : 'b' ;", "3:1: expected `;`, found `B`"),
        ("a : A\nb : B ;", "3:3: the rule `a` has no `;`"),
        ("A : B ;", "2:5: there is no lexer rule `B`"),
        ("A : 'a' ; A : 'b' ;", "2:11: the rule `A` is defined twice"),
        ("A : 'a' -> pushMode(M) ;", "2:12: there is no mode `M`"),
        ("A : 'a' -> type(B) ;", "there is no token `B`"),
        ("A : 'a' -> jump ;", "`jump` is no command"),
        ("A : '\\q' ;", "no escape"),
        ("A : [z-a] ;", "runs backwards"),
        ("A : '' ;", "cannot be empty"),
        (
            "import H; A : 'a' ;",
            "2:8: cannot import `H`: it is missing",
        ),
        ("", "has no tokens"),
        (&deep, "nest more than"),
        (&doubling, "parts when it is written out"),
    ] {
        assert_broken(antlr(&format!("grammar G;\n{rules}")), message);
    }
    assert_broken(
        antlr("parser grammar G; a : A ;"),
        "this is a parser grammar",
    );
}

#[test]
fn a_broken_scanner_gets_its_position() {
    for (scanner, message) in [
        ("a b\n", "there is no `%%`"),
        ("%{\n%%\n", "scanner.l:1:1: this `%{` is never closed"),
        ("%class Lexer\n%%\n", "`%class` is no directive"),
        ("%%\na{name} ;", "2:2: `name` is not defined"),
        ("x a{x}\n%%\n{x} ;", "refers to itself"),
        ("x ^{x}\n%%\n{x} ;", "refers to itself"),
        ("%%\n<X>a ;", "2:1: there is no start condition `X`"),
        ("%%\n\"a ;", "2:1: this text has no closing quote"),
        ("%%\n[a ;", "this class has no `]`"),
        ("%%\n(a ;", "2:1: this `(` is never closed"),
        ("%%\na) ;", "2:2: this `)` closes nothing"),
        ("%%\n*a ;", "expected a character"),
        ("%%\na{3,1} ;", "runs backwards"),
        ("%%\na/b/c ;", "one trailing context"),
        ("%%\n[[:word:]] ;", "there is no class"),
        (
            "%%\na { return A;\n",
            "2:3: this action's `{` is never closed",
        ),
        ("%%\na |\n", "needs a rule after it"),
        ("%x X\n%%\n<X>{\na ;\n", "3:4: this scope is never closed"),
    ] {
        assert_broken(flex(scanner), message);
    }
}
