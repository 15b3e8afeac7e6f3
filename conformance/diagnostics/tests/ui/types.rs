use lexgen::Lexer;

struct Opaque;

#[derive(Lexer)]
#[lexer(skip(" ", |_| 1u8))]
enum Token {
    #[regex("[0-9]+", |lexer| lexer.slice().len())]
    WrongCallback(u32),
    #[token("a")]
    NotFromStr(Opaque),
    #[token("b", |_| 1u8)]
    Pair(u8, u8),
}

fn main() {}
