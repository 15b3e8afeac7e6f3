//! VS Code's engine for TextMate grammars, as `judge.js` runs it. `NODE_PATH` must lead to its two packages.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

pub const PACKAGES: [&str; 2] = ["vscode-textmate", "vscode-oniguruma"];

pub struct Judge {
    node: Child,
    verdicts: BufReader<ChildStdout>,
}

pub struct Sample {
    pub name: String,
    pub text: String,
    /// A start, an end, and the variant's name or `None` for an error.
    pub tokens: Vec<(usize, usize, Option<String>)>,
}

/// Blanks and errors are not counted.
#[derive(Debug)]
pub struct Verdict {
    pub characters: u64,
    pub agreeing: u64,
    /// The first, if there is one.
    pub difference: String,
}

impl Verdict {
    pub fn share(&self) -> f64 {
        match self.characters {
            0 => f64::from(self.difference.is_empty()),
            all => self.agreeing as f64 / all as f64,
        }
    }
}

/// The file of a package that node would load.
pub fn resolve(name: &str) -> Option<String> {
    let script = "process.stdout.write(require.resolve(process.argv[1]))";
    let output = Command::new("node")
        .args(["-e", script, name])
        .output()
        .ok()?;
    output
        .status
        .success()
        .then(|| String::from_utf8_lossy(&output.stdout).into_owned())
}

impl Judge {
    /// `None` if node or a package is missing.
    pub fn start() -> Option<Self> {
        PACKAGES
            .into_iter()
            .try_for_each(|name| resolve(name).map(drop))?;
        let mut node = Command::new("node");
        node.args(["-e", include_str!("judge.js")]);
        let mut node = node
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .ok()?;
        let verdicts = BufReader::new(node.stdout.take()?);
        Some(Self { node, verdicts })
    }

    pub fn compare(&mut self, grammar: &Value, samples: &[Sample]) -> Verdict {
        let sample = |Sample { name, text, tokens }: &Sample| json!({ "name": name, "text": text, "tokens": tokens });
        let case =
            json!({ "grammar": grammar, "samples": Value::from_iter(samples.iter().map(sample)) });
        let input = self.node.stdin.as_mut().unwrap();
        input.write_all(format!("{case}\n").as_bytes()).unwrap();
        let mut line = String::new();
        self.verdicts.read_line(&mut line).unwrap();
        let verdict: Value = line.parse().expect("node has answered");
        Verdict {
            characters: verdict["characters"].as_u64().unwrap(),
            agreeing: verdict["agreeing"].as_u64().unwrap(),
            difference: verdict["difference"].as_str().unwrap().to_owned(),
        }
    }
}

impl Drop for Judge {
    fn drop(&mut self) {
        // This closes its input, and so ends it.
        let _ = self.node.wait();
    }
}
