use lexgen::Lexer;

#[derive(Lexer)]
#[regex(" +")]
enum Token {
    #[lexer(skip " ")]
    #[token]
    Rule,
    #[catch_all]
    One,
    #[catch_all]
    Two,
    #[catch_all]
    Wide(u8, u8),
}

fn main() {}
