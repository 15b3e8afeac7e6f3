//! A grammar that is translated whole gives ANTLR's tokens.

use std::sync::{LazyLock, Mutex, PoisonError};

use fastrand::Rng;
use lexgen_import::Imported;
use tempfile::TempDir;

use crate::antlr::Antlr;
use crate::imported::{Module, Token, import_antlr};
use crate::{or_skip, random_texts};

/// Java takes a second to start.
static ANTLR: LazyLock<Mutex<Option<Antlr>>> =
    LazyLock::new(|| Mutex::new(or_skip(Antlr::start())));

/// Writes the grammars `G`, `H` and so on, and imports the first.
fn import(grammars: &[impl AsRef<str>]) -> (TempDir, Imported) {
    let folder = tempfile::tempdir().unwrap();
    for (name, grammar) in ('G'..).zip(grammars) {
        std::fs::write(folder.path().join(format!("{name}.g4")), grammar.as_ref()).unwrap();
    }
    let imported = import_antlr(&folder.path().join("G.g4"));
    (
        folder,
        imported.unwrap_or_else(|error| panic!("{error}\n{}", grammars[0].as_ref())),
    )
}

/// The tokens before the first error, and where that starts. After it the two go on from different places.
fn until_error(mut tokens: Vec<Token>) -> (Vec<Token>, Option<usize>) {
    let error = tokens.iter().position(|token| token.name.is_none());
    let start = error.map(|index| tokens[index].span.start);
    tokens.truncate(error.unwrap_or(tokens.len()));
    (tokens, start)
}

/// Returns how many tokens were compared.
fn compare(antlr: &mut Antlr, folder: &TempDir, imported: &Imported, texts: &[String]) -> usize {
    let grammar = folder.path().join("G.g4");
    let context = std::fs::read_to_string(&grammar).unwrap() + &imported.code;
    let module = Module::compile(imported).unwrap_or_else(|error| panic!("{error}\n{context}"));
    antlr
        .load(&grammar)
        .unwrap_or_else(|error| panic!("{error}\n{context}"));
    let input = folder.path().join("input");
    let mut count = 0;
    for text in texts {
        std::fs::write(&input, text).unwrap();
        let found = until_error(module.lex(text.as_bytes()));
        match antlr.lex(&input) {
            Ok(tokens) => {
                let expected = until_error(tokens.into_iter().map(|(token, _)| token).collect());
                assert_eq!(found, expected, "on {text:?} with\n{context}");
            }
            // ANTLR throws at a pop with nothing pushed, and goes on for ever at an empty match.
            Err(cause) => assert!(found.1.is_some(), "{cause} on {text:?} with\n{context}"),
        }
        count += found.0.len();
    }
    count
}

#[test]
fn more_empty_moves_and_balanced_recursion() {
    let grammar = r#"lexer grammar G;
OPEN : '"' -> more, pushMode(TEXT) ;
CODE : 'c' BLOCK ;
fragment BLOCK : '{' (BLOCK | ~[{}])* '}' ;
HASH : '#' -> pushMode(LINE) ;
ANY : . ;
mode TEXT;
STRING : '"' -> popMode ;
PART : . -> more ;
mode LINE;
WORD : 'a'+ ;
DONE : -> skip, popMode ;
"#;
    let texts = ["a\"b{\"c{a{}b}#aa b", "#\"\"c{}", "c{{{{{{{{{}}}}}}}}}c"];
    assert_agrees_on(&[grammar], &texts.map(str::to_owned));
}

/// ANTLR's interpreter runs no predicate, so it is no judge here.
#[test]
fn a_predicate_on_the_next_character_is_a_look_ahead() {
    let grammar = "lexer grammar G; REAL : '1.' {_input.LA(1) != '.'}? ; ONE : '1' ; DOT : '.' ;";
    let imported = import(&[grammar]).1;
    assert_eq!(imported.problems, []);
    let tokens = Module::compile(&imported).unwrap().lex(b"1..1.");
    let names = Vec::from_iter(tokens.into_iter().flat_map(|token| token.name));
    assert_eq!(names, ["ONE", "DOT", "DOT", "REAL"]);
}

#[track_caller]
fn assert_agrees_on(grammars: &[&str], texts: &[String]) -> String {
    let (folder, imported) = import(grammars);
    assert_eq!(imported.problems, []);
    let saved = Vec::from_iter(
        grammars
            .iter()
            .map(|grammar| format!("\u{FEFF}{}", grammar.replace('\n', "\r\n"))),
    );
    assert_eq!(import(&saved).1.code, imported.code);
    if let Some(antlr) = &mut *ANTLR.lock().unwrap_or_else(PoisonError::into_inner) {
        assert!(compare(antlr, &folder, &imported, texts) >= texts.len());
    }
    imported.code
}

#[track_caller]
fn assert_agrees(grammars: &[&str], pieces: &str) -> String {
    assert_agrees_on(grammars, &random_texts(1, pieces, 300))
}

#[test]
fn a_combined_grammar_with_imports() {
    let main = r#"grammar G;
import H;
options { language = Java; }
@parser::members { String brace = "}"; }
statement [int depth] returns [int value]
    : 'if' NAME '(' e ')' {$value = ';';} # Condition
    | 'let' NAME '=' e ';' # Binding
    ;
    catch [Exception error] { }
e : <assoc=right> e '^' e | {true}?<fail='never'> NUMBER ;
EQUALS : '=' ;
NUMBER : DIGIT+ ('.' DIGIT+)? ;
NAME : [a-z]+ ;
"#;
    let imported = r"grammar H;
other : 'else' '+=' ;
NAME : [A-Z]+ ;
fragment DIGIT : '0'..'9' ;
SPACE : [ \t]+ -> skip ;
";
    assert_agrees(
        &[main, imported],
        "if|let|else|never|x|X|1|.5|=|+=|(|)|;|^| | ",
    );
}

#[test]
fn sets_properties_and_escapes() {
    let grammar = r#"lexer grammar G;
GREEK : [\p{Script=Greek}]+ ;
BLOCK : [\p{InCyrillic}] ;
UPPER : [\p{Lu}\p{Nd}] ;
FACE : '\u{1F600}' | '\uD83D\uDE01' | [\uD800-\uDBFF] [\uDC00-\uDFFF] ;
ODD : [\]\-\\^&~[] | '\'' | [a-] ;
PAIR : ~('b' | 'c'..'z' | [\u0000-@]) '!' ;
OTHER : [\P{L}] | . ;
"#;
    assert_agrees(&[grammar], "α|Ω|я|A|1|😀|😁|😂|]|-|\\|^|&|~|[|'|a|b|!|é");
}

#[test]
fn case_is_ignored_as_antlr_does() {
    let grammar = r"lexer grammar G;
options { caseInsensitive = true; }
SELECT : 'select' ;
SK : 'sk' ;
EXACT options { caseInsensitive = false; } : 'Pi' LETTER? ;
YES : 'да' ;
MIXED : '<' [ -Z] ;
NOT : '!' ~[a-f] ;
NAME : LETTER+ ;
fragment LETTER : [a-z] | 'é' ;
ANY : . ;
";
    assert_agrees(
        &[grammar],
        "select|SeLeCt|sk|ſ|K|k|Pi|pi|ДА|да|<|!|a|F|g|É| ",
    );
}

#[test]
fn modes_types_channels_and_the_end() {
    let grammar = r#"lexer grammar G;
tokens { TEXT, UNUSED }
channels { NOTES }
OPEN : '{' -> pushMode(DEFAULT_MODE) ;
CLOSE : '}' -> popMode ;
QUOTE : '"' -> pushMode(STRING) ;
NOTE : '#' ~[\n]* ('\n' | EOF) -> channel(NOTES) ;
LINE : [\n]* ;
ANY : . -> skip ;
NEVER : 'x' ;
mode STRING;
END : '"' -> type(QUOTE), popMode ;
HOLE : '${' -> type(OPEN), pushMode(DEFAULT_MODE) ;
RAW : '`' -> popMode, pushMode(RAW_TEXT), skip ;
PART : ~["$`]+ -> type(TEXT) ;
DOLLAR : '$' -> type(TEXT) ;
AT_END : EOF -> popMode ;
mode RAW_TEXT;
BACK : '`' -> mode(STRING), skip ;
REST : ~'`'+ -> type(TEXT) ;
"#;
    let code = assert_agrees(&[grammar], "{|}|\"|\"|#|\n|x|${|$|`");
    assert!(code.contains("trivia(Note)"), "{code}");
}

#[test]
fn a_lazy_rule_takes_the_longest_of_its_alternatives() {
    let grammar = r#"lexer grammar G;
STRING : 'r'? (SHORT | LONG) ;
fragment SHORT : '"' ~["\n]* '"' ;
fragment LONG : '"""' .*? '"""' ;
TAG : '<' | '<<' .+? '>' | '<<<' ;
COMMENT : '/*' .*? ('*/' | EOF) ;
ANY : . ;
"#;
    assert_agrees(&[grammar], "\"|\"\"\"|r|\n|<|>|/*|*/|a");
}

#[test]
fn the_usual_recursion() {
    let grammar = r"lexer grammar G;
OPEN : '(*' ;
PASCAL : OPEN (PASCAL | .)*? '*)' ;
COMMENT : '/*' (COMMENT | .)*? '*/' -> skip ;
BLOCK : '{' (BLOCK | ~[{}])* '}' ;
LONG : '[' INSIDE ']' ;
fragment INSIDE : '=' INSIDE '=' | '[' .*? ']' ;
RAW : 'r' HASHES ;
fragment HASHES : '#' HASHES '#' | '`' .*? '`' ;
PATH : 'a' ('.' PATH)? ;
PING : 'p' PONG | 'p' ;
fragment PONG : 'q' PING ;
NUMBER : [0-9]+ ('E' NUMBER)* ;
ANY : . ;
";
    let deep = |open: &str, close: &str| format!("{}x{}", open.repeat(12), close.repeat(12));
    let pieces = [
        deep("/*", " */"),
        deep("{", "}"),
        deep("(* ", "*)"),
        "/* a */|{}|[[]]|[==[ ]=] ]] ]==]|r##`a`#`##|a.|a|pq|p|1E|2| ".into(),
    ];
    let code = assert_agrees(&[grammar], &pieces.join("|"));
    assert_eq!(
        (
            code.matches("nested(").count(),
            code.matches("until =").count()
        ),
        (3, 2),
        "{code}"
    );
}

fn random_body(rng: &mut Rng, depth: usize, calls: &str) -> String {
    const ATOMS: [&str; 9] = [
        "'a'", "'b'", "'ab'", "'B'", "'-'", ".", "[ab]", "~'a'", "[A-Z]",
    ];
    if depth == 0 {
        return if rng.usize(..8) == 0 {
            calls
        } else {
            ATOMS[rng.usize(..ATOMS.len())]
        }
        .to_owned();
    }
    let [a, b] = [0, 1].map(|_| random_body(rng, depth - 1, calls));
    match rng.usize(..10) {
        0 | 1 => format!("({a} | {b})"),
        2 => format!("({a})* {b}"),
        3 => format!("({a})*? {b}"),
        4 => format!("({a})+{}", ["", "?"][rng.usize(..2)]),
        5 => format!("{a} ({b})?{}", ["", "?"][rng.usize(..2)]),
        6 => format!("{a} {b}"),
        _ => a,
    }
}

fn random_grammar(rng: &mut Rng) -> String {
    const COMMANDS: [&str; 9] = [
        "",
        "",
        "",
        "",
        "-> skip",
        "-> type(T)",
        "-> pushMode(M)",
        "-> mode(DEFAULT_MODE)",
        "-> mode(M), skip",
    ];
    let options = ["", "", "options { caseInsensitive = true; }"][rng.usize(..3)];
    let mut grammar = format!(
        "lexer grammar G; {options} tokens {{ T }}\nfragment F : 'b' ({}) ;\n",
        random_body(rng, 1, "F")
    );
    for number in 0..7 {
        if number == 4 {
            grammar += "ANY : . ;\nmode M;\n";
        }
        let end = ["", "", "", "", "", "('-' | EOF)"][rng.usize(..6)];
        grammar += &format!(
            "R{number} : {} {end} {} ;\n",
            random_body(rng, 2, "F"),
            COMMANDS[rng.usize(..COMMANDS.len())]
        );
    }
    grammar
}

#[test]
fn random_grammars() {
    let Some(antlr) = &mut or_skip(Antlr::start()) else {
        return;
    };
    let count = std::env::var("IMPORT_GRAMMARS").map_or(150, |count| count.parse().unwrap());
    let mut whole = 0;
    for seed in 0..count {
        let (folder, imported) = import(&[random_grammar(&mut Rng::with_seed(seed))]);
        if imported.problems.is_empty() {
            compare(
                antlr,
                &folder,
                &imported,
                &random_texts(seed, "a|a|b|b|A|B|-", 60),
            );
            whole += 1;
        }
    }
    assert!(3 * whole > count, "{whole}");
}
