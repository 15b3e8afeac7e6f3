//! Writes each example's enum again with `optimize = false`, and some random grammars.

#[path = "../benchmarks/example_enum.rs"]
#[allow(dead_code)]
mod example_enum;
#[path = "../conformance/random/build/grammars.rs"]
#[allow(dead_code)]
mod grammars;

fn main() {
    grammars::write_for_edits("edited.rs", 48);
    example_enum::write_plain("..", "lexgen::Lexer, Clone, Copy", example_enum::read_whole);
}
