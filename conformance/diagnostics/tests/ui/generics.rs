use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(type U = u8)]
enum Token<'a, 'b> {
    #[regex("a")]
    First(&'a str),
    Second(&'b str),
}

fn main() {}
