//! Decodes text as people save it. This is the one place that knows about encodings, and the examples use it too.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use lexgen::{ColumnUnit, Lines};

/// The pairs of bytes that tell UTF-16 with no byte-order mark from UTF-8.
const SAMPLE: usize = 500;

/// The text of UTF-8 or UTF-16, with no byte-order mark. The error is a message about the file `name`.
pub fn decode(bytes: &[u8], name: &str) -> Result<String, String> {
    if let [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] | [_, 0, 0, 0, ..] | [0, 0, 0, _, ..] =
        bytes
    {
        return Err(format!("{name}: it looks like UTF-32; save it as UTF-8"));
    }
    let (encoding, mark_len) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
    let bytes = &bytes[mark_len..];
    let (text, has_faults) = encoding.decode_without_bom_handling(bytes);
    if !has_faults {
        return Ok(text.into_owned());
    }
    let mut cause = format!("this is not {}", encoding.name());
    let mut fault = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
    if encoding == UTF_8 {
        cause += ", but perhaps a code page such as Windows-1252";
        fault = Encoding::utf8_valid_up_to(bytes);
    }
    let position = Lines::new(&*text).position(fault, ColumnUnit::Chars);
    Err(format!("{name}:{position}: {cause}; save it as UTF-8"))
}

/// Source text is mostly ASCII, so in UTF-16 most of every other byte is zero.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let pairs = bytes.as_chunks::<2>().0;
    let sample = &pairs[..pairs.len().min(SAMPLE)];
    let is_mostly_zero = |index: usize| {
        let zeros = sample.iter().filter(|pair| pair[index] == 0).count();
        2 * zeros > sample.len()
    };
    match [0, 1].map(is_mostly_zero) {
        [false, true] => UTF_16LE,
        [true, false] => UTF_16BE,
        _ => UTF_8,
    }
}
