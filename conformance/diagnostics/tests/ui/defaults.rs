#[derive(lexgen::Lexer)]
#[lexer(ties = last, modes(Code), mode = Cod)]
enum Wrong {
    #[token("a")]
    A,
    #[token("b")]
    B,
}

#[derive(lexgen::Lexer)]
#[lexer(ignore(case))]
enum Letters {
    #[nested("begin", "end")]
    Block,
}

fn main() {}
