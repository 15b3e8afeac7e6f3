//! A folder of ANTLR grammars, each beside its `examples`.

use std::fs;
use std::path::{Path, PathBuf};

use crate::{Arguments, Outcome};

/// These stand among the examples, and are none.
const OTHER_ENDINGS: [&str; 2] = ["tree", "errors"];

pub struct Entry {
    /// Its path in the folder.
    pub name: String,
    pub grammar: PathBuf,
    /// Each is UTF-8, and not empty.
    pub examples: Vec<PathBuf>,
}

/// The lexer and combined grammars that have examples, in order of their names.
pub fn entries(arguments: &Arguments) -> Outcome<Vec<Entry>> {
    let root = &arguments.folder;
    let mut entries = Vec::new();
    add_entries(root, root, &mut entries)?;
    entries.retain(|entry| entry.name.contains(&arguments.only));
    if entries.is_empty() {
        return Err(format!("{} has no such grammar with examples", root.display()).into());
    }
    Ok(entries)
}

fn children(folder: &Path) -> Outcome<Vec<PathBuf>> {
    let entries = fs::read_dir(folder)
        .map_err(|error| format!("cannot read {}: {error}", folder.display()))?;
    let mut paths = Vec::from_iter(entries.flatten().map(|entry| entry.path()));
    paths.sort();
    Ok(paths)
}

fn add_entries(root: &Path, folder: &Path, entries: &mut Vec<Entry>) -> Outcome {
    let mut grammars = Vec::new();
    for path in children(folder)? {
        if path.is_dir() && !path.ends_with("examples") {
            add_entries(root, &path, entries)?;
        } else if path.extension().is_some_and(|ending| ending == "g4") {
            let text = String::from_utf8_lossy(&fs::read(&path)?).into_owned();
            grammars.push((path, text));
        }
    }
    let mut examples = Vec::new();
    if !grammars.is_empty() && folder.join("examples").is_dir() {
        add_examples(&folder.join("examples"), &mut examples)?;
    }
    let has_line = |text: &str, start: &str, word: &str| {
        let mut lines = text
            .lines()
            .filter(|line| line.trim_start_matches('\u{FEFF}').starts_with(start));
        lines.any(|line| line.split([' ', ',', ';']).any(|part| part == word))
    };
    for (path, text) in &grammars {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let is_imported = grammars
            .iter()
            .any(|(_, other)| has_line(other, "import", &stem));
        if !examples.is_empty() && !is_imported && !has_line(text, "parser", "grammar") {
            let name = path.strip_prefix(root)?.display().to_string();
            entries.push(Entry {
                name,
                grammar: path.clone(),
                examples: examples.clone(),
            });
        }
    }
    Ok(())
}

fn add_examples(folder: &Path, examples: &mut Vec<PathBuf>) -> Outcome {
    for path in children(folder)? {
        let is_other = path
            .extension()
            .is_some_and(|ending| OTHER_ENDINGS.iter().any(|other| ending == *other));
        if path.is_dir() {
            add_examples(&path, examples)?;
        } else if !is_other && fs::read_to_string(&path).is_ok_and(|text| !text.is_empty()) {
            examples.push(path);
        }
    }
    Ok(())
}
