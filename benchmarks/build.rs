//! Writes each example's enum again with `optimize = false`.

mod example_enum;

fn main() {
    for language in ["c", "json", "rust", "sql"] {
        let item = example_enum::read("..", language);
        example_enum::write(
            &format!("{language}.rs"),
            &format!("#[derive(lexgen::Lexer)]\n#[lexer(optimize = false)]\n{item}"),
        );
    }
}
