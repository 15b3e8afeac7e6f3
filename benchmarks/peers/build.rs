//! Writes each example's enum again for logos.

#[path = "../example_enum.rs"]
mod example_enum;

use std::env;
use std::path::Path;
use std::process::Command;

/// What logos cannot say as the examples do, and how its users say it. The callbacks are in `src/rust.rs`.
const FOR_LOGOS: &[(&str, &str)] = &[
    ("#[lexer(", "#[logos("),
    (
        r##"(?<hashes>#*)""#, until = "\"{hashes}""##,
        r##"#*""#, raw_string"##,
    ),
    (
        r#"skip r"//[^\n]*""#,
        r#"skip(r"//[^\n]*", allow_greedy = true)"#,
    ),
    (
        r#"skip r"--[^\n]*""#,
        r#"skip(r"--[^\n]*", allow_greedy = true)"#,
    ),
    (
        r#"regex(r"//[^\n]*")"#,
        r#"regex(r"//[^\n]*", allow_greedy = true)"#,
    ),
    (
        r#"#[nested("/*", "*/")]"#,
        r#"#[token("/*", block_comment)]"#,
    ),
    (r#"#[regex(r"(?&decimal)\.(?![._\p{XID_Start}])")]"#, ""),
    (r#"(?&name)?")] Int"#, r#"(?&name)?", int_or_float)] Int"#),
    // Each copy of the Unicode classes costs logos hundreds of states, and minutes of compile time in
    // all. With these in ASCII it has less to do, and gives the same tokens on the inputs.
    ("(?&name)?", "([_A-Za-z][_A-Za-z0-9]*)?"),
    ("r#(?&name)", "r#[_A-Za-z][_A-Za-z0-9]*"),
    (r"'[_\p{XID_Start}0-9]\p{XID_Continue}*", "'[_A-Za-z0-9]+"),
];

fn with_state_machine(item: &Path) -> String {
    // Checks, tests and release builds each have an `OUT_DIR`, but can share this build.
    let target = item.ancestors().nth(5).unwrap().join("logos-state-machine");
    let mut cargo = Command::new(env::var_os("CARGO").unwrap());
    cargo.args([
        "run",
        "--quiet",
        "--locked",
        "--manifest-path",
        "logos-state-machine/Cargo.toml",
        "--target-dir",
    ]);
    let output = cargo
        .arg(target)
        .arg(item)
        .env_remove("RUSTC_WORKSPACE_WRAPPER")
        .env_remove("CARGO_ENCODED_RUSTFLAGS")
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

fn for_logos(mut item: String) -> String {
    // logos has no such messages. The inputs have no token that is left open.
    while let Some((before, rest)) = item.split_once(", unterminated = \"") {
        let (_message, after) = rest.split_once('"').unwrap();
        item = format!("{before}{after}");
    }
    for (ours, theirs) in FOR_LOGOS {
        item = item.replace(ours, theirs);
    }
    item
}

fn main() {
    for language in ["c", "json", "rust", "sql"] {
        let item = for_logos(example_enum::read("../..", language));
        example_enum::write(
            &format!("{language}_tail_calls.rs"),
            &format!("#[derive(logos::Logos)]\n{item}"),
        );
        // rustc takes too long over the one function that this back end makes of the SQL keywords.
        if language != "sql" {
            let expanded =
                with_state_machine(&example_enum::write(&format!("{language}.rs"), &item));
            example_enum::write(&format!("{language}_state_machine.rs"), &expanded);
        }
    }
    for language in ["go", "lua", "python"] {
        let path = format!("grammars/{language}.rs");
        println!("cargo::rerun-if-changed={path}");
        let item = std::fs::read_to_string(path).unwrap();
        let fields = example_enum::with_fields(&item);
        for (name, item) in [("tail_calls", item), ("fields", fields)] {
            example_enum::write(
                &format!("{language}_{name}.rs"),
                &format!("#[derive(logos::Logos)]\n{item}"),
            );
        }
    }
    for (name, items) in example_enum::for_parsers("../..", "logos::Logos") {
        example_enum::write(&format!("{name}.rs"), &for_logos(items));
    }
}
