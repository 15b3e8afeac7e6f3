use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(modes(Stmt, Expr), mode_group(Code = Stmt | Exp, Stmt = Expr))]
enum Modes {
    #[token("a", push = Code)]
    Group,
    #[token("b", switch = Expr, pop)]
    Contradiction,
}

#[derive(Lexer)]
#[lexer(trivia(Comment))]
enum Previous {
    #[token("a", after = Nmae)]
    Name,
    #[token("b", not_after = Comment)]
    Comment,
    #[token("c", after = Name, not_after = Both)]
    Both,
    #[token("d", after = Name | Both)]
    #[token("d", not_after = Name)]
    Tie,
}

#[derive(Lexer)]
enum Closers {
    #[regex("a(?<level>=*)", until = "{levle}")]
    Unknown,
    #[token("b", until = "}")]
    Brace,
    #[token("c", until = "")]
    Empty,
    #[nested("(", ")", until = ")")]
    Nested,
    #[regex("d(?<a>)(?<b>)(?<c>)(?<d>)(?<e>)", until = "{a}{b}{c}{d}{e}")]
    Many,
}

#[derive(Lexer)]
enum LookAheads {
    #[regex("b(?=c(?!d))")]
    Nested,
}

#[derive(Lexer)]
#[lexer(end)]
enum Ends {
    #[lexer(end)]
    First,
    #[lexer(end)]
    Second,
    #[lexer(end)]
    Field(u8),
    #[lexer(end, pop, after = First)]
    Option,
    #[catch_all(runs)]
    Other,
}

#[derive(Lexer)]
enum Message {
    #[token("a", |_| Err::<(), _>(String::new()))]
    Owned,
}

fn main() {}
