//! Writes a module for each grammar of the suite.

#[allow(dead_code)]
#[path = "../../example_enum.rs"]
mod example_enum;
mod features;

/// Each reader gets a type of its own, as it would in a program of its own. So the compiler inlines as it would there.
fn module(name: &str, item: &str) -> String {
    let item = item
        .replace("enum Token {", "enum Token<const READER: u8> {")
        .replace("enum Token<'s> {", "enum Token<'s, const READER: u8> {");
    let borrowed = if item.contains("<'s,") { "'s, " } else { "" };
    let owned = item.replace("<'s, ", "<").replace("(&'s str)", "");
    format!(
        "pub mod {name} {{
            #[derive(lexgen::Lexer, Clone)] #[lexer(kinds = Kind)] {item}
            pub type For<'s, const READER: u8> = Token<{borrowed}READER>;
            pub mod owned {{ #[derive(lexgen::Lexer, Clone)] {owned} }}
        }}\n"
    )
}

fn main() {
    let grammars = features::grammars();
    let modules = grammars.iter().map(|(name, item)| module(name, item));
    example_enum::write("grammars.rs", &String::from_iter(modules));
}
