//! Reads files as people save them. This is the one place that knows about encodings.

use std::fs::File;
use std::io::{self, IsTerminal, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use lexgen::{ColumnUnit, Lines};

use crate::error::Outcome;
use crate::output::Output;

const MOST_BYTES: u64 = 1 << 30;

/// A decoded text, with no byte-order mark.
#[derive(Clone, Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
}

fn name(path: &str) -> &str {
    if path == "-" { "<stdin>" } else { path }
}

/// The bytes of a file, or for `-` of standard input.
pub fn bytes(path: &str, out: &mut Output) -> Outcome<Vec<u8>> {
    if path == "-" && io::stdin().is_terminal() {
        out.quiet();
    }
    let mut bytes = Vec::new();
    let reader = if path == "-" {
        Ok(Box::new(io::stdin()) as Box<dyn Read>)
    } else {
        File::open(path).map(|file| Box::new(file) as _)
    };
    match reader.and_then(|reader| reader.take(MOST_BYTES + 1).read_to_end(&mut bytes)) {
        Ok(length) if length as u64 <= MOST_BYTES => Ok(bytes),
        Ok(_) => Err(format!("cannot read {}: it is past the limit of 1 GiB", name(path)).into()),
        Err(error) => Err(format!("cannot read {}: {error}", name(path)).into()),
    }
}

impl Source {
    pub fn read(path: &str, out: &mut Output) -> Outcome<Self> {
        let name = name(path).to_owned();
        let text = decode(&bytes(path, out)?)
            .map_err(|fault| format!("{name}{fault}; save it as UTF-8"))?;
        Ok(Self { name, text })
    }
}

/// The error continues a message that starts with the file's name.
fn decode(bytes: &[u8]) -> Result<String, String> {
    let zeros = |parity: usize| {
        bytes
            .iter()
            .skip(parity)
            .step_by(2)
            .take(500)
            .filter(|&&byte| byte == 0)
            .count()
    };
    let is_mostly = |zeros: usize| 2 * zeros > (bytes.len() / 2).min(500);
    let (encoding, mark) = match (bytes, Encoding::for_bom(bytes)) {
        (
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] | [_, 0, 0, 0, ..] | [0, 0, 0, _, ..],
            _,
        ) => {
            return Err(": it looks like UTF-32".to_owned());
        }
        (_, Some(marked)) => marked,
        _ if is_mostly(zeros(1)) && !is_mostly(zeros(0)) => (UTF_16LE, 0),
        _ if is_mostly(zeros(0)) && !is_mostly(zeros(1)) => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    };
    let bytes = &bytes[mark..];
    encoding
        .decode_without_bom_handling_and_without_replacement(bytes)
        .map(String::from)
        .ok_or_else(|| {
            let text = encoding.decode_without_bom_handling(bytes).0;
            let valid = if encoding == UTF_8 {
                Encoding::utf8_valid_up_to(bytes)
            } else {
                text.find('\u{FFFD}').unwrap_or(0)
            };
            let hint = if encoding == UTF_8 {
                ", but perhaps a code page such as Windows-1252"
            } else {
                ""
            };
            format!(
                ":{}: this is not {}{hint}",
                Lines::new(&*text).position(valid, ColumnUnit::Chars),
                encoding.name()
            )
        })
}
