use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(reject("0x"), reject("0b", no_digits), reject(end, "one"), reject(end, "two"))]
enum Rejections {
    #[regex("'[^']*'", unterminated = open)]
    Text,
}

#[derive(Lexer)]
enum Closers {
    #[regex("a(?<tag>x+)", until_match = r"\k<tga>")]
    Unknown,
    #[regex("b(?<tag>x+)", until_match = r"(\k<tag>)+")]
    Repeated,
    #[regex("c(?<tag>x+)", until_match = r".*\k<tag>")]
    Quadratic,
    #[token("d", until_match = "<.*?>")]
    Lazy,
    #[token("e", until_match = "")]
    Empty,
    #[token("f", until = "a", until_match = "b")]
    Both,
    #[regex(r"(?<tag>g)\k<tag>")]
    Outside,
    #[token("h", until_match = "[ab]*a[ab]{7}")]
    Large,
}

#[derive(Lexer)]
#[lexer(flags(A, B, C, D, E, F, G, H, I))]
enum Flags {
    #[token("a", when = Z)]
    Unknown,
    #[token("b", when = A, unless = A)]
    Contradiction,
}

#[derive(Lexer)]
enum Patterns {
    #[token("a", when = Modern)]
    Undeclared,
    #[regex("(?<=ab)c")]
    LongLookBehind,
    #[regex(r"[\200-\377]")]
    Octal,
}

#[derive(Lexer)]
enum Skips {
    #[regex(" +", skip)]
    Space,
}

fn main() {}
