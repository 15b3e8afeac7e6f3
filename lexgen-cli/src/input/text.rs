//! Reads a file, or standard input.

use std::fs::File;
use std::io::{self, IsTerminal, Read};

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

/// The bytes of a file, or for `-` of standard input.
pub fn bytes(path: &str, out: &mut Output) -> Outcome<Vec<u8>> {
    if path == "-" && io::stdin().is_terminal() {
        out.quiet();
    }
    let mut bytes = Vec::new();
    let read = if path == "-" {
        io::stdin().take(MOST_BYTES + 1).read_to_end(&mut bytes)
    } else {
        File::open(path).and_then(|file| file.take(MOST_BYTES + 1).read_to_end(&mut bytes))
    };
    match read {
        Ok(length) if length as u64 <= MOST_BYTES => Ok(bytes),
        Ok(_) => Err(format!("cannot read {}: it is past the limit of 1 GiB", name(path)).into()),
        Err(error) => Err(format!("cannot read {}: {error}", name(path)).into()),
    }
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
