use lexgen::Lexer;

#[derive(Lexer)]
enum Exponential {
    #[regex("[a-z]+", priority = 1)]
    Word,
    #[regex("[ab]*a[ab]{18}")]
    AtFault,
}

#[derive(Lexer)]
enum Long {
    #[regex("a{2001}")]
    Count,
    #[regex("(b{1000}){1000}")]
    Product,
}

#[derive(Lexer)]
#[lexer(limits(nesting = 5, nfa_states = 12), define(x = "aaaa"))]
enum Lowered {
    #[regex("((((((a))))))")]
    Deep,
    #[regex("x-x-x")]
    Doubling,
}

fn main() {}
