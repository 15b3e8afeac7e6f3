//! `export_dir` writes the minimal machine.

use std::fs;
use std::path::Path;

use lexgen_compiler::{Flavor, derive};

fn export(flavor: Flavor, path: &Path) {
    let own = if flavor == Flavor::Logos {
        "logos"
    } else {
        "lexer"
    };
    let item =
        format!(r#"#[{own}(export_dir = {path:?})] enum Token {{ #[regex("\"+")] Quotes }}"#);
    assert!(
        !derive(item.parse().unwrap(), flavor)
            .to_string()
            .contains("compile_error")
    );
}

#[test]
fn a_folder_gets_both_formats_and_a_file_its_own() {
    let folder = tempfile::tempdir().unwrap();
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    export(Flavor::Lexer, &folder.path().join("both"));
    assert!(read("both/token.dot").contains(r#"n1 -> n1 [label="\""];"#));
    assert!(read("both/token.mmd").contains(r#"n1((("1 Quotes")))"#));

    export(Flavor::Lexer, &folder.path().join("one/graph.dot"));
    assert_eq!(read("one/graph.dot"), read("both/token.dot"));
    assert_eq!(fs::read_dir(folder.path().join("one")).unwrap().count(), 1);
}

#[test]
fn a_place_that_cannot_be_written_does_not_fail_the_build() {
    let file = tempfile::NamedTempFile::new().unwrap();
    export(Flavor::Lexer, &file.path().join("graphs"));
}

#[test]
fn a_logos_enum_is_written_only_with_the_debug_feature() {
    let folder = tempfile::tempdir().unwrap();
    export(Flavor::Logos, folder.path());
    assert_eq!(
        folder.path().join("token.dot").exists(),
        cfg!(feature = "debug")
    );
}
