use lexgen::{Incremental, Lexer};

#[derive(Lexer, Clone)]
enum Borrows<'s> {
    #[regex("[a-z]+")]
    Word(&'s str),
}

#[derive(Clone, Default)]
struct Depth(usize);

#[derive(Lexer, Clone)]
#[lexer(extras = Depth)]
enum CannotCompare {
    #[regex("[a-z]+")]
    Word,
}

struct Document {
    borrows: Incremental<Borrows<'static>>,
    cannot_compare: Incremental<CannotCompare>,
}

fn main() {}
