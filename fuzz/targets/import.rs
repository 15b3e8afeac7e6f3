//! The readers of ANTLR's and flex's files. A file gets an error or a module. A module with no problems compiles with
//! no warning, and is the same if the file has CRLF.
//!
//! Run it with `--no-cfg-fuzzing`. Under that cfg proc-macro2 keeps no lines, by which the importer finds the rule that
//! a diagnostic is about. It then cannot turn off the two warnings in `ALLOWED_BY_LINE`, so they are excused.
#![no_main]

use lexgen_compiler::{Flavor, compile};
use lexgen_import::{File, Imported};

const LIMIT: usize = 500;
const ALLOWED_BY_LINE: [&str; 2] = ["runs to the last", "alternative can never win"];

fn import(text: &str) -> Option<Imported> {
    let file = File::new("file", text);
    let antlr = lexgen_import::antlr(
        &file,
        &mut |_| Ok(File::new("other", "grammar O; o : 'o' ; O : 'O'+ ;")),
        LIMIT,
    );
    antlr.or_else(|_| lexgen_import::flex(&file, LIMIT)).ok()
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    // Or else the text of every draft so far stays in memory.
    proc_macro2::extra::invalidate_current_thread_spans();
    let Some(imported) = import(text) else { return };
    let item = syn::parse_str(&imported.code).unwrap();
    if imported.problems.is_empty() {
        for diagnostic in compile(&item, Flavor::Lexer).diagnostics.0 {
            let is_allowed = ALLOWED_BY_LINE
                .iter()
                .any(|text| diagnostic.message.contains(text));
            let is_excused = cfg!(fuzzing) && is_allowed;
            assert!(is_excused, "{}\n{}", diagnostic.message, imported.code);
        }
    }
    if !text.contains('\r') {
        assert_eq!(
            import(&text.replace('\n', "\r\n")).unwrap().code,
            imported.code
        );
    }
});
