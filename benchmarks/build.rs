//! Writes each example's enum again with `optimize = false`, and with fields.

mod example_enum;

fn main() {
    for language in ["c", "json", "rust", "sql"] {
        let item = example_enum::read("..", language);
        example_enum::write(
            &format!("{language}.rs"),
            &format!("#[derive(lexgen::Lexer)]\n#[lexer(optimize = false)]\n{item}"),
        );
        let fields = example_enum::with_fields(&item);
        example_enum::write(
            &format!("{language}_fields.rs"),
            &format!("#[derive(lexgen::Lexer)]\n{fields}"),
        );
    }
}
