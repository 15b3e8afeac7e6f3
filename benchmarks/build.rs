//! Writes each example's enum again with `optimize = false`, and in the shapes that parsers use.

mod example_enum;

fn main() {
    example_enum::write_plain("..", "lexgen::Lexer", example_enum::read);
    let python = example_enum::read("..", "python");
    example_enum::write(
        "python_flat.rs",
        &format!("#[derive(lexgen::Lexer, Clone, Copy)]\n{python}"),
    );
    for language in ["go", "javascript", "lua", "python"] {
        let item = example_enum::with_fields(&example_enum::read("..", language));
        example_enum::write(
            &format!("{language}_fields.rs"),
            &format!("#[derive(lexgen::Lexer)]\n{item}"),
        );
    }
    for (name, items) in example_enum::for_parsers("..", "lexgen::Lexer") {
        example_enum::write(&format!("{name}.rs"), &items);
    }
}
