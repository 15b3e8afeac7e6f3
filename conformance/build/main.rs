//! Writes random grammars as enums, so that the tests put them through the real derives.
//!
//! `CONFORMANCE_SEED` moves on to other grammars.

#[allow(dead_code)] // The tests use the rest.
#[path = "../src/random.rs"]
mod random;
#[path = "../src/spec.rs"]
mod spec;

use lexgen_compiler::{Flavor, compile};
use spec::Spec;

const GRAMMARS: usize = 300;
const CLASSIC_GRAMMARS: usize = 120;

/// Whether lexgen takes the grammar, and it is small enough to keep the tests quick. Only the faults
/// that chance can give are expected.
fn is_usable(spec: &Spec) -> bool {
    let source = spec.to_enum("lexer", "optimize = false, ");
    let compilation = compile(&syn::parse_str(&source).unwrap(), Flavor::Lexer);
    for diagnostic in &compilation.diagnostics.0 {
        let expected = ["the empty string", "both match", "ties with", "too large"];
        assert!(expected.iter().any(|text| diagnostic.message.contains(text)), "{}\n{source}", diagnostic.message);
    }
    compilation.built.is_some_and(|built| built.machine.dfa.state_count() <= 90)
}

/// A module for each grammar, and `CASES`, a list of `case!(seed, module)`.
fn write(file: &str, count: usize, classic: bool, enums: impl Fn(&Spec) -> [(&str, String); 2]) {
    let first = std::env::var("CONFORMANCE_SEED").map_or(0, |seed| seed.parse::<u64>().unwrap() << 20);
    let specs = (first..).map(|seed| (seed, Spec::random(seed, classic)));
    let (mut modules, mut cases) = (String::new(), String::new());
    for (seed, spec) in specs.filter(|(_, spec)| is_usable(spec)).take(count) {
        let [a, b] = enums(&spec).map(|(name, text)| format!("pub mod {name} {{\n{text}}}\n"));
        modules += &format!("#[allow(dead_code, deprecated, clippy::all)]\nmod g{seed} {{\n{a}{b}}}\n");
        cases += &format!("    case!({seed}, g{seed}),\n");
    }
    let path = std::path::Path::new(&std::env::var_os("OUT_DIR").unwrap()).join(file);
    std::fs::write(path, format!("{modules}const CASES: &[Case] = &[\n{cases}];\n")).unwrap();
}

fn main() {
    println!("cargo::rerun-if-env-changed=CONFORMANCE_SEED");
    let derived = |derive: &str, text: String| format!("#[derive({derive}, Clone, Copy)]\n{text}");
    write("grammars.rs", GRAMMARS, false, |spec| {
        [("tuned", ""), ("plain", "optimize = false, ")]
            .map(|(name, options)| (name, derived("lexgen::Lexer", spec.to_enum("lexer", options))))
    });
    write("classic.rs", CLASSIC_GRAMMARS, true, |spec| {
        [
            ("ours", derived("lexgen_logos::Logos", spec.to_enum("logos", "crate = lexgen_logos, "))),
            ("theirs", derived("logos::Logos", spec.to_enum("logos", ""))),
        ]
    });
}
