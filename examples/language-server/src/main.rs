//! A language server for the toy language, over standard input and output. It colours tokens, and reports lexical
//! errors.

mod document;
mod semantic;
mod server;
mod token;
mod transport;

use std::io::{self, Write};
use std::process::ExitCode;

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Exit, Notification as _,
    PublishDiagnostics,
};
use lsp_types::request::{
    Initialize, Request as _, SemanticTokensFullDeltaRequest, SemanticTokensFullRequest,
    SemanticTokensRangeRequest, Shutdown,
};
use lsp_types::{PublishDiagnosticsParams, SemanticTokensParams};
use serde_json::{Value, from_value, json, to_value};
use server::Server;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Starting,
    Serving,
    ShutDown,
}

fn run() -> Outcome {
    let mut input = io::stdin().lock();
    let mut output = io::stdout().lock();
    let mut server = Server::default();
    let mut phase = Phase::Starting;
    while let Some(text) = transport::read(&mut input)? {
        let message = match serde_json::from_str(&text) {
            Ok(message) => Some(message),
            Err(error) => {
                output.write_all(transport::refusal(&error).as_bytes())?;
                output.flush()?;
                transport::mended_notification(&text)
            }
        };
        match message {
            Some(Message::Notification(notification)) if notification.method == Exit::METHOD => {
                break;
            }
            Some(Message::Request(request)) => {
                let response = respond_in_phase(&mut server, &mut phase, request);
                Message::from(response).write(&mut output)?;
            }
            Some(Message::Notification(notification)) if phase == Phase::Serving => {
                match follow(&mut server, notification) {
                    Ok(Some(diagnostics)) => {
                        let method = PublishDiagnostics::METHOD.to_owned();
                        Message::from(Notification::new(method, diagnostics)).write(&mut output)?;
                    }
                    Ok(None) => {}
                    // A notification has no reply. Editors keep a log of standard error.
                    Err(error) => eprintln!("error: {error}"),
                }
            }
            _ => {}
        }
    }
    if phase != Phase::ShutDown {
        return Err("the client left without a `shutdown` request".into());
    }
    Ok(())
}

fn respond_in_phase(server: &mut Server, phase: &mut Phase, request: Request) -> Response {
    let (code, message) = match (*phase, request.method.as_str()) {
        (Phase::Starting, Initialize::METHOD) => {
            *phase = Phase::Serving;
            return Response::new_ok(
                request.id,
                json!({ "capabilities": server::capabilities() }),
            );
        }
        (Phase::Serving, Shutdown::METHOD) => {
            *phase = Phase::ShutDown;
            return Response::new_ok(request.id, ());
        }
        (Phase::Serving, _) => return respond(server, request),
        (Phase::Starting, _) => (
            ErrorCode::ServerNotInitialized,
            "`initialize` must come first",
        ),
        (Phase::ShutDown, _) => (ErrorCode::InvalidRequest, "the server has been shut down"),
    };
    Response::new_err(request.id, code as i32, message.to_owned())
}

fn respond(server: &mut Server, request: Request) -> Response {
    let (code, message) = match answer(server, &request.method, request.params) {
        Ok(Some(result)) => return Response::new_ok(request.id, result),
        Ok(None) => (
            ErrorCode::MethodNotFound,
            format!("{} is not supported", request.method),
        ),
        Err(error) => (ErrorCode::InvalidParams, error.to_string()),
    };
    Response::new_err(request.id, code as i32, message)
}

/// `None` for a method that the server lacks.
fn answer(server: &mut Server, method: &str, params: Value) -> Outcome<Option<Value>> {
    let result = match method {
        SemanticTokensFullRequest::METHOD => {
            let params: SemanticTokensParams = from_value(params)?;
            to_value(server.all_tokens(params.text_document.uri)?)
        }
        SemanticTokensFullDeltaRequest::METHOD => {
            to_value(server.changed_tokens(from_value(params)?)?)
        }
        SemanticTokensRangeRequest::METHOD => {
            to_value(server.tokens_in_range(from_value(params)?)?)
        }
        _ => return Ok(None),
    };
    Ok(Some(result?))
}

/// The diagnostics of the document that `notification` is about, if it is about one.
fn follow(
    server: &mut Server,
    notification: Notification,
) -> Outcome<Option<PublishDiagnosticsParams>> {
    let params = notification.params;
    let diagnostics = match notification.method.as_str() {
        DidOpenTextDocument::METHOD => server.open(from_value(params)?),
        DidChangeTextDocument::METHOD => server.change(from_value(params)?)?,
        DidCloseTextDocument::METHOD => server.close(from_value(params)?),
        _ => return Ok(None),
    };
    Ok(Some(diagnostics))
}
