//! The shape of the runtime, of the command and of generated code.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use lexgen_compiler::{Flavor, compile};
use syn::visit::Visit;

/// The runtime's folders, each of which may use only those before it.
const LAYERS: [&str; 12] = [
    "vector",
    "kind",
    "decode",
    "machine",
    "find",
    "lexer",
    "action",
    "stream",
    "tokens",
    "cursor",
    "parser",
    "incremental",
];

/// The names that follow `crate::`.
#[derive(Default)]
struct Imports(BTreeSet<String>);

impl Imports {
    fn add_first_names(&mut self, tree: &syn::UseTree) {
        match tree {
            syn::UseTree::Path(syn::UsePath { ident, .. })
            | syn::UseTree::Name(syn::UseName { ident }) => {
                self.0.insert(ident.to_string());
            }
            syn::UseTree::Group(group) => {
                for tree in &group.items {
                    self.add_first_names(tree);
                }
            }
            _ => {}
        }
    }

    fn read(&mut self, path: &Path) {
        if path.is_dir() {
            for entry in path.read_dir().unwrap() {
                self.read(&entry.unwrap().path());
            }
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            self.visit_file(&syn::parse_file(&fs::read_to_string(path).unwrap()).unwrap());
        }
    }
}

impl Visit<'_> for Imports {
    fn visit_use_path(&mut self, path: &syn::UsePath) {
        if path.ident == "crate" {
            self.add_first_names(&path.tree);
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 && path.segments[0].ident == "crate" {
            self.0.insert(path.segments[1].ident.to_string());
        }
        syn::visit::visit_path(self, path);
    }
}

/// Each folder of a crate's source, and each file that is a layer, imports only the layers before it.
fn assert_layered(package: &str, layers: &[&str]) {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    for entry in workspace.join(package).join("src").read_dir().unwrap() {
        let module = entry.unwrap().path();
        let name = module.file_stem().unwrap();
        let Some(layer) = layers.iter().position(|layer| name == *layer) else {
            assert!(module.is_file(), "{name:?} needs a place among the layers");
            continue;
        };
        let mut imports = Imports::default();
        imports.read(&module);
        for later in &layers[layer + 1..] {
            assert!(!imports.0.contains(*later), "{name:?} imports {later}");
        }
    }
}

#[test]
fn no_two_folders_of_the_runtime_import_each_other() {
    assert_layered("lexgen-runtime", &LAYERS);
}

#[test]
fn the_command_flows_one_way() {
    let layers = [
        "error",
        "arguments",
        "output",
        "input",
        "model",
        "analysis",
        "render",
        "commands",
    ];
    assert_layered("lexgen-cli", &layers);
}

#[test]
fn only_the_states_that_a_token_begins_in_are_kept_from_being_inlined() {
    let source = r#"enum Token { #[regex("[0-9]+(e[0-9]+)?")] Number }"#;
    let code = compile(&syn::parse_str(source).unwrap(), Flavor::Lexer)
        .to_rust()
        .to_string();
    assert_eq!(code.matches("fn state_").count(), 4);
    assert_eq!(code.matches("# [inline (never)] fn state_").count(), 2);
}

/// Adds the code in a file or folder to an FNV hash. Comments and layout do not count.
fn hash_code(path: &Path, hash: &mut u64) {
    if path.is_dir() {
        for entry in
            BTreeSet::from_iter(path.read_dir().unwrap().map(|entry| entry.unwrap().path()))
        {
            hash_code(&entry, hash);
        }
        return;
    }
    for line in fs::read_to_string(path).unwrap().lines().map(str::trim) {
        if !line.starts_with("//") && !line.contains("FINGERPRINT") {
            for byte in line.bytes().filter(|byte| !byte.is_ascii_whitespace()) {
                *hash = (*hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
            }
        }
    }
}

/// The lexer trusts the tables of generated code, so a module from `lexgen generate` must not outlive their layout.
#[test]
fn the_fingerprint_is_that_of_what_generated_code_relies_on() {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let mut hash = 0xCBF2_9CE4_8422_2325;
    for path in [
        "lexgen-compiler/src/emit",
        "lexgen-runtime/src/machine",
        "lexgen-runtime/src/traits.rs",
    ] {
        hash_code(&workspace.join(path), &mut hash);
    }
    assert!(
        lexgen::__private::FINGERPRINT == hash,
        "set FINGERPRINT to {hash:#018X}"
    );
}
