use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(skip " +", define(letter = "[a-z]", digit = "[0-9]"))]
enum Token {
    #[token("if")]
    If,
    #[regex("letter(letter|digit)*")]
    Name,
    #[regex(r"digit+(\.digit+)?")]
    Number,
    #[token("<")]
    Less,
}
