//! For the build scripts: reads an example's enum, so that all contestants have one grammar.

/// [`read_whole`], less any layout, which no peer has.
pub fn read(root: &str, language: &str) -> String {
    let item = read_whole(root, language);
    let is_for_layout = |line: &&str| {
        line.starts_with("#[lexer(layout(") || ["Indent,", "Dedent,"].contains(&line.trim())
    };
    item.split_inclusive('\n')
        .filter(|line| !is_for_layout(line))
        .collect()
}

/// The enum of `language` with its `#[lexer]` attributes and no derive. `root` is the workspace.
pub fn read_whole(root: &str, language: &str) -> String {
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

/// Writes each example's enum, as `read` gives it, with these `derives` and `optimize = false`, as `{language}.rs`.
#[allow(dead_code)] // The peers have no plain lexers.
pub fn write_plain(root: &str, derives: &str, read: fn(&str, &str) -> String) {
    for language in [
        "c",
        "go",
        "javascript",
        "json",
        "lua",
        "python",
        "rust",
        "sql",
    ] {
        let item = read(root, language);
        let plain = format!("#[derive({derives})]\n#[lexer(optimize = false)]\n{item}");
        write(&format!("{language}.rs"), &plain);
    }
}

/// The grammars of the `parser` suite, each with its name. Their tokens have fields.
pub fn for_parsers(root: &str, derive: &str) -> Vec<(&'static str, String)> {
    let [c, json, rust] = ["c", "json", "rust"].map(|language| read(root, language));
    let name = r#""[A-Za-z_][A-Za-z0-9_]*""#;
    let callback = format!("{name}, |lexer| lexer.slice().trim_start_matches('_')");
    let unicode = c.replace(name, r#"r"[_\p{XID_Start}]\p{XID_Continue}*""#);
    let bytes = with_fields(&unicode).replace("&'s str", "&'s [u8]");
    let grammars = [
        ("c_fields", with_fields(&c)),
        ("json_fields", with_fields(&json)),
        ("rust_fields", with_fields(&rust)),
        ("sql_fields", with_fields(&read(root, "sql"))),
        ("c_trivia", with_fields(&skips_as_tokens(&c))),
        ("c_callback", with_fields(&c).replace(name, &callback)),
        ("c_bytes", format!("#[lexer(utf8 = false)]\n{bytes}")),
        ("json_pieces", strings_apart(&with_fields(&json), derive)),
    ];
    let derived =
        grammars.map(|(name, item)| (name, format!("#[derive({derive}, Clone)]\n{item}")));
    derived.into()
}

/// `item`, with the matched text as a field of each variant that has a pattern. Those that a callback makes,
/// in either library, or that a layout may, are left with none.
pub fn with_fields(item: &str) -> String {
    let mut lines = String::new();
    for line in item.replace("enum Token", "enum Token<'s>").lines() {
        let has_no_field = [
            "] RawStr,",
            "] RawByteStr,",
            "] Int,",
            "] Float,",
            "] Newline,",
        ]
        .iter()
        .any(|text| line.contains(text));
        match line.strip_suffix(',') {
            Some(variant) if line.contains("#[regex(") && !has_no_field => {
                lines += &format!("{variant}(&'s str),\n");
            }
            _ => lines += &format!("{line}\n"),
        }
    }
    lines
}

/// `item`, with a variant in place of each skip.
fn skips_as_tokens(item: &str) -> String {
    let (skips, variants) = item.split_once("pub enum Token {\n").unwrap();
    let mut item = "pub enum Token {\n".to_owned();
    for (number, skip) in skips.lines().enumerate() {
        let rule = skip.replace("#[lexer(skip ", "#[regex(");
        item += &format!("    {rule} Trivia{number},\n");
    }
    item + variants
}

/// JSON whose strings are read by a second enum.
fn strings_apart(json: &str, derive: &str) -> String {
    let string = json
        .lines()
        .find(|line| line.contains("] String("))
        .unwrap();
    let outside = json.replace(string, r#"#[token("\"")] Quote,"#);
    let inside = r##"pub enum Piece<'s> {
        #[regex(r#"[^"\\\x00-\x1F]+"#)] Text(&'s str),
        #[regex(r#"\\(["\\/bfnrt]|u[0-9A-Fa-f]{4})"#)] Escape(&'s str),
        #[token("\"")] Quote,
    }"##;
    format!("{outside}#[derive({derive})]\n{inside}\n")
}

/// Writes `text` to the build's output folder, and returns its path.
pub fn write(name: &str, text: &str) -> std::path::PathBuf {
    let path = std::path::Path::new(&std::env::var_os("OUT_DIR").unwrap()).join(name);
    std::fs::write(&path, text).unwrap();
    path
}
