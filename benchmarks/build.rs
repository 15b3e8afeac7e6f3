//! Writes each example's enum again with `optimize = false`, in the shapes that parsers use, and with one more
//! feature at a time.

mod example_enum;
mod features;

fn main() {
    example_enum::write_plain("..", "lexgen::Lexer");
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
    for language in ["c", "json", "python"] {
        let item = example_enum::with_fields(&example_enum::read("..", language));
        example_enum::write(
            &format!("{language}_kinds.rs"),
            &format!("#[derive(lexgen::Lexer)]\n#[lexer(kinds = Kind)]\n{item}"),
        );
    }
    let item = example_enum::with_fields(&example_enum::read_whole("..", "python"));
    example_enum::write(
        "python_layout.rs",
        &format!("#[derive(lexgen::Lexer)]\n#[lexer(kinds = Kind)]\n{item}"),
    );
    for (name, item) in features::of_c(&example_enum::read("..", "c")) {
        example_enum::write(
            &format!("{name}.rs"),
            &format!("#[derive(lexgen::Lexer)]\n{item}"),
        );
    }
    for (name, items) in example_enum::for_parsers("..", "lexgen::Lexer") {
        example_enum::write(&format!("{name}.rs"), &items);
    }
}
