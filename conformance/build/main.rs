//! Writes random grammars as enums, so that the tests put them through the real derives.
//!
//! `CONFORMANCE_SEED` moves on to other grammars.

#[allow(dead_code)] // The tests use the rest.
#[path = "../src/random.rs"]
mod random;
#[allow(dead_code)]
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
        let expected = [
            "the empty string",
            "both match",
            "ties with",
            "too large",
            "has no rules",
        ];
        assert!(
            expected
                .iter()
                .any(|text| diagnostic.message.contains(text)),
            "{}\n{source}",
            diagnostic.message
        );
    }
    compilation
        .built
        .is_some_and(|built| built.machine.dfa.state_count() <= 90)
}

/// A module for each grammar, and `CASES`, a list of `case!(seed, module)`.
fn write(file: &str, count: usize, classic: bool, enums: impl Fn(&Spec) -> [(&str, String); 2]) {
    let first =
        std::env::var("CONFORMANCE_SEED").map_or(0, |seed| seed.parse::<u64>().unwrap() << 20);
    let specs = (first..).map(|seed| (seed, Spec::random_with_actions(seed, classic)));
    let (mut modules, mut cases) = (String::new(), String::new());
    for (seed, spec) in specs.filter(|(_, spec)| is_usable(spec)).take(count) {
        let [a, b] = enums(&spec).map(|(name, text)| format!("pub mod {name} {{\n{text}}}\n"));
        modules += &format!(
            "#[allow(dead_code, deprecated, unused_imports, clippy::all)]\nmod g{seed} {{\n{a}{b}}}\n"
        );
        cases += &format!("    case!({seed}, g{seed}),\n");
    }
    let path = std::path::Path::new(&std::env::var_os("OUT_DIR").unwrap()).join(file);
    std::fs::write(
        path,
        format!("{modules}const CASES: &[Case] = &[\n{cases}];\n"),
    )
    .unwrap();
}

/// The enum under one library's derive, with what its callbacks and the tests need.
fn derived(spec: &Spec, library: &str, derive: &str, options: &str) -> String {
    let item = spec.to_enum(&derive.to_lowercase(), options);
    let description = spec.to_description();
    format!(
        "use {library}::{{Filter, Lexer}};\n#[derive({library}::{derive}, Clone, Copy)]\n{item}{description}"
    )
}

fn main() {
    println!("cargo::rerun-if-env-changed=CONFORMANCE_SEED");
    write("grammars.rs", GRAMMARS, false, |spec| {
        let derived = |options| derived(spec, "lexgen", "Lexer", options);
        [
            ("tuned", derived("")),
            ("plain", derived("optimize = false, ")),
        ]
    });
    write("classic.rs", CLASSIC_GRAMMARS, true, |spec| {
        let ours = derived(spec, "lexgen_logos", "Logos", "crate = lexgen_logos, ");
        [
            ("ours", ours),
            ("theirs", derived(spec, "logos", "Logos", "")),
        ]
    });
}
