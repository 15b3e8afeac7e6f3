use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(skip "digit+", define(number = "digit+", digit = "[0-9]"))]
enum Names {
    #[regex("[(?&digti)_]+")]
    Misspelt,
}

#[derive(Lexer)]
enum Groups {
    #[regex("(?<=(?<sigil>[$@]))[a-z]+")]
    Name { sigil: String },
    #[regex("(?<number>[0-9]+)(?=(?<unit>px))")]
    Length { number: u8, unit: Option<String> },
}

#[derive(Clone, Debug, Default, PartialEq)]
struct Silent;

#[derive(Lexer)]
#[lexer(error = Silent, reject("!", "no"))]
enum LosesMessages {
    #[token("a")]
    A,
}

#[derive(Clone, Debug, PartialEq)]
struct Unmade;

#[derive(Lexer)]
#[lexer(error = Unmade)]
enum CannotFail {
    #[token("a")]
    A,
}

fn main() {}
