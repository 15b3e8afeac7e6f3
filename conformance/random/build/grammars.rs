//! Writes random grammars as enums. The fuzz targets' build script uses it too.
//!
//! `CONFORMANCE_SEED` moves on to other grammars, and `CONFORMANCE_GRAMMARS` sets how many there are of each kind.
//! `CONFORMANCE_FROM` passes over so many first. `CONFORMANCE_FILES` names the files that get any, for a run of only
//! their tests.

use std::path::Path;

use lexgen_compiler::{Flavor, compile};
use lexgen_oracle::spec::{Callback, Rule, Spec};

/// An enum, and the name of its module.
type Module = (&'static str, String);

/// Grammars that every engine of lexgen's must lex as the oracle does.
pub fn write_for_oracle(file: &str, count: usize) {
    let draw = |seed| Spec::random_with_actions(seed, false);
    write(file, count, draw, |spec| {
        let mut modules = vec![
            ("tuned", native(spec, "")),
            ("plain", native(spec, "optimize = false, ")),
        ];
        if is_for_both_derives(spec) {
            modules.push(("as_logos", compatible(spec)));
        }
        modules
    });
}

/// Grammars that logos takes too.
pub fn write_for_logos(file: &str, count: usize) {
    let draw = |seed| Spec::random_with_actions(seed, true);
    write(file, count, draw, |spec| {
        vec![
            ("ours", compatible(spec)),
            ("theirs", derived(spec, "logos", "Logos", "")),
        ]
    });
}

/// Grammars that borrow nothing, for `Incremental`. Each is under one derive, since every use is compiled anew.
pub fn write_for_edits(file: &str, count: usize) {
    write(file, count, Spec::random_for_edits, |spec| {
        if is_for_both_derives(spec) {
            vec![("as_logos", compatible(spec))]
        } else if spec.rules.len().is_multiple_of(5) {
            vec![("plain", native(spec, "optimize = false, "))]
        } else {
            vec![("tuned", native(spec, ""))]
        }
    });
}

fn setting(variable: &str) -> Option<u64> {
    println!("cargo::rerun-if-env-changed={variable}");
    let text = std::env::var(variable).ok()?;
    Some(
        text.parse()
            .unwrap_or_else(|_| panic!("{variable} must be a number")),
    )
}

/// A module for each grammar, and `CASES`, a list of `case!(seed, module, its inner modules…)`. If the grammar has
/// kinds, `; tuned` follows those.
fn write(
    file: &str,
    count: usize,
    draw: impl Fn(u64) -> Spec,
    modules_of: impl Fn(&Spec) -> Vec<Module>,
) {
    let first_seed = setting("CONFORMANCE_SEED").unwrap_or(0) << 20;
    let count = setting("CONFORMANCE_GRAMMARS").map_or(count, |count| count as usize);
    println!("cargo::rerun-if-env-changed=CONFORMANCE_FILES");
    let is_wanted = std::env::var("CONFORMANCE_FILES").map_or(true, |files| files.contains(file));
    let count = if is_wanted { count } else { 0 };
    let passed = setting("CONFORMANCE_FROM").unwrap_or(0) as usize;
    let specs = (first_seed..).map(|seed| (seed, draw(seed)));
    let mut code = String::new();
    let mut cases = String::new();
    for (seed, spec) in specs
        .filter(|(_, spec)| is_usable(spec))
        .skip(passed)
        .take(count)
    {
        code += "#[allow(dead_code, deprecated, unused_imports, clippy::all)]\n";
        code += &format!("mod g{seed} {{\n");
        cases += &format!("    case!({seed}, g{seed}");
        for (name, text) in modules_of(&spec) {
            code += &format!("pub mod {name} {{\n{text}}}\n");
            cases += &format!(", {name}");
        }
        if spec.has_kinds {
            cases += "; tuned";
        }
        code += "}\n";
        cases += "),\n";
    }
    code += &format!("const CASES: &[Case] = &[\n{cases}];\n");
    let folder = std::env::var_os("OUT_DIR").unwrap();
    std::fs::write(Path::new(&folder).join(file), code).unwrap();
}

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
            "could run over whole tokens",
            "this alternative can never win",
            "this runs to the last",
            "`FromStr` cannot parse",
            "can lead back to it",
            "has the same closer",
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

fn native(spec: &Spec, options: &str) -> String {
    derived(spec, "lexgen", "Lexer", options)
}

fn compatible(spec: &Spec) -> String {
    derived(spec, "lexgen_logos", "Logos", "crate = lexgen_logos, ")
}

/// The enum under one library's derive, with what its callbacks and the tests need.
fn derived(spec: &Spec, library: &str, derive: &str, options: &str) -> String {
    let item = spec.to_enum(&derive.to_lowercase(), options);
    let description = spec.to_description();
    let traits = if spec.owns_text {
        "Clone"
    } else {
        "Clone, Copy"
    };
    format!(
        "use {library}::{{Filter, Lexer}};\n#[derive({library}::{derive}, {traits})]\n{item}{description}"
    )
}

/// Whether it has a rule that depends on its context, and nothing that only `derive(Lexer)` has.
fn is_for_both_derives(spec: &Spec) -> bool {
    let has_context = |rule: &Rule| {
        rule.previous.is_some()
            || rule.until.is_some()
            || rule.until_match.is_some()
            || !rule.inner.is_empty()
    };
    let is_native = |rule: &Rule| {
        rule.close.is_some()
            || matches!(
                rule.callback,
                Some(Callback::GiveBack | Callback::SetMode(_))
            )
    };
    !spec.catches_runs
        && spec.layout.is_none()
        && spec.rules.iter().any(has_context)
        && !spec.rules.iter().any(is_native)
}
