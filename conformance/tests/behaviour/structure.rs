//! The shape of the runtime, of the command and of generated code.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use lexgen_compiler::{Flavor, compile};
use syn::visit::Visit;

/// The first name of each path that starts with `root`, which is `crate` or `super`.
struct Imports {
    root: &'static str,
    names: BTreeSet<String>,
}

/// The first name in a tree, or in each tree of a group.
fn first_names(tree: &syn::UseTree) -> Vec<String> {
    match tree {
        syn::UseTree::Path(syn::UsePath { ident, .. })
        | syn::UseTree::Name(syn::UseName { ident }) => vec![ident.to_string()],
        syn::UseTree::Group(group) => group.items.iter().flat_map(first_names).collect(),
        _ => Vec::new(),
    }
}

impl Visit<'_> for Imports {
    fn visit_use_path(&mut self, path: &syn::UsePath) {
        if path.ident == self.root {
            self.names.extend(first_names(&path.tree));
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 && path.segments[0].ident == self.root {
            self.names.insert(path.segments[1].ident.to_string());
        }
        syn::visit::visit_path(self, path);
    }
}

fn in_workspace(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// The file, or those in the folder at any depth, in order.
fn rust_files(path: &Path) -> Vec<PathBuf> {
    if path.is_file() {
        let is_rust = path.extension().is_some_and(|extension| extension == "rs");
        return Vec::from_iter(is_rust.then(|| path.to_owned()));
    }
    let entries = BTreeSet::from_iter(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
    entries.iter().flat_map(|entry| rust_files(entry)).collect()
}

fn parse(file: &Path) -> syn::File {
    syn::parse_file(&fs::read_to_string(file).unwrap()).unwrap()
}

/// For each name that the root of `folder` imports, the module that it comes from.
fn reexports(folder: &Path) -> BTreeMap<String, String> {
    let mut modules = BTreeMap::new();
    let roots = ["lib.rs", "main.rs", "mod.rs"].map(|name| folder.join(name));
    for item in parse(roots.iter().find(|root| root.exists()).unwrap()).items {
        let syn::Item::Use(syn::ItemUse {
            tree: syn::UseTree::Path(path),
            ..
        }) = item
        else {
            continue;
        };
        let mut tree = &*path.tree;
        while let syn::UseTree::Path(inner) = tree {
            tree = &inner.tree;
        }
        modules.extend(
            first_names(tree)
                .into_iter()
                .map(|name| (name, path.ident.to_string())),
        );
    }
    modules
}

/// Each module in `folder` imports only those before it in `layers`, whether by their names or through the root. The
/// `shared` ones may name any other, and be named by any.
fn assert_layered(folder: &str, root: &'static str, layers: &str, shared: &[&str]) {
    let folder = in_workspace(folder);
    let layers = Vec::from_iter(layers.split_whitespace());
    let reexports = reexports(&folder);
    let mut faults = BTreeSet::new();
    for entry in folder.read_dir().unwrap() {
        let module = entry.unwrap().path();
        let name = module.file_stem().unwrap().to_str().unwrap();
        if ["lib", "main", "mod"].contains(&name) || shared.contains(&name) {
            continue;
        }
        let Some(layer) = layers.iter().position(|layer| name == *layer) else {
            panic!("`{name}` needs a place among the layers");
        };
        let mut imports = Imports {
            root,
            names: BTreeSet::new(),
        };
        for file in rust_files(&module) {
            imports.visit_file(&parse(&file));
        }
        for imported in &imports.names {
            let origin = reexports.get(imported).unwrap_or(imported);
            if layers[layer + 1..].contains(&origin.as_str()) {
                faults.insert(format!("{name} imports {imported} from {origin}"));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

/// `traits` declares what the derive implements, so it names the lexer that the lower layers are generic over.
#[test]
fn the_runtime_flows_one_way() {
    let layers =
        "engine vector source error kind decode machine lines find lexer action unstreamable stream
        tokens cursor parser checkpoint incremental";
    assert_layered("lexgen-runtime/src", "crate", layers, &["traits"]);
}

#[test]
fn the_compiler_flows_one_way() {
    let layers = "sort bit_set diagnostic parse grammar machine plan export emit";
    assert_layered("lexgen-compiler/src", "crate", layers, &[]);
    let files = "literals names generics classes groups extensions moves contexts layout cursors scanner tables lanes simple actions
        interface kinds";
    assert_layered("lexgen-compiler/src/emit", "super", files, &[]);
    let files = "situation shape syntax references ascii_case wide_choices folding flags modes contexts ends groups literal
        until until_match rule warnings mistakes pattern fields values effects empty_moves layout resolved resolve";
    assert_layered("lexgen-compiler/src/grammar", "super", files, &[]);
    let files = "look test starts guard lifted implied unfinished automaton keywords stages witness neighbours conflicts lifting for_lanes run";
    assert_layered("lexgen-compiler/src/machine", "super", files, &[]);
    let files = "body state start examples followers inlined first_bytes planner literal tune dispatch cycles";
    assert_layered("lexgen-compiler/src/plan/scanner", "super", files, &[]);
}

#[test]
fn the_oracle_flows_one_way() {
    let files = "token spec choice defaults layout random errors gathering values draw code matcher blocks oracle coverage";
    assert_layered("conformance/oracle/src", "crate", files, &[]);
}

/// `Native` and `Pages` are each one type with a file for each target, and `decode::Error` is named as Rust names such types.
#[test]
fn no_two_types_of_a_crate_have_one_name() {
    for package in [
        "automata-core",
        "lexgen-cli",
        "lexgen-compiler",
        "lexgen-import",
        "lexgen-runtime",
    ] {
        let mut seen = BTreeSet::new();
        for file in rust_files(&in_workspace(package).join("src")) {
            for item in parse(&file).items {
                let name = match item {
                    syn::Item::Struct(item) => item.ident,
                    syn::Item::Enum(item) => item.ident,
                    syn::Item::Trait(item) => item.ident,
                    syn::Item::Type(item) => item.ident,
                    _ => continue,
                };
                let is_exempt = name == "Native"
                    || name == "Pages"
                    || name == "Error" && file.ends_with("decode/mod.rs");
                assert!(
                    is_exempt || seen.insert(name.to_string()),
                    "`{name}` in {file:?}"
                );
            }
        }
    }
}

#[test]
fn the_command_flows_one_way() {
    let layers = "error arguments output input model analysis highlight render commands";
    assert_layered("lexgen-cli/src", "crate", layers, &[]);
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

/// Adds the code in a file to an FNV hash. Comments and layout do not count.
fn hash_code(path: &Path, hash: &mut u64) {
    for line in fs::read_to_string(path).unwrap().lines().map(str::trim) {
        if !line.starts_with("//") && !line.starts_with("pub const FINGERPRINT") {
            for byte in line.bytes().filter(|byte| !byte.is_ascii_whitespace()) {
                *hash = (*hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
            }
        }
    }
}

/// Adds the crate in `folder` and those of the workspace that it depends on.
fn add_crates(folder: &str, crates: &mut BTreeSet<String>) {
    if !in_workspace(folder).is_dir() || !crates.insert(folder.to_owned()) {
        return;
    }
    let manifest = fs::read_to_string(in_workspace(folder).join("Cargo.toml")).unwrap();
    let section = manifest
        .lines()
        .skip_while(|&line| line != "[dependencies]")
        .skip(1);
    for dependency in section.take_while(|line| !line.starts_with('[')) {
        if let Some((name, _)) = dependency.split_once(['.', ' ']) {
            add_crates(name, crates);
        }
    }
}

/// The lexer trusts the tables of generated code, so a module from `lexgen generate` must not outlive the code that
/// wrote them or the code that reads them. No file of either is left out.
#[test]
fn the_fingerprint_is_that_of_all_that_a_user_builds() {
    let mut crates = BTreeSet::new();
    add_crates("lexgen", &mut crates);
    assert!(crates.contains("lexgen-compiler") && crates.contains("lexgen-tables"));
    let mut hash = 0xCBF2_9CE4_8422_2325;
    for folder in crates {
        for file in rust_files(&in_workspace(&folder).join("src")) {
            hash_code(&file, &mut hash);
        }
    }
    assert!(
        lexgen::__private::FINGERPRINT == hash,
        "set FINGERPRINT to {hash:#018X}"
    );
}
