//! An editor's side of the protocol, on async-lsp, with the server as a child process.

use std::ops::ControlFlow;
use std::process::Stdio;

use async_lsp::lsp_types::notification::PublishDiagnostics;
use async_lsp::lsp_types::*;
use async_lsp::router::Router;
use async_lsp::{LanguageServer, MainLoop, ServerSocket};
use tokio::process::{Child, Command};
use tokio::sync::mpsc::{UnboundedReceiver, unbounded_channel};
use tokio_util::compat::{TokioAsyncReadCompatExt, TokioAsyncWriteCompatExt};

pub struct Client {
    pub server: ServerSocket,
    pub legend: Vec<SemanticTokenType>,
    diagnostics: UnboundedReceiver<Vec<Diagnostic>>,
    process: Child,
}

pub fn file() -> TextDocumentIdentifier {
    TextDocumentIdentifier::new(Url::parse("file:///example.toy").unwrap())
}

impl Client {
    pub async fn start() -> Self {
        let mut process = Command::new(env!("CARGO_BIN_EXE_toy-language-server"))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .kill_on_drop(true)
            .spawn()
            .unwrap();
        let (sender, diagnostics) = unbounded_channel();
        let (main_loop, mut server) = MainLoop::new_client(|_| {
            let mut router = Router::new(sender);
            router.notification::<PublishDiagnostics>(|sender, params| {
                sender.send(params.diagnostics).unwrap();
                ControlFlow::Continue(())
            });
            router
        });
        let input = process.stdout.take().unwrap().compat();
        let output = process.stdin.take().unwrap().compat_write();
        tokio::spawn(main_loop.run_buffered(input, output));

        let initialized = server.initialize(InitializeParams::default()).await;
        let capabilities = initialized.unwrap().capabilities;
        server.initialized(InitializedParams {}).unwrap();
        assert_eq!(
            capabilities.text_document_sync,
            Some(TextDocumentSyncKind::INCREMENTAL.into())
        );
        let Some(SemanticTokensServerCapabilities::SemanticTokensOptions(options)) =
            capabilities.semantic_tokens_provider
        else {
            panic!("the server offers no semantic tokens");
        };
        Self {
            server,
            legend: options.legend.token_types,
            diagnostics,
            process,
        }
    }

    pub async fn open(&mut self, text: &str) -> Vec<Diagnostic> {
        let text_document = TextDocumentItem::new(file().uri, "toy".into(), 0, text.into());
        self.server
            .did_open(DidOpenTextDocumentParams { text_document })
            .unwrap();
        self.diagnostics.recv().await.unwrap()
    }

    /// A change with no range replaces the whole text.
    pub async fn change(&mut self, changes: &[(Option<Range>, &str)]) -> Vec<Diagnostic> {
        let mut content_changes = Vec::new();
        for &(range, text) in changes {
            content_changes.push(TextDocumentContentChangeEvent {
                range,
                range_length: None,
                text: text.into(),
            });
        }
        let params = DidChangeTextDocumentParams {
            text_document: VersionedTextDocumentIdentifier::new(file().uri, 1),
            content_changes,
        };
        self.server.did_change(params).unwrap();
        self.diagnostics.recv().await.unwrap()
    }

    pub async fn close(&mut self) -> Vec<Diagnostic> {
        let text_document = file();
        self.server
            .did_close(DidCloseTextDocumentParams { text_document })
            .unwrap();
        self.diagnostics.recv().await.unwrap()
    }

    pub async fn all_tokens(&mut self) -> async_lsp::Result<SemanticTokens> {
        let params = SemanticTokensParams {
            text_document: file(),
            work_done_progress_params: Default::default(),
            partial_result_params: Default::default(),
        };
        match self.server.semantic_tokens_full(params).await? {
            Some(SemanticTokensResult::Tokens(tokens)) => Ok(tokens),
            other => panic!("{other:?}"),
        }
    }

    pub async fn tokens_in(&mut self, range: Range) -> SemanticTokens {
        let params = SemanticTokensRangeParams {
            text_document: file(),
            range,
            work_done_progress_params: Default::default(),
            partial_result_params: Default::default(),
        };
        match self.server.semantic_tokens_range(params).await.unwrap() {
            Some(SemanticTokensRangeResult::Tokens(tokens)) => tokens,
            other => panic!("{other:?}"),
        }
    }

    /// Brings `tokens` up to date. Gives the number that were sent in a delta, or `None` if all were sent.
    pub async fn update(&mut self, tokens: &mut SemanticTokens) -> Option<usize> {
        let params = SemanticTokensDeltaParams {
            text_document: file(),
            previous_result_id: tokens.result_id.clone().unwrap(),
            work_done_progress_params: Default::default(),
            partial_result_params: Default::default(),
        };
        let delta = match self
            .server
            .semantic_tokens_full_delta(params)
            .await
            .unwrap()
        {
            Some(SemanticTokensFullDeltaResult::TokensDelta(delta)) => delta,
            Some(SemanticTokensFullDeltaResult::Tokens(all)) => {
                *tokens = all;
                return None;
            }
            other => panic!("{other:?}"),
        };
        tokens.result_id = delta.result_id;
        let mut sent = 0;
        for edit in delta.edits.into_iter().rev() {
            let start = edit.start as usize / 5;
            let end = start + edit.delete_count as usize / 5;
            let data = edit.data.unwrap_or_default();
            sent += data.len();
            tokens.data.splice(start..end, data);
        }
        Some(sent)
    }

    pub async fn stop(mut self) {
        self.server.shutdown(()).await.unwrap();
        assert_eq!(self.exit().await, Some(0));
    }

    /// Gives the server's exit code.
    pub async fn exit(mut self) -> Option<i32> {
        self.server.exit(()).unwrap();
        self.process.wait().await.unwrap().code()
    }
}
