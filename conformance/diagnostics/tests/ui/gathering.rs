use lexgen::Lexer;

#[derive(Lexer)]
enum Comments { #[nested("/*", "*/")] Comment, #[nested("/**", "*/")] Doc }

#[derive(Lexer)]
enum Delimiters {
    #[token("a", until_balanced("("))] One,
    #[token("b", until_balanced("(", ""))] Empty,
    #[token("c", until_balanced("do", "od"), ignore(case))] Cased,
}

#[derive(Lexer)]
#[lexer(modes(A, B), skip("(?=x)", switch = B), skip("(?!y)", mode = B, switch = A))]
enum Ring { #[token("a", mode = *)] Letter }

#[derive(Lexer)]
#[lexer(modes(A, B), more("", push = B), skip("(?= *x)", mode = B, pop))]
enum Empty { #[token("a", mode = *)] Letter }

fn main() {}
