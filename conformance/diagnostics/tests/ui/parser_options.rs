#![deny(warnings)]

use lexgen::{Lexer, decode};

#[derive(Lexer)]
#[lexer(kinds = Values, describe = "token", skip(" ", value = str::len))]
enum Values {
    #[regex("a", value = str::len)]
    NoField,
    #[regex("b", value = str::len)]
    TwoFields(usize, usize),
    #[regex("c", |_| 1, value = str::len)]
    Both(usize),
    #[regex("d", value = 7)]
    Literal(usize),
    #[regex("e", describe = "letter")]
    OnRule,
    #[lexer(describe = letter)]
    NoString,
    #[lexer(describe = "one", describe = "two")]
    Twice,
    #[lexer(kinds = Kind)]
    OnVariant,
}

#[derive(Lexer)]
#[lexer(kinds)]
enum NoKinds {
    #[token("a")]
    #[lexer(describe = "letter")]
    Described,
}

#[derive(Lexer)]
enum Unparsable {
    #[regex("0x[0-9a-f]+")]
    Prefix(u64),
    #[regex("[1-9][0-9_]*")]
    Underscore(u64),
    #[regex(r"[0-9_]+\.[0-9]+")]
    Float(f64),
    #[regex("'.'")]
    Character(char),
    #[regex("#(?<colour>[0-9a-f]+)")]
    Group { colour: u32 },
    #[regex("[0-9]+px")]
    Unit(u32),
}

#[derive(Lexer)]
enum Types {
    #[regex("a", value = str::len)]
    Misfit(u8),
    #[regex("b", value = decode::integer)]
    NoInteger(f64),
}

fn main() {
    lexgen::ParseCursor::<Types>::new("");
}
