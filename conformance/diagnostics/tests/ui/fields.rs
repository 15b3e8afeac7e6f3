use lexgen::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("a(?<row>[0-9])(?<colum>[0-9])")]
    Misspelt { row: u8, column: u8 },
    #[regex("b(?<count>[0-9])?")]
    Optional { count: u8 },
    #[token("c")]
    Pair(u8, u8),
    #[regex("(?<x>d)(?=1+)|e")]
    Conditional { x: Option<char> },
    #[regex("f(?<x>(?:x?y?){2000})")]
    Large { x: String },
}

fn main() {}
