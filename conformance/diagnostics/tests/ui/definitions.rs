use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(define(digit = "[0-9]", word = "[a-z]+", broken = "(", word = "w"))]
enum Token {
    #[regex("(?&digt)+")]
    Misspelt,
    #[regex("[(?&word)_]")]
    InClass,
    #[regex("broken")]
    ReportedOnlyAtItsDefinition,
}

fn main() {}
