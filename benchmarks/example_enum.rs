//! For the build scripts: reads an example's enum, so that all contestants have one grammar.

/// The enum of `language` with its `#[lexer]` attributes and no derive. `root` is the workspace.
pub fn read(root: &str, language: &str) -> String {
    let path = format!("{root}/examples/src/{language}.rs");
    println!("cargo::rerun-if-changed={path}");
    let source = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    let inside = source
        .split_once("#[lexer(")
        .and_then(|(_, rest)| rest.split_once("\n}\n"))
        .unwrap()
        .0;
    format!("#[lexer({inside}\n}}\n")
}

/// `item`, with the matched text as a field of each variant that has a pattern.
pub fn with_fields(item: &str) -> String {
    let line = |line: &str| match line.strip_suffix(',').filter(|_| line.contains("#[regex(")) {
        Some(variant) => format!("{variant}(&'s str),\n"),
        None => format!("{line}\n"),
    };
    item.replace("enum Token", "enum Token<'s>")
        .lines()
        .map(line)
        .collect()
}

/// Writes `text` to the build's output folder, and returns its path.
pub fn write(name: &str, text: &str) -> std::path::PathBuf {
    let path = std::path::Path::new(&std::env::var_os("OUT_DIR").unwrap()).join(name);
    std::fs::write(&path, text).unwrap();
    path
}
