//! An imported module's tokens from a real build, which alone runs its callbacks.

use std::path::Path;
use std::process::Command;

use lexgen_import::Imported;

use crate::Outcome;
use crate::imported::Token;
use crate::project::{Project, dependency};

/// Prints each token's variant by its index, and its span.
const MAIN: &str = r#"
fn main() {
    let text = std::fs::read_to_string(std::env::args_os().nth(1).unwrap()).unwrap();
    for (token, span) in lexgen::Lexer::<Token>::new(&text).spanned() {
        println!("{} {} {}", token.map_or(usize::MAX, |token| token as usize), span.start, span.end);
    }
}
"#;

pub struct Compiled<'a> {
    project: Project,
    imported: &'a Imported,
}

impl<'a> Compiled<'a> {
    pub fn build(imported: &'a Imported) -> Outcome<Self> {
        let project = Project::new("compiled", &dependency("lexgen"))?;
        project.write("src/main.rs", &format!("{}{MAIN}", imported.code))?;
        project.build(&[])?;
        Ok(Self { project, imported })
    }

    pub fn lex(&self, file: &Path) -> Outcome<Vec<Token>> {
        let program = self.project.folder.join("target/debug/compiled");
        let output = Command::new(program).arg(file).output()?;
        let printed = String::from_utf8(output.stdout)?;
        let numbers: Vec<usize> = printed
            .split_whitespace()
            .map(str::parse)
            .collect::<Result<_, _>>()?;
        let token = |&[variant, start, end]: &[usize; 3]| Token {
            name: self
                .imported
                .variants
                .get(variant)
                .map(|names| names.1.clone()),
            span: start..end,
        };
        Ok(numbers.as_chunks().0.iter().map(token).collect())
    }
}
