use lexgen::Lexer;

#[derive(Lexer)]
#[logos(skip " ")]
#[lexer(ignore_case, skip("#", highlight = "comment line"))]
enum Token<'s> {
    #[token("if", ignore_case)]
    #[lexer(highlight = keyword)]
    If,
    #[regex("[a-z]+", value = |lexer| lexer.slice())]
    Name(&'s str),
}

fn main() {}
