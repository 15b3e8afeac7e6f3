//! Real source files, from the packages that Cargo has fetched. The benchmarks use this too.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use cargo_metadata::{Metadata, MetadataCommand};

static METADATA: LazyLock<Metadata> = LazyLock::new(|| {
    let mut command = MetadataCommand::new();
    command.current_dir(env!("CARGO_MANIFEST_DIR"));
    command.exec().expect("`cargo metadata` failed")
});

/// The folder of the newest version of a package that the workspace depends on.
pub fn package(name: &str) -> PathBuf {
    let packages = METADATA.packages.iter();
    let versions = packages.filter(|package| package.name.as_str() == name);
    let Some(newest) = versions.max_by_key(|package| &package.version) else {
        panic!("nothing depends on {name}")
    };
    newest.manifest_path.with_file_name("").into()
}

/// The files at or under `path` with one of `extensions`, in the order of their names.
pub fn files(path: &Path, extensions: &[&str]) -> io::Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    if path.metadata()?.is_dir() {
        for entry in path.read_dir()? {
            found.extend(files(&entry?.path(), extensions)?);
        }
        found.sort();
    } else if let Some(extension) = path.extension()
        && extensions.iter().any(|&wanted| extension == wanted)
    {
        found.push(path.to_owned());
    }
    Ok(found)
}

/// The `Cargo.toml` of each package that the workspace depends on.
#[allow(dead_code)] // Only the benchmarks use it.
pub fn manifests() -> Vec<PathBuf> {
    let fetched = METADATA
        .packages
        .iter()
        .filter(|package| package.source.is_some());
    fetched
        .map(|package| package.manifest_path.clone().into())
        .collect()
}
