//! ANTLR's tokens, from its own interpreter. `ANTLR_JAR` names its complete jar, and `JAVA` may name a JDK's `java`.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use super::imported::Token;

pub struct Antlr {
    process: Child,
    replies: BufReader<ChildStdout>,
    /// The name of each type of token, from 1 on.
    names: Vec<String>,
    /// It holds the program's source.
    _folder: tempfile::TempDir,
}

impl Antlr {
    pub fn start() -> Result<Self, String> {
        let jar = std::env::var_os("ANTLR_JAR").ok_or("ANTLR_JAR does not name ANTLR's jar")?;
        let folder = tempfile::tempdir().map_err(|error| error.to_string())?;
        let program = folder.path().join("Judge.java");
        std::fs::write(&program, include_str!("Judge.java")).map_err(|error| error.to_string())?;
        let mut java = Command::new(std::env::var_os("JAVA").unwrap_or("java".into()));
        java.args(["-Xss64m", "-cp"]).arg(jar).arg(program);
        let process = java.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut process = process.map_err(|error| format!("cannot run java: {error}"))?;
        let replies = BufReader::new(process.stdout.take().expect("it is piped"));
        Ok(Self {
            process,
            replies,
            names: Vec::new(),
            _folder: folder,
        })
    }

    fn ask(&mut self, request: &str, path: &Path) -> Result<String, String> {
        let input = self.process.stdin.as_mut().expect("it is piped");
        let mut reply = String::new();
        writeln!(input, "{request} {}", path.display())
            .and_then(|()| self.replies.read_line(&mut reply))
            .map_err(|error| format!("java has stopped: {error}"))?;
        let reply = reply.trim_end_matches(['\r', '\n']);
        reply
            .strip_prefix("ok")
            .map(str::to_owned)
            .ok_or_else(|| format!("ANTLR: {reply}"))
    }

    pub fn load(&mut self, grammar: &Path) -> Result<(), String> {
        self.names = self
            .ask("grammar", grammar)?
            .split('\t')
            .skip(1)
            .map(str::to_owned)
            .collect();
        Ok(())
    }

    /// Each token, and whether it is off the default channel.
    pub fn lex(&mut self, file: &Path) -> Result<Vec<(Token, bool)>, String> {
        let reply = self.ask("file", file)?;
        let numbers = Vec::from_iter(
            reply
                .split_whitespace()
                .map(|number| number.parse::<usize>().unwrap_or(usize::MAX)),
        );
        let token = |&[kind, channel, start, end]: &[usize; 4]| {
            let name = kind
                .checked_sub(1)
                .map(|index| self.names.get(index).cloned().unwrap_or_default());
            (
                Token {
                    name,
                    span: start..end,
                },
                channel != 0,
            )
        };
        Ok(numbers.as_chunks().0.iter().map(token).collect())
    }
}

impl Drop for Antlr {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
