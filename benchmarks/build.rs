//! Writes each example's enum again with `optimize = false`, and in the shapes that parsers use.

mod example_enum;

fn main() {
    for language in ["c", "json", "rust", "sql"] {
        let item = example_enum::read("..", language);
        example_enum::write(
            &format!("{language}.rs"),
            &format!("#[derive(lexgen::Lexer)]\n#[lexer(optimize = false)]\n{item}"),
        );
    }
    for (name, items) in example_enum::for_parsers("..", "lexgen::Lexer") {
        example_enum::write(&format!("{name}.rs"), &items);
    }
}
