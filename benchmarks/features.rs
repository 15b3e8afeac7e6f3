//! For the build script: the C grammar with one addition each. All give the same tokens on ordinary C.

/// Each grammar, with its name.
pub fn of_c(c: &str) -> Vec<(&'static str, String)> {
    let change = |from: &str, to: &str| {
        assert!(c.contains(from), "the C example no longer has {from}");
        c.replace(from, to)
    };
    let blanks = r#"skip r"[ \t\n\x0B\x0C\r]+""#;
    let counting =
        r#"extras = usize, skip r"[ \t\x0B\x0C\r]+", skip("\n", |lexer| lexer.extras += 1)"#;
    let name = r#""[A-Za-z_][A-Za-z0-9_]*""#;
    let comment = r#"skip r"/\*([^*]|\*+[^*/])*\*+/""#;
    vec![
        ("c_lines", change(blanks, counting)),
        ("c_hashbang", format!("#[lexer(skip \"^#!.*\")]\n{c}")),
        ("c_boundary", change(name, r#"r"[A-Za-z_][A-Za-z0-9_]*\b""#)),
        ("c_braces", with_modes(c)),
        (
            "c_after",
            change(
                r#"#[token("default")]"#,
                r#"#[token("default", not_after = Dot)]"#,
            ),
        ),
        (
            "c_ahead",
            change(r#"#[token(".")]"#, r#"#[regex(r"\.(?![0-9])")]"#),
        ),
        ("c_until", change(comment, r#"skip(r"/\*", until = "*/")"#)),
    ]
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
