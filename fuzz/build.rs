//! Writes each example's enum again with `optimize = false`.

#[path = "../benchmarks/example_enum.rs"]
#[allow(dead_code)]
mod example_enum;

fn main() {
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
