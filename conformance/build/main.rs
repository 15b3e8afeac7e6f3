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
use spec::{Callback, Rule, Spec};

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
            "only some alternatives have",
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

/// A module for each grammar, and `CASES`, a list of `case!(seed, module)`. That also names each
/// enum past the first two.
fn write(file: &str, count: usize, classic: bool, enums: impl Fn(&Spec) -> Vec<(&str, String)>) {
    let first =
        std::env::var("CONFORMANCE_SEED").map_or(0, |seed| seed.parse::<u64>().unwrap() << 20);
    let specs = (first..).map(|seed| (seed, Spec::random_with_actions(seed, classic)));
    let (mut modules, mut cases) = (String::new(), String::new());
    for (seed, spec) in specs.filter(|(_, spec)| is_usable(spec)).take(count) {
        let enums = enums(&spec);
        modules += "#[allow(dead_code, deprecated, unused_imports, clippy::all)]\n";
        modules += &format!("mod g{seed} {{\n");
        for (name, text) in &enums {
            modules += &format!("pub mod {name} {{\n{text}}}\n");
        }
        modules += "}\n";
        let more = String::from_iter(enums[2..].iter().map(|(name, _)| format!(", {name}")));
        cases += &format!("    case!({seed}, g{seed}{more}),\n");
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

/// Whether it has a rule that depends on its context, and nothing that only `derive(Lexer)` has.
fn is_for_both_derives(spec: &Spec) -> bool {
    let has_context =
        |rule: &Rule| rule.previous.is_some() || rule.until.is_some() || !rule.inner.is_empty();
    let is_native = |rule: &Rule| {
        rule.close.is_some()
            || matches!(
                rule.callback,
                Some(Callback::GiveBack | Callback::SetMode(_))
            )
    };
    !spec.catches_runs && spec.rules.iter().any(has_context) && !spec.rules.iter().any(is_native)
}

fn main() {
    println!("cargo::rerun-if-env-changed=CONFORMANCE_SEED");
    write("grammars.rs", GRAMMARS, false, |spec| {
        let derived = |options| derived(spec, "lexgen", "Lexer", options);
        let mut enums = vec![
            ("tuned", derived("")),
            ("plain", derived("optimize = false, ")),
        ];
        if is_for_both_derives(spec) {
            enums.push((
                "as_logos",
                self::derived(spec, "lexgen_logos", "Logos", "crate = lexgen_logos, "),
            ));
        }
        enums
    });
    write("classic.rs", CLASSIC_GRAMMARS, true, |spec| {
        let ours = derived(spec, "lexgen_logos", "Logos", "crate = lexgen_logos, ");
        vec![
            ("ours", ours),
            ("theirs", derived(spec, "logos", "Logos", "")),
        ]
    });
}
