use lexgen::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("[a-f]+[0-9]")]
    Hex,
    #[regex("[d-z][0-9]+")]
    Register,
    #[regex("#(?=!!)")]
    Bangs,
    #[regex("#(?![a-z])")]
    Hash,
}

fn main() {}
