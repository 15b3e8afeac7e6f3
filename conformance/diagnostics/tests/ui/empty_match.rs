use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(skip " *")]
enum Token {
    #[token("")]
    Nothing,
    #[nested("(", "")]
    NoCloser,
    #[nested("<a>", "</a>", ignore(case))]
    AnyCase,
}

fn main() {}
