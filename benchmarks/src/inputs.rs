//! What the benchmarks lex: files from registry packages and from the command line, and a few made here.

use std::path::{Path, PathBuf};
use std::process::Command;

use fastrand::Rng;

use crate::made::{cyrillic, messages, mixed, queries, respelt};
use crate::{Arguments, Outcome, registry};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Language {
    C,
    Go,
    JavaScript,
    Json,
    Lua,
    Python,
    Rust,
    Sql,
}

impl Language {
    pub fn name(self) -> &'static str {
        match self {
            Self::C => "C",
            Self::Go => "Go",
            Self::JavaScript => "JavaScript",
            Self::Json => "JSON",
            Self::Lua => "Lua",
            Self::Python => "Python",
            Self::Rust => "Rust",
            Self::Sql => "SQL",
        }
    }
}

const EXTENSIONS: [(Language, &[&str]); 8] = [
    (Language::Lua, &["lua"]),
    (Language::Go, &["go"]),
    (Language::JavaScript, &["js"]),
    (Language::Python, &["py"]),
    (Language::C, &["c", "h"]),
    (Language::Rust, &["rs"]),
    (Language::Json, &["json"]),
    (Language::Sql, &["sql"]),
];

/// Where Debian's node-typescript has the compiler.
const TYPESCRIPT: &str = "/usr/share/nodejs/typescript/lib/tsc.js";

/// One row of a table. Each text is lexed by itself.
pub struct Input {
    pub name: String,
    pub language: Language,
    pub texts: Vec<String>,
    /// Whether it counts toward the mean over real C and Rust.
    pub is_headline: bool,
    /// Whether its texts are whole files that people wrote.
    pub is_real: bool,
}

impl Input {
    pub fn new(name: &str, language: Language, texts: Vec<String>) -> Self {
        Self {
            name: name.to_owned(),
            language,
            texts,
            is_headline: false,
            is_real: true,
        }
    }

    /// An input that the benchmark generates, or cuts out of a file.
    pub fn made(name: &str, language: Language, texts: Vec<String>) -> Self {
        Self {
            is_real: false,
            ..Self::new(name, language, texts)
        }
    }

    pub fn bytes(&self) -> usize {
        self.texts.iter().map(String::len).sum()
    }
}

pub fn read(path: &Path, extensions: &[&str]) -> Outcome<Vec<String>> {
    let paths = registry::files(path, extensions)
        .map_err(|error| format!("cannot read {}: {error}", path.display()))?;
    let mut texts = Vec::new();
    for path in paths {
        texts.push(lexgen_examples::file::read(&path)?);
    }
    Ok(texts)
}

pub fn sqlite() -> Outcome<String> {
    let path = registry::package("libsqlite3-sys").join("sqlite3/sqlite3.c");
    Ok(read(&path, &["c"])?.concat())
}

pub fn typescript() -> Option<String> {
    read(Path::new(TYPESCRIPT), &["js"]).ok()?.pop()
}

pub fn all(arguments: &Arguments) -> Outcome<Vec<Input>> {
    let sources = |package: &str| read(&registry::package(package).join("src"), &["rs"]);
    let headline = |input| Input {
        is_headline: true,
        ..input
    };
    let sqlite = sqlite()?;
    let statements = sqlite
        .lines()
        .map(str::trim)
        .filter(|line| line.len() < 40 && line.ends_with(';') && line.is_ascii());
    let statements = statements.map(str::to_owned).collect();
    let mut rng = Rng::with_seed(1);
    let syn = sources("syn")?;
    let [mixed, cyrillic] = [mixed, cyrillic].map(|letter| vec![respelt(&syn.concat(), letter)]);
    let mut inputs = vec![
        headline(Input::new("sqlite3.c", Language::C, vec![sqlite])),
        headline(Input::new("syn's sources", Language::Rust, syn)),
        Input::new(
            "regex-automata (comments)",
            Language::Rust,
            sources("regex-automata")?,
        ),
        Input::made("made: Rust, mixed scripts", Language::Rust, mixed),
        Input::made("made: Rust, Cyrillic", Language::Rust, cyrillic),
        Input::made(
            "made: JSON of strings",
            Language::Json,
            vec![messages(&mut rng)],
        ),
        Input::made("made: SQL", Language::Sql, vec![queries(&mut rng)]),
        Input::made("tiny: short lines of C", Language::C, statements),
    ];
    inputs.extend(installed());
    for path in &arguments.paths {
        inputs.extend(given(path)?);
    }
    inputs.retain(|input| input.name.contains(&arguments.only));
    Ok(inputs)
}

/// The inputs at a path from the command line. A JSON file is one by itself, and source files are one together.
fn given(path: &Path) -> Outcome<Vec<Input>> {
    let mut inputs = Vec::new();
    for (language, extensions) in EXTENSIONS {
        let parts = match language {
            Language::Json => registry::files(path, extensions).unwrap_or_default(),
            _ => vec![path.to_owned()],
        };
        for part in parts {
            let name = part.file_name().unwrap_or(part.as_os_str());
            let texts = read(&part, extensions)?;
            if texts.iter().any(|text| !text.is_empty()) {
                inputs.push(Input::new(&name.to_string_lossy(), language, texts));
            }
        }
    }
    if inputs.is_empty() {
        let name = path.display();
        return Err(
            format!("{name} has no .c, .h, .go, .js, .json, .lua, .py, .rs or .sql text").into(),
        );
    }
    Ok(inputs)
}

/// Sources that come with other languages' packages, where those are installed.
fn installed() -> Vec<Input> {
    let ask = |program: &str, arguments: &[&str]| {
        let output = Command::new(program).args(arguments).output();
        let answer = output.map(|output| output.stdout).unwrap_or_default();
        PathBuf::from(String::from_utf8_lossy(&answer).trim())
    };
    let go = ask("go", &["env", "GOROOT"]);
    let python = ask(
        "python3",
        &[
            "-c",
            "import sysconfig; print(sysconfig.get_path('stdlib'))",
        ],
    );
    let typescript = PathBuf::from(TYPESCRIPT);
    let penlight = PathBuf::from("/usr/share/lua/5.1/pl");
    let jquery = PathBuf::from("/usr/share/javascript/jquery/jquery.min.js");

    let mut inputs = Vec::new();
    for (name, language, extension, path) in [
        ("Go's net/http", Language::Go, "go", go.join("src/net/http")),
        (
            "Python's asyncio",
            Language::Python,
            "py",
            python.join("asyncio"),
        ),
        ("Lua's Penlight", Language::Lua, "lua", penlight),
        ("tsc.js", Language::JavaScript, "js", typescript),
        ("jquery.min.js", Language::JavaScript, "js", jquery),
    ] {
        if let Ok(texts) = read(&path, &[extension]) {
            inputs.push(Input::new(name, language, texts));
        }
    }
    inputs
}
