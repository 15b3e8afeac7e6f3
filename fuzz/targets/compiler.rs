//! Arbitrary attributes and patterns into the compiler: it must answer, and the same way each time.
//!
//! The first line holds the enum's options. Another line is a variant if it starts with `#`, and
//! otherwise a pattern.
#![no_main]

use lexgen_compiler::{Flavor, compile};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (flavor, own) = if text.len().is_multiple_of(4) {
        (Flavor::Logos, "logos")
    } else {
        (Flavor::Lexer, "lexer")
    };
    let (options, rest) = text.split_once('\n').unwrap_or(("", text));
    let variant = |(number, line): (usize, &str)| {
        if line.starts_with('#') {
            format!("{line},\n")
        } else {
            format!("#[regex({line:?})] R{number},\n")
        }
    };
    let variants: String = rest.lines().enumerate().map(variant).collect();
    // The last setting of a limit counts. Small ones keep each run short.
    let limits = "limits(nfa_states = 2000, dfa_states = 300, repeat = 100)";
    let source = format!("#[{own}({options})] #[{own}({limits})] enum Token<'s> {{ {variants} }}");
    let Ok(item) = syn::parse_str(&source) else {
        return;
    };
    // `derive` would act on `export_dir`.
    let [first, second] = [(); 2].map(|()| compile(&item, flavor).to_rust().to_string());
    assert_eq!(first, second);
});
