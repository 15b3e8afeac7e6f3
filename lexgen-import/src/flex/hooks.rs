//! Finds the code outside the actions that changes a scanner's tokens.

use super::c::{CKind, CToken, Declarations, Function};
use crate::{File, Problem};

/// flex puts these macros into every action, or around them.
const HOOKS: [&str; 4] = ["YY_USER_ACTION", "YY_USER_INIT", "YY_BREAK", "ECHO"];
/// The words of a `YY_INPUT` that only reads.
const READING: [&str; 7] = [
    "fread", "read", "getc", "fgetc", "getchar", "fgets", "memcpy",
];

pub(super) fn problems(
    file: &File,
    declarations: &Declarations,
    entry_code: &[CToken],
) -> Vec<Problem> {
    let mut problems = Vec::new();
    let mut add = |name: &str, message: String| {
        problems.push(file.problem(file.text().find(name).unwrap_or(0), message))
    };
    for name in HOOKS
        .into_iter()
        .filter(|name| declarations.macros.has(name) && declarations.steers(name))
    {
        add(name, format!("the macro `{name}` changes the tokens"));
    }
    for (name, body) in declarations.macros.all() {
        let has = |words: &[&str]| body.iter().any(|token| words.contains(&&*token.text));
        let expanded = declarations.macros.expand(body.to_vec());
        match &**name {
            // The default rule and the end of the input call it unseen.
            "yyterminate" if !ends_plainly(&expanded, declarations) => add(
                name,
                "the file's own `yyterminate` may return a token".into(),
            ),
            "YY_INPUT" if !has(&READING) || changes_text(body, declarations) => {
                add(name, "the file's own `YY_INPUT` may change the text".into())
            }
            "YY_DECL" => {
                let own = body
                    .windows(2)
                    .find(|pair| pair[1].text == "(")
                    .map(|pair| &pair[0].text);
                let calls_it = |function: &Function| {
                    function.body.iter().any(|token| Some(&token.text) == own)
                };
                let wrapper = declarations
                    .functions
                    .iter()
                    .filter(|(name, all)| name.contains("lex") && all.iter().any(calls_it))
                    .map(|(name, _)| name)
                    .min();
                if let Some(wrapper) = wrapper {
                    add(
                        name,
                        format!(
                            "the file's own `{wrapper}` stands between the scanner and the parser"
                        ),
                    );
                }
            }
            _ => {}
        }
    }
    let wraps = declarations.functions.get("yywrap").into_iter().flatten();
    if wraps
        .flat_map(|function| function.body.windows(2))
        .any(|pair| pair[0].text == "return" && pair[1].text == "0")
    {
        add("yywrap", "`yywrap` may go on to another input".into());
    }
    if let Some(name) = &declarations.pointed_to {
        add(
            name,
            format!("`{name}` changes the tokens, and may be called through a pointer"),
        );
    }
    let returning = entry_code
        .iter()
        .find(|token| token.text == "return" || token.text == "goto");
    if let Some(token) = declarations.first_steering(entry_code).or(returning) {
        problems.push(file.problem(
            token.offset,
            format!("`{}` runs at each call of the scanner", token.text),
        ));
    }
    problems.sort_by(|a, b| a.place.cmp(&b.place));
    problems
}

/// Whether it only returns what stands for the end of the input.
fn ends_plainly(body: &[CToken], declarations: &Declarations) -> bool {
    let is_end = |token: &CToken| {
        ["0", "YY_NULL", "EOF", "YYEOF", "make_YYEOF"].contains(&&*token.text)
            || declarations.number(&token.text) == Some(0)
    };
    body.iter().any(is_end)
        && body
            .iter()
            .all(|token| !["?", "if"].contains(&&*token.text))
}

/// Whether a `YY_INPUT` looks at what it has read, or hands that to other code.
fn changes_text(body: &[CToken], declarations: &Declarations) -> bool {
    let is_harmless = |name: &str| {
        READING.contains(&name)
            || [
                "if",
                "while",
                "sizeof",
                "YY_FATAL_ERROR",
                "ferror",
                "strlen",
                "gcount",
            ]
            .contains(&name)
    };
    let calls_other = body.windows(2).any(|pair| {
        pair[0].kind == CKind::Name
            && pair[1].text == "("
            && (!is_harmless(&pair[0].text) || declarations.is_declared(&pair[0].text))
    });
    calls_other
        || body
            .iter()
            .any(|token| token.kind == CKind::Character || token.text == "^")
}
