//! Writes each example's enum again with `optimize = false`, and some random grammars.

#[path = "../benchmarks/example_enum.rs"]
#[allow(dead_code)]
mod example_enum;
#[path = "../conformance/build/grammars.rs"]
#[allow(dead_code)]
mod grammars;
#[path = "../conformance/src/random.rs"]
#[allow(dead_code)]
mod random;
#[path = "../conformance/src/spec.rs"]
#[allow(dead_code)]
mod spec;

fn main() {
    grammars::write_for_edits("edited.rs", 48);
    for language in [
        "c",
        "go",
        "javascript",
        "json",
        "lua",
        "python",
        "rust",
        "sql",
    ] {
        let head = "#[derive(lexgen::Lexer, Clone, Copy)]\n#[lexer(optimize = false)]\n";
        example_enum::write(
            &format!("{language}.rs"),
            &(head.to_owned() + &example_enum::read("..", language)),
        );
    }
}
