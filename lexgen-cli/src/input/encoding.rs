//! Decodes text as people save it.

use encoding_rs::UTF_8;
use lexgen::{ColumnUnit, Lines};

/// The text of UTF-8, or of UTF-16 that has a byte-order mark, less any mark. The error is a message about the file
/// `name`.
pub fn decode(bytes: &[u8], name: &str) -> Result<String, String> {
    let (text, encoding, has_faults) = UTF_8.decode(bytes);
    if !has_faults {
        return Ok(text.into_owned());
    }
    let fault = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
    let position = Lines::new(&*text).position(fault, ColumnUnit::Chars);
    let encoding = encoding.name();
    Err(format!(
        "{name}:{position}: this is not {encoding}; save it as UTF-8"
    ))
}
