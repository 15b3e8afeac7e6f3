//! Reads the client's messages. A message that is not valid JSON must not end the server.

use std::io::{BufRead, Read};

use lexgen::Lexer;
use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

use crate::Outcome;

/// The text of the next message, or `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> Outcome<Option<String>> {
    let mut length = None;
    for line in input.by_ref().lines() {
        let line = line?;
        match line.split_once(':') {
            Some((name, value)) if name.eq_ignore_ascii_case("Content-Length") => {
                length = Some(value.trim().parse()?);
            }
            None if line.is_empty() => {
                let mut body = Vec::new();
                let length = length.ok_or("a message has no Content-Length")?;
                input.take(length).read_to_end(&mut body)?;
                return Ok(Some(String::from_utf8_lossy(&body).into_owned()));
            }
            _ => {}
        }
    }
    Ok(None)
}

/// The answer to a message that cannot be read. Its `id` is not known.
pub fn refusal(error: &serde_json::Error) -> String {
    let code = if error.is_data() {
        ErrorCode::InvalidRequest
    } else {
        ErrorCode::ParseError
    };
    let error =
        json!({ "code": code as i32, "message": format!("the message is not valid: {error}") });
    let body = json!({ "jsonrpc": "2.0", "id": Value::Null, "error": error }).to_string();
    format!("Content-Length: {}\r\n\r\n{body}", body.len())
}

#[derive(Lexer, PartialEq)]
#[lexer(ignore(ascii_case), define(hex = "[0-9a-f]"))]
enum Piece {
    #[regex(r"\\ud[89a-f](?&hex){2}")]
    LoneSurrogate,
    #[regex(r"\\ud[89ab](?&hex){2}\\ud[c-f](?&hex){2}|\\.|[^\\]+")]
    Other,
}

/// The notification that `text` is, with U+FFFD for each lone surrogate. An editor's text can hold one, and to drop
/// that edit would put all later ones in the wrong place.
pub fn mended_notification(text: &str) -> Option<Message> {
    let mut mended = String::new();
    for (piece, span) in Piece::lexer(text).spanned() {
        let is_lone = piece == Ok(Piece::LoneSurrogate);
        mended += if is_lone { "\u{FFFD}" } else { &text[span] };
    }
    let message = serde_json::from_str(&mended).ok();
    message.filter(|message| matches!(message, Message::Notification(_)))
}
