use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(layout(newline = Break, indent = Indent))]
enum Missing { #[token("\n")] Break, Indent }

#[derive(Lexer)]
#[lexer(layout(newline = Break, indent = Indent, dedent = Dedent, opens = Open))]
enum Misspelt { #[token("\n")] Break, Indent, Dedent, #[token("(")] Open }

#[derive(Lexer)]
#[lexer(layout(newline = Break, indent = Indent, dedent = Dedent, open = Open))]
enum Unpaired { #[token("\n")] Break, Indent, Dedent, #[token("(")] Open }

#[derive(Lexer)]
#[lexer(layout(newline = Brake, indent = Indent, dedent = Indent))]
enum Names { #[token("\n")] Break, Indent }

#[derive(Lexer)]
#[lexer(layout(newline = Break, indent = Indent, dedent = Dedent, blank = Blank))]
enum Rules { Break, #[token("\t")] Indent, Dedent(usize), #[lexer(end)] Blank }

#[derive(Lexer)]
#[lexer(layout(newline = Break, indent = Indent, dedent = Other), trivia(Break))]
enum Taken { #[token("\n")] Break, Indent, #[catch_all] Other }

#[derive(Lexer)]
#[lexer(layout(newline = Break | Semicolon, indent = Indent, indent = Indent, dedent = Dedent))]
#[lexer(layout)]
enum Forms { #[token("\n")] Break, #[token(";")] Semicolon, Indent, Dedent }

#[derive(Lexer)]
#[lexer(layout(newline = Break, indent = Indent, dedent = Dedent), limits(indent_depth = 100_000))]
enum Deep { #[token("\n")] Break, Indent, Dedent }

fn main() {}
