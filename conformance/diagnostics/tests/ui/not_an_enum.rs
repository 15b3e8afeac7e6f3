use lexgen::Lexer;

#[derive(Lexer)]
struct Token;

fn main() {
    Token::lexer("no error follows on");
}
