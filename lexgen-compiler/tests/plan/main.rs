//! Reads plans directly: each must mean what its machine does, and make the intended choices. These
//! tests compile no generated code, so they are quick enough to run on mutants.

mod first_bytes;
mod groups;
mod keywords;
mod lanes;
mod random;
mod scanner;
mod tables;

use lexgen_compiler::plan::byte_set::ByteSet;
use lexgen_compiler::{Built, Flavor, compile};

fn try_build(source: &str) -> Option<Built> {
    compile(&syn::parse_str(source).unwrap(), Flavor::Lexer).built
}

fn build(options: &str, variants: &str) -> Built {
    try_build(&format!("#[lexer({options})] enum Token {{ {variants} }}")).unwrap()
}

fn set(bytes: &str) -> ByteSet {
    bytes.bytes().collect()
}
