//! What the benchmarks lex: files from registry packages and from the command line, and a few made here.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use fastrand::Rng;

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
}

impl Input {
    pub fn new(name: &str, language: Language, texts: Vec<String>) -> Self {
        Self {
            name: name.to_owned(),
            language,
            texts,
            is_headline: false,
        }
    }

    /// Whether its texts are whole files that people wrote.
    pub fn is_real(&self) -> bool {
        !self.name.starts_with("made:") && !self.name.starts_with("tiny:")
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
    Ok(read(
        &registry::package("libsqlite3-sys").join("sqlite3/sqlite3.c"),
        &["c"],
    )?
    .concat())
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
        Input::new("made: Rust, mixed scripts", Language::Rust, mixed),
        Input::new("made: Rust, Cyrillic", Language::Rust, cyrillic),
        Input::new(
            "made: JSON of strings",
            Language::Json,
            vec![messages(&mut rng)],
        ),
        Input::new("made: SQL", Language::Sql, vec![queries(&mut rng)]),
        Input::new("tiny: short lines of C", Language::C, statements),
    ];
    inputs.extend(installed());
    for path in &arguments.paths {
        let before = inputs.len();
        // A JSON file is a benchmark by itself, and source files are one together.
        for (language, extensions) in EXTENSIONS {
            let files = if language == Language::Json {
                registry::files(path, extensions).unwrap_or_default()
            } else {
                vec![path.clone()]
            };
            for path in files {
                let name = path
                    .file_name()
                    .unwrap_or(path.as_os_str())
                    .to_string_lossy();
                let texts = read(&path, extensions)?;
                if texts.iter().any(|text| !text.is_empty()) {
                    inputs.push(Input::new(&name, language, texts));
                }
            }
        }
        if inputs.len() == before {
            return Err(format!(
                "{} has no .c, .h, .go, .js, .json, .lua, .py, .rs or .sql text",
                path.display()
            )
            .into());
        }
    }
    inputs.retain(|input| input.name.contains(&arguments.only));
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

fn mixed(letter: char) -> char {
    match letter {
        'd' => 'д',
        'l' => 'л',
        'p' => '名',
        other => other,
    }
}

fn cyrillic(letter: char) -> char {
    let first = if letter.is_ascii_uppercase() {
        'А'
    } else {
        'а'
    };
    letter
        .to_digit(36)
        .and_then(|digit| (first..).nth(digit.checked_sub(10)? as usize))
        .unwrap_or(letter)
}

/// Rust source with other letters in its names and comments.
fn respelt(source: &str, replace: fn(char) -> char) -> String {
    use lexgen_examples::rust::Token;
    let mut text = String::new();
    let mut end = 0;
    for (_, span) in Token::lexer(source)
        .spanned()
        .filter(|(token, _)| matches!(token, Ok(Token::Ident | Token::LineComment)))
    {
        text += &source[end..span.start];
        text.extend(source[span.clone()].chars().map(replace));
        end = span.end;
    }
    text + &source[end..]
}

fn prose(rng: &mut Rng, words: std::ops::Range<usize>) -> String {
    const WORDS: &[&str] = &[
        "the",
        "of",
        "a",
        "lexer",
        "state",
        "minimal",
        "token",
        "automaton",
        "reads",
        "every",
        "input",
        "naïve",
        "日本語",
        "https://example.com/a/b",
        "2026",
        "and",
        "to",
        "in",
        "with",
        "class",
    ];
    Vec::from_iter((0..rng.usize(words)).map(|_| WORDS[rng.usize(..WORDS.len())])).join(" ")
}

fn messages(rng: &mut Rng) -> String {
    let mut json = String::from("[");
    for id in 0..8000 {
        let user = prose(rng, 1..3);
        let text = prose(rng, 3..50);
        let quote = prose(rng, 0..4);
        let _ = writeln!(
            json,
            r#"{{"id": {id}, "user": "{user}", "text": "{text} \"{quote}\"\n", "seen": {}}},"#,
            rng.bool()
        );
    }
    json + "null]"
}

fn queries(rng: &mut Rng) -> String {
    const SHAPES: &[&str] = &[
        "SELECT @, @, count(*) AS @\nFROM @ LEFT OUTER JOIN @ ON @.@ = @.@\nWHERE @ >= # AND @ IS NOT NULL\nGROUP BY @ ORDER BY @ DESC LIMIT #;",
        "INSERT INTO @ (@, @, @) VALUES (#, ~, current_timestamp), (#, ~, NULL);",
        "UPDATE @ SET @ = @ + #.5, @ = ~ WHERE @ IN (SELECT DISTINCT @ FROM @ WHERE @ LIKE ~); -- ~",
        "CREATE TABLE IF NOT EXISTS @ (\n    @ INTEGER PRIMARY KEY,\n    @ VARCHAR(#) NOT NULL DEFAULT ~,\n    @ DECIMAL(#, 2) REFERENCES @ (@) ON DELETE CASCADE\n);",
        "WITH RECURSIVE @ AS (SELECT CASE WHEN @ <> # THEN ~ ELSE coalesce(@, @) END FROM @) SELECT rank() OVER (PARTITION BY @) FROM @;",
    ];
    const NAMES: &[&str] = &[
        "id",
        "o",
        "customer",
        "order_items",
        "created_at",
        "total",
        "name",
        "sku",
        "shipping_address_id",
        "status",
    ];
    let mut sql = String::new();
    while sql.len() < 2_000_000 {
        let shape = SHAPES[rng.usize(..SHAPES.len())];
        for character in if rng.bool() {
            shape.to_owned()
        } else {
            shape.to_lowercase()
        }
        .chars()
        {
            match character {
                '@' => sql += NAMES[rng.usize(..NAMES.len())],
                '#' => sql += &(rng.u32(..100_000) >> rng.u32(..16)).to_string(),
                '~' => sql += &format!("'{}'", prose(rng, 1..5)),
                other => sql.push(other),
            }
        }
        sql.push('\n');
    }
    sql
}
