use lexgen::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("[0-9]+(px|em")]
    Unclosed,
    #[regex("[z-a]")]
    Backwards,
    #[regex(r"\p{Greak}+")]
    Property,
    #[regex(r"(a)\1")]
    Backreference,
    #[regex("(?<=a)b")]
    Behind,
    #[regex("a(?=b+)c")]
    Middle,
    #[regex(b"\xFF")]
    NotText,
}

fn main() {
    let _ = (Token::lexer("no error follows on").next(), Token::STATE_COUNT);
}
