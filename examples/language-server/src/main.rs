//! A language server for the toy language, over standard input and output. It colours tokens, and reports lexical
//! errors.

mod document;
mod semantic;
mod server;
mod token;

use std::process::ExitCode;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Notification as _,
    PublishDiagnostics,
};
use lsp_types::request::{
    Request as _, SemanticTokensFullDeltaRequest, SemanticTokensFullRequest,
    SemanticTokensRangeRequest,
};
use lsp_types::{PublishDiagnosticsParams, SemanticTokensParams};
use serde_json::{Value, from_value, to_value};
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

fn run() -> Outcome {
    let (connection, threads) = Connection::stdio();
    connection.initialize(to_value(server::capabilities())?)?;
    serve(connection)?;
    Ok(threads.join()?)
}

fn serve(connection: Connection) -> Outcome {
    let mut server = Server::default();
    for message in &connection.receiver {
        match message {
            Message::Request(request) if connection.handle_shutdown(&request)? => break,
            Message::Request(request) => {
                let response = respond(&mut server, request);
                connection.sender.send(response.into())?;
            }
            Message::Notification(notification) => match follow(&mut server, notification) {
                Ok(Some(diagnostics)) => {
                    let method = PublishDiagnostics::METHOD.to_owned();
                    let notification = Notification::new(method, diagnostics);
                    connection.sender.send(notification.into())?;
                }
                Ok(None) => {}
                // A notification has no reply. Editors keep a log of standard error.
                Err(error) => eprintln!("error: {error}"),
            },
            Message::Response(_) => {}
        }
    }
    Ok(())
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
