//! Runs the command, and makes its inputs.

use std::io::Write;
use std::process::{Command, Stdio};

use lexgen_compiler::{Flavor, compile};
use lexgen_oracle::Lexed;
use lexgen_oracle::spec::Spec;
use serde_json::Value;
use tempfile::TempDir;

pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

pub fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lexgen"));
    command
        .args(arguments)
        .current_dir(env!("CARGO_MANIFEST_DIR"));
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

/// Runs the command with `input` on its standard input.
pub fn piped(arguments: &[&str], input: impl AsRef<[u8]>) -> Ran {
    let mut child = command(arguments).spawn().unwrap();
    // A command that fails early does not read it.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(!err.contains("panicked"), "{arguments:?}: {err}");
    Ran {
        status: output.status.code().unwrap(),
        out,
        err,
    }
}

pub fn lexgen(arguments: &[&str]) -> Ran {
    piped(arguments, "")
}

impl Ran {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out)
            .unwrap_or_else(|error| panic!("{error}: {}{}", self.out, self.err))
    }

    #[track_caller]
    pub fn assert_trouble(&self, cause: &str) {
        assert!(
            self.status == 2 && self.err.contains(cause),
            "status {}: {}{}",
            self.status,
            self.out,
            self.err
        );
    }
}

pub fn json(arguments: &[&str]) -> Value {
    lexgen(&[arguments, &["--json"]].concat()).json()
}

pub fn list(value: &Value) -> &[Value] {
    value
        .as_array()
        .unwrap_or_else(|| panic!("{value} is not a list"))
}

/// Says that a test is skipped for want of `needed`. In CI that is a failure.
pub fn skip_outside_ci(needed: &str) {
    assert!(std::env::var_os("CI").is_none(), "CI needs {needed}");
    eprintln!("skipped: this needs {needed}");
}

/// A folder for a test's files.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().to_owned()
    }

    /// Writes a file, and returns its path.
    pub fn file(&self, name: &str, contents: impl AsRef<[u8]>) -> String {
        std::fs::write(self.path(name), contents).unwrap();
        self.path(name)
    }
}

/// A Rust file with one derived enum.
pub fn grammar(options: &str, variants: &str) -> String {
    format!("#[derive(Lexer)]\n#[lexer({options})]\nenum Token {{\n{variants}\n}}\n")
}

/// Random grammars that the derive takes, with no callbacks, each with its seed and its file's text.
pub fn random_grammars() -> impl Iterator<Item = (u64, Spec, String)> {
    (0..).filter_map(|seed| {
        let mut spec = Spec::random(seed, false);
        for rule in &mut spec.rules {
            rule.callback = None;
        }
        let source = source_of(&spec);
        let built = compile(&syn::parse_str(&source).unwrap(), Flavor::Lexer).built?;
        (built.machine.dfa.state_count() <= 30).then_some((seed, spec, source))
    })
}

pub fn source_of(spec: &Spec) -> String {
    format!("#[derive(Lexer)]\n{}", spec.to_enum("lexer", ""))
}

/// Tokens in JSON, as the oracle gives them.
pub fn lexed(tokens: &Value) -> Vec<Lexed> {
    let offset = |value: &Value| value.as_u64().unwrap() as usize;
    let mut lexed = Vec::new();
    for token in list(tokens) {
        // A variant is named `R` and its number.
        let variant = token["kind"]
            .as_str()
            .map(|kind| kind[1..].parse().unwrap());
        lexed.push((variant, offset(&token["start"])..offset(&token["end"])));
    }
    lexed
}

/// An NFA for the words whose `n`th symbol from the end is `a`. It has 2ⁿ subsets.
pub fn nth_last_word(n: usize) -> String {
    let mut file = format!("start 0\nfinal {n}\n0 a 0\n0 b 0\n0 a 1\n");
    for state in 1..n {
        file += &format!("{state} a {0}\n{state} b {0}\n", state + 1);
    }
    file
}

/// The input that a sample or a difference holds.
pub fn input_of(object: &Value) -> Vec<u8> {
    serde_json::from_value(object["bytes"].clone())
        .unwrap_or_else(|_| object["input"].as_str().unwrap().into())
}
