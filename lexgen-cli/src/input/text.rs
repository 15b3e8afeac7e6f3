//! Reads a file, or standard input.

use std::fs::File;
use std::io::{self, IsTerminal, Read};

use same_file::Handle;

use super::encoding::decode;
use super::kind::Kind;
use crate::error::Outcome;
use crate::output::Output;

const MOST_BYTES: u64 = 1 << 30;

/// A decoded text, with no byte-order mark.
#[derive(Clone, Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
}

/// How a message refers to the file.
pub fn name(path: &str) -> &str {
    if path == "-" { "<stdin>" } else { path }
}

/// The bytes of a file, or for `-` of standard input. Every input is read here, so that no result replaces one.
pub fn bytes(path: &str, out: &mut Output) -> Outcome<Vec<u8>> {
    if path == "-" && io::stdin().is_terminal() {
        out.quiet();
    }
    let name = name(path);
    let (input, bytes) = read(path).map_err(|error| format!("cannot read {name}: {error}"))?;
    if bytes.len() as u64 > MOST_BYTES {
        return Err(format!("cannot read {name}: it is past the limit of 1 GiB").into());
    }
    if input.is_some_and(|input| out.would_replace(&input, &bytes)) {
        return Err(
            format!("the result would replace the input {name}; write it to another file").into(),
        );
    }
    Ok(bytes)
}

/// A terminal on Windows has no handle that tells files apart.
fn read(path: &str) -> io::Result<(Option<Handle>, Vec<u8>)> {
    let mut bytes = Vec::new();
    if path == "-" {
        io::stdin().take(MOST_BYTES + 1).read_to_end(&mut bytes)?;
        return Ok((Handle::stdin().ok(), bytes));
    }
    let file = File::open(path)?;
    (&file).take(MOST_BYTES + 1).read_to_end(&mut bytes)?;
    Ok((Handle::from_file(file).ok(), bytes))
}

impl Source {
    pub fn read(path: &str, out: &mut Output) -> Outcome<Self> {
        let name = name(path).to_owned();
        let bytes = bytes(path, out)?;
        let text = match decode(&bytes, &name) {
            Err(_) if Kind::by_extension(path) == Some(Kind::Flex) && !bytes.contains(&0) => {
                with_escapes(&bytes)
            }
            text => text?,
        };
        Ok(Self { name, text })
    }
}

/// flex reads bytes, in whatever code page. In a pattern, an escape means the same as the byte.
fn with_escapes(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text.extend(chunk.invalid().escape_ascii().map(char::from));
    }
    text
}
