use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(skipp " +", extras, utf8 = true, utf8 = false, "x")]
#[lexer(limits(states = 1, nesting = 5000), source = MyRope)]
enum Token {
    #[token("a", priorty = 3)]
    Misspelt,
    #[token("b", priority = high, ignore(cases))]
    BadValues,
    #[token("c", 3)]
    NotACallback,
    #[regex(digit)]
    NotALiteral,
}

fn main() {}
