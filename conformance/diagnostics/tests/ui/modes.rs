use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(modes(Code, Text, Code))]
enum Token {
    #[token("a", push = Txt)]
    Misspelt,
    #[token("b", pop, switch = Text)]
    TwoMoves,
}

#[derive(Lexer)]
enum Modeless {
    #[token("a", pop)]
    Pop,
}

fn main() {}
