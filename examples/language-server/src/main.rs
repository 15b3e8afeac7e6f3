//! A language server for the toy language, over standard input and output. It colours tokens, and reports lexical
//! errors.

mod document;
mod semantic;
mod server;
mod token;

use std::process::ExitCode;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Exit, Notification as _,
    PublishDiagnostics,
};
use lsp_types::request::{
    Request as _, SemanticTokensFullDeltaRequest, SemanticTokensFullRequest,
    SemanticTokensRangeRequest, Shutdown,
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
    let is_shut_down = serve(connection)?;
    threads.join()?;
    if !is_shut_down {
        return Err("the client left without a `shutdown` request".into());
    }
    Ok(())
}

/// Whether the client asked for a shutdown before it left.
fn serve(connection: Connection) -> Outcome<bool> {
    let mut server = Server::default();
    let mut is_shut_down = false;
    for message in &connection.receiver {
        match message {
            Message::Notification(notification) if notification.method == Exit::METHOD => break,
            Message::Request(request) if is_shut_down => {
                let message = "the server has been shut down".to_owned();
                let response =
                    Response::new_err(request.id, ErrorCode::InvalidRequest as i32, message);
                connection.sender.send(response.into())?;
            }
            Message::Notification(_) if is_shut_down => {}
            Message::Request(request) if request.method == Shutdown::METHOD => {
                is_shut_down = true;
                connection
                    .sender
                    .send(Response::new_ok(request.id, ()).into())?;
            }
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
    Ok(is_shut_down)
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
