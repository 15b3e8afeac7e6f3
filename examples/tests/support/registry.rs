//! Real source files, from the packages that Cargo has fetched. The benchmarks use this too.

use std::path::{Path, PathBuf};

/// The folder of the newest version of a package that the workspace depends on.
pub fn package(name: &str) -> PathBuf {
    static METADATA: std::sync::OnceLock<cargo_metadata::Metadata> = std::sync::OnceLock::new();
    let query = || {
        cargo_metadata::MetadataCommand::new()
            .current_dir(env!("CARGO_MANIFEST_DIR"))
            .exec()
            .expect("`cargo metadata` failed")
    };
    let packages = METADATA
        .get_or_init(query)
        .packages
        .iter()
        .filter(|package| package.name.as_str() == name);
    let newest = packages
        .max_by_key(|package| &package.version)
        .unwrap_or_else(|| panic!("nothing depends on {name}"));
    newest.manifest_path.with_file_name("").into()
}

/// The files at or under `path` with one of `extensions`, in the order of their names.
pub fn files(path: &Path, extensions: &[&str]) -> std::io::Result<Vec<PathBuf>> {
    if !path.metadata()?.is_dir() {
        let wanted = path
            .extension()
            .is_some_and(|extension| extensions.iter().any(|&wanted| extension == wanted));
        return Ok(Vec::from_iter(wanted.then(|| path.to_owned())));
    }
    let mut entries = path
        .read_dir()?
        .map(|entry| Ok(entry?.path()))
        .collect::<std::io::Result<Vec<_>>>()?;
    entries.sort();
    entries
        .iter()
        .map(|entry| files(entry, extensions))
        .collect::<Result<Vec<_>, _>>()
        .map(|lists| lists.concat())
}
