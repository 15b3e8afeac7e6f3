//! A workspace with two copies of each package, one for each engine.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

use libloading::Library;
use toml::{Table, toml};

use super::Package;
use crate::{Outcome, registry};

pub const ENGINES: [&str; 2] = ["lexgen", "logos"];

pub struct Workspace {
    folder: PathBuf,
    /// Where Cargo has put each package, by its name.
    sources: HashMap<&'static str, PathBuf>,
}

impl Workspace {
    /// Fetches, copies and builds the packages.
    pub fn new(packages: &[Package]) -> Outcome<Self> {
        let folder = env::current_exe()?.with_file_name("published");
        let sources = fetch(&folder.join("fetch"), packages)?;
        let workspace = Self { folder, sources };
        let manifest = "[workspace]\nresolver = \"3\"\nmembers = [\"copies/*\"]\n";
        write_if_changed(&workspace.folder.join("Cargo.toml"), manifest.as_bytes())?;
        for package in packages {
            for engine in ENGINES {
                workspace.copy(package, engine)?;
            }
        }
        workspace.build()?;
        Ok(workspace)
    }

    /// The texts of the package's input.
    pub fn texts(&self, package: &Package) -> Outcome<Vec<String>> {
        let input = &package.input;
        let path = self.sources[input.package].join(input.path);
        let mut texts = Vec::new();
        for file in registry::files(&path, &[input.extension])? {
            let file = lexgen_examples::file::read(&file)?;
            texts.extend((input.texts)(&file).into_iter().map(str::to_owned));
        }
        Ok(texts)
    }

    pub fn load(&self, package: &Package, engine: &str) -> Outcome<Library> {
        let file = libloading::library_filename(name_of(package, engine));
        // SAFETY: the library was just built from Rust source, and runs nothing when it is loaded.
        Ok(unsafe { Library::new(self.folder.join("target/release").join(file)) }?)
    }

    /// The seconds that a release build takes when only this copy has changed.
    pub fn rebuild(&self, package: &Package, engine: &str) -> Outcome<f64> {
        let root = self.folder_of(package, engine).join("src/lib.rs");
        fs::write(&root, fs::read(&root)?)?;
        let start = Instant::now();
        self.build()?;
        Ok(start.elapsed().as_secs_f64())
    }

    fn folder_of(&self, package: &Package, engine: &str) -> PathBuf {
        self.folder.join("copies").join(name_of(package, engine))
    }

    fn build(&self) -> Outcome {
        let output = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()))
            .args([
                "build",
                "--quiet",
                "--release",
                "--keep-going",
                "--target-dir",
                "target",
            ])
            .env("RUSTFLAGS", "--cap-lints=allow")
            .current_dir(&self.folder)
            .output()?;
        if !output.status.success() {
            let errors = String::from_utf8_lossy(&output.stderr);
            return Err(format!("the published parsers do not build:\n{errors}").into());
        }
        Ok(())
    }

    fn copy(&self, package: &Package, engine: &str) -> Outcome {
        let original = &self.sources[package.name];
        let copy = self.folder_of(package, engine);
        for file in registry::files(original, &["rs", "md", "toml"])? {
            let path = file.strip_prefix(original)?;
            let mut text = fs::read_to_string(&file)?;
            for &(changed, old, new) in package.changes {
                if path == Path::new(changed) {
                    text = text.replace(old, new);
                }
            }
            if path == Path::new("Cargo.toml") {
                text = manifest(&text, package, engine)?;
            } else if path == Path::new("src/lib.rs") {
                text += &include_str!("probe.txt")
                    .replace("TOKENS", package.tokens)
                    .replace("PARSE", package.parse);
            }
            write_if_changed(&copy.join(path), text.as_bytes())?;
        }
        Ok(())
    }
}

fn name_of(package: &Package, engine: &str) -> String {
    format!("{}_{engine}", package.name.replace('-', "_"))
}

/// The package's manifest, for a library that can be loaded and that lexes with `engine`.
fn manifest(original: &str, package: &Package, engine: &str) -> Outcome<String> {
    let mut manifest: Table = original.parse()?;
    for key in ["bench", "bin", "dev-dependencies", "example", "test"] {
        manifest.remove(key);
    }
    manifest["package"]["name"] = name_of(package, engine).into();
    manifest.insert("lib".to_owned(), toml!(crate-type = ["cdylib"]).into());
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../lexgen-logos");
    manifest["dependencies"]["logos"] = match engine {
        "logos" => "0.16.2".into(),
        _ => toml! {
            package = "lexgen-logos"
            path = path
        }
        .into(),
    };
    Ok(manifest.to_string())
}

/// Has Cargo fetch the packages and their inputs, and gives their folders.
fn fetch(project: &Path, packages: &[Package]) -> Outcome<HashMap<&'static str, PathBuf>> {
    let mut versions = std::collections::BTreeMap::new();
    for package in packages {
        versions.insert(package.name, package.version);
        versions.insert(package.input.package, package.input.version);
    }
    let mut manifest = "[workspace]\n[package]\nname = \"fetch\"\n[dependencies]\n".to_owned();
    for (name, version) in &versions {
        manifest += &format!("{name} = {{ version = \"={version}\", default-features = false }}\n");
    }
    write_if_changed(&project.join("Cargo.toml"), manifest.as_bytes())?;
    write_if_changed(&project.join("src/lib.rs"), b"")?;
    let metadata = cargo_metadata::MetadataCommand::new()
        .current_dir(project)
        .exec()?;
    let mut folders = HashMap::new();
    for fetched in metadata.packages {
        if let Some((&name, _)) = versions.get_key_value(fetched.name.as_str()) {
            folders.insert(name, fetched.manifest_path.with_file_name("").into());
        }
    }
    Ok(folders)
}

/// Cargo builds again whatever has a newer file.
fn write_if_changed(path: &Path, bytes: &[u8]) -> Outcome {
    if fs::read(path).is_ok_and(|old| old == bytes) {
        return Ok(());
    }
    fs::create_dir_all(path.with_file_name(""))?;
    Ok(fs::write(path, bytes)?)
}
