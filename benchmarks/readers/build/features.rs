//! The suite's grammars. Most are the C example with one change, which keeps the spans of its tokens on ordinary C.

use crate::example_enum::{read, read_whole, with_fields};

const NAME: &str = r#""[A-Za-z_][A-Za-z0-9_]*""#;
const COMMENT: &str = r#"skip r"/\*([^*]|\*+[^*/])*\*+/""#;
const STRING: &str = r##"#[regex(r#""([^"\\\n]|\\\r\n|\\(?s:.))*""#)] String,"##;

/// The changes that are one replacement: a name, the old text and the new.
#[rustfmt::skip]
const CHANGES: &[(&str, &str, &str)] = &[
    ("lines", r#"skip r"[ \t\n\x0B\x0C\r]+""#, r#"extras = usize, skip r"[ \t\x0B\x0C\r]+", skip("\n", |lexer| lexer.extras += 1)"#),
    ("hashbang", "pub enum", r#"#[lexer(skip "^#!.*")] pub enum"#),
    ("boundary", NAME, r#"r"[A-Za-z_][A-Za-z0-9_]*\b""#),
    ("name_ahead", NAME, r#"r"[A-Za-z_][A-Za-z0-9_]*(?![\w@])""#),
    ("bounded", NAME, r#""[A-Za-z_][A-Za-z0-9_]{0,62}""#),
    ("calls", "Identifier,", r#"Identifier, #[regex(r"[A-Za-z_][A-Za-z0-9_]*(?=\s*\()", priority = 3)] Call,"#),
    ("unicode", NAME, r#"r"\w+", priority = 0"#),
    ("unicode_boundary", NAME, r#"r"\w+\b", priority = 0"#),
    ("after", r#"#[token("default")]"#, r#"#[token("default", not_after = Dot)]"#),
    ("ahead", r#"#[token(".")]"#, r#"#[regex(r"\.(?![0-9])")]"#),
    ("behind", r#"#[token("[")]"#, r#"#[regex(r"(?<!@)\[")]"#),
    ("until", COMMENT, r#"skip(r"/\*", until = "*/")"#),
    ("until_match", COMMENT, r#"skip(r"/\*", until_match = r"\*/")"#),
    ("until_choice", COMMENT, r#"skip(r"/\*", until_match = r"[*\x00-\x02]\x00?/")"#),
    ("until_frequent", COMMENT, r#"skip(r"/\*", until_match = r"\*(\s\x00)?/")"#),
    ("balanced", COMMENT, r#"skip(r"/\*", until_balanced("/*@", "*/"))"#),
    ("lazy", COMMENT, r#"skip r"/\*(?s:.*?)\*/""#),
    ("unterminated", COMMENT, r#"skip(r"/\*([^*]|\*+[^*/])*\*+/", unterminated = "open")"#),
    ("reject", "pub enum", r#"#[lexer(reject("@[a-z]+", "no"), reject("<=>", "no"), reject(end, "cut", after = Dot))] pub enum"#),
    ("value", ")] Number,", ", value = str::len)] Number(usize),"),
    ("callback", ")] Number,", ", |lexer| lexer.slice().len())] Number(usize),"),
    ("group", r#"#[token("->")] Arrow,"#, r#"#[regex("-(?<head>>)")] Arrow { head: char },"#),
    ("any_case", r#"#[token("if")]"#, r#"#[token("if", ignore(case))]"#),
];

/// Each grammar's enum, with its name.
pub fn grammars() -> Vec<(&'static str, String)> {
    let c = read("../..", "c");
    let change = |from: &str, to: &str| {
        assert!(c.contains(from), "the C example no longer has {from}");
        c.replace(from, to)
    };
    let mut grammars = Vec::new();
    for &(name, from, to) in CHANGES {
        grammars.push((name, change(from, to)));
    }
    let flagged = r#"#[token("->", unless = Old)] #[token("=>", when = Modern)]"#;
    let flags = change(r#"#[token("->")]"#, flagged);
    let gathered = r#"#[token("\"", mode = Text, pop)] String,"#;
    let gathering = r##"#[lexer(modes(Code, Text), more("\"", push = Text), more(r#"[^"\\\n]+|\\\r\n|\\(?s:.)"#, mode = Text))]"##;
    grammars.extend([
        ("flags", format!("#[lexer(flags(Old, Modern))]{flags}")),
        ("more", gathering.to_owned() + &change(STRING, gathered)),
        ("braces", with_modes(&c)),
        ("fields", with_fields(&c)),
        ("python", with_fields(&read("../..", "python"))),
        ("layout", with_fields(&read_whole("../..", "python"))),
        ("template", template("\\n#")),
        ("anchored_template", template("(?m:^)#")),
        ("heredoc", heredoc(r"\n[ \t]*END")),
        ("anchored_heredoc", heredoc(r"(?m:^)[ \t]*END")),
        ("c", c),
    ]);
    grammars
}

fn template(directive: &str) -> String {
    format!(
        r#"pub enum Token {{ #[regex(r"\{{[a-z]*\}}?")] Tag, #[regex(r"{directive}")] Directive, #[catch_all(run)] Text }}"#
    )
}

fn heredoc(closer: &str) -> String {
    format!(r#"pub enum Token {{ #[token("<<", until_match = r"{closer}")] Here }}"#)
}

/// Every rule is in two modes, and braces push and pop.
fn with_modes(c: &str) -> String {
    let mut item = "#[lexer(modes(Outside, Inside))]\n".to_owned();
    for line in c.lines() {
        let line = match line.strip_prefix("#[lexer(skip ") {
            Some(rest) => format!("#[lexer(skip({}", rest.replace("\")]", "\", mode = *))]")),
            None if line.ends_with("] LBrace,") => {
                line.replace(")] ", ", mode = *, push = Inside)] ")
            }
            None if line.ends_with("] RBrace,") => line.replace(")] ", ", mode = *, pop)] "),
            None => line.replace(")] ", ", mode = *)] "),
        };
        item += &format!("{line}\n");
    }
    item
}
