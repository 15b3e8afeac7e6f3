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
        (
            "c_until_match",
            change(comment, r#"skip(r"/\*", until_match = r"\*/")"#),
        ),
        (
            "c_until_choice",
            change(comment, r#"skip(r"/\*", until_match = r"\*\x00?/")"#),
        ),
        (
            "c_until_frequent",
            change(comment, r#"skip(r"/\*", until_match = r"\*(\s\x00)?/")"#),
        ),
        (
            "c_behind",
            change(r#"#[token("[")]"#, r#"#[regex(r"(?<!@)\[")]"#),
        ),
        (
            "c_reject",
            format!(
                "#[lexer(reject(\"@[a-z]+\", \"no\"), reject(\"<=>\", \"no\"), reject(end, \"cut\", after = Dot))]\n{c}"
            ),
        ),
        (
            "c_unterminated",
            change(
                comment,
                r#"skip(r"/\*([^*]|\*+[^*/])*\*+/", unterminated = "open")"#,
            )
            .replace("\"#)] String", "\"#, unterminated = \"open\")] String"),
        ),
        (
            "c_flags",
            "#[lexer(flags(Old, Modern))]\n".to_owned()
                + &change(
                    r#"#[token("->")]"#,
                    r#"#[token("->", unless = Old)] #[token("=>", when = Modern)]"#,
                )
                .replace(
                    r#"#[token("inline")]"#,
                    r#"#[token("inline", unless = Old)]"#,
                ),
        ),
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
