//! The server, as an editor sees it.

mod client;

use std::io::Write;
use std::process::{Command, Stdio};

use async_lsp::lsp_types::{Diagnostic, HoverParams, Position, Range, SemanticTokens};
use async_lsp::{ErrorCode, LanguageServer};
use client::Client;
use fastrand::Rng;
use serde_json::Value;

fn range(start: (u32, u32), end: (u32, u32)) -> Range {
    Range::new(Position::new(start.0, start.1), Position::new(end.0, end.1))
}

/// The lines of `text`, each in UTF-16.
fn lines(text: &str) -> Vec<Vec<u16>> {
    let text = text.replace("\r\n", "\n");
    Vec::from_iter(
        text.split(['\n', '\r'])
            .map(|line| line.encode_utf16().collect()),
    )
}

/// The type of each token, and the part of `text` that it would colour.
fn colours(client: &Client, tokens: &SemanticTokens, text: &str) -> Vec<String> {
    let lines = lines(text);
    let mut colours = Vec::new();
    let mut line = 0;
    let mut start = 0;
    for token in &tokens.data {
        if token.delta_line > 0 {
            line += token.delta_line as usize;
            start = 0;
        }
        start += token.delta_start as usize;
        let units = &lines[line][start..start + token.length as usize];
        let kind = client.legend[token.token_type as usize].as_str();
        colours.push(format!("{kind} {}", String::from_utf16(units).unwrap()));
    }
    colours
}

fn messages(diagnostics: &[Diagnostic]) -> Vec<(Range, &str)> {
    Vec::from_iter(
        diagnostics
            .iter()
            .map(|found| (found.range, &*found.message)),
    )
}

#[tokio::test]
async fn tokens_are_placed_in_utf16_and_cut_at_each_line() {
    let mut client = Client::start().await;
    for mark in ["", "\u{FEFF}"] {
        let text = format!("{mark}let 𝑥 = \"🦀\"; /* a\r\n\r\n🦀 */ print 12; // end\r\n");
        assert_eq!(client.open(&text).await, []);
        let tokens = client.all_tokens().await.unwrap();
        let expected = [
            "keyword let",
            "variable 𝑥",
            "operator =",
            "string \"🦀\"",
            "comment /* a",
            "comment 🦀 */",
            "keyword print",
            "number 12",
            "comment // end",
        ];
        assert_eq!(colours(&client, &tokens, &text), expected);

        let tokens = client.tokens_in(range((2, 8), (2, 13))).await;
        assert_eq!(colours(&client, &tokens, &text), expected[6..8]);
    }
    client.stop().await;
}

#[tokio::test]
async fn errors_come_and_go_with_edits() {
    let mut client = Client::start().await;
    let found = client
        .open("𝑥 🦀 99999999999999999999\r\n\"𝑦\r\n/* a")
        .await;
    assert_eq!(
        messages(&found),
        [
            (range((0, 3), (0, 5)), "unexpected character '🦀'"),
            (range((0, 6), (0, 26)), "the number does not fit in `i64`"),
            (
                range((1, 0), (1, 3)),
                "this string does not end on its line"
            ),
            (range((2, 0), (2, 4)), "this comment is never closed"),
        ]
    );
    // Each change is placed in the text that the one before has left. A position past an end means that end.
    let changes = [
        (Some(range((0, 3), (0, 99))), "\r\n"),
        (Some(range((2, 3), (2, 3))), "\""),
    ];
    let found = client.change(&changes).await;
    assert_eq!(
        messages(&found),
        [(range((3, 0), (3, 4)), "this comment is never closed")]
    );
    assert_eq!(
        client.change(&[(Some(range((9, 0), (9, 0))), "*/")]).await,
        []
    );
    assert_eq!(client.change(&[(None, "?")]).await.len(), 1);
    assert_eq!(client.close().await, []);
    client.stop().await;
}

#[tokio::test]
async fn a_range_has_only_the_wrong_part_and_no_half_of_a_line_break() {
    let mut client = Client::start().await;
    client.open("\"a \\q b\"\r\n\"c\\\r\n").await;
    let found = client.change(&[(Some(range((0, 0), (0, 0))), "x ")]).await;
    let ranges = Vec::from_iter(found.iter().map(|found| found.range));
    assert_eq!(ranges, [range((0, 5), (0, 7)), range((1, 0), (1, 3))]);
    client.stop().await;
}

#[test]
fn a_message_that_cannot_be_read_gets_an_error_and_the_server_goes_on() {
    let file = r#""uri":"file:///a.toy","languageId":"toy","version":1,"text":"\ud83e\udd80 \ud800 \\ud800""#;
    let bodies = [
        r#"{"id":1,"method":"initialize","params":{"capabilities":{}}}"#,
        r#"{"id":2,"#,
        "[]",
        &format!(r#"{{"method":"textDocument/didOpen","params":{{"textDocument":{{{file}}}}}}}"#),
        r#"{"id":3,"method":"shutdown"}"#,
        r#"{"method":"exit"}"#,
    ];
    let mut server = Command::new(env!("CARGO_BIN_EXE_toy-language-server"));
    let mut server = server
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    for body in bodies {
        write!(
            server.stdin.as_ref().unwrap(),
            "Content-Length: {}\r\n\r\n{body}",
            body.len()
        )
        .unwrap();
    }
    server.stdin = None;
    let output = server.wait_with_output().unwrap();
    assert!(output.status.success());

    let output = String::from_utf8(output.stdout).unwrap();
    let body = |message: &str| {
        message
            .split_once("\r\n\r\n")
            .unwrap()
            .1
            .parse::<Value>()
            .unwrap()
    };
    let replies = Vec::from_iter(output.split("Content-Length").skip(1).map(body));
    let codes = Vec::from_iter(replies.iter().map(|reply| reply["error"]["code"].as_i64()));
    assert_eq!(
        codes,
        [None, Some(-32700), Some(-32600), Some(-32700), None, None]
    );
    let diagnostics = replies[4]["params"]["diagnostics"].as_array().unwrap();
    let starts = diagnostics
        .iter()
        .map(|found| &found["range"]["start"]["character"]);
    assert_eq!(Vec::from_iter(starts), [0, 3, 5]);
}

#[tokio::test]
async fn a_delta_has_only_what_changed() {
    let mut client = Client::start().await;
    client.open(&"let a = 1;\r\n".repeat(100)).await;
    let mut tokens = client.all_tokens().await.unwrap();
    let mut stale = tokens.clone();
    assert_eq!(client.update(&mut tokens).await, Some(0));
    client.change(&[(Some(range((50, 9), (50, 9))), "0")]).await;
    assert_eq!(client.update(&mut tokens).await, Some(1));
    assert_eq!(client.update(&mut stale).await, None);
    assert_eq!(tokens.data, stale.data);
    client.stop().await;
}

#[tokio::test]
async fn a_wrong_request_gets_an_error_and_the_server_goes_on() {
    let mut client = Client::start().await;
    let Err(async_lsp::Error::Response(error)) = client.all_tokens().await else {
        panic!("a file that is not open has tokens");
    };
    assert_eq!(error.message, "file:///example.toy is not open");

    let hover =
        serde_json::json!({ "textDocument": client::file(), "position": Position::default() });
    let hover: HoverParams = serde_json::from_value(hover).unwrap();
    let Err(async_lsp::Error::Response(error)) = client.server.hover(hover).await else {
        panic!("the server hovers");
    };
    assert_eq!(error.code, ErrorCode::METHOD_NOT_FOUND);
    client.stop().await;
}

/// A random offset of `text` that an editor's caret can have, and its position.
fn caret(rng: &mut Rng, text: &str, offsets: std::ops::RangeInclusive<usize>) -> (usize, Position) {
    let mut offset = rng.usize(offsets).min(text.len());
    while !text.is_char_boundary(offset)
        || text[..offset].ends_with('\r') && text[offset..].starts_with('\n')
    {
        offset += 1;
    }
    let lines = lines(&text[..offset]);
    let line = lines.len() - 1;
    (offset, Position::new(line as u32, lines[line].len() as u32))
}

#[tokio::test]
async fn a_file_that_was_typed_equals_one_that_was_opened() {
    let pieces = [
        "",
        " ",
        "\r\n",
        "\r",
        "\n",
        "𝑥",
        "🦀",
        "é",
        "\u{FEFF}",
        "\"",
        "/*",
        "*/",
        "//",
        "!",
        "=",
        "if",
        "true",
        "1",
        "9999999999",
    ];
    let mut typist = Client::start().await;
    let mut reader = Client::start().await;
    let mut text = include_str!("../../samples/primes.toy").replace('\n', "\r\n");
    typist.open(&text).await;
    let mut tokens = typist.all_tokens().await.unwrap();
    let mut rng = Rng::with_seed(3);
    for _ in 0..300 {
        let last = if rng.u8(..10) == 0 { 3 } else { text.len() };
        let (start, from) = caret(&mut rng, &text, 0..=last);
        let (end, to) = caret(&mut rng, &text, start..=start + 2);
        let piece = rng.choice(pieces).unwrap();
        text.replace_range(start..end, piece);
        let diagnostics = typist.change(&[(Some(Range::new(from, to)), piece)]).await;
        typist.update(&mut tokens).await.unwrap();

        assert_eq!(diagnostics, reader.open(&text).await, "{text:?}");
        assert_eq!(
            tokens.data,
            reader.all_tokens().await.unwrap().data,
            "{text:?}"
        );
        // The server's enum must refuse just what the parser's does.
        let parsers_errors = lexgen_examples::toy::Token::lexer(&text).filter(Result::is_err);
        assert_eq!(diagnostics.len(), parsers_errors.count(), "{text:?}");
    }
    typist.stop().await;
    reader.stop().await;
}

#[tokio::test]
async fn an_exit_with_no_shutdown_is_a_failure() {
    assert_eq!(Client::start().await.exit().await, Some(1));
}

#[tokio::test]
async fn a_request_after_a_shutdown_is_invalid() {
    let mut client = Client::start().await;
    client.open("let x").await;
    async_lsp::LanguageServer::shutdown(&mut client.server, ())
        .await
        .unwrap();
    let Err(async_lsp::Error::Response(error)) = client.all_tokens().await else {
        panic!("the request was answered");
    };
    assert_eq!(error.code, async_lsp::ErrorCode::INVALID_REQUEST);
    assert_eq!(client.exit().await, Some(0));
}
