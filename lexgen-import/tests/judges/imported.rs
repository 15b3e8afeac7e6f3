//! An imported module's tokens, from the compiler's direct run.

use std::collections::HashMap;
use std::ops::Range;
use std::path::Path;

use lexgen_compiler::machine::run::{Piece, Run};
use lexgen_compiler::{Built, Flavor, compile};
use lexgen_import::{File, Imported, Problem};

pub const LIMIT: usize = 100_000;

#[derive(Clone, Debug, PartialEq)]
pub struct Token {
    /// What the source calls it. `None` for an error.
    pub name: Option<String>,
    pub span: Range<usize>,
}

pub struct Module {
    built: Built,
    /// For each variant, what the source calls it.
    names: HashMap<String, String>,
}

/// Imports a `.g4` file, with those that it imports from its folder or from `imports` there.
pub fn import_antlr(path: &Path) -> Result<Imported, Problem> {
    let read = |path: &Path| {
        let bytes = std::fs::read(path).map_err(|error| error.to_string())?;
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        Ok(File::new(&name, &String::from_utf8_lossy(&bytes)))
    };
    let file = read(path).unwrap_or_else(|_: String| File::new("an unreadable file", ""));
    lexgen_import::antlr(
        &file,
        &mut |name| {
            let beside = |folder: &str| read(&path.with_file_name(format!("{folder}{name}.g4")));
            beside("").or_else(|_| beside("imports/"))
        },
        LIMIT,
    )
}

impl Module {
    /// The error is the derive's first diagnostic, even if that is a warning.
    pub fn compile(imported: &Imported) -> Result<Self, String> {
        let item = syn::parse_str(&imported.code).map_err(|error| error.to_string())?;
        let compilation = compile(&item, Flavor::Lexer);
        match (compilation.built, compilation.diagnostics.0.first()) {
            (Some(built), None) => Ok(Self {
                built,
                names: imported.variants.iter().cloned().collect(),
            }),
            (_, first) => Err(first.map(|first| first.message.clone()).unwrap_or_default()),
        }
    }

    pub fn lex(&self, input: &[u8]) -> Vec<Token> {
        let grammar = &self.built.grammar;
        let mut tokens = Vec::new();
        for (piece, span) in Run::new(grammar, &self.built.machine, input) {
            let variant = match piece {
                Piece::Match(rule) if grammar.rules[rule].skips => continue,
                Piece::ByteOrderMark => continue,
                Piece::Match(rule) => grammar.rules[rule].name.as_ref(),
                Piece::End(end) => Some(&grammar.ends[end].text),
                _ => None,
            };
            tokens.push(Token {
                name: variant.map(|variant| self.names[variant].clone()),
                span,
            });
        }
        tokens
    }
}
