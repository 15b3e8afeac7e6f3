//! Builds a peer that is written in C or C++, and loads it.

use std::process::Command;

use libloading::Library;

/// Writes `source` to `file` and runs `commands` beside it, which must make `peer.so`. `None` if one fails.
pub fn build(file: &str, source: &str, commands: &[&str]) -> Option<Library> {
    let folder = std::env::current_exe()
        .ok()?
        .with_file_name("native")
        .join(file);
    std::fs::create_dir_all(&folder).ok()?;
    std::fs::write(folder.join(file), source).ok()?;
    for command in commands {
        let mut words = command.split(' ');
        let mut command = Command::new(words.next()?);
        let output = command.args(words).current_dir(&folder).output().ok()?;
        if !output.status.success() {
            return None;
        }
    }
    // SAFETY: the library was just built from one of this crate's sources, and loading it runs nothing of ours.
    unsafe { Library::new(folder.join("peer.so")) }.ok()
}
